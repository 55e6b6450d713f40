import type { NamedNetlist } from '../formats/format.ts';
import type { Cell, Netlist, Signal } from '../network/netlist.ts';
import type { Source } from './fixed-cells.ts';
import type { Lowered } from './lower.ts';

/** The pins on which an iCE40 LUT shares the operands and the carry in of the carry in its logic cell, and then its spare pin. */
export const SUM_PINS = [1, 2, 3, 0];

/** A whole design, in which each cell of the mapped logic is still as the mapping made it. */
export interface Assembled extends NamedNetlist {
  /** Marks the signals that the mapped logic drives. */
  isLogic: Uint8Array;
  /** The signal of each input and each output of the mapped logic. */
  logicInputs: Signal[];
  logicOutputs: Signal[];
  /** The signal of each fixed cell. */
  fixed: Signal[];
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

/**
 * Puts a mapping of a lowered design's logic between its other cells. Undefined where the mapping makes an operand of a
 * cell depend on that cell's own result, which it cannot know of.
 */
export function assemble(
  { ports, sinks, fixedCells, portInputs, inputs }: Lowered,
  logic: Netlist,
): Assembled | undefined {
  const inputCount = portInputs.length;
  const [zero, one] = [inputCount, inputCount + 1];
  const firstFixed = inputCount + 2;
  const firstLogic = firstFixed + fixedCells.length;
  const signalAt = new Map(portInputs.map((input, signal) => [input, signal]));
  fixedCells.forEach(({ input }, at) => signalAt.set(input, firstFixed + at));
  const ofLogic = (signal: Signal): Signal =>
    signal < logic.inputCount ? (signalAt.get(inputs[signal]) ?? zero) : firstLogic + signal - logic.inputCount;
  const ofSource = (source: Source): Signal =>
    'output' in source
      ? ofLogic(logic.outputs[source.output])
      : (signalAt.get((source.literal >> 1) - 1) ?? (source.literal ? one : zero));
  const cells: Cell[] = [
    ...[0n, 1n].map((table): Cell => ({ kind: 'constant', fanins: [], table })),
    ...fixedCells.map(({ kind, operands, table, adder }): Cell => {
      const cell = { fanins: operands.map(ofSource), table };
      return kind === 'wire'
        ? { ...cell, kind: 'lut', inLatch: true }
        : { ...cell, kind, adder, ...(kind === 'lut' && { pins: SUM_PINS.slice(0, operands.length) }) };
    }),
    ...logic.cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(ofLogic) })),
  ];
  const { netlist, renamed } = inOrder({ inputCount, cells, outputs: sinks.map(ofSource) }) ?? {};
  if (!netlist || !renamed) return undefined;
  const isLogic = new Uint8Array(renamed.length);
  for (const signal of renamed.subarray(firstLogic)) isLogic[signal] = 1;
  const logicInputs = inputs.map((_, input) => renamed[ofLogic(input)]);
  return {
    ports,
    netlist,
    isLogic,
    logicInputs,
    logicOutputs: logic.outputs.map((output) => renamed[ofLogic(output)]),
    fixed: [...renamed.subarray(firstFixed, firstLogic)],
  };
}
