export interface BddEdge {
  /** A position in `BddGraph.nodes`, or a terminal. A diagram with complement edges has only `one`. */
  to: number | 'one' | 'zero' | 'dont-care';
  complement: boolean;
}

export interface BddGraph {
  /** The count of nodes, which is there even if they are too many to draw. */
  size: number;
  /** Absent where the diagram is too large to draw. `level` is a position in `BddView.order`. */
  drawing?: { root: BddEdge; nodes: { level: number; then: BddEdge; else: BddEdge }[] };
}

export interface BddView {
  /** The inputs' names, from the top level down. */
  order: string[];
  heuristic: string;
  /** The function as the file lists it. */
  before: BddGraph;
  /** The same with three terminals, of which one is for its don't cares, and no complement edges. */
  specification: BddGraph;
  after: BddGraph;
  lowerBound: number;
}

export interface HeuristicsView {
  heuristics: string[];
  /** `sizes` has one for each heuristic. An output is left out where its BDD is too large. */
  outputs: { output: number; name: string; original: number; lowerBound: number; sizes: number[] }[];
  /** The names of those left out. */
  skipped: string[];
}

export interface DsdEdge {
  /** A position in `DsdView.nodes`. */
  to: number;
  complement: boolean;
}

export interface DsdNode {
  /** The constant is 1. */
  kind: 'constant' | 'input' | 'and' | 'or' | 'xor' | 'prime';
  /** An input's name. */
  name?: string;
  children: DsdEdge[];
  /** How many inputs it depends on. */
  support: number;
  /** A small prime block's function of its children, in hexadecimal as `NetlistView.tables` has it. */
  table?: string;
}

/** The trees of all outputs, with the blocks that they share listed once, children first. */
export interface DsdView {
  nodes: DsdNode[];
  outputs: { name: string; root: DsdEdge; decomposable: boolean }[];
  maxFanin: number;
}

/** The inputs for which an output is free. */
export interface DontCares {
  /** It is free where any of these products is 1. Each lists inputs by name, with `~` before a complement. */
  products: string[][];
  /** False where there are more products than these. */
  complete: boolean;
}
