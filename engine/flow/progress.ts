import { type Front, sizeOf } from './candidate.ts';
import type { RunHooks } from './run.ts';

const SECONDS_BETWEEN_PULSES = 0.25;

/** Tells a run's caller how far it is. */
export class ProgressReporter {
  private readonly front: Front;
  private readonly began: number;
  private readonly time: number | undefined;
  private readonly listener: RunHooks['onProgress'];
  private last = { stage: '', fraction: 0, seconds: 0 };

  /** `time` is the length of a search against the clock. */
  constructor(front: Front, began: number, time: number | undefined, listener: RunHooks['onProgress']) {
    this.front = front;
    this.began = began;
    this.time = time;
    this.listener = listener;
  }

  get seconds(): number {
    return (Date.now() - this.began) / 1000;
  }

  report(stage: string, fraction: number): void {
    const { front, seconds, time } = this;
    this.last = {
      stage,
      seconds,
      fraction: Math.min(1, Math.max(this.last.fraction, fraction, time ? seconds / time : 0)),
    };
    this.listener?.({ ...this.last, best: front.members.length > 0 ? sizeOf(front.best) : undefined });
  }

  /** Repeats the last report now and then, from within a long step. */
  pulse(): void {
    if (this.listener && this.seconds > this.last.seconds + SECONDS_BETWEEN_PULSES) this.report(this.last.stage, 0);
  }
}
