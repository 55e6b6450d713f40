import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisScale, axisTicks } from '../../renderer/charts/axes.ts';
import { paretoFront } from '../../renderer/logic/pareto.ts';
import { binned } from '../../renderer/logic/paths.ts';
import { dontCarePair } from '../../renderer/logic/runs.ts';
import { sortedBy } from '../../renderer/logic/sorting.ts';
import type { RunSummary } from '../../workbench/api.ts';
import { unlikeness } from '../../workbench/likeness.ts';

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

test("a run is paired only with a finished one that differs in nothing but its use of don't cares", () => {
  const run = (ignoreDontCares: boolean, { seed = 1, stopped = false, ...rest } = {}) =>
    ({ status: 'done', revision: 1, settings: { ignoreDontCares, seed }, figures: { stopped }, ...rest }) as RunSummary;
  const [using, ignoring, stopped] = [run(false), run(true), run(true, { stopped: true })];
  const others = [run(false), run(true, { seed: 2 }), run(true, { revision: 2 }), run(true, { status: 'running' })];
  expect(dontCarePair(using, [using, ...others])).toBeUndefined();
  expect(dontCarePair(using, [using, ignoring, stopped, ...others])?.ignoring).toBe(ignoring);
  expect(dontCarePair(ignoring, [using, ignoring])).toEqual({ using, ignoring });
});

test('runs are alike only on one fabric and one revision', () => {
  const run = (fabric, lutSize, revision = 1) =>
    ({ revision, settings: fabric && { fabric }, figures: { unit: 'lut', lutSize } }) as RunSummary;
  const ice40 = run('ice40', 4);
  const others = [run('ice40', 4), run('ecp5', 4), run('ice40', 4, 2), run(undefined, 3), run(undefined, 6)];
  const expected = [undefined, 'fabric', 'revision', undefined, 'fabric'];
  expect(others.map((other) => unlikeness(ice40, other))).toEqual(expected);
  expect(others.map((other) => unlikeness(other, ice40))).toEqual(expected);
});

test('a slack histogram counts each endpoint once, and no bar holds both met and failed ones', () => {
  const slacks = fc.array(
    fc.integer({ min: -5000, max: 5000 }).map((value) => value / 100),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(slacks, (values) => {
      const bins = binned(values, 30);
      const counted = (some) => some.reduce((sum, { count }) => sum + count, 0);
      const failing = values.filter((value) => value < 0).length;
      expect([counted(bins), counted(bins.filter(({ from }) => from < 0))]).toEqual([values.length, failing]);
    }),
    { seed: 1 },
  );
});
