import { type Netlist, netlistSize } from '../../network/netlist.ts';
import type { LogicPatch } from '../../network/patch.ts';
import { depthAim, type Pass } from '../pass.ts';

/** It often takes several rounds, each with more LUTs, before a level goes. */
const GROWTH_WHILE_TOO_DEEP = 1.15;

export const restructure: Pass<'rounds'> = {
  name: 'restructure',
  summary: 'Goes back to an AIG, through a random script and another LUT size, and into LUTs again',
  stage: 'restructuring',
  cells: ['lut'],
  parameters: {
    rounds: { default: Infinity, least: 1, endsPass: true, help: 'the most rounds, each from the best so far' },
  },
  uses: [
    {
      role: 'rebuild',
      workPerCell: 6e4,
      partCells: 600,
      weight: ({ isListed, isTooDeep }) => (isListed ? 0.5 : 1) * (isTooDeep ? 2 : 1),
      settings: (random, { isTooDeep }): Record<string, number> => (isTooDeep ? {} : { rounds: 1 + random.below(2) }),
    },
  ],
  async run(netlist, { lutSize, maxDepth, delays, budget, random, count, patches }, { rounds }) {
    const { restructure } = await import('../../map/restructure.ts');
    const round = (from: Netlist): LogicPatch => {
      count('rounds', 1);
      return restructure(from, { lutSize, ...depthAim(maxDepth), delays, budget, random });
    };
    const excess = (depth: number): number => Math.max(0, depth - maxDepth);
    const startsTooDeep = netlistSize(netlist, delays).depth > maxDepth;
    let best = round(netlist);
    patches.push(best);
    const roundWork = budget.spent;
    for (let done = 1; done < rounds && budget.remaining > roundWork; done++) {
      const before = netlistSize(best.netlist, delays);
      if (startsTooDeep && excess(before.depth) === 0) break;
      const next = round(best.netlist);
      const after = netlistSize(next.netlist, delays);
      const growth = after.cells - before.cells * (excess(before.depth) > 0 ? GROWTH_WHILE_TOO_DEEP : 1);
      if ((excess(after.depth) - excess(before.depth) || growth) <= 0) patches.push((best = next));
      if (!budget.spend(roundWork / 100 + 1000)) break;
    }
    return best.netlist;
  },
};
