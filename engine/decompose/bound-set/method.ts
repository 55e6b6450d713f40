import type { Literal } from '../../network/aig.ts';
import type { Method, MethodContext } from '../../network/method.ts';
import { type Netlist, netlistSize } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import { attempt } from '../../support/errors.ts';
import { Draft } from '../draft.ts';
import { better, cheapest } from '../estimate.ts';
import { FoldedTables } from '../tables/tables.ts';
import { foldFunctions, siftedOutputs, type Target } from '../tables/target.ts';
import { priceAt, realize } from './realize.ts';
import { shareBoundSets } from './sharing.ts';
import { estimate, narrowed, type Style, type Workshop } from './workshop.ts';

/** The first pass is the thriftiest, so that there is a result. Later ones search as hard as the budget allows. */
const EFFORTS = [
  { beam: 1, finalists: 2, supportSteps: 20, tries: 1 },
  { beam: 3, finalists: 4, supportSteps: 60, tries: 1 },
  { beam: 4, finalists: 6, supportSteps: 100, tries: 3 },
  { beam: 12, finalists: 8, supportSteps: 300, tries: 4 },
];
/** About what each effort costs, in first passes. */
const EFFORT_COSTS = [1, 3, 25, 100];
const MOST_STARTS = 40;
const MOST_IDLE_PASSES = 2;
const NOISE = 0.25;
const DEPTH_PRESSURE = 6;
/** Bound sets of this many variables are tried on smaller LUTs too. */
const WIDE_BOUND = 6;
/** The table nodes that may pile up before they are released. */
const MOST_GARBAGE = 50_000;

/** Ashenhurst-Curtis decomposition into LUTs, with Shannon expansions and disjunctions where no bound set pays. */
export const boundSetMethod: Method = (specification, context) => {
  const { budget, goal, variant } = context;
  const { bdd, outputs } = siftedOutputs(specification, budget);
  const tables = new FoldedTables(budget);
  const targets = outputs.map((output) => foldFunctions(tables, bdd, [output])[0]);
  const begin = (required: number): Attempt =>
    new Attempt(specification.aig.inputCount, tables, targets, context, required);

  const before = budget.spent;
  const first = begin(goal === 'depth' ? leastDepth(tables, targets, context.lutSize) : Infinity);
  first.build(0, variant > 0 ? NOISE : 0, false);
  const passWork = budget.spent - before;
  let best = first.netlist();
  const effortFor = (passes: number): number =>
    Math.max(
      0,
      EFFORT_COSTS.findLastIndex((cost) => cost * passWork * passes <= budget.remaining),
    );

  for (let start = 0; start < MOST_STARTS && netlistSize(best).depth > 1 && !budget.exhausted; start++) {
    const { depth } = netlistSize(best);
    const required = goal === 'depth' ? depth - ((start % 4) >> 1) : Infinity;
    let current = first;
    attempt(() => {
      if (budget.remaining > 3 * passWork) {
        const fresh = begin(required);
        fresh.build(Math.min(1, effortFor(4)), start + variant > 0 ? NOISE : 0, start % 2 === 0);
        if (start > 0 || better(best, fresh.netlist(), goal) !== best) current = fresh;
      }
      if (goal === 'depth') current.required = required;
      for (let idle = 0; idle < MOST_IDLE_PASSES;) idle = current.improve(effortFor(start > 0 ? 12 : 4)) ? 0 : idle + 1;
    });
    best = better(best, current.netlist(), goal);
  }
  return best;
};

function leastDepth(tables: FoldedTables, targets: readonly Target[], lutSize: number): number {
  const needed = ({ table, signals }: Target): number =>
    signals.filter((_, at) => tables.needs(table, signals.length, at)).length;
  const widest = targets.reduce((most, target) => Math.max(most, needed(target)), 0);
  let depth = 2;
  while (lutSize ** depth < widest) depth++;
  return depth;
}

/** One netlist, built output by output and then improved by building outputs again. */
class Attempt {
  required: number;
  private readonly shop: Workshop;
  private readonly targets: readonly Target[];
  private readonly outputs: Literal[] = [];
  private images: readonly Target[];

  constructor(
    inputCount: number,
    tables: FoldedTables,
    targets: readonly Target[],
    context: MethodContext,
    required: number,
  ) {
    const { lutSize, goal, budget, random } = context;
    const draft = new Draft(inputCount, lutSize, goal === 'depth', budget);
    const style: Style = { ...EFFORTS[0], mostBound: lutSize, noise: 0, pressure: DEPTH_PRESSURE };
    this.shop = { tables, draft, random, style };
    this.targets = this.images = targets;
    this.required = required;
  }

  netlist(): Netlist {
    return this.shop.draft.finish(this.outputs);
  }

  /** The simplest outputs come first, since the others may be able to use them. */
  build(effort: number, noise: number, isShared: boolean): void {
    const { shop, targets } = this;
    const { budget } = shop.tables;
    Object.assign(shop.style, EFFORTS[effort], { noise });
    const shared = isShared
      ? shareBoundSets(shop, targets, this.required, budget.spent + budget.remaining / 3)
      : undefined;
    this.images = shared?.images ?? targets;
    const effortOf = (output: number): number => estimate(shop, narrowed(shop, this.images[output], 0)).luts;
    for (const output of cheapest(range(targets.length), targets.length, effortOf)) {
      this.outputs[output] = this.version(this.images[output], 1);
      shop.draft.hold(this.outputs[output]);
    }
    for (const literal of shared?.held ?? []) shop.draft.release(literal);
  }

  /** Builds each output again on what the others use, and says whether that gained anything. */
  improve(effort: number): boolean {
    const { shop, outputs, required } = this;
    const { draft, random, style } = shop;
    Object.assign(style, EFFORTS[effort], { noise: NOISE });
    let hasGained = false;
    for (const output of random.shuffle(range(outputs.length))) {
      style.mostBound = effort > 0 && random.chance(0.5) ? Math.max(WIDE_BOUND, draft.lutSize) : draft.lutSize;
      draft.release(outputs[output]);
      try {
        const version = this.version(random.pick([this.targets, this.images])[output], EFFORTS[effort].tries);
        const gain = priceAt(shop, outputs[output], required) - priceAt(shop, version, required);
        if (gain >= 0) outputs[output] = version;
        hasGained ||= gain > 0.5;
      } finally {
        draft.hold(outputs[output]);
      }
    }
    return hasGained;
  }

  private version(target: Target, tries: number): Literal {
    const { tables } = this.shop;
    const { count } = tables;
    const version = realize(this.shop, target, this.required, tries);
    if (tables.count > count + MOST_GARBAGE) tables.release(count);
    return version;
  }
}
