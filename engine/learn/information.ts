import { range } from '../support/arrays.ts';
import { countIn, type LabelledRows } from './rows.ts';

const TABULATED = 1 << 14;
let logTerms: Float64Array | undefined;

function logTerm(count: number): number {
  if (count >= TABULATED) return count * Math.log2(count);
  return (logTerms ??= Float64Array.from({ length: TABULATED }, (_, n) => (n === 0 ? 0 : n * Math.log2(n))))[count];
}

/**
 * The entropy of the labels of some examples, times their number. All information here is in such bits over a whole
 * cover, the measure in which chance fluctuations have the same size at every node.
 */
export function entropy(on: number, off: number): number {
  return logTerm(on + off) - logTerm(on) - logTerm(off);
}

/** I(x; f) = H(f) − H(f | x), for an x that is 1 on so many of a cover's on-rows and off-rows. */
export function information(cover: LabelledRows, on: number, off: number): number {
  const [allOn, allOff] = [cover.on.count, cover.off.count];
  return entropy(allOn, allOff) - entropy(on, off) - entropy(allOn - on, allOff - off);
}

/** For each of some columns, on how many on-rows and off-rows it is 1. */
export interface ColumnCounts {
  on: Int32Array;
  off: Int32Array;
}

export function countColumns(cover: LabelledRows, columns: readonly Int32Array[]): ColumnCounts {
  const on = new Int32Array(columns.length);
  const off = new Int32Array(columns.length);
  for (let index = 0; index < columns.length; index++) {
    on[index] = countIn(cover.on, columns[index]);
    off[index] = countIn(cover.off, columns[index]);
  }
  return { on, off };
}

/** Each column's information, or -1 where it is constant on the cover. */
export function columnInformation(cover: LabelledRows, { on, off }: ColumnCounts): Float64Array {
  const rows = cover.on.count + cover.off.count;
  const bits = new Float64Array(on.length);
  for (let index = 0; index < on.length; index++) {
    const ones = on[index] + off[index];
    bits[index] = ones === 0 || ones === rows ? -1 : Math.max(0, information(cover, on[index], off[index]));
  }
  return bits;
}

/** Sums of the same terms in another order differ by less than this. */
export const ROUNDING = 1e-9;

/** The first of the most informative columns, or -1 where all are constant. */
export function mostInformative(bits: Float64Array): number {
  let best = -1;
  let most = -ROUNDING * 2;
  for (let index = 0; index < bits.length; index++) {
    if (bits[index] > most + ROUNDING) {
      best = index;
      most = bits[index];
    }
  }
  return best;
}

/** The positions of the columns that are not constant, the most informative first. */
export function byInformation(bits: Float64Array): number[] {
  return range(bits.length)
    .filter((index) => bits[index] >= 0)
    .sort((a, b) => bits[b] - bits[a]);
}
