import { mapToLuts } from '../../map/map-luts.ts';
import { netlistToAig } from '../../network/convert.ts';
import { netlistSize } from '../../network/netlist.ts';
import { depthAim, type Pass } from '../pass.ts';
import { realize } from '../realize.ts';
import { resubstitute } from './resubstitute.ts';

export const throughLuts: Pass<'size'> = {
  name: 'through-luts',
  summary: "Maps to small LUTs, runs `resubstitute` on those, and goes back to the fabric's cells",
  stage: 'resubstitution as LUTs',
  cells: ['mux', 'and'],
  parameters: { size: { default: 2, least: 2, most: 8, help: 'the inputs of a LUT' } },
  uses: [{ role: 'rebuild', weight: () => 1, settings: (random) => ({ size: 2 + random.below(2) }) }],
  async run(netlist, context, { size: lutSize }) {
    const { budget, random, delays } = context;
    const { goal } = depthAim(context.maxDepth);
    const luts = mapToLuts(netlistToAig(netlist), { lutSize, goal, delays, budget, random });
    context.patches.push({ netlist: luts });
    const maxDepth = goal === 'area' ? Infinity : netlistSize(luts, delays).depth;
    const onLuts = { ...context, lutSize, maxDepth, budget: budget.part(budget.remaining / 2) };
    return realize(await resubstitute.run(luts, onLuts, { moves: Infinity, pressure: 0 }), context, { goal });
  },
};
