import type { Fabric } from '../../fabric/fabric.ts';
import { type Netlist, netlistSize, type Size } from '../../network/netlist.ts';
import type { Budget } from '../../support/budget.ts';
import { Breaks } from '../../support/event-loop.ts';
import { MuxTreeCover } from './cover.ts';
import { MuxTreeMatcher } from './matcher.ts';
import type { MuxTreeMatch } from './tree.ts';

export interface DedicatedOptions {
  goal: 'area' | 'depth';
  /** Asks for the fewest LUTs within so many levels, whatever the goal. */
  maxDepth?: number;
  /** A LUT takes some 100,000 units. Those that the budget does not reach stay as they are. */
  budget: Budget;
}

/** The rest of the budget is for choosing among the matches. */
const MATCHING_SHARE = 0.8;

function fanoutCounts({ inputCount, cells, outputs }: Netlist): Int32Array {
  const fanouts = new Int32Array(inputCount + cells.length);
  for (const { fanins } of cells) for (const fanin of fanins) fanouts[fanin]++;
  for (const output of outputs) fanouts[output]++;
  return fanouts;
}

/** Negative where `a` is the better. */
function compare(a: Size, b: Size, { goal, maxDepth }: DedicatedOptions): number {
  const bound = maxDepth ?? (goal === 'depth' ? 0 : Infinity);
  const excess = ({ depth }: Size): number => Math.max(0, depth - bound);
  return excess(a) - excess(b) || a.cells - b.cells || a.depth - b.depth;
}

/**
 * Covers a netlist of generic LUTs again, with trees of the fabric's dedicated multiplexers among the cells. The
 * result has no more LUTs and no more levels; where it would be no better, it is the netlist itself.
 */
export async function useDedicatedMuxes(netlist: Netlist, fabric: Fabric, options: DedicatedOptions): Promise<Netlist> {
  const { budget } = options;
  const tiers = fabric.muxes?.length ?? 0;
  if (tiers === 0 || netlist.cells.some(({ kind }) => kind !== 'lut' && kind !== 'constant')) return netlist;
  const fanouts = fanoutCounts(netlist);
  const matcher = new MuxTreeMatcher(
    netlist,
    fanouts,
    fabric.lutSize,
    tiers,
    budget.part(MATCHING_SHARE * budget.remaining),
  );
  const breaks = new Breaks(budget);
  const matches: MuxTreeMatch[][] = [];
  for (const index of netlist.cells.keys()) {
    matches.push(matcher.matchesOf(index));
    if (breaks.due) await breaks.take();
  }
  const start = (): MuxTreeCover => new MuxTreeCover(netlist, matches, fanouts, budget);

  const given = netlistSize(netlist);
  let best: { size: Size; cover?: MuxTreeCover } = { size: given };
  const offer = (cover: MuxTreeCover): boolean => {
    const { size } = cover;
    if (size.cells > given.cells || size.depth > given.depth || compare(size, best.size, options) >= 0) return false;
    best = { size, cover };
    return true;
  };
  offer(start().recoverArea(given.depth));
  offer(start().recoverFlow(given.depth).recoverArea(given.depth));

  // Fewer levels cost more LUTs, so the least depth that still pays is found by bisection.
  let [low, high] = [start().minimiseDepth().size.depth, best.size.depth - 1];
  while (low <= high && !budget.exhausted) {
    if (breaks.due) await breaks.take();
    const bound = (low + high + 1) >> 1;
    const direct = offer(start().minimiseDepth().recoverArea(bound));
    const byFlow = offer(start().minimiseDepth().recoverFlow(bound).recoverArea(bound));
    if (direct || byFlow) high = best.size.depth - 1;
    else low = bound + 1;
  }
  return best.cover?.toNetlist() ?? netlist;
}
