import type { Literal } from '../network/aig.ts';
import { xorAll } from '../network/adders.ts';
import { parityColumn, shortParity } from './counting/parity.ts';
import type { Route } from './route.ts';
import { type LabelledRows, xorCover } from './rows.ts';
import { pairRoute } from './trees/tree-routes.ts';
import { growTree, pruneTree } from './trees/tree.ts';
import { chainRoute } from './words/chain.ts';

/** Standard deviations by which a parity has to beat chance: the best of millions gets about five. */
const SIGNIFICANT = 5.5;
/** The share of a tree's cost that may be left once the parity is taken out. */
const WORTHWHILE = 0.9;

/**
 * Top XOR decomposition where no two examples are near each other: f = p ⊕ g for a short parity p, which hides g from
 * every learner that looks at one input at a time. A sum bit is such a function.
 */
export const xorRoute: Route = async (sample, context) => {
  const { aig, budget } = context;
  const { inputs, lead } = await shortParity(sample, { ...context, budget: budget.part(budget.remaining / 2) });
  if (Math.abs(lead) < (SIGNIFICANT * Math.sqrt(sample.count)) / 2) return;
  const treeCost = (cover: LabelledRows): number => pruneTree(growTree(sample.columns, cover, budget), 1).cost;
  let best: { part: number[]; cover: LabelledRows } | undefined;
  let least = WORTHWHILE * treeCost(sample.cover);
  for (const part of [inputs, ...inputs.map((_, at) => inputs.toSpliced(at, 1))]) {
    await context.pause();
    const cover = xorCover(sample.cover, parityColumn(sample, part));
    const cost = treeCost(cover);
    if (cost < least) [best, least] = [{ part, cover }, cost];
  }
  if (!best) return;
  const { columns, literals } = sample;
  const parity = xorAll(
    aig,
    best.part.map((input) => literals[input]),
  );
  for (const [name, route] of [
    ['chain', chainRoute],
    ['pairs', pairRoute],
  ] as const) {
    const propose = (rest: Literal, detail: string): number =>
      context.propose(aig.xor(parity, rest), `${name}, ${detail}`);
    await route({ columns, literals, cover: best.cover }, { ...context, propose });
  }
};
