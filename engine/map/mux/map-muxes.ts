import { type AigNetwork, compact } from '../../network/aig.ts';
import { netlistToAig } from '../../network/convert.ts';
import type { Start } from '../../network/method.ts';
import { type Netlist, netlistSize } from '../../network/netlist.ts';
import { optimizeAig } from '../../optimize/optimize.ts';
import { Budget } from '../../support/budget.ts';
import type { Random } from '../../support/random.ts';
import { mapToLuts } from '../map-luts.ts';
import { MuxCover } from './cover.ts';
import { muxTrees } from './expand.ts';

interface MuxMapOptions {
  goal: 'area' | 'depth';
  /** The fewest multiplexers within so many levels, whatever the goal. A bound out of reach means the least depth. */
  maxDepth?: number;
  /** With the depth goal: the share of the least depth, rounded up, that may be added to save multiplexers. */
  slack?: number;
  /** Other structures are tried only while this lasts. The first cover always finishes. */
  budget?: Budget;
  /** Varies the structures from call to call. */
  random?: Random;
}

const WORK_PER_NODE = 300;
const WORK_PER_VISIT = 6;
const REGROUPING_SIZES = [3, 4];

/**
 * A network of 2:1 multiplexers. The start is covered as it is, which is best for a BDD, then after AIG optimisation,
 * and then regrouped into small functions that are each built as their smallest tree.
 */
export function mapToMuxes(start: Start, options: MuxMapOptions): Netlist {
  const { goal, maxDepth, budget = new Budget(), random } = options;
  const trees = muxTrees(budget);
  const network = 'aig' in start ? compact(start) : netlistToAig(start, trees);
  const covers: Netlist[] = [];
  let leastDepth = Infinity;
  const boundFor = (depth: number): number =>
    maxDepth ?? (goal === 'area' ? Infinity : Math.ceil(depth * (1 + (options.slack ?? 0))));
  const cover = (graph: AigNetwork): void => {
    const muxes = new MuxCover(graph);
    if (boundFor(0) < Infinity) {
      muxes.improve('depth', 0);
      leastDepth = Math.min(leastDepth, muxes.depth);
    }
    for (const aim of ['flow', 'flow', 'exact', 'exact'] as const) {
      if (aim === 'exact' && budget.exhausted) break;
      muxes.visits = 0;
      muxes.improve(aim, boundFor(leastDepth));
      budget.spend(WORK_PER_NODE * graph.aig.andCount + WORK_PER_VISIT * muxes.visits);
    }
    covers.push(muxes.netlist());
  };
  const best = (): Netlist => {
    const sizes = covers.map((netlist) => ({ netlist, ...netlistSize(netlist) }));
    const excess = (depth: number): number => Math.max(0, depth - boundFor(leastDepth));
    return sizes.sort((a, b) => excess(a.depth) - excess(b.depth) || a.cells - b.cells || a.depth - b.depth)[0].netlist;
  };

  const aim = maxDepth === undefined ? goal : 'depth';
  cover(network);
  if (!budget.exhausted) cover(optimizeAig(network, { goal: aim, effort: 'quick', budget, random }));
  for (const lutSize of REGROUPING_SIZES) {
    if (budget.exhausted) break;
    cover(netlistToAig(mapToLuts(netlistToAig(best()), { lutSize, goal: aim, budget, random }), trees));
  }
  return best();
}
