import { variableWord, wordCount } from '../../logic/bits.ts';
import type { Literal } from '../../network/aig.ts';
import type { Budget } from '../../support/budget.ts';
import type { LutPacker, PackedGate } from '../lut-packer.ts';
import type { Folded, FoldedTables } from '../tables/tables.ts';

/** A LUT that is already built and is a function of some of a target's signals. */
export interface Divisor {
  literal: Literal;
  /** A bit for each position whose signal it reads, directly or not. */
  reads: bigint;
}

const WORK_PER_DIVISOR = 50;
const WORK_PER_FOLLOWER = 5;
const WORK_PER_SIMULATION = 60;

/** The LUTs up to level `latest` that are functions of `signals`. */
export function divisorsOver(
  packer: LutPacker,
  signals: readonly Literal[],
  latest: number,
  budget: Budget,
): Divisor[] {
  const known = new Map<number, bigint>(signals.map((signal, position) => [signal >> 1, 1n << BigInt(position)]));
  const divisors: Divisor[] = [];
  // Nodes are visited in rising order, so a LUT is met only after all the other leaves of its cut.
  const pending = [...known.keys()].sort((a, b) => b - a);
  for (let last = pending.pop(); last !== undefined; last = pending.pop()) {
    const followers = packer.followersOf(last);
    budget.charge(WORK_PER_DIVISOR + WORK_PER_FOLLOWER * followers.length);
    for (const node of followers) {
      const { cut, level } = packer.gateOf(node) as PackedGate;
      if (level > latest || known.has(node) || !cut.every((leaf) => known.has(leaf))) continue;
      const reads = cut.reduce((all, leaf) => all | (known.get(leaf) as bigint), 0n);
      known.set(node, reads);
      divisors.push({ literal: 2 * node, reads });
      pending.splice(pending.findLastIndex((other) => other > node) + 1, 0, node);
    }
  }
  return divisors;
}

/** Evaluates gates from the values of some signals, in any form that has a complement and a LUT. */
function evaluator<Value>(
  packer: LutPacker,
  signals: readonly Literal[],
  valueAt: (position: number) => Value,
  complement: (value: Value) => Value,
  lookUp: (rows: Uint8Array, operands: Value[]) => Value,
): (literal: Literal) => Value {
  const values = new Map<number, Value>();
  const valueOf = (literal: Literal): Value => {
    const node = literal >> 1;
    let value = values.get(node);
    if (value === undefined) {
      const position = signals.findIndex((signal) => signal >> 1 === node);
      const { fanins, rows } = packer.gateOf(node) ?? { fanins: [], rows: Uint8Array.of(0) };
      if (position < 0) value = lookUp(rows, fanins.map(valueOf));
      else value = signals[position] & 1 ? complement(valueAt(position)) : valueAt(position);
      values.set(node, value);
    }
    return literal & 1 ? complement(value) : value;
  };
  return valueOf;
}

/** Simulates divisors on `words` words of rows, which `wordAt` gives for each signal. */
export function simulator(
  packer: LutPacker,
  signals: readonly Literal[],
  { words, wordAt }: { words: number; wordAt: (position: number, word: number) => number },
  budget: Budget,
): (literal: Literal) => number[] {
  const choose = (rows: Uint8Array, operands: number[][], word: number, count: number, at: number): number => {
    if (count === 0) return -rows[at];
    const select = operands[count - 1][word];
    const low = choose(rows, operands, word, count - 1, at);
    return (low & ~select) | (choose(rows, operands, word, count - 1, at + (1 << (count - 1))) & select);
  };
  const blank = new Array<number>(words).fill(0);
  return evaluator(
    packer,
    signals,
    (position) => blank.map((_, word) => wordAt(position, word)),
    (vector) => vector.map((word) => ~word),
    (rows, operands) => {
      budget.charge(WORK_PER_SIMULATION + words * rows.length);
      return blank.map((_, word) => choose(rows, operands, word, operands.length, 0));
    },
  );
}

/** The truth tables of divisors of a few signals, row by row. */
export function rowsOver(
  packer: LutPacker,
  signals: readonly Literal[],
  budget: Budget,
): (literal: Literal) => number[] {
  const simulate = simulator(packer, signals, { words: wordCount(signals.length), wordAt: variableWord }, budget);
  return (literal) => {
    const words = simulate(literal);
    const rows: number[] = [];
    for (let row = 0; row < 1 << signals.length; row++) rows.push((words[row >> 5] >>> row) & 1);
    return rows;
  };
}

/** The tables of divisors over all of a target's signals. */
export function tablesOver(
  packer: LutPacker,
  tables: FoldedTables,
  signals: readonly Literal[],
): (literal: Literal) => Folded {
  const width = signals.length;
  const choose = (rows: Uint8Array, operands: Folded[], count: number, at: number): Folded => {
    if (count === 0) return tables.constant(rows[at], width);
    const low = choose(rows, operands, count - 1, at);
    const high = choose(rows, operands, count - 1, at + (1 << (count - 1)));
    if (low === high) return low;
    const select = operands[count - 1];
    return tables.merge(tables.where(low, select, width, 0), tables.where(high, select, width, 1), width);
  };
  return evaluator(
    packer,
    signals,
    (position) => tables.variable(position, width),
    (table) => tables.complement(table, width),
    (rows, operands) => choose(rows, operands, operands.length, 0),
  );
}
