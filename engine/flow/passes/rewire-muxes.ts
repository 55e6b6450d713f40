import type { Pass } from '../pass.ts';

export const rewireMuxes: Pass<never> = {
  name: 'rewire-muxes',
  summary: 'Rewires one multiplexer at a time to any signals that serve, proving each move with BDDs',
  stage: 'resubstitution',
  cells: ['mux'],
  parameters: {},
  uses: [{ weight: ({ isTooDeep }) => (isTooDeep ? 0 : 4) }],
  run: async (netlist, context) =>
    (await import('../../map/mux/resubstitute.ts')).resubstituteMuxes(context.specification(), netlist, context),
};
