import { type Aig, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import type { Budget } from '../../support/budget.ts';
import { type ColumnCounts, columnInformation, countColumns, mostInformative } from '../information.ts';
import { cofactorCover, countingWork, type LabelledRows } from '../rows.ts';

/** A decision tree, with the weight of the on-rows and off-rows that reach each node. */
export interface DecisionTree {
  on: number;
  off: number;
  split?: { column: number; low: DecisionTree; high: DecisionTree };
}

interface Growth {
  maxDepth?: number;
  /** A split has to give so many bits. */
  leastBits?: number;
}

/** Well within the stack. */
const DEEPEST = 1000;
const NODE_WORK = 150;
const COLUMN_WORK = 2;

/** Splits on the most informative column until the leaves are pure or the budget is spent. */
export function growTree(
  columns: readonly Int32Array[],
  all: LabelledRows,
  budget: Budget,
  growth: Growth = {},
): DecisionTree {
  const { maxDepth = DEEPEST, leastBits = 0 } = growth;
  const grow = (cover: LabelledRows, counts: ColumnCounts, depth: number): DecisionTree => {
    const leaf = { on: cover.on.count, off: cover.off.count };
    if (leaf.on === 0 || leaf.off === 0 || depth >= maxDepth) return leaf;
    const bits = columnInformation(cover, counts);
    const column = mostInformative(bits);
    if (column < 0 || bits[column] < leastBits) return leaf;
    const sides = [cofactorCover(cover, columns[column], 0), cofactorCover(cover, columns[column], 1)];
    // Only the smaller side is counted. The other has what is left.
    const smaller = Number(countingWork(sides[1]) < countingWork(sides[0]));
    if (!budget.spend(NODE_WORK + columns.length * (COLUMN_WORK + countingWork(sides[smaller])))) return leaf;
    const counted = countColumns(sides[smaller], columns);
    for (let index = 0; index < columns.length; index++) {
      counts.on[index] -= counted.on[index];
      counts.off[index] -= counted.off[index];
    }
    const [low, high] = sides.map((side, value) => grow(side, value === smaller ? counted : counts, depth + 1));
    return { ...leaf, split: { column, low, high } };
  };
  budget.spend(columns.length * countingWork(all));
  return grow(all, countColumns(all, columns), 0);
}

export function leafLabel({ on, off }: DecisionTree): number {
  return Number(on > off);
}

/** A multiplexer takes three gates, one if a side is constant, and none if both are. */
export function splitGates(low: DecisionTree, high: DecisionTree): number {
  if (low.split && high.split) return 3;
  return low.split || high.split ? 1 : 0;
}

/** The subtree with the least missed weight plus `price` for each gate (Breiman's cost-complexity pruning). */
export function pruneTree(tree: DecisionTree, price: number): { tree: DecisionTree; cost: number } {
  const { on, off, split } = tree;
  const leaf = { tree: { on, off }, cost: Math.min(on, off) };
  if (!split) return leaf;
  const [low, high] = [pruneTree(split.low, price), pruneTree(split.high, price)];
  const cost = low.cost + high.cost + price * Math.max(1, splitGates(low.tree, high.tree));
  return cost < leaf.cost ? { tree: { on, off, split: { ...split, low: low.tree, high: high.tree } }, cost } : leaf;
}

export function buildTree(aig: Aig, tree: DecisionTree, literals: readonly Literal[]): Literal {
  if (!tree.split) return leafLabel(tree) ? TRUE : FALSE;
  const { column, low, high } = tree.split;
  return aig.mux(literals[column], buildTree(aig, high, literals), buildTree(aig, low, literals));
}

/** The nodes that split, parents first. */
export function* splitsOf(tree: DecisionTree): Generator<Required<DecisionTree>> {
  for (const stack = [tree]; stack.length > 0;) {
    const { on, off, split } = stack.pop() as DecisionTree;
    if (!split) continue;
    yield { on, off, split };
    stack.push(split.high, split.low);
  }
}
