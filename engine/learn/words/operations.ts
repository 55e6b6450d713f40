import { type Aig, FALSE, type Literal } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import { bitLength } from '../../network/adders.ts';
import { quotientBit, remainderBit, rootBit } from './division.ts';
import { extendedBit, lessThan, type WordLiterals, TruncatedSum } from './sums.ts';

/** Which bit of a result to build, and how. A precision of twice the operands' total width is exact. */
interface Request {
  aig: Aig;
  bit: number;
  signed: boolean;
  precision: number;
}

/** A function of words. Its formula names them a, b and c. */
export interface Operation {
  formula: string;
  arity: number;
  /** Whether two's complement operands give other bits. */
  signable: boolean;
  /** The bits of the result: 0 where the operation makes no sense for these widths. */
  width: (widths: number[]) => number;
  evaluate: (values: bigint[], widths: number[]) => bigint;
  build: (request: Request, operands: WordLiterals[]) => Literal;
}

const widest = (widths: number[]): number => Math.max(...widths);
const sum = ({ aig, signed, bit, precision }: Request): TruncatedSum => new TruncatedSum(aig, signed, bit, precision);
const isLess = ({ aig, signed, precision }: Request, a: WordLiterals, b: WordLiterals): Literal =>
  lessThan(aig, a, b, signed, precision);
const distanceFits = ([a, b]: number[]): number => (b <= bitLength(a) ? a : 0);

function squareRoot(value: bigint, width: number): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt((width + 1) >> 1);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

function select(
  request: Request,
  a: WordLiterals,
  b: WordLiterals,
  whenLess: WordLiterals,
  otherwise: WordLiterals,
): Literal {
  const { aig, bit, signed } = request;
  return aig.mux(isLess(request, a, b), extendedBit(whenLess, bit, signed), extendedBit(otherwise, bit, signed));
}

/** A barrel shifter towards the low bits (`step` 1) or the high bits (-1). */
function shift({ aig, bit, signed }: Request, word: WordLiterals, distance: WordLiterals, step: number): Literal {
  const shifted = (at: number, stage: number): Literal => {
    if (at < 0) return FALSE;
    if (stage < 0) return extendedBit(word, at, signed);
    return aig.mux(distance[stage], shifted(at + step * 2 ** stage, stage - 1), shifted(at, stage - 1));
  };
  return shifted(bit, distance.length - 1);
}

/** Where two fit the examples equally well, the earlier is the simpler. */
export const OPERATIONS: readonly Operation[] = [
  {
    formula: 'a < b',
    arity: 2,
    signable: true,
    width: () => 1,
    evaluate: ([a, b]) => BigInt(a < b),
    build: (request, [a, b]) => isLess(request, a, b),
  },
  {
    formula: 'a = b',
    arity: 2,
    signable: false,
    width: () => 1,
    evaluate: ([a, b]) => BigInt(a === b),
    build: ({ aig }, [a, b]) =>
      aig.andAll(range(Math.max(a.length, b.length)).map((at) => aig.xor(a[at] ?? FALSE, b[at] ?? FALSE) ^ 1)),
  },
  {
    formula: 'a + b',
    arity: 2,
    signable: true,
    width: (widths) => widest(widths) + 1,
    evaluate: ([a, b]) => a + b,
    build: (request, [a, b]) => sum(request).add(a).add(b).build(),
  },
  {
    formula: 'a - b',
    arity: 2,
    signable: true,
    width: (widths) => widest(widths) + 1,
    evaluate: ([a, b]) => a - b,
    build: (request, [a, b]) => sum(request).add(a).add(b, true).build(),
  },
  {
    formula: 'a * b',
    arity: 2,
    signable: true,
    width: ([a, b]) => a + b,
    evaluate: ([a, b]) => a * b,
    build: (request, [a, b]) => sum(request).addProduct(a, b).build(),
  },
  {
    // A divisor of 0 gives what a restoring array does: all ones, and the dividend as the remainder.
    formula: 'a / b',
    arity: 2,
    signable: false,
    width: ([a]) => a,
    evaluate: ([a, b]) => (b === 0n ? -1n : a / b),
    build: ({ aig, bit, precision }, [a, b]) => quotientBit(aig, a, b, bit, precision),
  },
  {
    formula: 'a % b',
    arity: 2,
    signable: false,
    width: ([a, b]) => Math.min(a, b),
    evaluate: ([a, b]) => (b === 0n ? a : a % b),
    build: ({ aig, bit, precision }, [a, b]) => remainderBit(aig, a, b, bit, precision),
  },
  {
    formula: 'min(a, b)',
    arity: 2,
    signable: true,
    width: widest,
    evaluate: ([a, b]) => (a < b ? a : b),
    build: (request, [a, b]) => select(request, a, b, a, b),
  },
  {
    formula: 'max(a, b)',
    arity: 2,
    signable: true,
    width: widest,
    evaluate: ([a, b]) => (a < b ? b : a),
    build: (request, [a, b]) => select(request, a, b, b, a),
  },
  {
    formula: '|a - b|',
    arity: 2,
    signable: true,
    width: widest,
    evaluate: ([a, b]) => (a < b ? b - a : a - b),
    build: (request, [a, b]) =>
      request.aig.mux(
        isLess(request, a, b),
        sum(request).add(b).add(a, true).build(),
        sum(request).add(a).add(b, true).build(),
      ),
  },
  {
    formula: 'a << b',
    arity: 2,
    signable: false,
    width: distanceFits,
    evaluate: ([a, b]) => a << b,
    build: (request, [a, b]) => shift(request, a, b, -1),
  },
  {
    formula: 'a >> b',
    arity: 2,
    signable: true,
    width: distanceFits,
    evaluate: ([a, b], widths) => a >> BigInt.asUintN(widths[1], b),
    build: (request, [a, b]) => shift(request, a, b, 1),
  },
  {
    formula: 'sqrt(a)',
    arity: 1,
    signable: false,
    width: ([a]) => (a + 1) >> 1,
    evaluate: ([a], [width]) => squareRoot(a, width),
    build: ({ aig, bit, precision }, [a]) => rootBit(aig, a, bit, precision),
  },
  {
    formula: 'a * a',
    arity: 1,
    signable: true,
    width: ([a]) => 2 * a,
    evaluate: ([a]) => a * a,
    build: (request, [a]) => sum(request).addSquare(a).build(),
  },
  {
    formula: 'a + b + c',
    arity: 3,
    signable: true,
    width: (widths) => widest(widths) + 2,
    evaluate: ([a, b, c]) => a + b + c,
    build: (request, [a, b, c]) => sum(request).add(a).add(b).add(c).build(),
  },
  {
    formula: 'a - b - c',
    arity: 3,
    signable: true,
    width: (widths) => widest(widths) + 2,
    evaluate: ([a, b, c]) => a - b - c,
    build: (request, [a, b, c]) => sum(request).add(a).add(b, true).add(c, true).build(),
  },
  {
    formula: 'a * b + c',
    arity: 3,
    signable: true,
    width: ([a, b, c]) => Math.max(a + b, c) + 1,
    evaluate: ([a, b, c]) => a * b + c,
    build: (request, [a, b, c]) => sum(request).addProduct(a, b).add(c).build(),
  },
];
