import type { AigNetwork } from '../network/aig.ts';
import { type Netlist, netlistSize } from '../network/netlist.ts';
import { mergeEquivalent, withChoices } from '../optimize/choices.ts';
import { History } from '../optimize/history.ts';
import { QUICK_STAGES, runScript, type AigPass } from '../optimize/scripts.ts';
import { Budget } from '../support/budget.ts';
import { type LutMapOptions, mapToLuts, plainDepth } from './map-luts.ts';

interface QuickOptions extends LutMapOptions {
  scripts?: AigPass[][];
  /** Covers the graph in up to three ways, and keeps the best. */
  triesCovers?: boolean;
}

/** Where depth is free, a cover that gives up only this share of it often has fewer LUTs too. */
const TRIAL_SLACK = 0.25;

/**
 * One short script, then a mapping that may take each part from any stage of it. `slack` is measured from the depth
 * of a plain mapping of the graph as it is given.
 */
export function mapQuickly(network: AigNetwork, options: QuickOptions): Netlist {
  const { lutSize, goal, slack = 0, delays, budget = new Budget(), scripts = QUICK_STAGES } = options;
  const history = new History();
  const merged = history.record(mergeEquivalent(network, budget));
  const depthWithin = (share: number): number => Math.ceil((1 + share) * plainDepth(merged, lutSize, budget, delays));
  const maxDepth = options.maxDepth ?? (goal === 'depth' && slack > 0 ? depthWithin(slack) : undefined);
  const keepDepth = goal === 'depth' && slack === 0;
  const stages = [merged];
  for (const script of scripts) {
    if (!budget.exhausted) stages.unshift(history.record(runScript(stages[0], script, { keepDepth, budget })));
  }
  const choices = withChoices(stages);
  const ways: Partial<LutMapOptions>[] = [{}];
  if (options.triesCovers && (goal === 'area' || maxDepth !== undefined)) ways.push({ depthFirst: true });
  if (options.triesCovers && goal === 'area' && maxDepth === undefined)
    ways.push({ maxDepth: depthWithin(TRIAL_SLACK) });
  const covers = ways.map((way) => {
    const netlist = mapToLuts(choices, { quick: true, ...options, maxDepth, ...way });
    const { cells, depth } = netlistSize(netlist, delays);
    return { netlist, cells, excess: Math.max(0, depth - (maxDepth ?? Infinity)) };
  });
  return covers.sort((a, b) => a.excess - b.excess || a.cells - b.cells)[0].netlist;
}
