import { edgesOf } from '../../bdd/bdd.ts';
import { transfer } from '../../bdd/compose.ts';
import { bddSize } from '../../bdd/measure.ts';
import { reorder } from '../../bdd/sift.ts';
import { minimizedStart } from '../../minimize/method.ts';
import type { Method } from '../../network/method.ts';
import { range } from '../../support/arrays.ts';
import { BuiltLogic } from './built.ts';
import { CostModel } from './cost.ts';
import { Idd } from './idd.ts';
import { CutSearch } from './search.ts';

/** The part of the budget that goes to choosing the order. */
const ORDER_SHARE = 0.12;
/**
 * As multiples of an output's share of the work: when its search narrows, when it ends, and when the output is taken
 * from the BDD instead.
 */
const SHARES = { thorough: 0.7, search: 1.2, most: 2 };

/** AND, OR, XOR and multiplexer gates from cuts of each output's IDD, with don't cares kept open down to the leaves. */
export const iddMethod: Method = (specification, context) => {
  const { variant, budget, random } = context;
  const { bdd, outputs, cover } = minimizedStart(specification, context, ORDER_SHARE);
  const idd = new Idd(cover.bdd.order, budget);
  const covers = transfer(cover.bdd, cover.roots, idd).map((f) => idd.hold(f));
  reorder(bdd, edgesOf(outputs), cover.bdd.order);
  const built = new BuiltLogic(idd, specification.aig.inputCount);
  const search = new CutSearch(idd, built, new CostModel(idd, context, covers, (f) => built.has(f)), context);

  // Small outputs come first, since large ones can reuse them.
  const sizes = covers.map((f) => bddSize(idd, [f]));
  const turns = range(outputs.length).sort((a, b) => sizes[a] - sizes[b]);
  if (variant % 4 === 3) random.shuffle(turns);
  let sizeLeft = sizes.reduce((sum, size) => sum + size, 0);
  const literals = outputs.map(() => 0);
  for (const output of turns) {
    const share = (budget.remaining * sizes[output]) / sizeLeft;
    sizeLeft -= sizes[output];
    idd.tidy();
    const made = idd.attemptWithin(Math.min(SHARES.most * share, budget.remaining), () => {
      search.thoroughUntil = SHARES.thorough * share;
      search.searchUntil = SHARES.search * share;
      const [value, care] = transfer(bdd, edgesOf([outputs[output]]), idd);
      return search.realize(idd.within(value, care));
    });
    literals[output] = built.literalOf(made ?? covers[output]);
  }
  return { aig: built.aig, outputs: literals };
};
