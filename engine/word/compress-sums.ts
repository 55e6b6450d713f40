import { Builder, unsigned } from './builder.ts';
import { keepsSums } from './check-sums.ts';
import { Patch } from './design.ts';
import { chainDelay } from './estimates.ts';
import { type Row, rowsOf } from './rows.ts';
import { COUNT, isArithmetic, type Sum, sumCell, sumOf, tidied } from './sums.ts';
import type { WordContext, CheckedPatch } from './pass.ts';
import type { JsonBit } from './yosys-json.ts';

/** A bit of a sum, with when it settles. */
interface Dot {
  bit: JsonBit;
  time: number;
}

/** A carry chain takes about so many cells to enter and to leave, and so many levels more than a LUT to get through. */
const CHAIN = { luts: 1.5, levels: 0.3 };

/** The bits of some rows and a constant, by their weights. A bit with a negative weight is its complement, less 1. */
function columnsOf(rows: readonly Row[], given: bigint, width: number, build: Builder | undefined): Dot[][] {
  const columns = Array.from({ length: width }, (): Dot[] => []);
  let constant = given;
  for (const { word, shift, negative, condition = '1', time } of rows) {
    word.bits.slice(0, width - shift).forEach((own, at) => {
      if (own === '0') return;
      const isNegative = negative !== (word.signed && at === word.bits.length - 1);
      const bit = build?.and(own, condition) ?? own;
      if (isNegative) constant -= 1n << BigInt(shift + at);
      columns[shift + at].push({
        bit: isNegative && build ? build.not(bit) : bit,
        time: time + Number(condition !== '1'),
      });
    });
  }
  columns.forEach((column, at) => (constant >> BigInt(at)) & 1n && column.push({ bit: '1', time: 0 }));
  return columns;
}

/** Counts the earliest ones of each column until two rows are left. Without a builder, it only measures that. */
function compress(columns: Dot[][], lutSize: number, build: Builder | undefined): { luts: number; time: number } {
  let luts = 0;
  columns.forEach((column, at) => {
    // The last adder has a carry input.
    while (column.length > (at === 0 ? 3 : 2)) {
      column.sort((a, b) => a.time - b.time);
      const inputs = column.splice(0, column.length > lutSize && lutSize > 4 ? lutSize : 3);
      const width = inputs.length > 3 ? 3 : 2;
      const count = build?.cell({ type: COUNT, connections: { A: inputs.map(({ bit }) => bit) } }, width);
      for (let digit = 0; digit < width && at + digit < columns.length; digit++, luts++)
        columns[at + digit].push({ bit: count?.[digit] ?? 'x', time: inputs[inputs.length - 1].time + 1 });
    }
  });
  return { luts, time: Math.max(0, ...columns.flat().map(({ time }) => time)) };
}

/** Adds the rows of a sum in a tree of counters, which leaves one carry chain, where that is better than a tree of chains. */
export function* compressSums({
  design,
  survey,
  chooser,
  hasLogicCells,
  target,
  inference,
}: WordContext): Iterable<CheckedPatch> {
  for (const cell of Object.values(design.cells).filter(isArithmetic)) {
    const { terms: given, output } = sumOf(cell) as Sum;
    const { length: width } = output;
    if (given.length < 3 && given.every(({ factors }) => factors.length < 2)) continue;
    const [terms, { timing }] = [tidied(given, width), survey];
    const rows = rowsOf(terms, width, timing);
    const constant = terms.find(({ factors }) => factors.length === 0)?.weight ?? 0n;
    const columns = columnsOf(rows, constant, width, undefined);
    if (
      rows.length < 3 ||
      !survey.isOpen(cell) ||
      columns.some((column) => column.some(({ bit }) => bit === 'x' || bit === 'z'))
    )
      continue;

    const [bits, height] = [columns.flat().length, Math.max(...columns.map(({ length }) => length))];
    const gates = rows.reduce(
      (sum, { word, shift, condition }) => sum + (condition ? Math.min(word.bits.length, width - shift) : 0),
      0,
    );
    const after = chainDelay(width) + timing.heightAfter(output);
    // The rows that settle last go through the fewest adders, as in a Huffman code.
    const level = inference.carry ? 1 + CHAIN.levels : chainDelay(width);
    const merged =
      level *
      Math.log2(
        rows.reduce((sum, { time, condition }) => sum + 2 ** (time / level + Number(condition !== undefined)), 0),
      );
    const chains = {
      luts:
        (inference.carry ? 1 : 3) * (bits - width) +
        CHAIN.luts * (height - rows.filter(({ word }) => word.bits.length === 1).length / 2) +
        (hasLogicCells ? 0.3 : 1) * gates,
      path: merged - level + after,
    };
    const { luts, time } = compress(columns, target.fabric.lutSize, undefined);
    const tree = {
      luts: luts + (inference.carry ? 1 : 3) * width + (target.fabric.lutSize > 4 ? 0.5 : 1) * gates,
      path: time + after,
    };
    if (luts === 0 || !chooser.prefers(tree, chains)) continue;

    const build = new Builder(new Patch(design), cell);
    const { patch } = build;
    const left = columnsOf(rows, constant, width, build);
    compress(left, target.fabric.lutSize, build);
    const words = [0, 1, 2].map((row) => unsigned(left.map((column) => column[row]?.bit ?? '0')));
    patch.removed.push(cell);
    patch.add(cell, sumCell(words.map((word) => ({ weight: 1n, factors: [word] }))), output);
    const saved = { luts: chains.luts - tree.luts, levels: chains.path - tree.path };
    patch.report(cell, 'sum', `A sum of ${rows.length} rows is added in a compressor tree.`, saved);
    yield [patch, () => keepsSums(patch)];
  }
}
