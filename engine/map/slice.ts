import { tidyLuts } from '../network/lut-builder.ts';
import type { Cell, Netlist, Signal } from '../network/netlist.ts';
import type { LogicPatch } from '../network/patch.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import { range } from '../support/arrays.ts';

/**
 * Replaces `count` cells from `first` on by equivalent logic. They are a run of the topological order, so no path leaves
 * them and comes back, and they make a netlist of their own.
 */
export function replaceSlice(
  netlist: Netlist,
  first: number,
  count: number,
  change: (slice: Netlist) => LogicPatch,
): LogicPatch {
  const { inputCount, cells, outputs } = netlist;
  const start = inputCount + first;
  const end = start + count;
  const inside = cells.slice(first, first + count);
  const after = cells.slice(first + count);
  const inputs = [...new Set(inside.flatMap(({ fanins }) => fanins.filter((fanin) => fanin < start)))];
  const read = new Set([...outputs, ...after.flatMap(({ fanins }) => fanins)]);
  const members = range(count).map((index) => start + index);
  const roots = members.filter((member) => read.has(member));

  const places = new Map(inputs.map((signal, index) => [signal, index]));
  const inward = (signal: Signal): Signal => places.get(signal) ?? inputs.length + signal - start;
  const patch = change({ inputCount: inputs.length, cells: renamed(inside, inward), outputs: roots.map(inward) });
  const slice = patch.netlist;

  const outward = (signal: Signal): Signal => inputs[signal] ?? start + signal - inputs.length;
  const drivers = new Map(roots.map((root, index) => [root, outward(slice.outputs[index])]));
  const moved = (signal: Signal): Signal =>
    signal < end ? (drivers.get(signal) ?? signal) : signal + slice.cells.length - count;
  const result = tidyLuts({
    inputCount,
    cells: cells.slice(0, first).concat(renamed(slice.cells, outward), renamed(after, moved)),
    outputs: outputs.map(moved),
  });
  return { netlist: result, windows: [{ inputs, cells: members, outputs: roots, patches: encodePatches([patch]) }] };
}

function renamed(cells: Cell[], rename: (signal: Signal) => Signal): Cell[] {
  return cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(rename) }));
}
