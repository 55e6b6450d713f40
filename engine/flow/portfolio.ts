import { Random } from '../support/random.ts';
import type { Candidate, Front } from './candidate.ts';
import type { Effort } from './options.ts';
import { Planner, type PlannedTask, type PlanSettings } from './planner.ts';
import type { TaskPool } from './pool.ts';
import { ANYTHING, specialities, type Speciality } from './specialities.ts';
import type { TaskResult } from './tasks.ts';

/**
 * `lanes` tasks are under way at once, and results are taken in the order of planning. So a fixed effort gives the same
 * netlist on any number of threads, of which it can use as many as it has lanes. Against the clock, results are taken
 * as they come.
 */
const EFFORTS: Record<Exclude<Effort, 'quick'>, { work: number; workPerCell: number; lanes: number }> = {
  normal: { work: 2.5e8, workPerCell: 3e6, lanes: 4 },
  deep: { work: 4e9, workPerCell: 5e7, lanes: 8 },
};
/** Large netlists get at least this share of an effort's `workPerCell`, which is otherwise a cap for small ones. */
const LEAST_SHARE = 0.02;
/** A cautious guess, which sizes the slices of a search against the clock. */
const EXPECTED_WORK_PER_SECOND = 5e7;

/** A task under way. */
interface Lane extends PlannedTask {
  speciality: Speciality;
}

interface SearchHooks {
  signal: AbortSignal | undefined;
  /** Each candidate follows from the one before, and the first from `origin` or else from a method. */
  onResult: (progress: number, candidates: Candidate[], origin: Candidate | undefined) => void;
}

/** Searches until the effort or the time is used up, offering all that it finds to the front. Gives the moves made. */
export async function searchPortfolio(
  settings: Omit<PlanSettings, 'totalWork'>,
  front: Front,
  pool: TaskPool,
  { signal, onResult }: SearchHooks,
): Promise<number> {
  const { options, deadline } = settings;
  const began = Date.now();
  const effort = EFFORTS[options.effort === 'quick' ? 'normal' : options.effort];
  const scaled = effort.workPerCell * (front.best.cells + 1);
  const isTimed = deadline < Infinity;
  const totalWork = isTimed
    ? ((deadline - began) / 1000) * EXPECTED_WORK_PER_SECOND
    : Math.max(LEAST_SHARE * scaled, Math.min(effort.work, scaled));
  const freeLanes = isTimed
    ? specialities(pool.size, (deadline - began) / 1000)
    : new Array<Speciality>(effort.lanes).fill(ANYTHING);
  const planner = new Planner({ ...settings, totalWork }, front, new Random(options.seed));
  const pending = new Map<Lane, Promise<[Lane, TaskResult]>>();
  let committed = 0;
  let moves = 0;
  let hardRows: TaskResult['hardRows'];
  const progress = (): number =>
    isTimed ? (Date.now() - began) / Math.max(1, deadline - began) : committed / totalWork;
  const goesOn = (): boolean => progress() < 1 && Date.now() < deadline && !signal?.aborted && front.best.cells > 0;
  for (;;) {
    while (freeLanes.length > 0 && goesOn()) {
      const speciality = freeLanes.pop() as Speciality;
      const lane = { ...planner.next(Math.min(1, progress()), speciality), speciality };
      const done = pool.run({ ...lane.task, hardRows }).then((result): [Lane, TaskResult] => [lane, result]);
      // A failure is thrown below, when this task's turn comes.
      done.catch(() => undefined);
      pending.set(lane, done);
      committed += lane.task.work;
    }
    if (pending.size === 0) return moves;
    const [lane, result] = await Promise.race([...pending.values()].slice(0, isTimed ? pool.size : 1));
    const { task, absorb, speciality } = lane;
    pending.delete(lane);
    freeLanes.push(speciality);
    committed += Math.max(result.spent, task.work / 4) - task.work;
    moves += result.moves;
    hardRows = result.hardRows ?? hardRows;
    for (const candidate of result.candidates) front.offer(candidate);
    absorb(result);
    onResult(Math.min(1, progress()), result.candidates, 'from' in task ? task.from : undefined);
  }
}
