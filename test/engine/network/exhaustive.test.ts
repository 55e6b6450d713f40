import { expect, test } from 'vitest';
import { Aig, TRUE } from '../../../engine/network/aig.ts';
import { planExhaustive, truthTables } from '../../../engine/network/exhaustive.ts';
import { vectorBit } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { evaluateAig, randomCircuit } from '../../support/circuits.ts';
import { tableOf } from '../../support/tables.ts';

test('truth tables match row-by-row evaluation, with and without splits', () => {
  const splits = new Set();
  for (const seed of range(30)) {
    const random = new Random(seed);
    const inputs = 1 + (seed % 15);
    const { aig, values, cares } =
      seed < 15 ? randomCircuit(seed, { inputs, gates: 80 }) : tableOf(inputs, 2, () => random.below(4), 0.3);
    const outputs = [...values, ...cares, TRUE];
    const plan = planExhaustive({ aig, outputs });
    const tables = truthTables(plan, new Budget());
    splits.add(plan.splits);
    for (let tries = 0; tries < 40; tries++) {
      const row = random.below(2 ** plan.inputs.length);
      const bits = range(inputs).map((input) => ((row >> plan.inputs.indexOf(input)) & 1) === 1);
      expect(outputs.map((_, output) => vectorBit(tables, output, row))).toEqual(evaluateAig(aig, outputs, bits));
    }
  }
  expect(splits.size).toBeGreaterThan(2);
});

test('the work for a table grows about as its rows do', () => {
  const [small, large] = [13, 16].map((inputs) => {
    const { aig, values, cares } = tableOf(inputs, 1, (row) => Number(row % 3 === 0), 0.9);
    const budget = new Budget();
    truthTables(planExhaustive({ aig, outputs: [...values, ...cares] }), budget);
    return budget.spent;
  });
  expect(large / small).toBeLessThan(2 * 8);
});

test('a proof finds the one wrong row of a table', async () => {
  const table = tableOf(15, 1, (row) => Number(row === 21_007 || row % 2 === 0));
  const aig = new Aig(15);
  const { counterexample } = await prove(table, { aig, outputs: [aig.input(0) ^ 1] });
  expect(counterexample.inputs.reduce((row, bit, input) => row + (Number(bit) << input), 0)).toBe(21_007);
});
