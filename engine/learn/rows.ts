import { lowestBit, popcount } from '../logic/bits.ts';

/** A set of rows, as pairs of a word's index and its nonzero mask: work on a set shrinks with the set. */
export interface RowSet {
  pairs: Int32Array;
  count: number;
}

/** The examples that reach a node of a decomposition, parted by their label. */
export interface LabelledRows {
  on: RowSet;
  off: RowSet;
}

export function rowsOfVector(vector: Int32Array): RowSet {
  const pairs = new Int32Array(2 * vector.length);
  let end = 0;
  let count = 0;
  for (let word = 0; word < vector.length; word++) {
    if (vector[word] === 0) continue;
    pairs[end++] = word;
    pairs[end++] = vector[word];
    count += popcount(vector[word]);
  }
  return { pairs: pairs.subarray(0, end), count };
}

/** The rows on which a column has a value. */
function rowsWhere(rows: RowSet, column: Int32Array, value: number): RowSet {
  const pairs = new Int32Array(rows.pairs.length);
  let end = 0;
  let count = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    const mask = rows.pairs[at + 1] & (column[rows.pairs[at]] ^ (value - 1));
    if (mask === 0) continue;
    pairs[end++] = rows.pairs[at];
    pairs[end++] = mask;
    count += popcount(mask);
  }
  return { pairs: pairs.subarray(0, end), count };
}

export function cofactorCover({ on, off }: LabelledRows, column: Int32Array, value: number): LabelledRows {
  return { on: rowsWhere(on, column, value), off: rowsWhere(off, column, value) };
}

/** The cover of the function XOR a column. */
export function xorCover(cover: LabelledRows, column: Int32Array): LabelledRows {
  const [kept, flipped] = [cofactorCover(cover, column, 0), cofactorCover(cover, column, 1)];
  const union = (...sets: RowSet[]): RowSet => {
    const vector = new Int32Array(column.length);
    for (const { pairs } of sets) for (let at = 0; at < pairs.length; at += 2) vector[pairs[at]] |= pairs[at + 1];
    return rowsOfVector(vector);
  };
  return { on: union(kept.on, flipped.off), off: union(kept.off, flipped.on) };
}

/** On how many of the rows a column is 1. */
export function countIn({ pairs }: RowSet, column: Int32Array): number {
  let count = 0;
  for (let at = 0; at < pairs.length; at += 2) count += popcount(column[pairs[at]] & pairs[at + 1]);
  return count;
}

/** On how many of the rows two columns are both 1. */
export function countBothIn({ pairs }: RowSet, first: Int32Array, second: Int32Array): number {
  let count = 0;
  for (let at = 0; at < pairs.length; at += 2) count += popcount(first[pairs[at]] & second[pairs[at]] & pairs[at + 1]);
  return count;
}

export function listRows({ pairs, count }: RowSet): Int32Array {
  const list = new Int32Array(count);
  let end = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    for (let rest = pairs[at + 1]; rest !== 0; rest &= rest - 1) list[end++] = 32 * pairs[at] + lowestBit(rest);
  }
  return list;
}

/** The work of counting one column on a cover, in the units of `Budget`. */
export function countingWork({ on, off }: LabelledRows): number {
  return 2 + (on.pairs.length + off.pairs.length) / 6;
}
