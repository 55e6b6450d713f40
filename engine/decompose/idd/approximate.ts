import { type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { type IddCut, type BddDecomposition, replaced } from './cuts.ts';
import { FREE, type Idd } from './idd.ts';

/** Remapping compares every two nodes of a cut. */
const MOST_REMAPPED = 12;

/** Simpler functions that are 1 wherever f is, for cuts that have no exact decomposition (section 7). */
export function overApproximations(idd: Idd, cut: IddCut): Edge[] {
  const live = cut.nodes.filter((node) => idd.takes(node, ONE));
  const above = replaced(idd, cut, (node) => (live.includes(node) ? ONE : node === FREE ? FREE : ZERO));
  const below = live.reduce((union, node) => idd.or(union, node), ZERO);
  if (live.length > MOST_REMAPPED) return [above, below];
  // Ravi's remapping: a node gives way to another that holds its on-set, which makes the diagram denser.
  const hosts = live.filter((node) => idd.takes(node, ZERO));
  const hostOf = (node: Edge): Edge =>
    hosts.reduce((host, other) => (idd.or(host, other) === other && live.includes(node) ? other : host), node);
  return [above, below, replaced(idd, cut, hostOf)];
}

/** f as `g AND h`, for a completely specified over-approximation g: h is free wherever g already gives the 0. */
export function byApproximation(idd: Idd, f: Edge, g: Edge): BddDecomposition {
  return { gate: 'and', first: g, rest: [idd.within(f, g)] };
}

/** f with a new variable that stands for g. It is ⊥ wherever the two differ, which never happens (section 7). */
export function withNodeVariable(idd: Idd, f: Edge, g: Edge): Edge {
  return idd.within(f, idd.xor(idd.variable(idd.nodeVariable), g) ^ 1);
}

/** The simplest gate that makes f from a completely specified g: the cut just below the variable that stands for g. */
export function byDivisor(idd: Idd, f: Edge, g: Edge): BddDecomposition {
  const extended = withNodeVariable(idd, f, g);
  const level = idd.levels[idd.nodeVariable];
  const low = idd.lowAt(extended, level);
  const high = idd.highAt(extended, level);
  if (!idd.takes(low, ONE)) return { gate: 'and', first: g, rest: [high] };
  if (!idd.takes(high, ONE)) return { gate: 'and', first: g ^ 1, rest: [low] };
  if (!idd.takes(high, ZERO)) return { gate: 'or', first: g, rest: [low] };
  if (!idd.takes(low, ZERO)) return { gate: 'or', first: g ^ 1, rest: [high] };
  return { gate: 'mux', first: g, rest: [low, high] };
}

/** f as `g XOR h`, which always exists. */
export function byParity(idd: Idd, f: Edge, g: Edge): BddDecomposition {
  return { gate: 'xor', first: g, rest: [idd.differ(f, g)] };
}

/** What the other parts must be, now that the first is built as g. Two parts may not spend the same don't care. */
export function remainders(idd: Idd, f: Edge, gate: BddDecomposition['gate'], g: Edge): Edge[] {
  if (gate === 'xor') return [idd.differ(f, g)];
  if (gate === 'mux') return [idd.within(f, g ^ 1), idd.within(f, g)];
  return [idd.within(f, gate === 'and' ? g : g ^ 1)];
}
