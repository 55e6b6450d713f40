import { expect, test } from 'vitest';
import { collapseTable } from '../../../engine/bdd/collapse-table.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluateAig } from '../../support/circuits.ts';
import { tableOf } from '../../support/tables.ts';

const compare = (row) => Number(row >> 7 > (row & 127)) + 2 * Number(row >> 7 === (row & 127));

test("a collapsed table keeps its values and its don't cares", () => {
  const table = tableOf(14, 2, compare, 0.98);
  const collapsed = collapseTable(table);
  expect(collapsed.aig.andCount).toBeLessThan(table.aig.andCount / 4);
  const random = new Random(1);
  for (let tries = 0; tries < 100; tries++) {
    const row = range(14).map(() => random.chance(0.5));
    const [before, after] = [table, collapsed].map(({ aig, values, cares }) =>
      evaluateAig(aig, [...values, ...cares], row),
    );
    expect(after).toEqual(before);
  }
});

test.each([
  ['all rows of a comparator', () => tableOf(14, 2, compare), 10],
  ['half the rows of a comparator', () => tableOf(14, 2, compare, 0.5), 20],
  // A tree of 4:1 multiplexers over LUTs of six inputs builds any function of 13 inputs in 171.
  ['a random function', () => tableOf(13, 1, (row) => new Random(row).below(2)), 171],
])('quick mode maps and proves %s', async (_, table, mostLuts) => {
  const { cells, proof } = await mapCircuit(table(), { effort: 'quick' });
  expect(proof).toBe('proved');
  expect(cells).toBeLessThanOrEqual(mostLuts);
});
