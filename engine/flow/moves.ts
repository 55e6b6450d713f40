import type { Netlist } from '../network/netlist.ts';
import type { TaskContext } from './tasks.ts';

interface Move {
  /** Its name among a run's stages. */
  stage: string;
  apply: (netlist: Netlist, context: TaskContext) => Netlist | Promise<Netlist>;
}

/** The ways to get one netlist from another. */
export const MOVES = {
  walk: { stage: 'resubstitution', apply: (netlist, context) => context.search.walk(netlist, context) },
  narrow: {
    stage: 'resubstitution in windows',
    apply: (netlist, context) => context.search.walkWindows(netlist, { inputs: 11, luts: 60 }, 3e4, context),
  },
  wide: {
    stage: 'resubstitution in windows',
    apply: (netlist, context) => context.search.walkWindows(netlist, { inputs: 48, luts: 80 }, 1e5, context),
  },
} satisfies Record<string, Move>;

export type MoveName = keyof typeof MOVES;
