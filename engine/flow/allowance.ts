import { Budget } from '../support/budget.ts';
import { eventLoopTurn } from '../support/event-loop.ts';
import type { Effort } from './options.ts';
import { effortScale, effortWork } from './search.ts';

/** The most work of `normal` on a small design: this much, and so much more for each LUT of its logic. */
const DESIGN_WORK = { least: 8e7, perCell: 4e5 };

/** The work that a fixed effort gives to a design. A small one gets less than a table of its size, since it gains less from it. */
export function designWork(effort: Effort, cells: number): number {
  return Math.min(effortWork(effort, cells), effortScale(effort) * (DESIGN_WORK.least + DESIGN_WORK.perCell * cells));
}

/** A patient run takes so many times as many fruitless tries. */
const PATIENT_TRIES = 4;

interface Limits {
  work: number;
  deadline: number;
  /** Whether the run has been given so much that a search should go on long after its last gain. */
  isPatient: boolean;
  signal: AbortSignal | undefined;
  report: (fraction: number) => void;
}

/** The part of a run's effort or time that one search on a design may take. */
export class Allowance {
  readonly budget: Budget;
  readonly limits: Limits;
  private asked = Date.now();

  constructor(limits: Limits) {
    this.limits = limits;
    this.budget = new Budget({ work: limits.work });
  }

  /** The tries that this run makes where one of the usual effort makes so many. */
  tries(usual: number): number {
    return this.limits.isPatient ? PATIENT_TRIES * Math.max(1, usual) : usual;
  }

  /** Asked before each step. A step cannot be cut short, so none begins unless there is as much time as the last one took. */
  async isOver(): Promise<boolean> {
    const { work, deadline, signal, report } = this.limits;
    await eventLoopTurn();
    report(this.budget.spent / work || 0);
    const lastStep = Date.now() - this.asked;
    this.asked += lastStep;
    return signal?.aborted === true || this.budget.exhausted || this.asked + lastStep > deadline;
  }
}
