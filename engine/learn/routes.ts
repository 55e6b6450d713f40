import { WORK_PER_SECOND } from '../support/budget.ts';
import { bddRoute } from './bdd-route.ts';
import { condenseRoute } from './condense-route.ts';
import { parityRoute } from './counting/parity.ts';
import { symmetricRoute } from './counting/symmetric.ts';
import { thresholdRoute } from './counting/threshold.ts';
import { decomposeExamples } from './decomposition/decompose.ts';
import type { Route } from './route.ts';
import { pairRoute, treeRoute } from './trees/tree-routes.ts';
import { voteRoute } from './trees/vote.ts';
import { arithmeticRoute } from './words/arithmetic.ts';
import { chainRoute } from './words/chain.ts';
import { xorRoute } from './xor-route.ts';

export interface RouteEntry {
  name: string;
  run: Route;
  /** Its budget for one output of a few thousand examples. */
  work: number;
  /**
   * A `structure` route looks for a formula, and ends the search if one misses no example. An `estimate` route only
   * approximates, so it is skipped once any circuit misses none. A `polish` route starts from the best circuit so far.
   */
  kind: 'structure' | 'search' | 'estimate' | 'polish';
}

const idsdRoute: Route = async (sample, context) => {
  context.propose(await decomposeExamples(sample, 'idsd', context), 'unpruned');
};

/** What `auto` tries, in order. Routes may remember things from one output to the next, so each run gets its own. */
export function portfolioRoutes(): RouteEntry[] {
  const entry = (name: string, kind: RouteEntry['kind'], seconds: number, run: Route): RouteEntry => ({
    name,
    kind,
    work: seconds * WORK_PER_SECOND,
    run,
  });
  return [
    entry('tree', 'search', 2, treeRoute),
    entry('parity', 'structure', 0.1, parityRoute),
    entry('arithmetic', 'structure', 1.2, arithmeticRoute()),
    entry('symmetric', 'structure', 0.3, symmetricRoute),
    entry('chain', 'search', 0.2, chainRoute),
    entry('threshold', 'structure', 0.5, thresholdRoute),
    entry('idsd', 'search', 0.5, idsdRoute),
    entry('pairs', 'search', 1.5, pairRoute),
    entry('xor', 'search', 1.5, xorRoute),
    entry('bdd', 'search', 0.35, bddRoute),
    entry('vote', 'estimate', 4, voteRoute),
    entry('condensed', 'polish', 1, condenseRoute),
  ];
}
