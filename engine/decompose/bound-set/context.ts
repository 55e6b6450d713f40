import type { Literal } from '../../network/aig.ts';
import type { Random } from '../../support/random.ts';
import type { LutPacker } from '../lut-packer.ts';
import { estimateLuts } from '../estimate.ts';
import type { FoldedTables } from '../tables/tables.ts';
import { minimizeSupport, type TargetFunction } from '../tables/target.ts';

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
  /** The levels that are expected to be added when the LUT count doubles. */
  levelsPerDoubling: number;
  /** A factor on the estimate of a disjunction, and one on that of a Shannon expansion. */
  disjunctionBias: number;
  splitBias: number;
  /** Whether only the quickest moves are looked for. */
  isHurried: boolean;
}

/** What every step of a decomposition works with. */
export interface DecompositionContext {
  tables: FoldedTables;
  packer: LutPacker;
  random: Random;
  style: Style;
}

/** The LUTs and the level that something is expected to end at. */
export interface LutEstimate {
  luts: number;
  level: number;
}

/** One way to take a function apart: parts, and then either a gate over them or a function of them to build. */
export type Decomposition = LutEstimate & {
  parts: readonly TargetFunction[];
  /** The levels between a part and the whole. Less than one where the gate leaves room in its LUT. */
  below: number;
} & ({ gate: (parts: Literal[]) => Literal } | { image: (parts: Literal[]) => TargetFunction });

/** An estimate is multiplied by this for each level that it is late. */
const LATENESS_FACTOR = 2.5;
/** When a support is chosen, each level of a signal's arrival costs as much as this many more signals. */
const SIGNALS_PER_LEVEL = { area: 0.02, depth: 0.5 };
/** The weight of a term that only breaks ties. */
const TIE_BREAK = 1 / 16;

/** The level for a function of signals at some levels: Kraft's bound, and more for a function of many LUTs. */
export function estimateLevel(
  { packer: { lutSize }, style }: DecompositionContext,
  levels: readonly number[],
  luts: number,
): number {
  const latest = levels.reduce((most, level) => Math.max(most, level), 0);
  if (levels.length <= lutSize) return levels.length > 1 ? latest + 1 : latest;
  const leaves = levels.reduce((sum, level) => sum + lutSize ** (level - latest), 0);
  return latest + Math.max(1, Math.log(leaves) / Math.log(lutSize)) + style.levelsPerDoubling * Math.log2(luts);
}

export function levelsOf({ packer }: DecompositionContext, signals: readonly Literal[]): number[] {
  return signals.map((signal) => packer.level(signal));
}

export function estimate(
  context: DecompositionContext,
  { table, signals }: TargetFunction,
  levels = levelsOf(context, signals),
): LutEstimate {
  const { lutSize } = context.packer;
  const luts = estimateLuts(
    lutSize,
    levels.length,
    levels.length > lutSize ? context.tables.size([table], levels.length) : 0,
  );
  return { luts, level: estimateLevel(context, levels, luts) };
}

/** An estimate as one figure, of which less is better. */
export function score(context: DecompositionContext, { luts, level }: LutEstimate, required: number): number {
  return luts * jitter(context) * LATENESS_FACTOR ** Math.max(0, level - required) + TIE_BREAK * level;
}

export function jitter({ random, style }: DecompositionContext): number {
  return 1 + style.noise * random.fraction();
}

/** The target over the fewest and earliest signals that its don't cares allow. `favourite` is dropped last. */
export function narrowed(
  context: DecompositionContext,
  target: TargetFunction,
  steps: number = context.style.supportSteps,
  favourite?: Literal,
): TargetFunction {
  const perLevel = SIGNALS_PER_LEVEL[context.packer.goal];
  const priceOf = (signal: Literal): number =>
    signal === favourite ? 0.5 : 1 + perLevel * context.packer.level(signal) + TIE_BREAK * (jitter(context) - 1);
  return minimizeSupport(context.tables, target, steps, priceOf);
}
