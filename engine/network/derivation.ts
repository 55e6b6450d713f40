import type { Netlist } from './netlist.ts';
import type { Gates } from './simulate.ts';

/**
 * For each node of a graph or signal of a netlist: 0, or twice a name, plus one for the complement of what was named.
 * All that share a name are claimed to be equal.
 */
export type Names = Int32Array;

/** How one netlist was turned into another, in steps that are each easy to check. A prover takes none of it on trust. */
export interface Hints {
  /** Of the first netlist's signals. */
  before: Names;
  /** Each is a local rewriting of those before it. */
  graphs: { gates: Gates; names: Names }[];
  /** Of the second netlist's signals. */
  after: Names;
}

/** A netlist on the way to a result. A proof can go from one to the next, where it could not go the whole way at once. */
export interface Derived {
  netlist: Netlist;
  hints?: Hints;
}
