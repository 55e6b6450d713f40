import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import type { Delays } from '../targets/target.ts';
import { type Analysis, analyze, underOneClock } from '../timing/analysis.ts';
import { familyDelays, levelDelays } from '../timing/delays.ts';
import { type EstimatedGraph, timingGraph } from '../timing/graph.ts';

/** What a run asks for. */
export interface Wishes {
  objective: 'area' | 'balanced' | 'speed' | 'depth';
  maxDepth?: number;
  /** The frequency in MHz that each clock has to reach. The one under '' is for all that are not named. */
  clocks?: Record<string, number>;
  /** The device's delays, as a multiple of its family's. */
  slowness: number;
}

/** A netlist's cost is its area times this power of its period. */
const PERIOD_POWERS = { area: 0.02, balanced: 0.6, speed: 4, depth: 100 };
/** Under `balanced`, a period beyond that of the run's fastest first mapping costs this power more. */
const SLOWER_POWER = 0.75;
/** What `levelDelays` gives a LUT. */
const LEVEL = 1000;
/** A path counts e times less for each such part of the period that it has to spare. */
export const SHARPNESS = 40;
/** Missing a bound costs more than any area. */
const MISSED = 1e6;

export interface Timed extends Analysis {
  graph: EstimatedGraph;
  /** The longest period that any clock needs, after dividing each by its `shareOf`. */
  period: number;
}

/** Says how a design is timed, and which of two is the better. */
export class Goal {
  readonly fabric: Fabric;
  readonly delays: Delays;
  /** The period that has to be met, if there is one. */
  readonly bound: number | undefined;
  /** The device's picoseconds for each of those in `delays`. */
  readonly slowness: number;
  private readonly countsLevels: boolean;
  private readonly power: number;
  private readonly clocks: Record<string, number> | undefined;
  private readonly fastest: number;
  private readonly isBalanced: boolean;
  private firstPeriod = Infinity;

  constructor(fabric: Fabric, { objective, maxDepth, clocks, slowness }: Wishes) {
    const delays = objective === 'depth' || maxDepth !== undefined ? undefined : familyDelays(fabric);
    this.fabric = fabric;
    this.delays = delays ?? levelDelays(fabric);
    this.countsLevels = !delays;
    this.slowness = delays ? slowness : 1;
    this.isBalanced = objective === 'balanced';
    this.power = PERIOD_POWERS[objective];
    this.clocks = delays && clocks;
    this.fastest = Math.max(...Object.values(clocks ?? {}));
    this.bound = maxDepth !== undefined ? Math.max(1, LEVEL * maxDepth) : this.clocks && 1e6 / this.fastest / slowness;
  }

  /** A clock's period, as a multiple of the fastest clock's. It is infinite where nothing is asked of the clock. */
  shareOf(clock: string): number {
    const { clocks, fastest } = this;
    return clocks ? fastest / (clocks[Object.hasOwn(clocks, clock) ? clock : ''] ?? 0) : 1;
  }

  time(design: NamedNetlist, copiesDrivers = false): Timed {
    let graph = timingGraph({ ...design, fabric: this.fabric }, this.delays, copiesDrivers);
    let analysis = this.countsLevels ? undefined : analyze(graph);
    if (!analysis?.periods.size) analysis = analyze((graph = underOneClock(graph, '')));
    const period = [...analysis.periods].reduce(
      (longest, [clock, own]) => Math.max(longest, own / this.shareOf(clock)),
      1,
    );
    return { ...analysis, graph, period };
  }

  /** The period, raised a little for each endpoint that nearly sets it. It falls as the first of several late paths are mended. */
  softPeriod(design: NamedNetlist): number {
    const { graph, demands, period } = this.time(design);
    const sum = graph.endpoints.reduce(
      (all, { edge }, at) =>
        all + Math.exp(SHARPNESS * ((demands[at]?.period ?? 0) / this.shareOf(edge?.clock ?? '') / period - 1)),
      0,
    );
    return period * (1 + Math.log(Math.max(1, sum)) / SHARPNESS);
  }

  /** Takes note of the period of a run's fastest first mapping. Only the first call counts. */
  startFrom(period: number): void {
    if (this.isBalanced && this.firstPeriod === Infinity) this.firstPeriod = period;
  }

  /** Lower is better. */
  cost(area: number, period: number): number {
    const { bound, power, firstPeriod } = this;
    const slower = SLOWER_POWER * Math.log(Math.max(1, period / firstPeriod));
    if (bound === undefined) return Math.log(1 + area) + power * Math.log(period) + slower;
    return (
      Math.log(1 + area) + (period <= bound ? period / bound / MISSED : MISSED + PERIOD_POWERS.depth * Math.log(period))
    );
  }
}
