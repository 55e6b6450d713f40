import { netlistSize } from '../../network/netlist.ts';
import { FIRM_PRESSURE, type Pass, PRESSURE, type Settings, type Situation, usableDepth } from '../pass.ts';

const LEAST_WORK_PER_LUT = 15_000;
/** Up to this size, a search that has all the rows does better on the whole network. */
const MOST_LISTED_LUTS = 2000;
/** A larger netlist gets so little work for each LUT that the quicker gains under pressure are the better ones. */
const MOST_UNPRESSED_LUTS = 1500;

const LARGE_WINDOW = { inputs: 200, luts: 400 };
/** A smaller netlist is hardly more than one large window. On a larger one, a sweep of them would keep the other threads waiting. */
const LUTS_FOR_LARGE_WINDOWS = { least: 800, most: 10_000 };

const pressureFor = ({ cells }: Situation): Settings =>
  cells > MOST_UNPRESSED_LUTS ? { pressure: FIRM_PRESSURE } : {};

const suits = ({ isTooDeep, isListed, cells }: Situation): boolean =>
  !isTooDeep && (!isListed || cells > MOST_LISTED_LUTS);

export const windows: Pass<'inputs' | 'luts' | 'pressure'> = {
  name: 'windows',
  summary:
    "The local search of `resubstitute` on one window after another, with the don't cares that arise inside each",
  stage: 'resubstitution in windows',
  cells: ['lut'],
  parameters: {
    inputs: { default: 11, least: 2, help: 'the most inputs of a window' },
    luts: { default: 60, least: 2, help: 'the most LUTs of a window' },
    pressure: PRESSURE,
  },
  uses: [
    {
      role: 'cleanup',
      weight: (situation) => Number(suits(situation)),
      settings: (random, situation) => ({ inputs: 9 + random.below(5), ...pressureFor(situation) }),
    },
    {
      role: 'cleanup',
      weight: (situation) => (suits(situation) && situation.cells > 150 ? 3 : 0),
      settings: (random, situation) => ({ inputs: 24 << random.below(3), luts: 150, ...pressureFor(situation) }),
    },
    // Control logic repeats its terms far apart, and only a large window has both.
    {
      role: 'cleanup',
      isGlobal: true,
      workPerCell: 1e5,
      weight: (situation) => {
        const { least, most } = LUTS_FOR_LARGE_WINDOWS;
        return suits(situation) && situation.cells > least && situation.cells <= most ? 2 : 0;
      },
      settings: (): Settings => ({ ...LARGE_WINDOW, pressure: FIRM_PRESSURE }),
    },
  ],
  async run(netlist, { lutSize, maxDepth, delays, budget, random, count, patches }, { pressure, ...limits }) {
    const { searchLocally } = await import('../../search/local-search.ts');
    const { Repairer } = await import('../../search/repair.ts');
    const { CareSet } = await import('../../search/rows.ts');
    const { improveWindows } = await import('../../search/windows.ts');
    const depth = usableDepth(netlistSize(netlist, delays).depth, maxDepth);
    const workPerLut = Math.max(LEAST_WORK_PER_LUT, budget.remaining / netlist.cells.length / 2);
    const sweep = { limits, depth, delays, budget, random, patches };
    return improveWindows(netlist, sweep, ({ netlist, timing }, _, own) => {
      const repairer = new Repairer({ netlist, timing, careSet: CareSet.everywhere(netlist), lutSize }, budget, random);
      searchLocally(repairer, budget.part(workPerLut * netlist.cells.length), pressure);
      count('windows', 1);
      return repairer.finish(count, own);
    });
  },
};
