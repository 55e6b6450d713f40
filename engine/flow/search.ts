import { Random } from '../support/random.ts';
import type { Candidate, Front } from './candidate.ts';
import type { Effort } from './options.ts';
import { SCHEDULE } from './schedule.ts';
import { Scheduler, type SchedulerSettings, type Slice } from './scheduler.ts';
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
/** About what the last step of a proof takes for each cell, which a search against the clock leaves over. */
const PROOF_MILLISECONDS_PER_CELL = 0.5;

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
  /** Proves all but the last steps to the best netlist. A search against the clock calls it once that is unlikely to be replaced. */
  prepareProof?: () => Promise<void>;
  /** Whether the best netlist rests on hinted steps that are not proved. Those are slow to prove, so it is done as they come. */
  isProofBehind?: () => boolean;
  /** Each candidate follows from the one before, and the first from `origin` or else from a method. */
  onOutcome: (progress: number, candidates: Candidate[], origin: Candidate | undefined) => void;
}

/** Runs the scheduler's slices until the effort or the time is used up, and offers all that they make to the front. */
export async function search(
  settings: Omit<SchedulerSettings, 'totalWork' | 'lanes'>,
  front: Front,
  {
    runner,
    threads,
    work,
    patience = Infinity,
    deadline,
    mostGates,
    isOver,
    prepareProof,
    isProofBehind,
    onOutcome,
  }: SearchHost,
): Promise<void> {
  const { options } = settings;
  const began = Date.now();
  const effort = EFFORTS[options.effort === 'quick' ? 'normal' : options.effort];
  const [end, isTimed] = [deadline, deadline < Infinity];
  let unprepared = isTimed ? prepareProof : undefined;
  if (unprepared) deadline -= Math.min(PROOF_MILLISECONDS_PER_CELL * front.best.cells, (deadline - began) / 4);
  const lanes = isTimed ? threads : effort.lanes;
  const totalWork = isTimed
    ? ((deadline - began) / 1000) * EXPECTED_WORK_PER_SECOND
    : (work ?? effortWork(options.effort, front.best.cells));
  const scheduler = new Scheduler({ ...settings, totalWork, lanes }, front, new Random(options.seed));
  const running = new Map<Slice, Promise<[Slice, ScriptResult]>>();
  let freeLanes = lanes;
  let committed = 0;
  let hasProof = false;
  let committedAtGain = 0;
  const progress = (): number =>
    Math.min(1, isTimed ? (Date.now() - began) / Math.max(1, deadline - began) : committed / totalWork);
  for (;;) {
    while (freeLanes > 0 && progress() < 1 && committed - committedAtGain < patience && !isOver()) {
      const slice = scheduler.next(progress());
      if (!slice) break;
      const done = runner
        .run(slice.script, slice.from, { deadline, mostGates, goesOn: slice.goesOn })
        .then((outcome): [Slice, ScriptResult] => [slice, outcome]);
      // A failure is thrown below, when this slice's turn comes.
      done.catch(() => undefined);
      running.set(slice, done);
      freeLanes -= slice.lanes;
      committed += slice.work;
    }
    if (running.size === 0) return;
    // The first mapping's proof cannot be given up, so it is done while there is time, beside the first slices.
    if (!hasProof) await unprepared?.();
    hasProof = true;
    const [slice, outcome] = await Promise.race([...running.values()].slice(0, isTimed ? Infinity : 1));
    running.delete(slice);
    freeLanes += slice.lanes;
    committed += Math.max(outcome.work, slice.work / 4) - slice.work;
    const { cells } = front.best;
    for (const candidate of outcome.candidates) front.offer(candidate);
    if (front.best.cells < cells) committedAtGain = committed;
    slice.absorb(outcome);
    onOutcome(progress(), outcome.candidates, slice.from);
    if (unprepared && progress() > SCHEDULE.lastExploration) {
      await unprepared();
      unprepared = undefined;
    } else if (isTimed && isProofBehind?.()) {
      const before = Date.now();
      await prepareProof?.();
      // The next such step will take about as long to prove, and is of no use unless there is time for that.
      deadline = Math.min(deadline, end - Math.min(Date.now() - before, (end - began) / 3));
    }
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
