import { expect, it } from 'vitest';
import { makeSemiCanonical } from '../../../engine/logic/semi-canonical.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

const bit = (table, row) => (table[row >> 5] >>> row) & 1;
const tableOf = (valueAt) =>
  Int32Array.of(0, 1).map((word) => range(32).reduce((bits, at) => bits | (valueAt(32 * word + at) << at), 0));
const rowThrough = (pins, row) => pins.reduce((old, pin, at) => old | ((((row >> at) ^ pin) & 1) << (pin >> 1)), 0);

it('says how to wire the new table so that it gives the old function', () => {
  for (const seed of range(140)) {
    const [random, variables] = [new Random(seed), seed % 7];
    const values = range(1 << variables).map(() => random.below(2));
    const table = tableOf((row) => values[row % values.length]);
    const pins = new Int32Array(variables);
    const complement = makeSemiCanonical(table, variables, pins);
    for (const row of range(64)) expect(bit(table, row) ^ complement).toBe(values[rowThrough(pins, row)]);
  }
});

it('gives one table to all wirings of a function whose cofactors differ in weight', () => {
  const tables = range(50).map((seed) => {
    const random = new Random(seed);
    const pins = random.shuffle(range(6)).map((variable) => 2 * variable + random.below(2));
    const table = tableOf((row) => Number(rowThrough(pins, row) > 42) ^ (seed & 1));
    makeSemiCanonical(table, 6, new Int32Array(6));
    return table.join();
  });
  expect(new Set(tables).size).toBe(1);
});
