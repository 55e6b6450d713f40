import type { AigNetwork } from '../network/aig.ts';
import type { Netlist } from '../network/netlist.ts';
import { History, mergeEquivalent, withChoices } from '../optimize/choices.ts';
import { QUICK_STAGES, runScript, type Step } from '../optimize/scripts.ts';
import { Budget } from '../support/budget.ts';
import { type LutMapOptions, mapToLuts, plainDepth } from './map-luts.ts';

/**
 * One short script, then one mapping that may take each part from any stage of it. `slack` is measured from the depth
 * of a plain mapping of the graph as it is given.
 */
export function mapQuickly(network: AigNetwork, options: LutMapOptions, scripts: Step[][] = QUICK_STAGES): Netlist {
  const { lutSize, goal, slack = 0, budget = new Budget() } = options;
  const history = new History();
  const stages = [history.record(mergeEquivalent(network, budget))];
  let { maxDepth } = options;
  if (goal === 'depth' && slack > 0) maxDepth ??= Math.ceil((1 + slack) * plainDepth(stages[0], lutSize, budget));
  const keepDepth = goal === 'depth' && slack === 0;
  for (const script of scripts) {
    if (!budget.exhausted) stages.unshift(history.record(runScript(stages[0], script, { keepDepth, budget })));
  }
  return mapToLuts(withChoices(stages), { quick: true, ...options, maxDepth });
}
