import { netlistSize } from '../../network/netlist.ts';
import { type Pass, usableDepth } from '../pass.ts';

export const resubstitute: Pass<'moves'> = {
  name: 'resubstitute',
  summary: "Local search on the whole network, with all its don't cares: removes a LUT and repairs what goes wrong",
  stage: 'resubstitution',
  cells: ['lut'],
  parameters: { moves: { default: Infinity, endsPass: true, help: 'the most resubstitutions to try' } },
  uses: [{ role: 'cleanup', weight: ({ isTooDeep, isListed }) => (isTooDeep ? 0 : isListed ? 10 : 3) }],
  async run(netlist, context, { moves }) {
    const { repairerWithin, searchLocally } = await import('../../search/local-search.ts');
    const depth = usableDepth(netlistSize(netlist, context.delays).depth, context.maxDepth);
    const repairer = repairerWithin(netlist, depth, await context.careSet(), context);
    searchLocally(repairer, context.budget, moves);
    context.hardRows.inputs = repairer.sampledRows;
    return repairer.finish(context.count);
  },
};
