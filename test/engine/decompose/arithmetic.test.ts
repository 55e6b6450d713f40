import { describe, expect, it } from 'vitest';
import { kroneckerMethod } from '../../../engine/decompose/arithmetic/kronecker.ts';
import { polynomialMethod } from '../../../engine/decompose/arithmetic/polynomial.ts';
import { symmetricMethod } from '../../../engine/decompose/arithmetic/symmetric.ts';
import { popcount } from '../../../engine/logic/bits.ts';
import { compact } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { LimitError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';
import { tableOf } from '../../support/tables.ts';

const shuffled = (word, order) => order.reduce((result, from, to) => result | (((word >> from) & 1) << to), 0);

/** The same function with its inputs and outputs in a random order and phase. */
function disguised(inputs, outputs, valueAt, seed) {
  const random = new Random(seed);
  const [inputOrder, outputOrder] = [inputs, outputs].map((count) => random.shuffle(range(count)));
  const [inputFlips, outputFlips] = [inputs, outputs].map((count) => random.below(2 ** count));
  return tableOf(
    inputs,
    outputs,
    (row) => shuffled(valueAt(shuffled(row, inputOrder) ^ inputFlips), outputOrder) ^ outputFlips,
  );
}

/** Checks the method's result by brute force, and gives its gates. */
function gatesBy(method, specification, variant = 1) {
  const context = { lutSize: 4, goal: 'area', variant, budget: new Budget({ work: 3e6 }), random: new Random(variant) };
  const network = method(specification, context);
  expect(firstMismatch(specification, network)).toBeUndefined();
  return compact(network).aig.andCount;
}

describe('polynomial', () => {
  // A full adder is seven gates, and a half adder three.
  it.each([
    ['a sum', 8, 5, (row) => (row & 15) + (row >> 4), 3 * 7 + 3],
    ['a product', 8, 8, (row) => (row & 15) * (row >> 4), 16 + 8 * 7 + 4 * 3],
    ['a signed product', 8, 8, (row) => ((row << 28) >> 28) * ((row << 24) >> 28), 16 + 8 * 7 + 6 * 3],
    ['a count', 7, 3, popcount, 4 * 7],
    ['a sum of few inputs', 4, 3, (row) => (row & 3) + (row >> 2), 7 + 3],
  ])('builds %s from adders, in any order and phase', (_, inputs, outputs, valueAt, gates) => {
    expect(gatesBy(polynomialMethod, tableOf(inputs, outputs, valueAt))).toBeLessThanOrEqual(gates);
    for (const seed of range(6))
      expect(gatesBy(polynomialMethod, disguised(inputs, outputs, valueAt, seed), seed)).toBeLessThanOrEqual(
        1.5 * gates,
      );
  });

  it('is right on random polynomials beside an output that is none', () => {
    for (const seed of range(20)) {
      const random = new Random(seed);
      const terms = range(8).map(() => [(1 << random.below(7)) | (1 << random.below(7)), random.below(31) - 15]);
      const noise = range(128).map(() => random.below(2));
      const sum = (row) => terms.reduce((total, [mask, factor]) => total + ((row & mask) === mask ? factor : 0), 0);
      gatesBy(
        polynomialMethod,
        disguised(7, 6, (row) => 2 * sum(row) + noise[row], seed),
        seed,
      );
    }
  });

  it('gives up on outputs that are no polynomial', () => {
    const random = new Random(1);
    const rows = range(256).map(() => random.below(16));
    expect(() =>
      gatesBy(
        polynomialMethod,
        tableOf(8, 4, (row) => rows[row]),
      ),
    ).toThrow(LimitError);
  });
});

describe('symmetric', () => {
  it('is right on random functions of two counts and two more inputs, in both codes', () => {
    for (const seed of range(16)) {
      const random = new Random(seed);
      const values = range(256).map(() => random.below(8));
      const valueAt = (row) => values[popcount(row & 15) + 8 * popcount(row & 112) + 32 * (row >> 7)];
      gatesBy(symmetricMethod, disguised(9, 3, valueAt, seed), seed % 3);
    }
  });

  it('sorts eight inputs with 19 comparators', () => {
    const sorter = tableOf(8, 8, (row) => 2 ** popcount(row) - 1);
    expect(gatesBy(symmetricMethod, sorter, 2)).toBe(2 * 19);
  });

  it('gives up where no three inputs are alike', () => {
    const adder = tableOf(6, 4, (row) => (row & 7) + (row >> 3));
    expect(() => gatesBy(symmetricMethod, adder)).toThrow(LimitError);
  });
});

describe('kronecker', () => {
  it('is right on random circuits', () => {
    for (const seed of range(16)) gatesBy(kroneckerMethod, randomCircuit(seed, { inputs: 4 + (seed % 5) }), seed);
  });

  it('finds the XORs in front of a simple function', () => {
    const parity = (row, mask) => popcount(row & mask) & 1;
    const valueAt = (row) => parity(row, 0b11) & parity(row, 0b1100) & parity(row, 0b110000) & parity(row, 0b11000000);
    expect(gatesBy(kroneckerMethod, disguised(8, 1, valueAt, 1))).toBe(4 * 3 + 3);
  });
});
