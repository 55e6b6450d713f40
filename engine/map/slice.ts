import { tidyLuts } from '../network/lut-builder.ts';
import type { Cell, Netlist, Signal } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';

/**
 * Replaces `count` cells from `first` on by equivalent logic. They are a run of the topological order, so no path leaves
 * them and comes back, and they make a netlist of their own.
 */
export function replaceSlice(
  netlist: Netlist,
  first: number,
  count: number,
  change: (slice: Netlist) => Netlist,
): Netlist {
  const { inputCount, cells, outputs } = netlist;
  const start = inputCount + first;
  const end = start + count;
  const inside = cells.slice(first, first + count);
  const after = cells.slice(first + count);
  const inputs = [...new Set(inside.flatMap(({ fanins }) => fanins.filter((fanin) => fanin < start)))];
  const read = new Set([...outputs, ...after.flatMap(({ fanins }) => fanins)]);
  const roots = range(count).flatMap((index) => (read.has(start + index) ? [start + index] : []));

  const places = new Map(inputs.map((signal, index) => [signal, index]));
  const inward = (signal: Signal): Signal => places.get(signal) ?? inputs.length + signal - start;
  const slice = change({ inputCount: inputs.length, cells: renamed(inside, inward), outputs: roots.map(inward) });

  const outward = (signal: Signal): Signal => inputs[signal] ?? start + signal - inputs.length;
  const drivers = new Map(roots.map((root, index) => [root, outward(slice.outputs[index])]));
  const moved = (signal: Signal): Signal =>
    signal < end ? (drivers.get(signal) ?? signal) : signal + slice.cells.length - count;
  return tidyLuts({
    inputCount,
    cells: cells.slice(0, first).concat(renamed(slice.cells, outward), renamed(after, moved)),
    outputs: outputs.map(moved),
  });
}

function renamed(cells: Cell[], rename: (signal: Signal) => Signal): Cell[] {
  return cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(rename) }));
}
