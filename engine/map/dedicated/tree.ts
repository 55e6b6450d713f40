import type { Signal } from '../../network/netlist.ts';
import type { ConeFunction } from './cone.ts';

/** A full tree of dedicated multiplexers with LUTs at its ends. One of height 0 is a LUT alone. */
export type MuxTree = ConeFunction | Branch;

export interface Branch {
  select: Signal;
  zero: MuxTree;
  one: MuxTree;
}

/** One way to build a signal. */
export interface MuxTreeMatch {
  tree: MuxTree;
  luts: number;
  leaves: Signal[];
  /** For each leaf, the levels from it to the output: 0 where it only selects, else 1. */
  delays: number[];
}

export function matchOf(tree: MuxTree): MuxTreeMatch {
  const delays = new Map<Signal, number>();
  const countLuts = (part: MuxTree): number => {
    if ('leaves' in part) {
      for (const leaf of part.leaves) delays.set(leaf, 1);
      return 1;
    }
    if (!delays.has(part.select)) delays.set(part.select, 0);
    return countLuts(part.zero) + countLuts(part.one);
  };
  const luts = countLuts(tree);
  return { tree, luts, leaves: [...delays.keys()], delays: [...delays.values()] };
}

/** The level of a match's output. Even a tree of constants has a level of LUTs. */
export function arrivalOf({ luts, leaves, delays }: MuxTreeMatch, levels: Int32Array): number {
  let level = Math.min(luts, 1);
  for (let at = 0; at < leaves.length; at++) level = Math.max(level, levels[leaves[at]] + delays[at]);
  return level;
}
