import type { MethodContext } from '../network/method.ts';
import { type Netlist, netlistSize, type Size } from '../network/netlist.ts';
import type { Budget } from '../support/budget.ts';

/** The factor by which one more variable raises the LUTs of a function without structure. */
const GROWTH = 1.8;

/**
 * Estimates the LUTs for a function of `width` variables whose table has `size` nodes above its last four levels. It is
 * the lesser of two estimates, one from each figure. A function that leaves pins free counts as less than one LUT,
 * since it may be packed with its reader.
 */
export function estimateLuts(lutSize: number, width: number, size: number): number {
  if (width <= 1) return 0;
  if (width <= lutSize) return 0.4 + (0.6 * width) / lutSize;
  const chain = 1.4 + (width - lutSize) / (lutSize - 1);
  const lutsPerNode = 0.25 * 2 ** (6 - lutSize);
  return Math.min(0.4 + GROWTH ** (width - lutSize), chain + lutsPerNode * size);
}

/** Variant 0 may search this long, and for a few times the work of its first result, however large the budget. */
const BEST_GUESS = { work: 3e7, passes: 2 };

/** The part of the budget for improving on a first result that took `firstWork`. */
export function improvementBudget({ budget, variant }: MethodContext, firstWork: number): Budget {
  return budget.part(variant > 0 ? Infinity : Math.max(BEST_GUESS.work, BEST_GUESS.passes * firstWork));
}

/** The `count` items of least cost, cheapest first. */
export function cheapest<Item>(items: readonly Item[], count: number, costOf: (item: Item) => number): Item[] {
  const priced = items.map((item) => ({ item, cost: costOf(item) }));
  return priced
    .sort((a, b) => a.cost - b.cost)
    .slice(0, count)
    .map(({ item }) => item);
}

/**
 * The netlist that serves the goal better, or the first of two that serve it alike. Under a depth bound, the goal is
 * the fewest LUTs within it.
 */
export function better(first: Netlist, second: Netlist, { goal, maxDepth = Infinity }: MethodContext): Netlist {
  const [a, b] = [netlistSize(first), netlistSize(second)];
  const bound = goal === 'depth' && maxDepth === Infinity ? 0 : maxDepth;
  const lateness = ({ depth }: Size): number => Math.max(0, depth - bound);
  return (lateness(a) - lateness(b) || a.cells - b.cells || a.depth - b.depth) > 0 ? second : first;
}
