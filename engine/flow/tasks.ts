import type { Fabric } from '../fabric/fabric.ts';
import { aigDepth } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { MethodContext, Start } from '../network/method.ts';
import type { Netlist } from '../network/netlist.ts';
import { LutSearch } from '../search/search.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { advanced, type Candidate } from './candidate.ts';
import { methodNamed } from './methods.ts';
import { type MoveName, MOVES } from './moves.ts';
import { realize } from './realize.ts';

/** What every task of a run shares. */
export interface Problem {
  specification: Specification;
  fabric: Fabric;
}

/** A piece of the search. It is plain data, and its result depends on nothing else, so any thread may do it. */
export type Task = {
  seed: number;
  work: number;
  deadline: number;
  goal: MethodContext['goal'];
  /** The depth to aim for or to keep to. */
  maxDepth: number;
} & ({ method: string; variant: number; slack?: number } | { move: MoveName; from: Candidate });

export interface TaskResult {
  /** Each follows from the one before. None where a method could not finish. */
  candidates: Candidate[];
  spent: number;
  moves: number;
}

export interface TaskContext extends Problem {
  search: LutSearch;
  lutSize: number;
  goal: MethodContext['goal'];
  maxDepth: number;
  budget: Budget;
  random: Random;
}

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
    const context = {
      ...problem,
      search,
      lutSize: problem.fabric.lutSize,
      goal,
      maxDepth,
      budget,
      random: new Random(task.seed),
    };
    const movesBefore = search.moves;
    let candidates: Candidate[];
    if ('method' in task) candidates = await start(task.method, task.variant, task.slack, context);
    else {
      const { stage, apply } = MOVES[task.move];
      const netlist: Netlist = await apply(task.from.netlist, context);
      candidates = [advanced(task.from, stage, problem.fabric.cell, netlist)];
    }
    return { candidates, spent: budget.spent, moves: search.moves - movesBefore };
  }
}

async function start(
  name: string,
  variant: number,
  slack: number | undefined,
  context: TaskContext,
): Promise<Candidate[]> {
  const { specification, fabric, lutSize, goal, budget, random } = context;
  const method = await methodNamed(name).load();
  const share = budget.part(budget.remaining);
  const logic: Start | undefined = attempt(() =>
    method(specification, { lutSize, goal, variant, budget: share, random }),
  );
  if (!logic) return [];
  const origin =
    'aig' in logic
      ? { method: name, stages: [{ name, unit: 'and' as const, cells: logic.aig.andCount, depth: aigDepth(logic) }] }
      : advanced({ method: name, stages: [] }, name, 'lut', logic);
  return [advanced(origin, 'mapping', fabric.cell, await realize(logic, context, slack))];
}
