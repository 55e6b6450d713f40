import type { Route } from '../route.ts';
import type { LearningTask } from '../sample.ts';
import { Features } from './features.ts';
import { fringePairings, lookaheadPairings } from './pairings.ts';
import { buildTree, growTree, pruneTree, splitsOf } from './tree.ts';

/** How many missed examples a gate is worth. */
const PRICES = [0, 0.75, 1.5, 3, 6, 12, 24, 48, 96];

export const treeRoute: Route<LearningTask> = async (sample, { aig, budget, helpers, propose }) => {
  const { columns, literals } = new Features(aig, sample, helpers);
  const tree = growTree(columns, sample.cover, budget);
  for (const price of PRICES) {
    propose(buildTree(aig, pruneTree(tree, price).tree, literals), price === 0 ? 'unpruned' : `pruned at ${price}`);
  }
};

/** Splits that save less than this are chance, and make no features. */
const FRINGE_PRICE = 0.75;
const PAIR_PRICES = [0, 1.5, 4];
const MOST_ROUNDS = 60;
const NEW_FEATURES = 100;
const PATIENCE = 12;

/** Trees grown again and again, each on gates made of the pairs of nodes that the last one found useful. */
export const pairRoute: Route<LearningTask> = async (sample, context) => {
  const { aig, budget, helpers, pause, propose } = context;
  const features = new Features(aig, sample, helpers);
  let fewest = Infinity;
  for (let round = 0, stale = 0; round <= MOST_ROUNDS && stale < PATIENCE; round++, stale++) {
    await pause();
    const { columns, literals } = features;
    const tree = growTree(columns, sample.cover, budget);
    if (budget.exhausted) return;
    for (const price of round === 0 ? [] : PAIR_PRICES) {
      const literal = buildTree(aig, pruneTree(tree, price).tree, literals);
      const cost =
        context.addedGates(literal) + 2 * propose(literal, `round ${round}${price ? `, pruned at ${price}` : ''}`);
      if (cost < fewest) [fewest, stale] = [cost, 0];
    }
    const pruned = pruneTree(tree, FRINGE_PRICE).tree;
    const pairings = [...lookaheadPairings(tree, sample.cover, columns, context), ...fringePairings(pruned)];
    features.renew(pairings.slice(0, NEW_FEATURES), new Set([...splitsOf(pruned)].map(({ split }) => split.column)));
  }
};
