import type { Bdd, Isf } from '../bdd/bdd.ts';
import { buildSpecification } from '../bdd/build.ts';
import { bddToAig } from '../bdd/compose.ts';
import { staticOrder } from '../bdd/order.ts';
import { Aig } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { Method, MethodContext } from '../network/method.ts';
import { minimizeShared, type SharedCover } from './shared-cover.ts';

/** Up to this many inputs, any order can be built from, so later variants start from a random one. */
const FEW_INPUTS = 20;
const SEARCH_SHARE = 0.8;
const FIRST_SIFT = 4000;
/** Long before a BDD is this large, its multiplexers are far worse than the circuit's own structure. */
const MOST_NODES = 400_000;

/** The specification's BDD and its minimised shared cover, for `share` of the budget. Each variant finds another. */
export function minimizedStart(
  specification: Specification,
  { variant, budget, random }: MethodContext,
  share: number,
): { bdd: Bdd; outputs: Isf[]; cover: SharedCover } {
  const { aig, values, cares } = specification;
  const order = staticOrder(aig, [...values, ...cares]);
  if (variant > 1 && aig.inputCount <= FEW_INPUTS) random.shuffle(order);
  else if (variant % 2 === 1) order.reverse();
  const limits = budget.part(Infinity, Math.min(budget.nodes, MOST_NODES));
  const { bdd, outputs } = buildSpecification(specification, limits, { order, siftAt: FIRST_SIFT });
  const cover = minimizeShared(bdd, outputs, {
    random,
    work: share * budget.remaining,
    patience: (variant === 0 ? 2 : 10) * aig.inputCount,
    leastSupport: variant % 3 === 1,
  });
  return { bdd, outputs, cover };
}

/** One multiplexer for each node of the minimised shared BDD. */
export const bddMethod: Method = (specification, context) => {
  const { cover } = minimizedStart(specification, context, SEARCH_SHARE);
  const aig = new Aig(specification.aig.inputCount, 3 * cover.size);
  return { aig, outputs: bddToAig(cover.bdd, cover.roots, aig) };
};
