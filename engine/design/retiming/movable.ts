import { controlNets } from '../../formats/latches.ts';
import { markCones, TRUE } from '../../network/aig.ts';
import type { Circuit } from '../../network/circuit.ts';
import { isInIoBlock, isKept, isOn, isSafe, type Latch } from '../../network/ports.ts';
import { startsKnown, timingKey } from '../../network/state-relation.ts';
import { withRecodedLatches } from '../../verify/recoded-states.ts';
import { sensitiveLatches } from '../../verify/sensitive-pins.ts';
import type { Machine } from '../machine.ts';
import { wishOf } from '../state-machines.ts';

/** What retiming may do with a flip-flop. One that it must leave alone has no entry. */
export interface Freedom {
  /** Only flip-flops with the same clock edge and asynchronous reset move together. */
  timing: string;
  /** Whether another flip-flop may be computed from its next state, which must then have no don't care. */
  forward: boolean;
  backward: boolean;
}

export type Freedoms = ReadonlyMap<string, Freedom>;

/** Whether the source gives a flip-flop a place, or forbids to touch it. */
function isPinned(latch: Latch): boolean {
  const pins = ([name, value]: [string, string]): boolean =>
    /^(r?loc|bel)$/i.test(name) || (/retiming|replicate/i.test(name) && !isOn(value));
  const { attributes = {} } = latch;
  return isKept(attributes) || isSafe(attributes) || isInIoBlock(latch) || Object.entries(attributes).some(pins);
}

/**
 * The flip-flops that read a port, a hard cell or another clock directly, and the synchronisers that begin there. A
 * synchroniser goes on for as long as a stage has no other reader than the next.
 */
function firstStages({ aig, ports, values }: Circuit, sensitive: ReadonlySet<string>): Set<string> {
  const readers = new Int32Array(aig.nodeCount);
  const used = markCones(aig, values);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++)
    for (const fanin of [aig.fanin0[node], aig.fanin1[node]]) readers[fanin >> 1] += used[node];
  for (const value of values) readers[value >> 1]++;
  const [stages, followers] = [new Set<string>(), new Map<string, string>()];
  ports.latches.forEach(({ name }, at) => {
    const node = values[ports.outputs.length + at] >> 1;
    const before = ports.latches[node - 1 - ports.inputs.length] as Latch | undefined;
    if (sensitive.has(name) || (node > 0 && !aig.isAnd(node) && !before)) stages.add(name);
    else if (before && readers[node] === 1) followers.set(before.name, name);
  });
  for (const stage of stages) stages.add(followers.get(stage) ?? stage);
  return stages;
}

/** The flip-flops whose output is a port or a pin of a hard cell. */
function lastStages({ aig, ports, values }: Circuit): Set<string> {
  const places = controlNets(ports);
  const pins = (ports.hardCells ?? []).flatMap(({ pins }) => pins.flatMap(({ bits }) => bits));
  const literals = pins.flatMap((net) => {
    const place = places.get(String(net));
    return !place ? [] : 'input' in place ? aig.input(place.input) : values[place.output];
  });
  const nodes = new Set([...values.slice(0, ports.outputs.length), ...literals].map((literal) => literal >> 1));
  return new Set(ports.latches.filter((_, at) => nodes.has(1 + ports.inputs.length + at)).map(({ name }) => name));
}

/** What may be done with each flip-flop of a machine that has been prepared from a circuit. */
export function freedomsOf(circuit: Circuit, { ports, registers, removed }: Machine): Freedoms {
  const freedoms = new Map<string, Freedom>();
  if (!ports.inference?.merge || ports.synthesized) return freedoms;
  const [first, last] = [firstStages(circuit, sensitiveLatches(circuit)), lastStages(circuit)];
  const { recoded = [] } = ports;
  const coded = new Set(recoded.flatMap(({ netlist }) => netlist.latches));
  const isExact = new Map(
    ports.latches.map(({ name }, at) => [name, registers[at]?.isExact ?? registers[at]?.care === TRUE]),
  );
  for (const latch of withRecodedLatches(circuit.ports, recoded).latches) {
    const { name } = latch;
    if (!startsKnown(latch) || isPinned(latch) || first.has(name)) continue;
    const backward = !last.has(name) && !coded.has(name) && !wishOf(latch.attributes);
    freedoms.set(name, { timing: timingKey(latch), forward: isExact.get(name) === true, backward });
  }
  // A flip-flop that stands for an equal one is bound by what binds that.
  for (const { name, other = '' } of removed) {
    const [own, leader] = [freedoms.get(name), freedoms.get(other)];
    if (own?.timing !== leader?.timing) freedoms.delete(other);
    else if (own && leader) leader.backward &&= own.backward;
  }
  return freedoms;
}
