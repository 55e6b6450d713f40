import type { Pass } from '../pass.ts';

/** On such small tables, decomposition takes this many times as long as the work that it counts. */
const TIME_PER_WORK = 2.5;

export const redecompose: Pass<never> = {
  name: 'redecompose',
  summary: 'Decomposes the logic behind each LUT afresh, for fewer LUTs or levels',
  stage: 'decomposition in windows',
  cells: ['lut'],
  parameters: {},
  uses: [{ role: 'rebuild', weight: ({ isListed, isTooDeep }) => (!isTooDeep ? 0.5 : isListed ? 1 : 2) }],
  async run(netlist, context) {
    const { redecompose } = await import('../../decompose/bound-set/windows.ts');
    const budget = context.budget.part(context.budget.remaining / TIME_PER_WORK);
    const result = redecompose(netlist, { ...context, budget });
    context.budget.spend((TIME_PER_WORK - 1) * budget.spent);
    return result;
  },
};
