import { LimitError } from './errors.ts';

/** Work is counted in units of about ten nanoseconds, so that unlike algorithms can share one budget. */
export const WORK_PER_SECOND = 1e8;

const WORK_BETWEEN_POLLS = 1e5;

interface BudgetLimits {
  /** Units of work. A run limited by work alone is repeatable. */
  work?: number;
  /** The moment to stop, as `Date.now()` counts. */
  deadline?: number;
  /** The most nodes that a decision diagram may hold. */
  nodes?: number;
  /** Polled now and then; true ends the work. */
  cancelled?: () => boolean;
}

/** What an algorithm may use up before it has to stop. */
export class Budget {
  readonly nodes: number;
  readonly deadline: number;
  /** The work done so far. */
  spent = 0;
  private readonly work: number;
  private readonly cancelled: (() => boolean) | undefined;
  private parent: Budget | undefined;
  private nextPoll = 0;
  private stopped = false;

  constructor({ work = Infinity, deadline = Infinity, nodes = 4_000_000, cancelled }: BudgetLimits = {}) {
    this.work = work;
    this.deadline = deadline;
    this.nodes = nodes;
    this.cancelled = cancelled;
  }

  get remaining(): number {
    return this.stopped ? 0 : Math.max(0, this.work - this.spent);
  }

  get exhausted(): boolean {
    return !this.spend(0);
  }

  /** Counts work, and says whether to go on: for algorithms that can stop anywhere with a valid result. */
  spend(work: number): boolean {
    this.spent += work;
    if (this.parent && !this.parent.spend(work)) this.stopped = true;
    if (this.spent >= this.nextPoll) {
      this.nextPoll = this.spent + WORK_BETWEEN_POLLS;
      if (Date.now() >= this.deadline || this.cancelled?.()) this.stopped = true;
    }
    return !this.stopped && this.spent < this.work;
  }

  /** Counts work, and throws `LimitError` past the limit: for algorithms that have no partial result. */
  charge(work: number): void {
    if (!this.spend(work)) throw new LimitError('the work or time limit was reached');
  }

  /** A smaller budget whose work counts against this one too. */
  part(work: number, nodes: number = this.nodes): Budget {
    const part = new Budget({ work: Math.min(work, this.remaining), deadline: this.deadline, nodes });
    part.parent = this;
    return part;
  }
}
