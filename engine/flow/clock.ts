import type { Size } from '../network/netlist.ts';
import { sizeOf } from './candidate.ts';
import type { Progress, RunHooks } from './run.ts';

const SECONDS_BETWEEN_PULSES = 0.25;
/**
 * The shares of its time by which a run's proof is planned to be late, and may be. With the writing of the result, that
 * stays within a tenth.
 */
const OVERRUN = { planned: 0.03, most: 0.07 };

/** Keeps a run's time, and tells its caller how far it is. */
export class RunClock {
  private readonly began = Date.now();
  private readonly time: number | undefined;
  private readonly listener: RunHooks['onProgress'];
  private last: Progress = { stage: '', fraction: 0, seconds: 0 };

  /** `time` is the length of a search against the clock. */
  constructor(time: number | undefined, listener: RunHooks['onProgress']) {
    this.time = time;
    this.listener = listener;
  }

  get seconds(): number {
    return (Date.now() - this.began) / 1000;
  }

  get deadline(): number {
    return this.began + 1000 * (this.time ?? Infinity);
  }

  get proofDeadline(): number {
    return this.deadline + 1000 * OVERRUN.planned * (this.time ?? 0);
  }

  /** The moment at which a proof is given up, if the run has an earlier netlist that is proved. */
  get lastMoment(): number {
    return this.deadline + 1000 * OVERRUN.most * (this.time ?? 0);
  }

  report(stage: string, fraction: number, best?: Size): void {
    const { seconds, time } = this;
    fraction = Math.min(1, Math.max(this.last.fraction, fraction, time ? seconds / time : 0));
    this.last = { stage, seconds, fraction, best: best && sizeOf(best) };
    this.listener?.({ ...this.last });
  }

  /** Repeats the last report now and then, from within a long step. */
  pulse(): void {
    const { stage, seconds, best } = this.last;
    if (this.listener && this.seconds > seconds + SECONDS_BETWEEN_PULSES) this.report(stage, 0, best);
  }
}
