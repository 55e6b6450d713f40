import { buildSpecification } from '../bdd/build.ts';
import { bddToAig } from '../bdd/compose.ts';
import { staticOrder } from '../bdd/order.ts';
import { Aig } from '../network/aig.ts';
import type { Method } from '../network/method.ts';
import { minimizeShared } from './shared-cover.ts';

/** Up to this many inputs, any order can be built from, so later variants start from a random one. */
const FEW_INPUTS = 20;
const FIRST_SIFT = 4000;
/** A multiplexer a node is far worse than the circuit's own structure long before this. */
const MOST_NODES = 400_000;

/** One multiplexer for each node of the minimised shared BDD. */
export const bddMethod: Method = (specification, { variant, budget, random }) => {
  const { aig: source, values, cares } = specification;
  const order = staticOrder(source, [...values, ...cares]);
  if (variant > 1 && source.inputCount <= FEW_INPUTS) random.shuffle(order);
  else if (variant % 2 === 1) order.reverse();
  const limits = budget.part(Infinity, Math.min(budget.nodes, MOST_NODES));
  const { bdd, outputs } = buildSpecification(specification, limits, { order, siftAt: FIRST_SIFT });
  const cover = minimizeShared(bdd, outputs, {
    random,
    work: 0.8 * budget.remaining,
    patience: (variant === 0 ? 2 : 10) * source.inputCount,
    leastSupport: variant % 3 === 1,
  });
  const aig = new Aig(source.inputCount, 3 * cover.size);
  return { aig, outputs: bddToAig(cover.bdd, cover.roots, aig) };
};
