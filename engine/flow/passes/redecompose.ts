import type { Pass } from '../pass.ts';

export const redecompose: Pass<never> = {
  name: 'redecompose',
  summary: 'Decomposes the logic behind each LUT afresh, for fewer LUTs or levels',
  stage: 'decomposition in windows',
  cells: ['lut'],
  parameters: {},
  uses: [{ role: 'rebuild', weight: ({ isListed }) => (isListed ? 1 : 2) }],
  run: async (netlist, context) => (await import('../../decompose/bound-set/windows.ts')).redecompose(netlist, context),
};
