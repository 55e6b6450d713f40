import { type Aig, FALSE, type Literal } from '../network/aig.ts';
import type { Bdd, Edge } from './bdd.ts';

const WORK_PER_NODE = 10;

/**
 * Rebuilds functions node by node, bottom up, in any form whose handles keep a complement in their low bit and have
 * 0 for false: edges, and the literals of AIGs and LUT builders.
 */
function rebuild(
  bdd: Bdd,
  roots: readonly Edge[],
  choose: (variable: number, whenOne: number, whenZero: number) => number,
): number[] {
  const copies = new Map<Edge, number>();
  const copyOf = (f: Edge): number => (copies.get(f & ~1) ?? FALSE) ^ (f & 1);
  for (const f of bdd.reachable(roots)) {
    copies.set(f, choose(bdd.topVariable(f), copyOf(bdd.high(f)), copyOf(bdd.low(f))));
  }
  bdd.budget.spend(WORK_PER_NODE * copies.size);
  return roots.map(copyOf);
}

/** f with g in the place of a variable. */
export function compose(bdd: Bdd, f: Edge, variable: number, g: Edge): Edge {
  return bdd.ite(g, bdd.cofactor(f, variable, true), bdd.cofactor(f, variable, false));
}

/** Puts a function of `target`, which may be `source` itself, in the place of every variable at once. */
export function transfer(
  source: Bdd,
  roots: readonly Edge[],
  target: Bdd,
  substitute: (variable: number) => Edge = (variable) => target.variable(variable),
): Edge[] {
  return rebuild(source, roots, (variable, whenOne, whenZero) => target.ite(substitute(variable), whenOne, whenZero));
}

/** One multiplexer a node. Variable i is the graph's input i, unless other literals are given. */
export function bddToAig(bdd: Bdd, roots: readonly Edge[], aig: Aig, inputs?: readonly Literal[]): Literal[] {
  return rebuild(bdd, roots, (variable, whenOne, whenZero) =>
    aig.mux(inputs?.[variable] ?? aig.input(variable), whenOne, whenZero),
  );
}
