import { groupBy } from '../support/arrays.ts';
import { analyze, arrivalsAfter } from '../timing/analysis.ts';
import type { TimingGraph } from '../timing/graph.ts';

/** The period that is asked of each clock, by the clock's name in the graph. */
export type Periods = (clock: string) => number;

/** The largest ratio of a clock's period to the one that is asked of it, that clock's period, and the longest of any. */
export function worstOf(graph: TimingGraph, asked: Periods): { ratio: number; period: number; longest: number } {
  const { periods } = analyze(graph);
  let worst = { ratio: 0, period: 0 };
  for (const [clock, period] of periods)
    if (period / asked(clock) > worst.ratio) worst = { ratio: period / asked(clock), period };
  return { ...worst, longest: Math.max(0, ...periods.values()) };
}

/** For each node, the least slack of a path through it against the periods `allowed`. It is infinite where none is timed. */
export function slacksOf(graph: TimingGraph, allowed: Periods): Float64Array {
  const { arcs, order, endpoints } = graph;
  const slacks = new Float64Array(arcs.length).fill(Infinity);
  for (const launches of groupBy(graph.launches, ({ edge }) => `${edge?.falling} ${edge?.clock}`).values()) {
    const [{ edge: start }] = launches;
    if (!start) continue;
    const [arrivals, period] = [arrivalsAfter(graph, launches), allowed(start.clock)];
    const required = new Float64Array(arcs.length).fill(Infinity);
    for (const { from, delay, edge } of endpoints) {
      if (edge?.clock === start.clock)
        required[from] = Math.min(required[from], (edge.falling === start.falling ? period : period / 2) - delay);
    }
    for (let at = order.length - 1; at >= 0; at--) {
      const node = order[at];
      for (const { from, delay } of arcs[node]) required[from] = Math.min(required[from], required[node] - delay);
      slacks[node] = Math.min(slacks[node], required[node] - arrivals[node]);
    }
  }
  return slacks;
}
