import { Bdd, type Isf, ONE, ZERO } from '../bdd/bdd.ts';
import { bddToAig } from '../bdd/compose.ts';
import { bddSize } from '../bdd/measure.ts';
import { matchSiblings, type SiblingRule } from '../minimize/siblings.ts';
import { range } from '../support/arrays.ts';
import { attempt } from '../support/errors.ts';
import { bitAt } from './examples.ts';
import { entropy } from './information.ts';
import type { Route, RouteContext } from './route.ts';
import { listRows } from './rows.ts';
import type { Task } from './sample.ts';
import { growTree, splitsOf } from './trees/tree.ts';

/** Examples thin out by half at each level, so more variables than this learn nothing more. */
const MOST_VARIABLES = 30;
/** A one-sided match asks for more evidence, and a two-sided one merges more. */
const RULES: readonly SiblingRule[] = [
  { criterion: 'osm', complement: true, noNewVariables: true },
  { criterion: 'tsm', complement: true, noNewVariables: true },
  { criterion: 'tsm', complement: false, noNewVariables: true },
];
const PATIENCE = 60;
const NODE_WORK = 8;

/** The columns, by how much a decision tree learns from each. */
function byImportance({ columns, cover }: Task, { budget }: RouteContext): number[] {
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
function specify(bdd: Bdd, { columns, cover }: Task, order: readonly number[]): Isf {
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
export const bddRoute: Route<Task> = async (task, context) => {
  const { aig, budget, random, pause, propose } = context;
  const important = byImportance(task, context);
  let best = { order: important, rule: RULES[0], cost: Infinity };
  let tries = 0;
  const tryOrder = (order: number[], rules: readonly SiblingRule[]): void => {
    const bdd = new Bdd(order.length, budget);
    const examples = specify(bdd, task, order);
    for (const rule of rules) {
      const cover = matchSiblings(bdd, examples, rule);
      const cost = bddSize(bdd, [cover]);
      if (cost >= best.cost) continue;
      best = { order, rule, cost };
      tries = 0;
      const inputs = order.map((column) => task.literals[column]);
      propose(bddToAig(bdd, [cover], aig, inputs)[0], `${cost} nodes`);
    }
  };
  for (const order of startingOrders(important)) {
    await pause();
    attempt(() => tryOrder(order, RULES));
  }
  for (; tries < PATIENCE && !budget.exhausted && best.order.length > 1; tries++) {
    await pause();
    const order = [...best.order];
    const [moved] = order.splice(random.below(order.length), 1);
    order.splice(random.below(order.length + 1), 0, moved);
    attempt(() => tryOrder(order, [best.rule]));
  }
};
