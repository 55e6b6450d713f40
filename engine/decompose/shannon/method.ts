import type { Literal } from '../../network/aig.ts';
import { hasDontCares } from '../../network/circuit.ts';
import type { Method } from '../../network/method.ts';
import type { Netlist } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import { attempt } from '../../support/errors.ts';
import { LutPacker } from '../lut-packer.ts';
import { better, cheapest, estimateLuts, improvementBudget } from '../estimate.ts';
import { FoldedTables } from '../tables/tables.ts';
import { foldOutputs } from '../tables/fold.ts';
import { minimizeSupport, neededCount, type TargetFunction } from '../tables/target.ts';
import { expand, type SelectRule } from './expand.ts';

interface Expansion {
  netlist: Netlist;
  /** Every input, in the order of their use as selects. */
  order: Literal[];
  targets: readonly TargetFunction[];
}

/** The greedy rule looks at so many of the top variables. */
const GREEDY_REACH = 16;
/** The search over orders ends after this many tries for each input that gain nothing. */
const PATIENCE_PER_INPUT = 8;
const SUPPORT_STEPS = 40;
const NOISE = 0.2;

/** Shannon expansion into leaves of one LUT and packed multiplexers, under a searched order of selects. */
export const shannonMethod: Method = (specification, context) => {
  const { lutSize, goal, variant, budget, random } = context;
  const tables = new FoldedTables(budget);
  const whole = foldOutputs(tables, specification, true);
  const inputs = whole[0]?.signals.toReversed() ?? [];
  const isMatching = hasDontCares(specification);
  const versions = isMatching ? [whole, whole.map((target) => onLeastSupport(tables, target))] : [whole];
  const { count } = tables;

  const expanded = (targets: readonly TargetFunction[], rule: SelectRule): Expansion => {
    const packer = new LutPacker(specification.aig.inputCount, lutSize, goal, budget);
    const selects: Literal[] = [];
    const recorded: SelectRule = (functions, signals) => {
      const position = rule(functions, signals);
      selects.push(signals[position]);
      return position;
    };
    tables.release(count);
    const literals = expand(tables, packer, targets, recorded, isMatching);
    for (const literal of literals) packer.hold(literal);
    return { netlist: packer.finish(literals), order: [...new Set([...selects, ...inputs])], targets };
  };
  const inOrder =
    (order: readonly Literal[]): SelectRule =>
    (_, signals) =>
      signals.indexOf(order[order.length - signals.length]);
  const greedy: SelectRule = (functions, { length: width }) => {
    const costOf = (position: number): number => {
      const cofactors = new Set(
        functions.flatMap((table) => [0, 1].map((value) => tables.cofactor(table, width, position, value))),
      );
      let luts = 0;
      for (const cofactor of cofactors)
        luts += estimateLuts(lutSize, neededCount(tables, cofactor, width - 1), Infinity);
      return luts * (1 + (variant > 0 ? NOISE * random.fraction() : 0));
    };
    return cheapest(range(width).slice(-GREEDY_REACH), 1, costOf)[0];
  };

  // Odd variants start from the greedy order alone, so that they end somewhere else.
  let best =
    (variant % 2 ? attempt(() => expanded(random.pick(versions), greedy)) : undefined) ??
    expanded(whole, inOrder(inputs));
  tables.budget = improvementBudget(context, budget.spent);
  attempt(() => {
    const challenge = (other: Expansion): boolean => {
      const isGain = better(best.netlist, other.netlist, context) !== best.netlist;
      if (better(other.netlist, best.netlist, context) === other.netlist) best = other;
      return isGain;
    };
    if (variant === 0) for (const targets of versions.toReversed()) challenge(expanded(targets, greedy));
    for (let idle = 0; inputs.length > lutSize && idle < PATIENCE_PER_INPUT * inputs.length; idle++) {
      const from = random.below(inputs.length);
      const to = random.below(from < inputs.length - lutSize ? inputs.length : inputs.length - lutSize);
      const order = best.order.toSpliced(from, 1).toSpliced(to, 0, best.order[from]);
      if (challenge(expanded(from === to ? random.pick(versions) : best.targets, inOrder(order)))) idle = 0;
    }
  });
  return best.netlist;
};

/** The target over the same signals, but ignoring those that it can do without. */
function onLeastSupport(tables: FoldedTables, target: TargetFunction): TargetFunction {
  const least = minimizeSupport(tables, target, SUPPORT_STEPS);
  let { table } = least;
  let width = least.signals.length;
  target.signals.forEach((signal, position) => {
    if (!least.signals.includes(signal)) table = tables.insert(table, table, width++, position);
  });
  return { table, signals: target.signals };
}
