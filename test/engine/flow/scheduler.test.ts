import { expect, it } from 'vitest';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { LogicFront } from '../../../engine/flow/candidate.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { Scheduler } from '../../../engine/flow/scheduler.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

function schedulerFor(given, sizes, settings = {}) {
  const options = completeOptions(given);
  const starts = sizes.map(([cells, depth]) => ({ cells, depth }));
  const all = { options, fabric: fabricNamed('lut4'), methods: [], starts, isListed: true, totalWork: 1e9, lanes: 4 };
  return new Scheduler({ ...all, ...settings }, new LogicFront(options, starts), new Random(1));
}

/** Plans some slices, none of which gains anything. */
function plan(scheduler, progress, count) {
  return range(count).map(() => {
    const slice = scheduler.next(progress);
    slice.absorb({ candidates: [slice.from], work: slice.work });
    return slice;
  });
}

it.each([0.8, 0.9])(
  'works on the netlist that meets the depth at progress %f, though a deeper one is far smaller',
  (progress) => {
    const scheduler = schedulerFor({ objective: 'depth' }, [
      [300, 4],
      [100, 5],
    ]);
    expect(plan(scheduler, progress, 20).map(({ from }) => from.depth)).toEqual(range(20).map(() => 4));
  },
);

it('turns to fewer levels once it has long saved no cell, and not before', () => {
  const scheduler = schedulerFor({ objective: 'area' }, [
    [20, 9],
    [30, 5],
  ]);
  const boundsAt = (progress) => new Set(plan(scheduler, progress, 50).map(({ script }) => script[0].settings.depth));
  expect(boundsAt(0.2)).toEqual(new Set([Infinity]));
  expect(boundsAt(0.8)).toEqual(new Set([Infinity, 8]));
});

it('ends a search for area with one slice for fewer levels, once the others are done', () => {
  const scheduler = schedulerFor({ objective: 'area' }, [[20, 9]]);
  const earlier = scheduler.next(0.2);
  expect(scheduler.next(0.999)).toBeUndefined();
  earlier.absorb({ candidates: [earlier.from], work: earlier.work });
  const [last, ...others] = plan(scheduler, 0.999, 10).map(({ script }) => script[0]);
  expect(last).toMatchObject({ pass: 'reduce-depth', settings: { growth: 0 } });
  expect(others.map(({ settings }) => settings.growth)).not.toContain(0);
});

it('waits for a slice on a netlist that still gains, rather than run another beside it', () => {
  const scheduler = schedulerFor({ objective: 'area' }, [[300, 9]]);
  const first = scheduler.next(0.2);
  expect(scheduler.next(0.2)).toBeUndefined();
  first.absorb({ candidates: [first.from], work: first.work });
  expect([scheduler.next(0.2), scheduler.next(0.2)]).not.toContain(undefined);
});

it('cuts a large netlist into parts for all the lanes', () => {
  const scheduler = schedulerFor({ objective: 'area' }, [[30_000, 50]], {
    isListed: false,
    hasDontCares: false,
    lanes: 3,
  });
  for (const { script, lanes } of plan(scheduler, 0.2, 10)) {
    expect(script[0]).toMatchObject({ pass: 'partition', settings: { parts: lanes } });
    expect(lanes % 3).toBe(0);
  }
});
