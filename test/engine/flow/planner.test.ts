import { expect, it } from 'vitest';
import { fabricNamed } from '../../../engine/fabric/fabrics.ts';
import { Front } from '../../../engine/flow/candidate.ts';
import { METHODS } from '../../../engine/flow/methods.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { Planner } from '../../../engine/flow/planner.ts';
import { specialities } from '../../../engine/flow/specialities.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

it.each([0.8, 1])(
  'works on the netlist that meets the depth at progress %f, though a deeper one is far smaller',
  (progress) => {
    const options = completeOptions({ objective: 'depth' });
    const front = new Front(options);
    front.offer({ cells: 300, depth: 4 });
    front.offer({ cells: 100, depth: 5 });
    const settings = {
      options,
      fabric: fabricNamed('lut4'),
      methods: [],
      listed: true,
      totalWork: 1e9,
      deadline: Infinity,
    };
    const planner = new Planner(settings, front, new Random(1));
    expect(range(20).map(() => planner.next(progress).task.from.depth)).toEqual(range(20).map(() => 4));
  },
);

it('shares the methods and the heavy moves out between two threads, and gives the walk to both', () => {
  const options = completeOptions({ objective: 'area' });
  const methods = METHODS.map(({ name }) => name);
  const settings = { options, fabric: fabricNamed('lut4'), methods, listed: true, totalWork: 1e9, deadline: Infinity };
  const planner = new Planner(settings, new Front(options, [{ cells: 300, depth: 4 }]), new Random(1));
  const [one, other] = specialities(2, 10).map((speciality) =>
    range(100)
      .map(() => planner.next(0, speciality).task)
      .map(({ method, move }) => method ?? move),
  );
  expect([...one, ...other]).toEqual(expect.arrayContaining([...methods, 'restructure', 'redecompose']));
  expect(new Set(one.filter((name) => name !== 'exact' && other.includes(name)))).toEqual(new Set(['walk']));
});

it('turns to fewer levels once it has long saved no cell, and not before', () => {
  const options = completeOptions({ objective: 'area' });
  const settings = {
    options,
    fabric: fabricNamed('lut4'),
    methods: [],
    listed: true,
    totalWork: 1e9,
    deadline: Infinity,
  };
  const front = new Front(options, [
    { cells: 20, depth: 9 },
    { cells: 21, depth: 5 },
  ]);
  const planner = new Planner(settings, front, new Random(1));
  const boundsAt = (progress) => new Set(range(50).map(() => planner.next(progress).task.maxDepth));
  expect(boundsAt(0.2)).toEqual(new Set([Infinity]));
  expect(boundsAt(0.6)).toEqual(new Set([Infinity, 8, 5]));
});
