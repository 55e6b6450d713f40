import { Random } from '../support/random.ts';
import type { Candidate, LogicFront } from './candidate.ts';
import type { Effort } from './options.ts';
import { Rotation } from './rotation.ts';
import type { RunProver } from './run-prover.ts';
import { type Schedule, Scheduler, type SchedulerSettings, type Slice } from './scheduler.ts';
import type { ScriptResult, ScriptRunner } from './script-runner.ts';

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
  /** What to spend in place of the fixed effort's work. */
  work?: number;
  /** The search ends once its best netlist has stayed the same for this much work. */
  patience?: number;
  deadline: number;
  /** A method's AIG with more gates than this is not mapped. */
  mostGates: number;
  /** Ends the search early. */
  isOver: () => boolean;
  /** It gets its turn between two slices. */
  prover?: RunProver;
  /** Without an `origin`, the first candidate is a start. */
  onOutcome: (progress: number, candidates: Candidate[], origin: Candidate | undefined) => void;
}

/** Runs the scheduler's slices until the effort or the time is used up, and offers all that they make to the front. */
export async function search(
  settings: Omit<SchedulerSettings, 'totalWork' | 'lanes'>,
  front: LogicFront,
  { runner, threads, work, patience = Infinity, deadline, mostGates, isOver, prover, onOutcome }: SearchHost,
): Promise<void> {
  const { options } = settings;
  const began = Date.now();
  const effort = EFFORTS[options.effort === 'quick' ? 'normal' : options.effort];
  const isTimed = deadline < Infinity;
  const lanes = isTimed ? threads : effort.lanes;
  const totalWork = isTimed
    ? ((deadline - began) / 1000) * EXPECTED_WORK_PER_SECOND
    : (work ?? effortWork(options.effort, front.best.cells));
  const random = new Random(options.seed);
  const scheduler: Schedule =
    patience < Infinity && settings.methods.length === 0
      ? new Rotation(front, random)
      : new Scheduler({ ...settings, totalWork, lanes }, front, random);
  const running = new Map<Slice, Promise<[Slice, ScriptResult]>>();
  let freeLanes = lanes;
  let committed = 0;
  let committedAtGain = 0;
  const progress = (): number =>
    Math.min(1, isTimed ? (Date.now() - began) / Math.max(1, deadline - began) : committed / totalWork);
  for (;;) {
    while (freeLanes > 0 && progress() < 1 && committed - committedAtGain < patience && !isOver()) {
      const end = Math.min(deadline, prover?.deadlineAfter(front.best) ?? Infinity);
      const slice = end > Date.now() && scheduler.next(progress());
      if (!slice) break;
      const done = runner
        .run(slice.script, slice.from, { deadline: end, mostGates, goesOn: slice.goesOn })
        .then((outcome): [Slice, ScriptResult] => [slice, outcome]);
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
    const { cells } = front.best;
    for (const candidate of outcome.candidates) front.offer(candidate);
    if (front.best.cells < cells) committedAtGain = committed;
    slice.absorb(outcome);
    onOutcome(progress(), outcome.candidates, slice.from);
    await prover?.keepUp(progress(), front.best, outcome.candidates);
    if (prover?.refuses(front.best)) scheduler.drop((candidate) => prover.refuses(candidate), prover.front.members);
  }
}

/** The work that a fixed effort gives to a netlist. */
export function effortWork(effort: Effort, cells: number): number {
  return effortScale(effort) * normalWork(cells + 1);
}

/** An effort's work, as a multiple of that of `normal`. */
export function effortScale(effort: Effort): number {
  return EFFORTS[effort === 'quick' ? 'normal' : effort].scale;
}

function normalWork(cells: number): number {
  return WORK_PER_CELL.reduce((total, { upTo, work }, index) => {
    const below = WORK_PER_CELL[index - 1]?.upTo ?? 0;
    return total + work * Math.max(0, Math.min(cells, upTo) - below);
  }, 0);
}
