import { Random } from '../support/random.ts';
import type { Candidate, Front } from './candidate.ts';
import type { Effort } from './options.ts';
import { Scheduler, type SchedulerSettings, type Slice } from './scheduler.ts';
import type { Outcome, ScriptRunner } from './script-runner.ts';

/**
 * `lanes` slices are under way at once, and their outcomes are taken in the order of planning. So a fixed effort gives
 * the same netlist on any number of threads. Against the clock there is a lane for each thread, and outcomes are taken
 * as they come.
 */
const EFFORTS: Record<Exclude<Effort, 'quick'>, { scale: number; lanes: number }> = {
  normal: { scale: 1, lanes: 4 },
  deep: { scale: 16, lanes: 8 },
};
/** The work of `normal` for each cell of the first mapping: the first cells get most, and those of a huge netlist least. */
const WORK_PER_CELL = [
  { upTo: 80, work: 3e6 },
  { upTo: 6000, work: 5e5 },
  { upTo: Infinity, work: 6e4 },
];
/** A cautious guess, which sizes the slices of a search against the clock. */
const EXPECTED_WORK_PER_SECOND = 5e7;

interface SearchHost {
  runner: ScriptRunner;
  threads: number;
  /** The share of a fixed effort to spend. */
  share: number;
  deadline: number;
  /** A method's AIG with more gates than this is not mapped. */
  mostGates: number;
  /** Ends the search early. */
  isOver: () => boolean;
  /** Each candidate follows from the one before, and the first from `origin` or else from a method. */
  onOutcome: (progress: number, candidates: Candidate[], origin: Candidate | undefined) => void;
}

/** Runs the scheduler's slices until the effort or the time is used up, and offers all that they make to the front. */
export async function search(
  settings: Omit<SchedulerSettings, 'totalWork' | 'lanes'>,
  front: Front,
  { runner, threads, share, deadline, mostGates, isOver, onOutcome }: SearchHost,
): Promise<void> {
  const { options } = settings;
  const began = Date.now();
  const effort = EFFORTS[options.effort === 'quick' ? 'normal' : options.effort];
  const isTimed = deadline < Infinity;
  const lanes = isTimed ? threads : effort.lanes;
  const totalWork = isTimed
    ? ((deadline - began) / 1000) * EXPECTED_WORK_PER_SECOND
    : share * effortWork(options.effort, front.best.cells);
  const scheduler = new Scheduler({ ...settings, totalWork, lanes }, front, new Random(options.seed));
  const running = new Map<Slice, Promise<[Slice, Outcome]>>();
  let freeLanes = lanes;
  let committed = 0;
  const progress = (): number =>
    Math.min(1, isTimed ? (Date.now() - began) / Math.max(1, deadline - began) : committed / totalWork);
  for (;;) {
    while (freeLanes > 0 && progress() < 1 && !isOver()) {
      const slice = scheduler.next(progress());
      if (!slice) break;
      const done = runner
        .run(slice.script, slice.from, { deadline, mostGates, goesOn: slice.goesOn })
        .then((outcome): [Slice, Outcome] => [slice, outcome]);
      // A failure is thrown below, when this slice's turn comes.
      done.catch(() => undefined);
      running.set(slice, done);
      freeLanes -= slice.lanes;
      committed += slice.work;
    }
    if (running.size === 0) return;
    const [slice, outcome] = await Promise.race([...running.values()].slice(0, isTimed ? Infinity : 1));
    running.delete(slice);
    freeLanes += slice.lanes;
    committed += Math.max(outcome.work, slice.work / 4) - slice.work;
    for (const candidate of outcome.candidates) front.offer(candidate);
    slice.absorb(outcome);
    onOutcome(progress(), outcome.candidates, slice.from);
  }
}

/** The work that a fixed effort gives to a netlist. */
export function effortWork(effort: Effort, cells: number): number {
  return EFFORTS[effort === 'quick' ? 'normal' : effort].scale * normalWork(cells + 1);
}

function normalWork(cells: number): number {
  return WORK_PER_CELL.reduce((total, { upTo, work }, index) => {
    const below = WORK_PER_CELL[index - 1]?.upTo ?? 0;
    return total + work * Math.max(0, Math.min(cells, upTo) - below);
  }, 0);
}
