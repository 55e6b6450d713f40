import type { Progress } from '../../engine/flow/run.ts';
import type { CurvePoint } from '../api.ts';
import type { JobHooks } from './hooks.ts';

const REPORT_EVERY_SECONDS = 0.15;
const MOST_POINTS = 400;

/** Passes the engine's progress on at a rate that a window can draw, with the curve of the best result. */
export class ProgressReporter {
  private readonly hooks: JobHooks;
  private curve: CurvePoint[] = [];
  private last: Progress = { stage: 'starting', fraction: 0, seconds: 0 };

  constructor(hooks: JobHooks) {
    this.hooks = hooks;
    this.send(this.last);
  }

  report(progress: Progress): void {
    const { stage, seconds, best } = progress;
    const hadPoints = this.curve.length > 0;
    const previous = this.curve.at(-1);
    if (best && (best.cells !== previous?.cells || best.depth !== previous.depth)) this.add({ ...best, seconds });
    const isNews = stage !== this.last.stage || (best && !hadPoints);
    if (isNews || seconds - this.last.seconds >= REPORT_EVERY_SECONDS) this.send(progress);
  }

  curveEndingAt(result: CurvePoint): CurvePoint[] {
    this.add(result);
    return this.curve;
  }

  private add({ seconds, cells, depth }: CurvePoint): void {
    if (this.curve.length >= MOST_POINTS) this.curve = this.curve.filter((_, index) => index % 2 === 0);
    this.curve.push({ seconds, cells, depth });
  }

  private send(progress: Progress): void {
    const { stage, fraction, seconds } = (this.last = progress);
    this.hooks.onProgress({ stage, fraction, seconds, curve: this.curve });
  }
}
