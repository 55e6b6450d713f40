import type { Table } from '../logic/table.ts';

/**
 * - `lut`: any function of its fan-ins.
 * - `and`: two fan-ins, each of either polarity. `inverter` is the free complement of an AIG's output.
 * - `mux`: a 2:1 multiplexer of the `mux` fabric. `dedicated-mux` is a vendor's, which costs no LUT and no level.
 *   Both have the fan-ins [picked by 0, picked by 1, select].
 * - `carry` and `sum`: the outputs of one bit of a carry chain. Their fan-ins are its two operands, then its carry in.
 */
export type CellKind = 'constant' | 'lut' | 'and' | 'inverter' | 'mux' | 'dedicated-mux' | 'carry' | 'sum';

/** The inputs are signals 0 to `inputCount` − 1, and cell i drives signal `inputCount` + i. */
export type Signal = number;

export interface Cell {
  kind: CellKind;
  fanins: Signal[];
  /** The cell's function, whatever its kind. The first fan-in is the row's low bit. */
  table: Table;
  /** Of a dedicated multiplexer: 0 where LUTs drive its data pins, 1 where those of tier 0 do, and so on. */
  tier?: number;
  /** Of a LUT: the pin that each fan-in is on, where that is not its position. */
  pins?: number[];
  /** It spells out what another tool's flip-flop does inside, such as a reset that waits for the enable, and costs nothing. */
  inLatch?: boolean;
  /** Of a cell that was built for an adder of the source: twice the bit's position among all adders' bits, plus 1 for its sum. */
  adder?: number;
}

/** Cells in topological order. It is plain data, so it passes between threads as it is. */
export interface Netlist {
  inputCount: number;
  cells: Cell[];
  outputs: Signal[];
}

export const MUX_TABLE: Table = 0b11001010n;

/** Whether a cell counts towards a netlist's size and depth. */
function isCounted({ kind, inLatch }: Cell): boolean {
  return (kind === 'lut' || kind === 'and' || kind === 'mux') && !inLatch;
}

/**
 * The delays around a netlist. Their unit is the level, which is the delay of one cell. They are at least 0, and may have
 * a fraction that `onTimeGrid` leaves as it is. The netlist's depth is the latest time at which an output settles, plus
 * that output's offset, rounded up. Without a model, all of these delays are 0.
 */
export interface DelayModel {
  /** For each input, when it settles. */
  arrivals: ArrayLike<number>;
  /** For each output, how long before the end it has to settle. */
  offsets: ArrayLike<number>;
  /**
   * For each output, 1 if it feeds a flip-flop whose cell has a LUT that nothing else may read. Each such cell then
   * counts towards the netlist's size, and a LUT that only they read does not, since each of them can hold a copy.
   */
  registered?: ArrayLike<number>;
}

/** Rounds to a sixteenth of a level, so that sums of times are exact. */
export const onTimeGrid = (levels: number): number => Math.round(16 * levels) / 16;

/** When each signal settles: its distance from the inputs, in counted cells. */
export function netlistLevels({ inputCount, cells }: Netlist, delays?: DelayModel): Float32Array {
  const levels = new Float32Array(inputCount + cells.length);
  if (delays) levels.set(delays.arrivals);
  cells.forEach((cell, index) => {
    let level = 0;
    for (const fanin of cell.fanins) level = Math.max(level, levels[fanin]);
    levels[inputCount + index] = isCounted(cell) ? level + 1 : level;
  });
  return levels;
}

/** For each signal, the most levels that follow it on the way to the end. */
export function netlistHeights({ inputCount, cells, outputs }: Netlist, delays?: DelayModel): Float32Array {
  const heights = new Float32Array(inputCount + cells.length);
  outputs.forEach((signal, output) => (heights[signal] = Math.max(heights[signal], delays?.offsets[output] ?? 0)));
  for (let index = cells.length - 1; index >= 0; index--) {
    const height = heights[inputCount + index] + Number(isCounted(cells[index]));
    for (const fanin of cells[index].fanins) heights[fanin] = Math.max(heights[fanin], height);
  }
  return heights;
}

export interface Size {
  /** LUTs, AND gates or multiplexers, by the fabric. */
  cells: number;
  depth: number;
}

export function netlistSize(netlist: Netlist, delays?: DelayModel): Size {
  const levels = netlistLevels(netlist, delays);
  return {
    cells: delays?.registered
      ? packedCells(netlist, delays.registered)
      : netlist.cells.reduce((count, cell) => count + Number(isCounted(cell)), 0),
    depth: netlist.outputs.reduce(
      (depth, signal, output) => Math.max(depth, Math.ceil(levels[signal] + (delays?.offsets[output] ?? 0))),
      0,
    ),
  };
}

function packedCells({ inputCount, cells, outputs }: Netlist, registered: ArrayLike<number>): number {
  const isRead = new Uint8Array(inputCount + cells.length);
  for (const { fanins } of cells) for (const fanin of fanins) isRead[fanin] = 1;
  outputs.forEach((signal, output) => (isRead[signal] |= 1 - registered[output]));
  const flipFlops = outputs.reduce((count, _, output) => count + registered[output], 0);
  return cells.reduce((count, cell, index) => count + Number(isCounted(cell)) * isRead[inputCount + index], flipFlops);
}

/** Marks with 1 the signals that the outputs depend on. */
export function markUsed({ inputCount, cells, outputs }: Netlist): Uint8Array {
  const used = new Uint8Array(inputCount + cells.length);
  for (const output of outputs) used[output] = 1;
  for (let index = cells.length - 1; index >= 0; index--) {
    if (used[inputCount + index]) for (const fanin of cells[index].fanins) used[fanin] = 1;
  }
  return used;
}

/** A copy without the cells that no output uses. */
export function sweepDangling(netlist: Netlist): Netlist {
  const { inputCount, cells, outputs } = netlist;
  const used = markUsed(netlist);
  const renamed = new Int32Array(used.length);
  for (let input = 0; input < inputCount; input++) renamed[input] = input;
  const kept: Cell[] = [];
  cells.forEach((cell, index) => {
    if (!used[inputCount + index]) return;
    renamed[inputCount + index] = inputCount + kept.length;
    kept.push({ ...cell, fanins: cell.fanins.map((fanin) => renamed[fanin]) });
  });
  return { inputCount, cells: kept, outputs: outputs.map((output) => renamed[output]) };
}

/** The cells in topological order, with what each signal has become. Undefined if they form a loop. */
export function inOrder({
  inputCount,
  cells,
  outputs,
}: Netlist): { netlist: Netlist; renamed: Int32Array } | undefined {
  const [UNSEEN, OPEN] = [-1, -2];
  const renamed = new Int32Array(inputCount + cells.length).map((_, signal) => (signal < inputCount ? signal : UNSEEN));
  const sorted: Cell[] = [];
  for (let root = inputCount; root < renamed.length; root++) {
    const stack = renamed[root] === UNSEEN ? [root] : [];
    while (stack.length > 0) {
      const signal = stack[stack.length - 1];
      const cell = cells[signal - inputCount];
      const waiting = cell.fanins.find((fanin) => renamed[fanin] < 0);
      renamed[signal] = OPEN;
      if (waiting !== undefined && renamed[waiting] === OPEN) return undefined;
      if (waiting !== undefined) stack.push(waiting);
      else
        renamed[stack.pop() ?? signal] =
          inputCount + sorted.push({ ...cell, fanins: cell.fanins.map((fanin) => renamed[fanin]) }) - 1;
    }
  }
  return { netlist: { inputCount, cells: sorted, outputs: outputs.map((output) => renamed[output]) }, renamed };
}
