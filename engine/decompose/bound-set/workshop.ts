import type { Literal } from '../../network/aig.ts';
import type { Random } from '../../support/random.ts';
import type { Draft } from '../draft.ts';
import { estimateLevel, estimateLuts } from '../estimate.ts';
import type { FoldedTables } from '../tables/tables.ts';
import { minimizeSupport, type Target } from '../tables/target.ts';

/** How hard to search, and with what bias. */
export interface Style {
  /** The bound sets of each size that the search grows further. */
  beam: number;
  /** The bound sets that are encoded in full. */
  finalists: number;
  /** The most variables in a bound set. Past the LUT size, a decomposition function takes several LUTs. */
  mostBound: number;
  /** Steps of the search for the least support. */
  supportSteps: number;
  /** How far chance may move an estimate, as a share of it. */
  noise: number;
  /** What an estimated level past the required one costs, in LUTs. */
  pressure: number;
}

/** What every step of a decomposition works with. */
export interface Workshop {
  tables: FoldedTables;
  draft: Draft;
  random: Random;
  style: Style;
}

/** The LUTs and the level that something is expected to end at. */
export interface Estimate {
  luts: number;
  level: number;
}

/** One way to take a function apart: parts, and then either a gate over them or a function of them to build. */
export type Move = Estimate & {
  parts: readonly Target[];
  /** The levels between a part and the whole. Less than one where the gate leaves room in its LUT. */
  below: number;
} & ({ gate: (parts: Literal[]) => Literal } | { image: (parts: Literal[]) => Target });

export function levelsOf({ draft }: Workshop, signals: readonly Literal[]): number[] {
  return signals.map((signal) => draft.level(signal));
}

export function estimate(shop: Workshop, { table, signals }: Target, levels = levelsOf(shop, signals)): Estimate {
  const { lutSize } = shop.draft;
  const luts = estimateLuts(
    lutSize,
    levels.length,
    levels.length > lutSize ? shop.tables.size([table], levels.length) : 0,
  );
  return { luts, level: estimateLevel(lutSize, levels, luts) };
}

/** An estimate as one figure, of which less is better. */
export function score(shop: Workshop, { luts, level }: Estimate, required: number): number {
  return luts * jitter(shop) + level / 16 + shop.style.pressure * Math.max(0, level - required);
}

export function jitter({ random, style }: Workshop): number {
  return 1 + style.noise * random.fraction();
}

/** The target over as few signals as its don't cares allow, and as early ones. `favourite` is the last to go. */
export function narrowed(
  shop: Workshop,
  target: Target,
  steps: number = shop.style.supportSteps,
  favourite?: Literal,
): Target {
  const perLevel = shop.draft.shallow ? 0.5 : 0.02;
  const priceOf = (signal: Literal): number =>
    signal === favourite ? 0.5 : 1 + perLevel * shop.draft.level(signal) + (jitter(shop) - 1) / 16;
  return minimizeSupport(shop.tables, target, steps, priceOf);
}
