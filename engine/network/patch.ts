import type { Literal } from './aig.ts';
import type { Netlist, Signal } from './netlist.ts';
import type { Gates } from './simulate.ts';

/**
 * For each node of a graph or signal of a netlist: 0, or twice a name, plus one for the complement of what was named.
 * All that share a name are claimed to be equal.
 */
export type Names = Int32Array;

/** Which signals of two netlists are claimed to be equal. */
export interface Correspondence {
  /** Of the earlier netlist's signals. Without them, signal s has the name s + 1. */
  before?: Names;
  /** The graphs that lie between the two netlists. Each is a local rewriting of those before it. */
  graphs: { gates: Gates; names: Names }[];
  /** Of the later netlist's signals. */
  after: Names;
}

/** Some cells of a netlist, and how they were turned into others that give the same values at the boundary. */
export interface WindowPatch {
  /** The signals that the cells read, the cells in topological order, and those of them that are read from outside. */
  inputs: readonly Signal[];
  cells: readonly Signal[];
  outputs: readonly Signal[];
  /** Where each output matters, as a function of the inputs. Without them, all matter everywhere. */
  cares?: Netlist;
  /** Encoded. They lead from the cells, as a netlist of their own, to their replacement. */
  patches: Uint8Array;
}

/** One change of a netlist, with what makes it easy to check. The checker takes none of it on trust. */
export interface LogicPatch {
  /** The netlist afterwards. */
  netlist: Netlist;
  /** The windows that were replaced, in turn. The cells of each replacement are numbered on after all earlier signals. */
  windows?: WindowPatch[];
  names?: Correspondence;
}

/**
 * The names of a netlist's signals, where it was built from an earlier one. Both lists hold the builder's literals: for
 * each earlier signal, or -1 where it has changed, and for each new signal.
 */
export function inheritedNames(before: readonly Literal[], after: readonly Literal[]): Names {
  const names = new Map<number, number>();
  before.forEach((literal, signal) => literal >= 0 && names.set(literal >> 1, 2 * (signal + 1) + (literal & 1)));
  return Int32Array.from(after, (literal) => (names.get(literal >> 1) ?? literal & 1) ^ (literal & 1));
}
