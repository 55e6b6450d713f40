import type { JsonBit, JsonCell } from './yosys-json.ts';
import { groupBy } from '../support/arrays.ts';
import { type Design, Patch } from './design.ts';
import type { Parities } from './parities.ts';
import type { WordContext } from './pass.ts';
import { type XorNetwork, xorNetwork } from './xor-network.ts';

/** A smaller network is left to the mapper. */
const FEWEST_XORS = 24;

/** The nets that are XORs of others, in groups that read one another. */
function networksOf({ operands }: Parities): JsonBit[][] {
  const leaders = new Map<JsonBit, JsonBit>();
  const leaderOf = (net: JsonBit): JsonBit => {
    let leader = net;
    while (leaders.has(leader)) leader = leaders.get(leader) as JsonBit;
    if (leader !== net) leaders.set(net, leader);
    return leader;
  };
  for (const [net, inputs] of operands) {
    for (const input of inputs)
      if (operands.has(input) && leaderOf(input) !== leaderOf(net)) leaders.set(leaderOf(input), leaderOf(net));
  }
  return [...groupBy([...operands.keys()], leaderOf).values()];
}

/** Whether anything but the XORs reads a net. */
function isResult(net: JsonBit, design: Design, { operands }: Parities): boolean {
  return design.readersOf(net).some(({ owner, pin, position }) => {
    const outputs = owner?.connections.Y ?? [];
    const isBitwise =
      pin !== 'S' && !owner?.type.startsWith('$reduce') && position < (owner?.connections[pin].length ?? 0) - 1;
    const reached = isBitwise
      ? outputs.slice(position, position + 1)
      : outputs.slice(pin === 'S' || outputs.length === 1 ? 0 : position);
    return outputs.length === 0 || reached.length === 0 || reached.some((output) => !operands.has(output));
  });
}

/** The LUTs that a network takes as it is written, if none is shared between nets that have several readers. */
function writtenSize(
  results: readonly JsonBit[],
  { operands }: Parities,
  lutSize: number,
): { xors: number; luts: number } {
  const inputsOf = (net: JsonBit): JsonBit[] => (operands.get(net) ?? []).filter((input) => typeof input === 'number');
  const sourceOf = (net: JsonBit): JsonBit => (inputsOf(net).length === 1 ? sourceOf(inputsOf(net)[0]) : net);
  const readers = new Map(results.map((net) => [sourceOf(net), 2]));
  for (const [net] of readers)
    for (const input of inputsOf(net).map(sourceOf)) readers.set(input, (readers.get(input) ?? 0) + 1);
  const gates = [...readers].filter(([net]) => inputsOf(net).length > 1);
  const xors = gates.reduce((sum, [net]) => sum + inputsOf(net).length - 1, 0);
  return { xors, luts: Math.max(xors / (lutSize - 1), gates.filter(([, count]) => count > 1).length) };
}

function patchFor(
  results: JsonBit[],
  inputs: JsonBit[],
  network: XorNetwork,
  design: Design,
  parities: Parities,
): Patch {
  const patch = new Patch(design);
  const origin = design.driverOf(results[0]) as JsonCell;
  const signals = [...inputs];
  const xor = (bits: JsonBit[]): JsonBit => patch.add(origin, { type: '$reduce_xor', connections: { A: bits } }, 1)[0];
  for (const gate of network.gates) signals.push(xor(gate.map((signal) => signals[signal])));
  const values = new Map(results.map((net, at) => [net, signals[network.outputs[at]] ?? '0']));
  for (const [cell, own] of groupBy(results, (net) => design.driverOf(net) as JsonCell)) {
    patch.removed.push(cell);
    patch.add(
      cell,
      cell,
      cell.connections.Y.map((net) => (values.has(net) ? design.newNets(1)[0] : net)),
    );
    for (const net of own) {
      const value = values.get(net) as JsonBit;
      patch.add(cell, { type: '$buf', connections: { A: [parities.of(net).has('1') ? xor([value, '1']) : value] } }, [
        net,
      ]);
    }
  }
  return patch;
}

/**
 * Builds networks of XORs, such as a CRC, anew from the parities that they give. As a loop writes them they are a long
 * chain, which takes the mapper long to undo, and the prover longer.
 */
export function* rebuildXors({ design, survey, chooser, target }: WordContext, parities: Parities): Iterable<Patch> {
  const xors = Object.values(design.cells).filter(({ type }) => /^\$(reduce_)?xn?or$/.test(type));
  if (xors.reduce((count, { connections }) => count + connections.A.length, 0) < FEWEST_XORS) return;
  const [{ timing }, { lutSize }] = [survey, target.fabric];
  for (const cell of timing.order) for (const net of cell.connections.Y ?? []) parities.of(net);
  for (const nets of networksOf(parities).filter(({ length }) => length >= FEWEST_XORS)) {
    const results = nets.filter((net) => isResult(net, design, parities));
    const written = writtenSize(results, parities, lutSize);
    const lists = results.map((net) => [...parities.of(net)].filter((bit) => bit !== '1'));
    const inputs = [...new Set(lists.flat())];
    if (written.xors < FEWEST_XORS || inputs.some((bit) => typeof bit !== 'number')) continue;
    const arrivals = inputs.map((net) => timing.arrivalOf([net]));
    const earliest = Math.min(...arrivals);
    const numbers = new Map(inputs.map((net, at) => [net, at]));
    const numbered = lists.map((list) => list.map((net) => numbers.get(net) ?? 0));
    const network = xorNetwork(
      numbered,
      arrivals.map((time) => Math.round(time - earliest)),
      lutSize,
    );
    const before = results.reduce<number>(
      (most, net) => Math.max(most, timing.arrivalOf([net]) + timing.heightOf([net])),
      0,
    );
    const after = before - timing.arrivalOf(results) + earliest + Math.max(...network.levels);
    const luts = written.luts - network.gates.length;
    if (!chooser.prefers({ luts: network.gates.length, path: after }, { luts: written.luts, path: before })) continue;
    const patch = patchFor(results, inputs, network, design, parities);
    const sentence = `A network of ${written.xors} XORs is built anew, with shared terms.`;
    patch.report(patch.removed[0], 'xors', sentence, { luts, levels: before - after });
    yield patch;
  }
}
