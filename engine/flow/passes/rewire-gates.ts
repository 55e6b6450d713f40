import { aigToNetlist, netlistToAig } from '../../network/convert.ts';
import { tidyLuts } from '../../network/lut-builder.ts';
import { type Netlist, netlistSize } from '../../network/netlist.ts';
import type { Pass } from '../pass.ts';

/** A move takes time in proportion to the gates, and to the gates times the rows. Beyond these, windows gain more. */
const MOST = { gates: 3000, gateRows: 2 ** 24 };
const WINDOW = { inputs: 11, luts: 120 };
const LEAST_WORK_PER_GATE = 5000;

export const rewireGates: Pass<'heat'> = {
  name: 'rewire-gates',
  summary: "Simulated annealing on the AIG: builds one gate at a time again from other nodes, under its don't cares",
  stage: 'rewiring',
  cells: ['and'],
  parameters: {
    heat: { default: 0.4, most: 1, isFraction: true, help: 'the chance, at the start, that a move may add a gate' },
  },
  uses: [
    {
      role: 'cleanup',
      weight: ({ isTooDeep }) => (isTooDeep ? 0 : 6),
      // One long, slow cooling finds structure that many short ones do not.
      workPerCell: 4e5,
      settings: (random) => ({ heat: random.pick([0.1, 0.3, 0.5, 0.8]) }),
    },
  ],
  async run(netlist, context, { heat }) {
    const { annealGates } = await import('../../search/gates/anneal.ts');
    const { timingWithin } = await import('../../network/lut-network.ts');
    const { CareSet } = await import('../../search/rows.ts');
    const { improveWindows } = await import('../../search/windows.ts');
    const { budget, random, delays, patches } = context;
    const size = netlistSize(netlist, delays);
    const depth = Math.max(size.depth, context.maxDepth);
    const careSet = await context.careSet();
    if (size.cells <= MOST.gates && size.cells * (careSet.listed?.count ?? Infinity) <= MOST.gateRows) {
      const timing = timingWithin(netlist, depth, delays);
      return aigToNetlist(annealGates(netlistToAig(netlist), { ...context, careSet, timing, heat }));
    }
    // Windows are cut from LUTs, so each gate becomes one, with its inverters taken in.
    const workPerGate = Math.max(LEAST_WORK_PER_GATE, budget.remaining / size.cells / 2);
    const sweep = { limits: WINDOW, depth, delays, budget, random, patches };
    const start = tidyLuts(netlist);
    patches.push({ netlist: start });
    const luts = improveWindows(start, sweep, ({ netlist: window, timing }): Netlist => {
      const own = { careSet: CareSet.everywhere(window), budget: budget.part(workPerGate * window.cells.length) };
      return tidyLuts(aigToNetlist(annealGates(netlistToAig(window), { ...context, ...own, timing, heat })));
    });
    return aigToNetlist(netlistToAig(luts));
  },
};
