import { Budget } from '../support/budget.ts';
import { eventLoopTurn } from '../support/event-loop.ts';
import { Random } from '../support/random.ts';
import type { LearnHooks } from './options.ts';

/** What one stage of a run works with. */
export interface LearningStage {
  /** A learner that runs out still ends with a circuit, if a cruder one. */
  budget: Budget;
  random: Random;
  /** Lets the event loop run, if it is due. */
  pause: () => Promise<void>;
}

const MILLISECONDS_BETWEEN_PAUSES = 50;

/** What the parts of one run of learning share. The clock only paces the event loop: no result depends on it. */
export class LearningRun {
  readonly seed: number;
  private readonly hooks: LearnHooks;
  private readonly began = Date.now();
  private lastPause = this.began;
  private progress: () => { stage: string; fraction: number } = () => ({ stage: 'starting', fraction: 0 });

  constructor(seed: number, hooks: LearnHooks) {
    this.seed = seed;
    this.hooks = hooks;
  }

  get seconds(): number {
    return (Date.now() - this.began) / 1000;
  }

  get stopped(): boolean {
    return this.hooks.signal?.aborted ?? false;
  }

  /** Starts a stage that takes the run from one fraction to another as it spends its work. */
  begin(stage: string, from: number, to: number, work = Infinity): LearningStage {
    const budget = new Budget({ work, cancelled: () => this.stopped });
    this.progress = () => ({ stage, fraction: from + (to - from) * Math.min(1, budget.spent / work) });
    this.report();
    return { budget, random: new Random(this.seed), pause: this.pause };
  }

  readonly pause = async (): Promise<void> => {
    if (Date.now() - this.lastPause < MILLISECONDS_BETWEEN_PAUSES) return;
    this.report();
    await eventLoopTurn();
    this.lastPause = Date.now();
  };

  private report(): void {
    this.hooks.onProgress?.({ ...this.progress(), seconds: this.seconds });
  }
}
