import type { Fabric } from '../fabric/fabric.ts';
import type { Specification } from '../network/circuit.ts';
import type { DelayModel, Netlist, Size } from '../network/netlist.ts';
import type { LogicPatch } from '../network/patch.ts';
import type { Vectors } from '../network/simulate.ts';
import type { CareSet } from '../search/rows.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';

export type Settings = Record<string, number | string>;

/** What a script may set with `name=value`. Unless it has choices or a pattern, it is a whole number, or `inf` for no limit. */
export interface Parameter {
  help: string;
  /** Where there is none, the help says what applies. */
  default?: number | string;
  choices?: readonly string[];
  /** What a text has to look like. */
  pattern?: RegExp;
  isRequired?: boolean;
  least?: number;
  most?: number;
  isFraction?: boolean;
  /** Whether it ends the pass by itself, so that the work needs no limit once it is set. */
  endsPass?: boolean;
}

export const FIRM_PRESSURE = 8;
/** A parameter of the passes that search locally. */
export const PRESSURE = {
  default: 0,
  help: `how firmly moves avoid reading LUTs with few readers; ${FIRM_PRESSURE} suits a netlist that still shrinks quickly`,
} satisfies Parameter;

export interface PassContext {
  fabric: Fabric;
  lutSize: number;
  /** The depth to keep within, or to get down to. */
  maxDepth: number;
  delays: DelayModel | undefined;
  budget: Budget;
  random: Random;
  specification: () => Specification;
  careSet: () => Promise<CareSet>;
  /** Rows on which the searches that led to this netlist went wrong. A pass may put its own in their place. */
  hardRows: { inputs?: Vectors };
  /** A pass lists here the patches that lead from its netlist to its result. What they leave over counts as one more. */
  patches: LogicPatch[];
  /** Adds to one of the pass's statistics. */
  count: (statistic: string, amount: number) => void;
}

/** What decides which passes suit a netlist. */
export interface Situation extends Size {
  /** Whether the rows that matter are few enough to list. */
  isListed: boolean;
  hasDontCares: boolean;
  /** Whether the aim is fewer levels than the netlist has. */
  isTooDeep: boolean;
}

/** A way in which the scheduler may use a pass. */
export interface Use {
  /** Its share of the slices before anything is known of its success; 0 where it does not apply. */
  weight: (situation: Situation) => number;
  settings?: (random: Random, situation: Situation) => Settings;
  /** The least work for each cell that it can do anything with. */
  workPerCell?: number;
  /** Whether its point is to see the whole netlist, so that the netlist is not cut into parts for it. */
  isGlobal?: boolean;
  /** Where a netlist is cut and depth is free: the most cells of a part. Each part keeps its result only if that is no larger. */
  partCells?: number;
  /** A `rebuild` leaves redundant logic behind, so a `cleanup` is run after it. */
  role?: 'rebuild' | 'cleanup';
}

/** A function from a right netlist to another. It loads its code when it first runs, so that the table of passes is light. */
export interface Pass<Name extends string = string> {
  name: string;
  summary: string;
  /** Its name among a run's stages. */
  stage: string;
  /** The kinds of cell that it works on. */
  cells: readonly Fabric['cell'][];
  parameters: Record<Name, Parameter & { default: number }>;
  uses: readonly Use[];
  run(netlist: Netlist, context: PassContext, settings: Record<Name, number>): Promise<Netlist>;
}

/** A search takes all the levels that it is given and slows down with them, so it gets more only by steps. */
export function usableDepth(depth: number, maxDepth: number): number {
  return Math.max(depth, Math.min(maxDepth, Math.ceil(1.5 * depth) + 2));
}

/** A depth bound as the mappers take it. */
export function depthAim(maxDepth: number): { goal: 'area' | 'depth'; maxDepth: number | undefined } {
  return maxDepth < Infinity ? { goal: 'depth', maxDepth } : { goal: 'area', maxDepth: undefined };
}
