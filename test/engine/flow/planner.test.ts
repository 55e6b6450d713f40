import { expect, it } from 'vitest';
import { fabricNamed } from '../../../engine/fabric/fabrics.ts';
import { Front } from '../../../engine/flow/candidate.ts';
import { METHODS } from '../../../engine/flow/methods.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { Planner } from '../../../engine/flow/planner.ts';
import { specialities } from '../../../engine/flow/specialities.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

function plannerFor(objective, sizes, methods = []) {
  const options = completeOptions({ objective });
  const settings = { options, fabric: fabricNamed('lut4'), methods, listed: true, totalWork: 1e9, deadline: Infinity };
  const candidates = sizes.map(([cells, depth]) => ({ cells, depth }));
  return new Planner(settings, new Front(options, candidates), new Random(1));
}

it.each([0.8, 1])(
  'works on the netlist that meets the depth at progress %f, though a deeper one is far smaller',
  (progress) => {
    const planner = plannerFor('depth', [
      [300, 4],
      [100, 5],
    ]);
    expect(range(20).map(() => planner.next(progress).task.from.depth)).toEqual(range(20).map(() => 4));
  },
);

it('shares the methods and the heavy moves out between two threads, and gives the walk to both', () => {
  const methods = METHODS.map(({ name }) => name);
  const planner = plannerFor('area', [[300, 4]], methods);
  const [one, other] = specialities(2, 10).map((speciality) =>
    range(100)
      .map(() => planner.next(0, speciality).task)
      .map(({ method, move }) => method ?? move),
  );
  expect([...one, ...other]).toEqual(expect.arrayContaining([...methods, 'restructure', 'redecompose']));
  expect(new Set(one.filter((name) => name !== 'exact' && other.includes(name)))).toEqual(new Set(['walk']));
});

it('turns to fewer levels once it has long saved no cell, and not before', () => {
  const planner = plannerFor('area', [
    [20, 9],
    [21, 5],
  ]);
  const boundsAt = (progress) => new Set(range(50).map(() => planner.next(progress).task.maxDepth));
  expect(boundsAt(0.2)).toEqual(new Set([Infinity]));
  expect(boundsAt(0.6)).toEqual(new Set([Infinity, 8, 5]));
});
