import { FALSE, type Literal } from '../../network/aig.ts';
import { cheapest, estimateLuts } from '../estimate.ts';
import { FREE } from '../tables/tables.ts';
import type { TargetFunction } from '../tables/target.ts';
import { codeBits } from './classes.ts';
import type { Divisor } from './divisors.ts';
import {
  decompositionFunctions,
  encode,
  givenFunctions,
  imageOf,
  type Outline,
  outlines,
  signalCount,
} from './encoding.ts';
import { maskOf, searchBoundSets } from './search.ts';
import {
  type LutEstimate,
  estimate,
  estimateLevel,
  levelsOf,
  type Decomposition,
  score,
  type DecompositionContext,
} from './context.ts';

/** Unused codes are don't cares of the image g. Their share, times this factor, comes off its estimate. */
const UNUSED_CODE_RELIEF = 0.4;

/** Ashenhurst-Curtis decompositions f(B, F) = g(α(B), F) in which the code α has fewer signals than B. */
export function curtisMoves(
  context: DecompositionContext,
  target: TargetFunction,
  divisors: readonly Divisor[],
  required: number,
): Decomposition[] {
  const { tables, packer, style } = context;
  const size = tables.size([target.table], target.signals.length);
  const sketches = searchBoundSets(context, target, divisors, required).flatMap(({ chart, conflicts }) => {
    const bound = chart.positions.map((position) => target.signals[position]);
    const free = target.signals.filter((_, position) => !chart.positions.includes(position));
    const given = givenFunctions(context, bound, divisors, maskOf(chart.positions));
    return outlines(context, conflicts, given, bound.length - 1).map((outline) => {
      const rough = estimateOutline(context, bound, free, outline, size);
      return { chart, conflicts, bound, outline, rough };
    });
  });
  return cheapest(sketches, style.finalists, ({ rough }) => score(context, rough, required)).flatMap(
    ({ chart, conflicts, bound, outline }): Decomposition[] => {
      const encoding = encode(context, conflicts, outline);
      if (signalCount(encoding) >= bound.length) return [];
      const imageOn = imageOf(context, target, chart, encoding);
      const each = estimateFunction(context, bound);
      const image = imageOn();
      const levels = image.signals.map((signal) => (signal === FALSE ? each.level : packer.level(signal)));
      const { luts, level } = estimate(context, image, levels);
      const matters = (minterm: number): boolean => chart.columns[chart.columnOf[minterm]] !== FREE;
      const parts = decompositionFunctions(context, bound, encoding, matters);
      return [{ luts: luts * usedShare(encoding) + each.luts * parts.length, level, parts, below: 1, image: imageOn }];
    },
  );
}

/** The estimate for an outline before its image is made, from the size of the function that it takes apart. */
export function estimateOutline(
  context: DecompositionContext,
  bound: readonly Literal[],
  free: readonly Literal[],
  outline: Outline,
  size: number,
): LutEstimate {
  const { lutSize } = context.packer;
  const each = estimateFunction(context, bound);
  const bits = codeBits(outline.classes);
  const levels = levelsOf(context, [...free, ...outline.kept.map(({ literal }) => literal)]);
  for (let bit = 0; bit < bits; bit++) levels.push(each.level);
  const luts = estimateLuts(lutSize, levels.length, size * (levels.length / (bound.length + free.length)) ** 2);
  return { luts: luts * usedShare(outline) + each.luts * bits, level: estimateLevel(context, levels, luts) };
}

function estimateFunction(context: DecompositionContext, bound: readonly Literal[]): LutEstimate {
  const { lutSize } = context.packer;
  const luts = bound.length > lutSize ? estimateLuts(lutSize, bound.length, Infinity) : 1;
  return { luts, level: Math.ceil(estimateLevel(context, levelsOf(context, bound), luts)) };
}

function usedShare({ classes }: Outline): number {
  return 1 - UNUSED_CODE_RELIEF * (1 - classes / (1 << codeBits(classes)));
}
