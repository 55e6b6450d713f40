import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { Aig, copyCones, FALSE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { sweepDangling } from '../network/netlist.ts';
import { type Latch, logicInputNames, netsReadByHardCells } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import { hazardsIn } from '../verify/hazards.ts';
import { type Obligations, obligationsOf, type Sink } from '../verify/obligations.ts';
import { alignNetlist } from '../verify/pair-ports.ts';
import { withRecodedStates } from '../verify/recoded-states.ts';
import { circuitInputsIn } from '../verify/source-signals.ts';
import { QuickProver, withSteadyCover } from './steady-cover.ts';

/** The positions of the obligations whose logic may glitch. */
function suspectsIn(obligations: Obligations): number[] {
  const { aig, outputs } = hazardsIn(obligations);
  if (outputs.every((output) => output === FALSE)) return [];
  const prover = new QuickProver(aig);
  return outputs.flatMap((hazard, at) => (obligations.sinks[at] && !prover.isNever(hazard) ? [at] : []));
}

/** Drops the controls that nothing reads, and the cells that only they did. */
function tidied({ ports, netlist }: NamedNetlist): NamedNetlist {
  const read = netsReadByHardCells(ports);
  for (const { clock, enable, reset } of ports.latches)
    for (const net of [clock, enable?.net, reset?.net]) read.add(net ?? '');
  const first = ports.outputs.length + ports.latches.length;
  const outputs = netlist.outputs.filter((_, at) => at < first || read.has(ports.controls[at - first]));
  return {
    ports: { ...ports, controls: ports.controls.filter((name) => read.has(name)) },
    netlist: sweepDangling({ ...netlist, outputs }),
  };
}

/**
 * Optimisation keeps functions but not their freedom from glitches. Wherever a mapping of ours has lost that on a
 * sensitive pin, this builds the pin's logic again from the source's own gates. Otherwise it gives the same object.
 */
export function withoutHazards(source: Circuit, design: NamedNetlist, fabric: Fabric): NamedNetlist {
  const { ports, netlist } = design;
  const circuit = ports.recoded ? withRecodedStates(source, ports.recoded).circuit : source;
  const aligned = alignNetlist(source.ports, design).design;
  const inverted = aligned.ports.latches.map((latch) => latch.inverted === true);
  const obligations = obligationsOf(circuit, aligned, inverted);
  const groups = [...groupBy(suspectsIn(obligations), (at) => obligations.changing[at] as Uint8Array)];
  if (groups.length === 0) return design;

  const aig = new Aig(netlist.inputCount);
  const inputs = circuitInputsIn(aig, circuit.ports, ports, () => FALSE);
  const places = new Map(logicInputNames(circuit.ports).map((name, input) => [name, input]));
  const { specification } = obligations;
  const sinkOf = (at: number): Sink => obligations.sinks[at] as Sink;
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
  return tidied({ ports: { ...ports, latches }, netlist: { ...netlist, cells, outputs } });
}

/** A next state takes in the enable and a synchronous reset. */
function withoutSynchronousPins(latch: Latch): Latch {
  const { reset, ...rest } = latch;
  delete rest.enable;
  return reset?.asynchronous ? { ...rest, reset } : rest;
}
