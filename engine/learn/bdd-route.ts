import { Bdd, type Edge, type Isf, ONE, ZERO } from '../bdd/bdd.ts';
import { bddToAig } from '../bdd/compose.ts';
import { bddSize } from '../bdd/measure.ts';
import { matchLevels } from '../minimize/levels.ts';
import { setsOf } from '../minimize/sets.ts';
import { type Criterion, matchSiblings } from '../minimize/siblings.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { bitAt } from './examples.ts';
import { entropy } from './information.ts';
import type { Route, RouteContext } from './route.ts';
import { listRows } from './rows.ts';
import type { LearningTask } from './sample.ts';
import { growTree, splitsOf } from './trees/tree.ts';

/** Examples thin out by half at each level, so more variables than this learn nothing more. */
const MOST_VARIABLES = 30;

type Minimizer = (bdd: Bdd, examples: Isf) => Edge;

function bySiblings(criterion: Criterion, complement: boolean): Minimizer {
  return (bdd, examples) => matchSiblings(bdd, examples, { criterion, complement, noNewVariables: true });
}

/** A two-sided match merges more, and a one-sided one asks for more evidence. */
const SIBLING_MATCHERS = [bySiblings('tsm', true), bySiblings('osm', true), bySiblings('tsm', false)];

/** Clique covers of whole levels are too slow for the search, so only the best order gets them. */
const byLevels: Minimizer = (bdd, examples) =>
  matchLevels(bdd, [setsOf(bdd, examples)], { siblings: 'tsm', level: 'tsm', complement: true })[0].on;

const SEARCH_SHARE = 0.7;
const PATIENCE = 60;
const NODE_WORK = 8;

/** The columns, by how much a decision tree learns from each. */
function byImportance({ columns, cover }: LearningTask, { budget }: RouteContext): number[] {
  const importance = new Float64Array(columns.length);
  for (const { on, off, split } of splitsOf(growTree(columns, cover, budget))) {
    const { column, low, high } = split;
    importance[column] += entropy(on, off) - entropy(low.on, low.off) - entropy(high.on, high.off);
  }
  return range(columns.length).sort((a, b) => importance[b] - importance[a]);
}

/** By importance, as listed, and as two or three interleaved words from either end. */
function startingOrders(important: readonly number[]): number[][] {
  const kept = new Set(important.slice(0, MOST_VARIABLES));
  const listed = [1, 2, 3].flatMap((words) => {
    const width = Math.ceil(important.length / words);
    const order = [...kept].sort((a, b) => (a % width) - (b % width) || a - b);
    return [order.toReversed(), order];
  });
  return [[...kept], ...listed];
}

/** The examples as `[f, c]`. Where rows look the same in these variables, the majority decides. */
function specify(bdd: Bdd, { columns, cover }: LearningTask, order: readonly number[]): Isf {
  const keysOf = (rows: Int32Array, label: number): Int32Array =>
    rows.map((row) => 2 * order.reduce((key, column) => 2 * key + bitAt(columns[column], row), 0) + label);
  const keys = Int32Array.from([...keysOf(listRows(cover.on), 1), ...keysOf(listRows(cover.off), 0)]).sort();
  bdd.budget.charge(NODE_WORK * keys.length * order.length);
  const build = (level: number, from: number, to: number): Isf => {
    let middle = from;
    while (middle < to && ((keys[middle] >> (order.length - level)) & 1) === 0) middle++;
    if (from === to || level === order.length) {
      return { value: to - middle > middle - from ? ONE : ZERO, care: to - middle === middle - from ? ZERO : ONE };
    }
    const [low, high] = [build(level + 1, from, middle), build(level + 1, middle, to)];
    return { value: bdd.node(level, low.value, high.value), care: bdd.node(level, low.care, high.care) };
  };
  return build(0, 0, keys.length);
}

/** BDD minimisation under don't cares as a learner, with a search for the order that gives the smallest cover. */
export const bddRoute: Route<LearningTask> = async (task, context) => {
  const { aig, budget, random, pause, propose } = context;
  const important = byImportance(task, context);
  const search = budget.part(SEARCH_SHARE * budget.remaining);
  let best: { order: number[]; minimizer: Minimizer; size: number } | undefined;
  let idle = 0;
  const tryOrder = (order: number[], minimizers: readonly Minimizer[], allowance: Budget): void => {
    const bdd = new Bdd(order.length, allowance);
    const examples = specify(bdd, task, order);
    for (const minimizer of minimizers) {
      const cover = minimizer(bdd, examples);
      const size = bddSize(bdd, [cover]);
      if (best && size >= best.size) continue;
      [best, idle] = [{ order, minimizer, size }, 0];
      const inputs = order.map((column) => task.literals[column]);
      propose(bddToAig(bdd, [cover], aig, inputs)[0], `${size} nodes`);
    }
  };
  for (const order of startingOrders(important)) {
    await pause();
    attempt(() => tryOrder(order, SIBLING_MATCHERS, search));
  }
  if (!best) return;
  for (; idle < PATIENCE && !search.exhausted && best.order.length > 1; idle++) {
    await pause();
    const { minimizer } = best;
    const order = [...best.order];
    const [moved] = order.splice(random.below(order.length), 1);
    order.splice(random.below(order.length + 1), 0, moved);
    attempt(() => tryOrder(order, [minimizer], search));
  }
  const { order } = best;
  attempt(() => tryOrder(order, [byLevels], budget));
};
