import type { Pass } from '../pass.ts';

/** In a larger netlist too many paths are late for this pass to get through them. */
const MOST_LUTS = { listed: 4000, sampled: 1500 };

export const reduceDepth: Pass<never> = {
  name: 'reduce-depth',
  summary: 'Cuts the late paths of one output at a time, and repairs the damage with more LUTs',
  stage: 'depth reduction',
  cells: ['lut'],
  parameters: {},
  uses: [
    {
      role: 'rebuild',
      weight: ({ isTooDeep, isListed, cells }) =>
        !isTooDeep || cells > MOST_LUTS[isListed ? 'listed' : 'sampled'] ? 0 : isListed ? 3 : 1,
    },
  ],
  async run(netlist, context) {
    const { repairerWithin } = await import('../../search/local-search.ts');
    const { meetRequiredTimes } = await import('../../search/reduce-depth.ts');
    const depth = Math.max(1, context.maxDepth);
    if (depth === Infinity) return netlist;
    const repairer = repairerWithin(netlist, depth, await context.careSet(), context, netlist.cells.length);
    meetRequiredTimes(repairer, context.budget);
    context.hardRows.inputs = repairer.sampledRows;
    return repairer.finish(context.count, context.patches);
  },
};
