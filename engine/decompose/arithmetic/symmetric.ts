import { atLeast, bitLength, weightedSum } from '../../network/adders.ts';
import { Aig, type AigNetwork, copyCones, type Literal, TRUE } from '../../network/aig.ts';
import type { Method } from '../../network/method.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';
import { iddMethod } from '../idd/method.ts';
import { type WholeTables, wholeTables } from './whole-tables.ts';

/** The count of fewer inputs has as many bits as they are. */
const LEAST_GROUP = 3;

/** A way to tell how many of some literals are 1. */
interface Code {
  encode(aig: Aig, literals: readonly Literal[]): Literal[];
  /** From the code of `size` literals: so many with the same count, and whether it is a code that can occur. */
  decode(aig: Aig, code: readonly Literal[], size: number): { literals: Literal[]; isValid: Literal };
}

const BINARY: Code = {
  encode: (aig, literals) => weightedSum(aig, literals, new Array<number>(literals.length).fill(1)),
  decode(aig, code, size) {
    const count = code.slice(0, bitLength(size));
    const literals = range(size).map((index) => atLeast(aig, count, index + 1));
    return { literals, isValid: atLeast(aig, count, size + 1) ^ 1 };
  },
};

const UNARY: Code = {
  encode: sorted,
  decode: (aig, code) => ({
    literals: [...code],
    isValid: aig.andAll(code.slice(1).map((bit, index) => aig.or(bit ^ 1, code[index]))),
  }),
};

/**
 * Finds groups of inputs of which only the number of ones matters, and counts each: with adders, or in even variants
 * with a sorting network. The rest is decomposed as a function of the counts, with the impossible ones as don't cares.
 */
export const symmetricMethod: Method = (specification, context) => {
  const { inputCount } = specification.aig;
  const groups = symmetricGroups(wholeTables(specification, context.budget), context.budget);
  if (groups.length === 0) throw new LimitError('no inputs are symmetric');
  const code = context.variant > 0 && context.variant % 2 === 0 ? UNARY : BINARY;
  // A group's code takes the places of its inputs.
  const [aig, rest] = [new Aig(inputCount), new Aig(inputCount)];
  const encoded = range(inputCount).map((input) => aig.input(input));
  const decoded = [...encoded];
  let care = TRUE;
  for (const group of groups) {
    const places = group.map((literal) => literal & ~1);
    const { literals, isValid } = code.decode(rest, places, group.length);
    code.encode(aig, group).forEach((bit, index) => (encoded[(group[index] >> 1) - 1] = bit));
    group.forEach((literal, index) => (decoded[(literal >> 1) - 1] = literals[index] ^ (literal & 1)));
    care = rest.and(care, isValid);
  }
  const values = copyCones(specification.aig, specification.values, rest, decoded);
  const built = iddMethod({ aig: rest, values, cares: values.map(() => care) }, context) as AigNetwork;
  return { aig, outputs: copyCones(built.aig, built.outputs, aig, encoded) };
};

/** Groups of literals of which any two can be exchanged without changing an output. */
function symmetricGroups({ inputs, tables }: WholeTables, budget: Budget): Literal[][] {
  const canExchange = (a: number, b: number, flip: number): boolean =>
    tables.every((table) => {
      const valueAt = (row: number): number => (table[row >> 5] >>> row) & 1;
      let row = 0;
      for (; row < 1 << inputs.length; row++) {
        const differ = ((row >> a) ^ (row >> b) ^ flip) & 1;
        if (differ && valueAt(row) !== valueAt(row ^ (1 << a) ^ (1 << b))) break;
      }
      budget.charge(1 + row / 4);
      return row === 1 << inputs.length;
    });
  const groups: { first: number; literals: Literal[] }[] = [];
  inputs.forEach((input, variable) => {
    for (const { first, literals } of groups) {
      for (const flip of [0, 1]) if (canExchange(first, variable, flip)) return literals.push(2 * (input + 1) + flip);
    }
    return groups.push({ first: variable, literals: [2 * (input + 1)] });
  });
  return groups.map(({ literals }) => literals).filter(({ length }) => length >= LEAST_GROUP);
}

/** Batcher's odd-even merge sort, with the ones first. */
function sorted(aig: Aig, literals: readonly Literal[]): Literal[] {
  const merged = (a: Literal[], b: Literal[]): Literal[] => {
    if (a.length === 0 || b.length === 0) return [...a, ...b];
    if (a.length === 1 && b.length === 1) return [aig.or(a[0], b[0]), aig.and(a[0], b[0])];
    const [even, odd] = [0, 1].map((parity) => {
      const isPicked = (_: Literal, index: number): boolean => index % 2 === parity;
      return merged(a.filter(isPicked), b.filter(isPicked));
    });
    const pairs = range(Math.max(even.length - 1, odd.length));
    return [even[0], ...pairs.flatMap((at) => merged(odd.slice(at, at + 1), even.slice(at + 1, at + 2)))];
  };
  const half = literals.length >> 1;
  return half === 0 ? [...literals] : merged(sorted(aig, literals.slice(0, half)), sorted(aig, literals.slice(half)));
}
