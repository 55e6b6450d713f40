import { range } from '../../support/arrays.ts';
import { cheapest } from '../estimate.ts';
import type { TargetFunction } from '../tables/target.ts';
import { type Chart, chartOf, type Conflicts, conflictsOf, extended } from './chart.ts';
import { multiplicity } from './classes.ts';
import type { Divisor } from './divisors.ts';
import { jitter, levelsOf, type DecompositionContext } from './context.ts';

interface BoundSet {
  chart: Chart;
  conflicts: Conflicts;
  /** About the bits that the bound set's code saves over its variables. */
  promise: number;
}

/** The table nodes that one size of bound set may visit, for each unit of beam width. */
const NODES_PER_BEAM = 6000;
const LEAST_REACH = 2;
/** Among bound sets with as many classes, that with fewer clashes is the likelier to grow well. */
const DENSITY_WEIGHT = 0.25;
/** A bound set's score, in bits, falls by this much for each level that it arrives after the earliest signal. */
const LATENESS_BITS = { area: 0.05, depth: 0.75 };

export function maskOf(positions: readonly number[]): bigint {
  return positions.reduce((mask, position) => mask | (1n << BigInt(position)), 0n);
}

/**
 * The most promising bound sets of a target, by a beam search that grows them a variable at a time. On a large table
 * it joins only variables that are near in the order. The inputs of built LUTs are candidates too.
 */
export function searchBoundSets(
  context: DecompositionContext,
  target: TargetFunction,
  divisors: readonly Divisor[],
  required: number,
): BoundSet[] {
  const { tables, packer, style } = context;
  const width = target.signals.length;
  const levels = levelsOf(context, target.signals);
  const earliest = Math.min(...levels);
  const inTime = range(width).filter((position) => levels[position] + 2 <= required);
  const usable = inTime.length >= 3 ? inTime : range(width);
  const affordable = (NODES_PER_BEAM * style.beam) / (width + tables.size([target.table], width));
  const oneGroup = new Uint8Array(1 << style.mostBound);
  const rate = (chart: Chart): BoundSet => {
    const conflicts = conflictsOf(tables, chart);
    const { most } = multiplicity(conflicts, oneGroup, 1, tables.budget);
    const lateness = chart.positions.reduce((latest, position) => Math.max(latest, levels[position]), 0) - earliest;
    const bits = Math.log2(most) + DENSITY_WEIGHT * conflicts.density + lateness * LATENESS_BITS[packer.goal];
    return { chart, conflicts, promise: chart.positions.length - bits - jitter(context) };
  };

  const found: BoundSet[] = [];
  const seen = new Set<bigint>();
  const isNew = (mask: bigint): boolean => !seen.has(mask) && seen.add(mask).has(mask);
  let beam = usable.map((position) => chartOf(tables, target, [position]));
  for (let size = 2; size <= Math.min(style.mostBound, width - 1); size++) {
    const reach = Math.max(size === 2 ? 1 : LEAST_REACH, affordable / beam.length / (size === 2 ? 1 : size));
    const grown: BoundSet[] = [];
    for (const chart of beam) {
      const mask = maskOf(chart.positions);
      for (const position of usable) {
        const isNear = chart.positions.some((bound) => Math.abs(bound - position) <= reach);
        if (!isNear || chart.positions.includes(position) || !isNew(mask | (1n << BigInt(position)))) continue;
        grown.push(rate(extended(tables, chart, position)));
      }
    }
    const best = cheapest(grown, Math.max(style.beam, style.finalists), ({ promise }) => -promise);
    found.push(...best.slice(0, size >= packer.lutSize ? style.finalists : Math.ceil(style.finalists / 4)));
    beam = best.slice(0, style.beam).map(({ chart }) => chart);
  }

  const listed = new Set(found.map(({ chart }) => maskOf(chart.positions)));
  const built = [...new Set(divisors.map(({ reads }) => reads))]
    .filter((reads) => !listed.has(reads))
    .map((reads) => range(width).filter((position) => (reads >> BigInt(position)) & 1n))
    .filter(({ length }) => length > 2 && length <= packer.lutSize);
  const tried = context.random.shuffle(built).slice(0, 4 * style.finalists);
  const rated = tried.map((positions) => rate(chartOf(tables, target, positions)));
  return [...found, ...cheapest(rated, style.finalists, ({ promise }) => -promise)];
}
