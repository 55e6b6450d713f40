// What the cells that add and multiply mean, as sums of products of words.
import { isSet, type JsonBit, type JsonCell } from './yosys-json.ts';
import { Polynomial } from './polynomial.ts';
import { constantValue, lowZeros, resized, withoutLowZeros, type Word, wordKey } from '../network/words.ts';

export interface Term {
  weight: bigint;
  factors: Word[];
}

/** The `output` has the lowest bits of the terms' total. */
export interface Sum {
  terms: Term[];
  output: JsonBit[];
}

/**
 * One carry chain: `base + ((subtracts ? ~other : other) + carry << shift)`, or only `base` where the `condition` is 0.
 * All sums end as these.
 */
export interface Adder {
  base: Word;
  other: Word;
  shift: number;
  subtracts: boolean;
  carry: JsonBit;
  condition: JsonBit;
}

/** Our own cells. A `$sum` keeps its terms beside its pins, and the two share their lists of bits. */
export const [SUM, ADDER] = ['$sum', '$adder'];
/** Gives the number of ones among a few bits. It is made of LUTs. */
export const COUNT = '$count';

export const bitWord = (bit: JsonBit): Word => ({ bits: [bit], signed: false });

/** An operand of one of Yosys's cells, which is signed only if all of them are. */
export function operandOn({ connections, parameters = {} }: JsonCell, pin: string): Word {
  const signed = isSet(parameters.A_SIGNED) && (!connections.B || isSet(parameters.B_SIGNED));
  return { bits: connections[pin], signed };
}

export function sumCell(given: readonly Term[]): JsonCell & { terms: Term[] } {
  const terms = given.map(({ weight, factors }) => ({
    weight,
    factors: factors.map((word) => ({ ...word, bits: [...word.bits] })),
  }));
  const pins = terms.flatMap(({ factors }) => factors).map(({ bits }, at) => [`A${at}`, bits]);
  return { type: SUM, terms, connections: Object.fromEntries(pins) as JsonCell['connections'] };
}

export function adderCell({ base, other, shift, subtracts, carry, condition }: Adder): JsonCell {
  return {
    type: ADDER,
    parameters: {
      A_SIGNED: Number(base.signed),
      B_SIGNED: Number(other.signed),
      SHIFT: shift,
      SUBTRACTS: Number(subtracts),
    },
    connections: { A: [...base.bits], B: [...other.bits], CI: [carry], S: [condition] },
  };
}

export function adderTerms({ base, other, shift, subtracts, carry, condition }: Adder): Term[] {
  const [weight, when] = [1n << BigInt(shift), bitWord(condition)];
  return [
    { weight: 1n, factors: [base] },
    { weight: subtracts ? -weight : weight, factors: [other, when] },
    { weight, factors: [bitWord(carry), when] },
    ...(subtracts ? [{ weight: -weight, factors: [when] }] : []),
  ];
}

/** A word that one bit lets through or makes 0, as a product of the two. */
function maskedTerms(cell: JsonCell): Term[] | undefined {
  const { A, B, S, Y } = cell.connections;
  const product = (bits: JsonBit[], bit: JsonBit): Term[] => [
    { weight: 1n, factors: [{ bits, signed: false }, bitWord(bit)] },
  ];
  if (cell.type === '$mux') return A.every((bit) => bit === '0') ? product(B, S[0]) : undefined;
  const sides = ['A', 'B'].map((pin) => resized(operandOn(cell, pin), Y.length));
  const mask = sides.findIndex((bits) => bits.every((bit) => bit === bits[0]));
  return mask < 0 ? undefined : product(sides[1 - mask], sides[mask][0]);
}

function termsOf(cell: JsonCell): Term[] | undefined {
  const term = (weight: bigint, ...pins: string[]): Term => ({
    weight,
    factors: pins.map((pin) => operandOn(cell, pin)),
  });
  const { connections, parameters = {} } = cell;
  switch (cell.type) {
    case '$pos':
      return [term(1n, 'A')];
    case '$neg':
      return [term(-1n, 'A')];
    case '$add':
      return [term(1n, 'A'), term(1n, 'B')];
    case '$sub':
      return [term(1n, 'A'), term(-1n, 'B')];
    case '$mul':
      return [term(1n, 'A', 'B')];
    case '$mux':
    case '$and':
      return maskedTerms(cell);
    case COUNT:
      return connections.A.map((bit) => ({ weight: 1n, factors: [bitWord(bit)] }));
    case SUM:
      return (cell as ReturnType<typeof sumCell>).terms;
    case ADDER:
      return adderTerms({
        base: { bits: connections.A, signed: isSet(parameters.A_SIGNED) },
        other: { bits: connections.B, signed: isSet(parameters.B_SIGNED) },
        shift: Number(parameters.SHIFT),
        subtracts: isSet(parameters.SUBTRACTS),
        carry: connections.CI[0],
        condition: connections.S[0],
      });
  }
  return undefined;
}

/** The cells of Yosys that are left whole for the passes on sums. */
export const SUM_CELLS = ['$neg', '$add', '$sub', '$mul'];

export const isArithmetic = ({ type }: JsonCell): boolean => SUM_CELLS.includes(type) || type === SUM || type === ADDER;

export function sumOf(cell: JsonCell | undefined): Sum | undefined {
  const terms = cell && termsOf(cell);
  return terms && { terms, output: cell.connections.Y };
}

/** The same total in its lowest `width` bits, with constants and shifts in the weights, and like terms as one. */
export function tidied(terms: readonly Term[], width: number): Term[] {
  const byFactors = new Map<string, Term>();
  for (const term of terms) {
    let { weight } = term;
    const factors = term.factors.flatMap((factor) => {
      const { word, shift } = withoutLowZeros(factor, width);
      const value = constantValue(word);
      weight *= (value ?? 1n) << BigInt(shift);
      return value === undefined ? [word] : [];
    });
    const key = factors.map(wordKey).sort().join(' ');
    byFactors.set(key, { weight: weight + (byFactors.get(key)?.weight ?? 0n), factors });
  }
  return [...byFactors.values()].filter(({ weight }) => BigInt.asUintN(width, weight) !== 0n);
}

/** How many bits of one of a term's factors reach the lowest `width` bits of the term. */
export function bitsThatCount({ weight, factors }: Term, factor: number, width: number): number {
  const shifts = factors.map((word, at) => (at === factor ? 0 : withoutLowZeros(word).shift));
  return Math.max(
    0,
    shifts.reduce((rest, shift) => rest - shift, width - lowZeros(weight)),
  );
}

/** Works out sums as polynomials, through the cells that `innerCell` gives for a net, wherever their results lose no bit. */
export class Evaluator {
  private readonly known = new Map<JsonCell, Map<number, Polynomial>>();
  private readonly innerCell: (net: JsonBit) => JsonCell | undefined;
  private readonly valueOfBit: (bit: JsonBit) => Polynomial;

  constructor(innerCell: Evaluator['innerCell'], valueOfBit: Evaluator['valueOfBit'] = Polynomial.of) {
    this.innerCell = innerCell;
    this.valueOfBit = valueOfBit;
  }

  /** Equal to the terms' total in its lowest `width` bits. */
  total(terms: readonly Term[], width = Infinity): Polynomial {
    return Polynomial.sum(
      terms.map(({ weight, factors }) => {
        const values = factors.map(
          (word, at) => this.through(word, bitsThatCount({ weight, factors }, at, width)) ?? this.byBits(word),
        );
        return [weight, values.reduce((product, value) => product.times(value), Polynomial.constant(1n))] as const;
      }),
    );
  }

  /** A word's value by way of the inner cell that gives it. Undefined unless the word holds all of that result that counts. */
  through(original: Word, width: number): Polynomial | undefined {
    const { word, shift } = withoutLowZeros(original, width);
    const { length } = word.bits;
    const cell = this.innerCell(word.bits[0]);
    const sum = sumOf(cell);
    if (!cell || !sum || word.bits.some((bit, at) => bit !== sum.output[at])) return undefined;
    const needed = length + shift >= width ? width - shift : Infinity;
    const known = this.known.get(cell) ?? new Map<number, Polynomial>();
    const value = known.get(needed) ?? this.total(sum.terms, needed);
    this.known.set(cell, known.set(needed, value));
    const fitted = (bound: bigint): bigint =>
      word.signed ? BigInt.asIntN(length, bound) : BigInt.asUintN(length, bound);
    if (needed === Infinity && value.bounds().some((bound) => fitted(bound) !== bound)) return undefined;
    return Polynomial.sum([[1n << BigInt(shift), value]]);
  }

  private byBits({ bits, signed }: Word): Polynomial {
    const weightOf = (at: number): bigint => (signed && at === bits.length - 1 ? -1n : 1n) << BigInt(at);
    return Polynomial.sum(bits.map((bit, at) => [weightOf(at), this.valueOfBit(bit)]));
  }
}
