import type { Method } from '../../network/method.ts';
import { type Netlist, netlistSize } from '../../network/netlist.ts';
import { attempt } from '../../support/errors.ts';
import { LutPacker } from '../lut-packer.ts';
import { better, improvementBudget } from '../estimate.ts';
import { foldOutputs } from '../tables/fold.ts';
import { FoldedTables } from '../tables/tables.ts';
import { neededCount, type TargetFunction } from '../tables/target.ts';
import { Attempt, EFFORTS } from './attempt.ts';

const MOST_STARTS = 40;
const MOST_IDLE_PASSES = 2;
/** With less work left than this, improving the first netlist pays better than starting another. */
const LEAST_PASSES_TO_RESTART = 10;
/** An effort is chosen so that the budget left pays for this many passes: in the first start, and in later ones. */
const PASSES = [4, 12];

/** Ashenhurst-Curtis decomposition into LUTs, with Shannon expansions and disjunctions where no bound set pays. */
export const boundSetMethod: Method = (specification, context) => {
  const { lutSize, goal, maxDepth = Infinity, variant, budget, random } = context;
  const seeksLeastDepth = goal === 'depth' && maxDepth === Infinity;
  const tables = new FoldedTables(budget);
  const targets = foldOutputs(tables, specification, false);
  const begin = (required: number): Attempt => {
    const packer = new LutPacker(specification.aig.inputCount, lutSize, goal, budget);
    return new Attempt({ tables, packer, random }, targets, required);
  };

  // The first pass takes the least effort, so that even a small budget gives a result.
  const before = budget.spent;
  const first = begin(seeksLeastDepth ? leastDepth(tables, targets, lutSize) : maxDepth);
  first.build(0, { isRandom: variant > 0, isShared: false });
  const passWork = budget.spent - before;
  const rest = (tables.budget = improvementBudget(context, passWork));
  const effortFor = (passes: number): number =>
    EFFORTS.findLastIndex(({ cost }, effort) => effort === 0 || cost * passWork * passes <= rest.remaining);
  let best: Netlist = first.netlist();

  for (let start = 0; start < MOST_STARTS && netlistSize(best).depth > 1 && !rest.exhausted; start++) {
    // For depth, two starts try for fewer LUTs, and then two for a level less.
    const required = seeksLeastDepth ? netlistSize(best).depth - ((start % 4) >> 1) : maxDepth;
    let current = first;
    attempt(() => {
      if (rest.remaining > LEAST_PASSES_TO_RESTART * passWork) {
        const fresh = begin(required);
        fresh.build(Math.min(1, effortFor(PASSES[0])), { isRandom: start + variant > 0, isShared: start % 2 === 0 });
        if (start > 0 || better(best, fresh.netlist(), context) !== best) current = fresh;
      }
      current.required = required;
      for (let idle = 0; idle < MOST_IDLE_PASSES; idle++) {
        if (current.improve(effortFor(PASSES[Math.min(start, 1)]))) idle = -1;
      }
    });
    best = better(best, current.netlist(), context);
  }
  return best;
};

/** No netlist is shallower than a full tree over its widest output's inputs. One level needs no search. */
function leastDepth(tables: FoldedTables, targets: readonly TargetFunction[], lutSize: number): number {
  const widest = targets.reduce(
    (most, { table, signals }) => Math.max(most, neededCount(tables, table, signals.length)),
    0,
  );
  let depth = 2;
  while (lutSize ** depth < widest) depth++;
  return depth;
}
