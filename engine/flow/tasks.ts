import type { Fabric } from '../fabric/fabric.ts';
import { aigDepth } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { MethodContext } from '../network/method.ts';
import { LutSearch } from '../search/search.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { advanced, type Candidate } from './candidate.ts';
import { methodNamed } from './methods.ts';
import { type MoveName, MOVES, polish } from './moves.ts';
import { boundOf, realize } from './realize.ts';

/** What every task of a run shares. */
export interface Problem {
  specification: Specification;
  fabric: Fabric;
}

interface TaskBase {
  seed: number;
  work: number;
  deadline: number;
  goal: MethodContext['goal'];
  /** The depth to aim for or to keep to. */
  maxDepth: number;
}

/** Makes a netlist by a method, and walks on it with the work that is left. */
export interface StartTask extends TaskBase {
  method: string;
  variant: number;
  methodWork: number;
  /** For the first mapping, when no depth is known yet: the share of the least depth that may be given up. */
  slack?: number;
  /** A graph with more gates than this is not worth mapping. */
  mostGates: number;
  /** The walk is left out where the start has more cells than this. */
  mostCells: number;
}

export interface MoveTask extends TaskBase {
  move: MoveName | 'polish';
  from: Candidate;
}

/** A piece of the search. It is plain data, and its result depends on nothing else, so any thread may do it. */
export type Task = StartTask | MoveTask;

export interface TaskResult {
  /** Each follows from the one before. None where a method could not finish. */
  candidates: Candidate[];
  spent: number;
  moves: number;
}

export interface TaskContext extends Problem, Pick<TaskBase, 'goal' | 'maxDepth'> {
  search: LutSearch;
  lutSize: number;
  budget: Budget;
  random: Random;
}

const POLISH = { stage: MOVES.walk.stage, apply: polish };

/** Does the tasks of one problem on this thread. */
export class TaskRunner {
  readonly search: LutSearch;
  private readonly problem: Problem;
  private readonly cancelled: () => boolean;

  constructor(problem: Problem, cancelled: () => boolean) {
    this.problem = problem;
    this.cancelled = cancelled;
    this.search = new LutSearch(problem.specification);
  }

  async run(task: Task): Promise<TaskResult> {
    const { search, problem, cancelled } = this;
    const { work, deadline, goal, maxDepth } = task;
    const budget = new Budget({ work, deadline, cancelled });
    const random = new Random(task.seed);
    const context = { ...problem, search, lutSize: problem.fabric.lutSize, goal, maxDepth, budget, random };
    const movesBefore = search.moves;
    const candidates = 'method' in task ? await start(task, context) : await move(task.move, task.from, context);
    return { candidates, spent: budget.spent, moves: search.moves - movesBefore };
  }
}

async function move(name: MoveTask['move'], from: Candidate, context: TaskContext): Promise<Candidate[]> {
  if (context.budget.exhausted) return [];
  const { stage, apply } = name === 'polish' ? POLISH : MOVES[name];
  return [advanced(from, stage, context.fabric.cell, await apply(from.netlist, context))];
}

async function start(
  { method: name, variant, methodWork, slack, mostGates, mostCells }: StartTask,
  context: TaskContext,
): Promise<Candidate[]> {
  const { specification, fabric, lutSize, goal, budget, random } = context;
  const method = await methodNamed(name).load();
  const settings = { lutSize, goal, maxDepth: boundOf(context), variant, budget: budget.part(methodWork), random };
  const logic = attempt(() => method(specification, settings));
  if (!logic || ('aig' in logic && logic.aig.andCount > mostGates)) return [];
  const origin =
    'aig' in logic
      ? { method: name, stages: [{ name, unit: 'and' as const, cells: logic.aig.andCount, depth: aigDepth(logic) }] }
      : advanced({ method: name, stages: [] }, name, 'lut', logic);
  const mapped = advanced(origin, 'mapping', fabric.cell, await realize(logic, context, slack));
  if (fabric.cell !== 'lut' || mapped.cells > mostCells) return [mapped];
  return [mapped, ...(await move(mapped.depth > context.maxDepth ? 'restructure' : 'polish', mapped, context))];
}
