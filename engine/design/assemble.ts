import type { NamedNetlist } from '../formats/format.ts';
import { type Cell, inOrder, type Netlist, type Signal } from '../network/netlist.ts';
import type { PinSource } from './fixed-cells.ts';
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
  const ofSource = (source: PinSource): Signal =>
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
