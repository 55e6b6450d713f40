import type { Fabric } from '../fabric/fabric.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { restructure } from '../map/restructure.ts';
import { aigToNetlist, netlistToAig } from '../network/convert.ts';
import { type Netlist, netlistSize, type Size } from '../network/netlist.ts';
import { optimizeAig } from '../optimize/optimize.ts';
import type { LutSearch } from '../search/search.ts';
import { boundOf, realize } from './realize.ts';
import type { TaskContext } from './tasks.ts';

/** What decides which moves suit a netlist. */
interface Situation extends Size {
  fabric: Fabric;
  /** Whether the specification's rows are few enough to list. */
  listed: boolean;
  /** Whether the aim is fewer levels than the netlist has. */
  lowering: boolean;
}

interface MoveContext extends TaskContext {
  search: LutSearch;
}

export type MoveName =
  | 'polish'
  | 'walk'
  | 'narrowWindows'
  | 'wideWindows'
  | 'exact'
  | 'flatten'
  | 'restructure'
  | 'redecompose'
  | 'resubstituteMuxes'
  | 'rewriteGates'
  | 'throughLuts';

interface Move {
  /** The least work for each cell that it can do anything with. */
  workPerCell?: number;
  /** Its name among a run's stages. */
  stage: string;
  /** Its share of the work before anything is known of its success; 0 where it does not apply. */
  share: (situation: Situation) => number;
  apply: (netlist: Netlist, context: MoveContext) => Netlist | Promise<Netlist>;
}

/** Above this, a walk on the whole netlist is slower than walks on its windows. */
const MOST_WALKED_LUTS = { listed: 4000, sampled: 1500 };
const TINY_LUTS = 8;
const LOWERING_GROWTH = 1.15;

const isLutFabric = ({ fabric }: Situation): boolean => fabric.cell === 'lut';
const shrinksLuts = (situation: Situation): boolean => isLutFabric(situation) && !situation.lowering;
const fitsWhole = ({ cells, listed }: Pick<Situation, 'cells' | 'listed'>): boolean =>
  cells <= MOST_WALKED_LUTS[listed ? 'listed' : 'sampled'];

/** The ways to get one netlist from another. */
export const MOVES: Record<MoveName, Move> = {
  // It follows a start, and is never planned on its own.
  polish: { stage: 'resubstitution', share: () => 0, apply: polish },
  walk: {
    stage: 'resubstitution',
    share: (situation) => (shrinksLuts(situation) && fitsWhole(situation) ? (situation.listed ? 10 : 3) : 0),
    apply: (netlist, context) => context.search.walk(netlist, context),
  },
  narrowWindows: {
    stage: 'resubstitution in windows',
    share: (situation) => (shrinksLuts(situation) && !(situation.listed && fitsWhole(situation)) ? 1 : 0),
    apply: (netlist, context) =>
      context.search.walkWindows(netlist, { inputs: 9 + context.random.below(5), luts: 60 }, context),
  },
  wideWindows: {
    stage: 'resubstitution in windows',
    share: (situation) =>
      shrinksLuts(situation) && !(situation.listed && fitsWhole(situation)) && situation.cells > 100 ? 1 : 0,
    apply: (netlist, context) =>
      context.search.walkWindows(netlist, { inputs: 24 << context.random.below(3), luts: 150 }, context),
  },
  exact: {
    stage: 'exact resynthesis',
    share: (situation) => (shrinksLuts(situation) ? (situation.cells <= TINY_LUTS ? 5 : 0.1) : 0),
    apply: (netlist, context) => context.search.resynthesise(netlist, context),
  },
  flatten: {
    stage: 'depth reduction',
    share: (situation) =>
      isLutFabric(situation) && situation.lowering && fitsWhole(situation) ? (situation.listed ? 3 : 1) : 0,
    apply: (netlist, context) => context.search.flatten(netlist, context),
  },
  restructure: {
    stage: 'restructuring',
    workPerCell: 6e4,
    share: (situation) => (isLutFabric(situation) ? (situation.listed ? 1 : 2) : 0),
    apply: restructureRepeatedly,
  },
  redecompose: {
    stage: 'decomposition in windows',
    share: (situation) => (isLutFabric(situation) ? (situation.listed ? 1 : 2) : 0),
    apply: async (netlist, context) => {
      const { redecompose } = await import('../decompose/bound-set/windows.ts');
      const { budget } = context;
      return polish(redecompose(netlist, { ...context, budget: budget.part(0.6 * budget.remaining) }), context);
    },
  },
  resubstituteMuxes: {
    stage: 'resubstitution',
    share: ({ fabric, lowering }) => (fabric.cell === 'mux' && !lowering ? 4 : 0),
    apply: async (netlist, context) =>
      (await import('../map/mux/resubstitute.ts')).resubstituteMuxes(context.specification, netlist, context),
  },
  rewriteGates: {
    stage: 'AIG optimisation',
    share: ({ fabric }) => Number(fabric.cell === 'and'),
    apply: (netlist, context) => {
      const { goal, budget, random } = context;
      return aigToNetlist(
        optimizeAig(netlistToAig(netlist), { goal, maxDepth: boundOf(context), effort: 'deep', budget, random }),
      );
    },
  },
  throughLuts: {
    stage: 'resubstitution as LUTs',
    share: (situation) => Number(!isLutFabric(situation)),
    apply: (netlist, context) => {
      const { budget, random, goal } = context;
      const lutSize = 2 + random.below(2);
      const luts = mapToLuts(netlistToAig(netlist), { lutSize, goal, budget, random });
      const maxDepth = goal === 'area' ? Infinity : netlistSize(luts).depth;
      return realize(
        polish(luts, { ...context, lutSize, maxDepth, budget: budget.part(budget.remaining / 2) }),
        context,
      );
    },
  },
};

/** The kind of walk that suits a netlist's size. One that is still too deep is left alone, as a walk uses up its slack. */
function polish(netlist: Netlist, context: MoveContext): Netlist {
  const { search, budget } = context;
  if (budget.exhausted || netlistSize(netlist).depth > context.maxDepth) return netlist;
  if (fitsWhole({ cells: netlist.cells.length, listed: search.rows !== undefined }))
    return search.walk(netlist, context);
  return search.walkWindows(netlist, { inputs: 11, luts: 60 }, context);
}

/** Restructures again and again, and leaves half the budget to polish a result that is shallow enough. */
function restructureRepeatedly(start: Netlist, context: MoveContext): Netlist {
  const { lutSize, goal, budget, random } = context;
  const options = { lutSize, goal, maxDepth: boundOf(context), random };
  const excess = ({ depth }: Size): number => Math.max(0, depth - context.maxDepth);
  let best = restructure(start, { ...options, budget });
  const polishes = (): boolean => excess(netlistSize(best)) === 0;
  for (const round = budget.spent; budget.remaining > round + (polishes() ? budget.spent : 0);) {
    const next = restructure(best, { ...options, budget });
    const [before, after] = [netlistSize(best), netlistSize(next)];
    // It often takes several rounds, each with more LUTs, before a level goes.
    const growth = after.cells - before.cells * (excess(before) > 0 ? LOWERING_GROWTH : 1);
    if ((excess(after) - excess(before) || growth) <= 0) best = next;
    if (!budget.spend(round / 100 + 1)) break;
  }
  return polish(best, context);
}
