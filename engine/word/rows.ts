// A sum as rows to be added, as on paper.
import type { JsonBit } from './yosys-json.ts';
import { range } from '../support/arrays.ts';
import type { WordTiming } from './estimates.ts';
import type { Term } from './sums.ts';
import { lowZeros, type Word, wordKey } from '../network/words.ts';

/** A word times a power of two, or minus that. */
export interface Row {
  word: Word;
  shift: number;
  negative: boolean;
  /** The bit of a multiplier without which the row is 0. */
  condition?: JsonBit;
  /** The term that it is one of the rows of, if that is a product of two words. */
  product?: Term;
  /** When it settles. */
  time: number;
  /** Whether an adder of ours gives it. Its complement then takes no further LUTs. */
  isSum?: boolean;
}

type Digit = Pick<Row, 'shift' | 'negative'>;

/** A number as few powers of two, which may be negative: its canonical signed digits, unless plain bits are as few. */
export function digitsOf(value: bigint, width: number): Digit[] {
  const magnitude = value < 0n ? -value : value;
  const plain = range(width).flatMap((shift) =>
    (magnitude >> BigInt(shift)) & 1n ? [{ shift, negative: value < 0n }] : [],
  );
  const signed: Digit[] = [];
  for (let rest = value; rest !== 0n && lowZeros(rest) < width;) {
    const shift = lowZeros(rest);
    const negative = ((rest >> BigInt(shift)) & 2n) !== 0n && shift < width - 1;
    signed.push({ shift, negative });
    rest -= (negative ? -1n : 1n) << BigInt(shift);
  }
  return signed.length < plain.length ? signed : plain;
}

/** In a square, each pair of different bits comes twice. So a bit's row has only itself, and twice the bits above it. */
function rowOfSquare({ bits, signed }: Word, at: number): Pick<Row, 'word' | 'shift'> {
  const above = bits.slice(at + 1);
  return {
    word: { bits: above.length > 0 ? ['1', '0', ...above] : ['1'], signed: signed && above.length > 0 },
    shift: 2 * at,
  };
}

function rowsOfTerm(product: Term, width: number, timing: WordTiming): Row[] {
  const { weight: given, factors } = product;
  const weight = BigInt.asIntN(width, given);
  const time = timing.arrivalOf(factors.flatMap(({ bits }) => bits));
  const digits = digitsOf(weight, width);
  const [word, multiplier] = factors.toSorted((a, b) => b.bits.length - a.bits.length);
  if (!multiplier && word.bits.length === 1 && (digits.length > 1 || word.signed)) {
    // One bit times a constant is that bit in the places of the constant's ones.
    const value = word.signed ? -weight : weight;
    const shift = lowZeros(value);
    const magnitude = (value < 0n ? -value : value) >> BigInt(shift);
    const bits = [...magnitude.toString(2)].reverse().map((digit) => (digit === '1' ? word.bits[0] : '0'));
    return [{ word: { bits, signed: false }, shift, negative: value < 0n, time }];
  }
  if (!multiplier) return digits.map((digit) => ({ ...digit, word, time }));
  const isSquare = wordKey(word) === wordKey(multiplier);
  return digits.flatMap((digit) =>
    multiplier.bits.flatMap((bit, at): Row[] => {
      const negative = digit.negative !== (!isSquare && multiplier.signed && at === multiplier.bits.length - 1);
      const own = isSquare ? rowOfSquare(word, at) : { word, shift: at };
      const row = {
        ...own,
        shift: digit.shift + own.shift,
        negative,
        time,
        product,
        ...(bit !== '1' && { condition: bit }),
      };
      return bit === '0' || row.shift >= width ? [] : [row];
    }),
  );
}

/** The rows of tidied terms, without the constant. */
export function rowsOf(terms: readonly Term[], width: number, timing: WordTiming): Row[] {
  return terms.flatMap((term) => (term.factors.length === 0 ? [] : rowsOfTerm(term, width, timing)));
}
