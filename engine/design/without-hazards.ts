import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { Aig, copyCones, FALSE, markCones } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { type Latch, logicInputNames, type Ports } from '../network/ports.ts';
import { addedValues, latchesReadBy, sourceStates, statesIn } from '../network/state-relation.ts';
import { circuitRefuter } from '../sat/sweeper.ts';
import { groupBy } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { hazardsIn } from '../verify/hazards.ts';
import { type Obligations, obligationsOf, type Sink } from '../verify/obligations.ts';
import { alignNetlist } from '../verify/pair-ports.ts';
import { withMovedLatchesBack } from '../verify/related-states.ts';
import { circuitInputsIn } from '../verify/source-signals.ts';
import { statedCircuit } from '../verify/stated-circuit.ts';
import { QuickProver, withSteadyCover } from './steady-cover.ts';
import { withoutUnreadControls } from './unused-latches.ts';

/** The positions of the obligations whose logic may glitch. */
function suspectsIn(obligations: Obligations): number[] {
  const { aig, outputs } = hazardsIn(obligations, (graph) => circuitRefuter(graph, new Budget()));
  if (outputs.every((output) => output === FALSE)) return [];
  const prover = new QuickProver(aig);
  return outputs.flatMap((hazard, at) => (obligations.sinks[at] && !prover.isNever(hazard) ? [at] : []));
}

/** Whether some obligations read a latch that has been moved forward, or give one whose pins a move rests on. */
function touchesMoved(own: Ports, aligned: Ports, { specification, sinks }: Obligations, suspects: number[]): boolean {
  const { relation } = own;
  if (!relation) return false;
  const { added, moved } = relation;
  const cone = markCones(
    specification.aig,
    suspects.map((at) => specification.values[at]),
  );
  const stored = statesIn(specification.aig, logicInputNames(own));
  const known = sourceStates(new Aig(specification.aig.inputCount), own, stored);
  const ahead = new Set(latchesReadBy(relation, addedValues(relation)));
  const fixed = new Set([
    ...[...added, ...moved].map(({ name }) => name),
    ...latchesReadBy(
      relation,
      moved.map(({ value }) => value),
    ),
  ]);
  return (
    logicInputNames(aligned).some((name, input) => cone[input + 1] && ahead.has(name) && !known.has(name)) ||
    suspects.some((at) => sinks[at]?.kind === 'latch' && fixed.has(aligned.latches[sinks[at].index].name))
  );
}

/**
 * Optimisation keeps functions but not their freedom from glitches. Wherever a mapping of ours has lost that on a
 * sensitive pin, this builds the pin's logic again from the source's own gates. Otherwise it gives the same object.
 * It gives nothing if those gates cannot be built any more, because a flip-flop around them has been moved.
 */
export function withoutHazards(source: Circuit, design: NamedNetlist, fabric: Fabric): NamedNetlist | undefined {
  const { ports, netlist } = design;
  const { circuit } = statedCircuit(source, ports);
  const paired = alignNetlist(source.ports, design).design;
  const inverted = paired.ports.latches.map((latch) => latch.inverted === true);
  const aligned = withMovedLatchesBack(paired, inverted);
  if (typeof aligned === 'string') throw new Error(aligned);
  const obligations = obligationsOf(circuit, aligned, inverted);
  const groups = [...groupBy(suspectsIn(obligations), (at) => obligations.changing[at] as Uint8Array)];
  if (groups.length === 0) return design;

  const aig = new Aig(netlist.inputCount);
  const inputs = circuitInputsIn(aig, circuit.ports, ports, () => FALSE);
  const places = new Map(logicInputNames(circuit.ports).map((name, input) => [name, input]));
  const { specification } = obligations;
  const sinkOf = (at: number): Sink => obligations.sinks[at] as Sink;
  if (groups.some(([, suspects]) => touchesMoved(ports, aligned.ports, obligations, suspects))) return undefined;
  const parts = groups.map(([changing, suspects]) => {
    const values = suspects.map((at) => specification.values[at] ^ Number(sinkOf(at).flip));
    return {
      aig,
      outputs: copyCones(specification.aig, values, aig, inputs),
      changing: Uint8Array.from(logicInputNames(ports), (name) => changing[places.get(name) ?? 0]),
    };
  });
  const { cells, signals } = withSteadyCover(netlist, parts, fabric);
  const [outputs, latches] = [[...netlist.outputs], [...ports.latches]];
  const positions = new Map(latches.map(({ name }, index) => [name, index]));
  groups
    .flatMap(([, suspects]) => suspects.map(sinkOf))
    .forEach(({ kind, index }, at) => {
      const own = kind === 'latch' ? (positions.get(aligned.ports.latches[index].name) ?? 0) : index;
      const first = { output: 0, latch: ports.outputs.length, control: ports.outputs.length + latches.length }[kind];
      outputs[first + own] = signals[at];
      if (kind === 'latch') latches[own] = withoutSynchronousPins(latches[own]);
    });
  return withoutUnreadControls({ ports: { ...ports, latches }, netlist: { ...netlist, cells, outputs } });
}

/** A next state takes in the enable and a synchronous reset. */
function withoutSynchronousPins(latch: Latch): Latch {
  const { reset, ...rest } = latch;
  delete rest.enable;
  return reset?.asynchronous ? { ...rest, reset } : rest;
}
