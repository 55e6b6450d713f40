import type { Pass } from '../pass.ts';

export const shorten: Pass<'tries'> = {
  name: 'shorten',
  summary: 'Rebuilds only the LUTs on paths that are too deep, taking the late signals last',
  stage: 'shortening of late paths',
  cells: ['lut'],
  parameters: { tries: { default: 4, least: 1, endsPass: true, help: 'the most tries that gain no level' } },
  uses: [],
  async run(netlist, context, { tries }) {
    const { lateness, shorten } = await import('../../map/shorten.ts');
    let late = lateness(netlist, context);
    for (let failed = 0; late > 0 && failed < tries && !context.budget.exhausted;) {
      const patches = shorten(netlist, context);
      const next = patches.at(-1)?.netlist ?? netlist;
      const after = lateness(next, context);
      context.count('tries', 1);
      if (after < late) {
        [netlist, late] = [next, after];
        context.patches.push(...patches);
      } else failed++;
    }
    return netlist;
  },
};
