import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisScale, axisTicks } from '../../renderer/charts/axes.ts';
import { paretoFront } from '../../renderer/logic/pareto.ts';
import { dontCarePair } from '../../renderer/logic/runs.ts';
import { sortedBy } from '../../renderer/logic/sorting.ts';
import type { RunSummary } from '../../workbench/api.ts';

test('the Pareto front is the points that none dominates', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(6), fc.nat(6))), (points) => {
      const unbeaten = points.filter(([x, y]) => !points.some(([a, b]) => a <= x && b <= y && a + b < x + y));
      expect(paretoFront(points, (point) => point)).toEqual(unbeaten.sort((a, b) => a[0] - b[0]));
    }),
    { seed: 1 },
  );
});

test('sorting reads the numbers in names, and keeps missing figures last both ways', () => {
  expect(sortedBy(['run 10', 'run 9'], (name) => name, false)).toEqual(['run 9', 'run 10']);
  const runs = [{ cells: 2 }, {}, { cells: 10 }];
  expect(sortedBy(runs, ({ cells }) => cells, false)).toEqual([{ cells: 2 }, { cells: 10 }, {}]);
  expect(sortedBy(runs, ({ cells }) => cells, true)).toEqual([{ cells: 10 }, { cells: 2 }, {}]);
});

test.each([[[0]], [[3, 3]], [[2, 50_000]]])(
  'an axis for %j has its values in view and marks whole numbers',
  (values) => {
    const axis = { title: 'Cells', values, whole: true };
    const scale = axisScale(axis, [0, 400]);
    for (const value of values) expect(scale(value) >= 0 && scale(value) < 400).toBe(true);
    const ticks = axisTicks(axis, scale);
    expect(ticks.length).toBeGreaterThan(1);
    expect(ticks.every(Number.isInteger)).toBe(true);
  },
);

test("a run is paired only with a finished repeat that treats don't cares the other way", () => {
  const run = (id: number, ignoreDontCares: boolean, repeats?: number, status = 'done') =>
    ({ id, repeats, status, settings: { ignoreDontCares }, figures: {} }) as RunSummary;
  const runs = [run(1, false), run(2, false, 1), run(3, true, 1), run(4, true, 2, 'running')];
  expect(dontCarePair(runs[0], runs)).toEqual({ using: runs[0], ignoring: runs[2] });
  expect(dontCarePair(runs[2], runs)).toEqual({ using: runs[0], ignoring: runs[2] });
  expect(dontCarePair(runs[1], runs)).toBeUndefined();
});
