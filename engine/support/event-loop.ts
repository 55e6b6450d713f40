import { type Budget, WORK_PER_SECOND } from './budget.ts';

const WORK_BETWEEN_BREAKS = WORK_PER_SECOND / 5;

/** Lets the host hear a signal or a message, such as a request to stop. */
export function eventLoopTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Spaces the event loop's turns within a long computation. */
export class Breaks {
  private readonly budget: Budget;
  private last: number;

  constructor(budget: Budget) {
    this.budget = budget;
    this.last = budget.spent;
  }

  get due(): boolean {
    return this.budget.spent > this.last + WORK_BETWEEN_BREAKS;
  }

  take(): Promise<void> {
    this.last = this.budget.spent;
    return eventLoopTurn();
  }
}
