import type { Pass, Situation } from '../pass.ts';

/** In a larger netlist too many paths are late for this pass to get through them. */
const MOST_LUTS = { listed: 4000, sampled: 1500 };

export function isWithinReach({ cells, isListed }: Situation): boolean {
  return cells <= MOST_LUTS[isListed ? 'listed' : 'sampled'];
}

export const reduceDepth: Pass<'growth'> = {
  name: 'reduce-depth',
  summary: 'Cuts the late paths of one output at a time, and repairs the damage with more LUTs',
  stage: 'depth reduction',
  cells: ['lut'],
  parameters: {
    growth: { default: 4, most: 1000, help: "one output's level may cost from so many LUTs to three times as many" },
  },
  uses: [
    {
      role: 'rebuild',
      weight: (situation) => (!situation.isTooDeep || !isWithinReach(situation) ? 0 : situation.isListed ? 3 : 1),
    },
  ],
  async run(netlist, context, { growth }) {
    const { repairerWithin } = await import('../../search/local-search.ts');
    const { meetRequiredTimes } = await import('../../search/reduce-depth.ts');
    const depth = Math.max(1, context.maxDepth);
    if (depth === Infinity) return netlist;
    const repairer = repairerWithin(netlist, depth, await context.careSet(), context, netlist.cells.length);
    meetRequiredTimes(repairer, context.budget, growth);
    context.hardRows.inputs = repairer.sampledRows;
    return repairer.finish(context.count, context.patches);
  },
};
