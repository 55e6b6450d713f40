import { type Aig, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { halfAdder } from '../../network/adders.ts';
import { type WordLiterals, TruncatedSum } from './sums.ts';

/**
 * A row of a restoring array, nine gates a cell: where `allowed` and the word fits, subtracts it from the columns of
 * the remainder from `from` up, in place. Gives whether it did.
 */
function subtractIfFits(aig: Aig, remainder: Literal[], from: number, word: WordLiterals, allowed: Literal): Literal {
  const changes: Literal[] = [];
  let borrow = FALSE;
  for (let at = from; at < remainder.length; at++) {
    const { sum, carry } = halfAdder(aig, word[at - from] ?? FALSE, borrow);
    changes.push(sum);
    borrow = aig.or(carry, aig.and(sum, remainder[at] ^ 1));
  }
  const fits = aig.and(allowed, borrow ^ 1);
  changes.forEach((change, at) => (remainder[from + at] = aig.xor(remainder[from + at], aig.and(change, fits))));
  return fits;
}

/**
 * Restoring division. Most quotients of words of one width are small, so a cheaper array makes only the `precision`
 * lowest quotient bits that equal widths would have, from the top `2 · precision` columns.
 */
function divide(
  aig: Aig,
  a: WordLiterals,
  b: WordLiterals,
  precision: number,
): { quotient: Literal[]; remainder: Literal[] } {
  const lowest = Math.max(0, Math.min(a.length, b.length) - 2 * precision);
  const stages = Math.min(a.length, Math.max(0, a.length - b.length) + precision);
  const remainder = [...a];
  const quotient = a.map(() => FALSE);
  const zeroFrom = b.reduceRight((zeros, bit) => [aig.and(zeros[0], bit ^ 1), ...zeros], [TRUE]);
  for (let shift = stages - 1; shift >= 0; shift--) {
    // The shifted divisor's columns below the cut matter no more than the dividend's do.
    const skipped = Math.max(0, lowest - (shift >> 1));
    const allowed = zeroFrom[Math.min(b.length, a.length - shift)];
    quotient[shift] = subtractIfFits(aig, remainder, shift + skipped, b.slice(skipped), allowed);
    remainder.length = Math.min(remainder.length, shift + b.length);
  }
  return { quotient, remainder };
}

export function quotientBit(aig: Aig, a: WordLiterals, b: WordLiterals, bit: number, precision: number): Literal {
  return divide(aig, a, b, precision + Math.max(0, bit - Math.max(0, a.length - b.length))).quotient[bit];
}

export function remainderBit(aig: Aig, a: WordLiterals, b: WordLiterals, bit: number, precision: number): Literal {
  const { quotient, remainder } = divide(aig, a, b, precision);
  const width = Math.min(a.length, b.length);
  if (width <= 2 * precision || bit >= width - precision) return remainder[bit];
  return new TruncatedSum(aig, false, bit, precision).add(a).addProduct(quotient, b, true).build();
}

/** The restoring square root, without the columns that lie more than `precision` below what decides the bit. */
export function rootBit(aig: Aig, a: WordLiterals, bit: number, precision: number): Literal {
  const width = (a.length + 1) >> 1;
  const lowest = Math.max(0, width + bit - precision);
  const remainder = [...a];
  const root: Literal[] = [];
  for (let at = width - 1; at >= bit; at--) {
    // (r + 2^at)² − r² = r·2^(at+1) + 2^(2·at)
    const trial = [TRUE, FALSE, ...root];
    const skipped = Math.max(0, lowest - 2 * at);
    root.unshift(subtractIfFits(aig, remainder, 2 * at + skipped, trial.slice(skipped), TRUE));
    remainder.length = Math.min(remainder.length, width + at + 1);
  }
  return root[0];
}
