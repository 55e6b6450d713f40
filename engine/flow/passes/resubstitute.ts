import { netlistSize } from '../../network/netlist.ts';
import { FIRM_PRESSURE, type Pass, PRESSURE, type Settings, type Situation, usableDepth } from '../pass.ts';

/** At this size, half of the slices are under pressure. A larger netlist is further from its end, and gets more. */
const HALF_PRESSED_CELLS = 60;

/** Without the rows at hand, windows save more on a large netlist. But only this pass sees the specification's don't cares. */
function weight({ isTooDeep, isListed, hasDontCares, cells }: Situation): number {
  if (isTooDeep) return 0;
  const base = isListed ? 10 : 6;
  const share = Math.min(1, (isListed ? 2000 : 500) / cells) ** 1.5;
  return Math.max(base * share, hasDontCares ? 0.2 : 0);
}

export const resubstitute: Pass<'moves' | 'pressure'> = {
  name: 'resubstitute',
  summary: "Local search on the whole network, with all its don't cares: removes a LUT and repairs what goes wrong",
  stage: 'resubstitution',
  cells: ['lut'],
  parameters: {
    moves: { default: Infinity, endsPass: true, help: 'the most resubstitutions to try' },
    pressure: PRESSURE,
  },
  uses: [false, true].map((isPressed) => ({
    role: 'cleanup',
    isGlobal: true,
    weight: (situation) => {
      const pressedShare = situation.cells / (situation.cells + HALF_PRESSED_CELLS);
      return weight(situation) * (isPressed ? pressedShare : 1 - pressedShare);
    },
    settings: (): Settings => (isPressed ? { pressure: FIRM_PRESSURE } : {}),
  })),
  async run(netlist, context, { moves, pressure }) {
    const { repairerWithin, searchLocally } = await import('../../search/local-search.ts');
    const depth = usableDepth(netlistSize(netlist, context.delays).depth, context.maxDepth);
    const repairer = repairerWithin(netlist, depth, await context.careSet(), context);
    searchLocally(repairer, context.budget, pressure, moves);
    context.hardRows.inputs = repairer.sampledRows;
    return repairer.finish(context.count, context.patches);
  },
};
