import { aigToNetlist, netlistToAig } from '../../network/convert.ts';
import { depthAim, type Pass } from '../pass.ts';

export const optimizeGates: Pass<never> = {
  name: 'optimize-gates',
  summary: 'Runs random scripts of balancing, rewriting, refactoring and resubstitution on the AIG',
  stage: 'AIG optimisation',
  cells: ['and'],
  parameters: {},
  uses: [{ role: 'rebuild', weight: ({ isListed, isTooDeep }) => (isListed && !isTooDeep ? 0.3 : 2) }],
  async run(netlist, { maxDepth, budget, random }) {
    const { optimizeAig } = await import('../../optimize/optimize.ts');
    return aigToNetlist(optimizeAig(netlistToAig(netlist), { ...depthAim(maxDepth), effort: 'deep', budget, random }));
  },
};
