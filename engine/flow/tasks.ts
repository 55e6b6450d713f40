import type { Fabric } from '../fabric/fabric.ts';
import { aigDepth } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { MethodContext } from '../network/method.ts';
import type { Vectors } from '../network/simulate.ts';
import type { LutSearch } from '../search/search.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { advanced, type Candidate } from './candidate.ts';
import { methodNamed } from './methods.ts';
import type { MoveName } from './moves.ts';
import { boundOf, type Realization, realize } from './realize.ts';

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
  /** Rows that earlier walks found hard. */
  hardRows?: Vectors;
}

/** Makes a netlist by a method, and walks on it with the work that is left. */
export interface StartTask extends TaskBase, Realization {
  method: string;
  variant: number;
  methodWork: number;
  /** A graph with more gates than this is not worth mapping. */
  mostGates: number;
  /** A walk follows where the start has at most so many cells. */
  mostWalkedCells?: number;
}

interface MoveTask extends TaskBase {
  move: MoveName;
  from: Candidate;
}

/** A piece of the search. It is plain data, and its result depends on nothing else, so any thread may do it. */
export type Task = StartTask | MoveTask;

export interface TaskResult {
  /** Each follows from the one before. None where a method could not finish. */
  candidates: Candidate[];
  spent: number;
  moves: number;
  hardRows?: Vectors;
}

export interface TaskContext extends Problem, Pick<TaskBase, 'goal' | 'maxDepth'> {
  lutSize: number;
  budget: Budget;
  random: Random;
}

/** Does the tasks of one problem on this thread. */
export class TaskRunner {
  private readonly problem: Problem;
  private readonly cancelled: () => boolean;
  private search: LutSearch | undefined;

  constructor(problem: Problem, cancelled: () => boolean) {
    this.problem = problem;
    this.cancelled = cancelled;
  }

  /** Quick mode does without the search, and without the time to load it. */
  async loadSearch(): Promise<LutSearch> {
    return (this.search ??= new (await import('../search/search.ts')).LutSearch(this.problem.specification));
  }

  async run(task: Task): Promise<TaskResult> {
    const { problem, cancelled } = this;
    const { work, deadline, goal, maxDepth } = task;
    const budget = new Budget({ work, deadline, cancelled });
    const context = {
      ...problem,
      lutSize: problem.fabric.lutSize,
      goal,
      maxDepth,
      budget,
      random: new Random(task.seed),
    };
    const walks = 'move' in task || task.mostWalkedCells !== undefined;
    const search = walks ? Object.assign(await this.loadSearch(), { moves: 0, hardRows: task.hardRows }) : undefined;
    const candidates =
      'method' in task ? await this.start(task, context) : await this.move(task.move, task.from, context);
    const hardRows = search?.hardRows === task.hardRows ? undefined : search?.hardRows;
    return { candidates, spent: budget.spent, moves: search?.moves ?? 0, hardRows };
  }

  private async start(task: StartTask, context: TaskContext): Promise<Candidate[]> {
    const { method: name, variant, methodWork, mostGates, mostWalkedCells } = task;
    const { specification, fabric, lutSize, goal, maxDepth, budget, random } = context;
    const method = await methodNamed(name).load();
    const settings = { lutSize, goal, maxDepth: boundOf(context), variant, budget: budget.part(methodWork), random };
    const logic = attempt(() => method(specification, settings));
    if (!logic || ('aig' in logic && logic.aig.andCount > mostGates)) return [];
    const origin =
      'aig' in logic
        ? { method: name, stages: [{ name, unit: 'and' as const, cells: logic.aig.andCount, depth: aigDepth(logic) }] }
        : advanced({ method: name, stages: [] }, name, 'lut', logic);
    const mapped = advanced(origin, 'mapping', fabric.cell, await realize(logic, context, task));
    if (fabric.cell !== 'lut' || mostWalkedCells === undefined || mapped.cells > mostWalkedCells) return [mapped];
    return [mapped, ...(await this.move(mapped.depth > maxDepth ? 'restructure' : 'polish', mapped, context))];
  }

  private async move(name: MoveName, from: Candidate, context: TaskContext): Promise<Candidate[]> {
    if (context.budget.exhausted) return [];
    const { stage, apply } = (await import('./moves.ts')).MOVES[name];
    return [
      advanced(
        from,
        stage,
        context.fabric.cell,
        await apply(from.netlist, { ...context, search: await this.loadSearch() }),
      ),
    ];
  }
}
