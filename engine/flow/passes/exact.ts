import { netlistSize } from '../../network/netlist.ts';
import { type Pass, usableDepth } from '../pass.ts';

const TINY_LUTS = 8;

export const exact: Pass<'luts' | 'inputs' | 'effort'> = {
  name: 'exact',
  summary: 'Asks SAT for the fewest LUTs of a tiny circuit, or of each small subcircuit under its Boolean relation',
  stage: 'exact resynthesis',
  cells: ['lut'],
  parameters: {
    luts: { default: 4, least: 2, most: 8, help: 'the most LUTs of a subcircuit' },
    inputs: { default: 9, least: 2, most: 16, help: 'the most inputs of a subcircuit' },
    effort: { default: 5e5, least: 1, help: 'the most work for one subcircuit' },
  },
  uses: [{ weight: ({ isTooDeep, cells }) => (isTooDeep ? 0 : cells <= TINY_LUTS ? 5 : 0.1) }],
  async run(netlist, context, { luts, inputs, effort }) {
    const { resynthesise } = await import('../../search/resynthesise.ts');
    const depth = usableDepth(netlistSize(netlist, context.delays).depth, context.maxDepth);
    return resynthesise(netlist, await context.careSet(), { ...context, depth, limits: { luts, inputs }, effort });
  },
};
