import { range } from '../../support/arrays.ts';
import { byInformation, columnInformation, countColumns, information } from '../information.ts';
import { cofactorCover, countBothIn, countingWork, type LabelledRows } from '../rows.ts';
import type { LearnContext } from '../sample.ts';
import type { PairGate } from './features.ts';
import { leafLabel, splitsOf, type DecisionTree } from './tree.ts';

/** The gates that the last two decisions before the leaves spell out, weightiest first: the tree's fringe. */
export function fringePairings(tree: DecisionTree): PairGate[] {
  const found: { pairing: PairGate; weight: number }[] = [];
  for (const { split } of splitsOf(tree)) {
    [split.low, split.high].forEach((child, value, [low, high]) => {
      const below = child.split;
      if (!below) return;
      const add = (values: PairGate['values']): number =>
        found.push({
          pairing: { first: split.column, second: below.column, values },
          weight: Math.min(child.on, child.off),
        });
      const sibling = value ? low : high;
      if (sibling.split?.column === below.column) add('xor');
      [below.low, below.high].forEach((grandchild, last) => {
        // Beside a leaf, the useful gate is the one that sets apart all rows which that leaf's label does not suit.
        const isApart = !sibling.split && leafLabel(grandchild) !== leafLabel(sibling);
        if (isApart || (!grandchild.split && sibling.split)) add([value, last]);
      });
    });
  }
  return found.sort((a, b) => b.weight - a.weight).map(({ pairing }) => pairing);
}

const LOOKAHEAD_NODES = 12;
const LEAST_ROWS = 24;
const INFORMATIVE_PARTNERS = 6;
const RANDOM_PARTNERS = 10;
/** The best of thousands of pairs gains about this many bits over the best column by chance. */
const LEAST_GAIN = 8;
const PAIR_WORK = 8;

/** The gate on a pair of columns that splits a cover best, if it clearly beats every single column. */
function bestPairing(
  cover: LabelledRows,
  columns: readonly Int32Array[],
  { budget, random }: LearnContext,
): PairGate | undefined {
  const counts = countColumns(cover, columns);
  const bits = columnInformation(cover, counts);
  const order = byInformation(bits);
  if (order.length < 2) return undefined;
  const partners = [...order.slice(0, INFORMATIVE_PARTNERS), ...range(RANDOM_PARTNERS).map(() => random.pick(order))];
  budget.spend(partners.length * order.length * (PAIR_WORK + countingWork(cover)));
  let best: PairGate | undefined;
  let most = bits[order[0]] + LEAST_GAIN;
  const consider = (first: number, second: number, cell: number, on: number, off: number): void => {
    const gained = information(cover, on, off);
    if (gained > most) [best, most] = [{ first, second, values: cell < 0 ? 'xor' : [cell & 1, cell >> 1] }, gained];
  };
  for (const i of partners) {
    for (const j of order) {
      const on = countBothIn(cover.on, columns[i], columns[j]);
      const off = countBothIn(cover.off, columns[i], columns[j]);
      const [firstOn, firstOff, secondOn, secondOff] = [
        counts.on[i] - on,
        counts.off[i] - off,
        counts.on[j] - on,
        counts.off[j] - off,
      ];
      consider(i, j, 0, on + firstOn + secondOn, off + firstOff + secondOff);
      consider(i, j, 1, firstOn, firstOff);
      consider(i, j, 2, secondOn, secondOff);
      consider(i, j, 3, on, off);
      consider(i, j, -1, firstOn + secondOn, firstOff + secondOff);
    }
  }
  return best;
}

/** Gates that split better than the tree does, at some of its nodes with many rows of both labels. */
export function lookaheadPairings(
  tree: DecisionTree,
  all: LabelledRows,
  columns: readonly Int32Array[],
  context: LearnContext,
): PairGate[] {
  const covers: { cover: LabelledRows; rank: number }[] = [];
  for (const stack = [{ tree, cover: all }]; stack.length > 0;) {
    const { tree, cover } = stack.pop() as (typeof stack)[number];
    const minority = Math.min(tree.on, tree.off);
    if (minority === 0 || tree.on + tree.off < LEAST_ROWS) continue;
    covers.push({ cover, rank: Math.sqrt(minority) * context.random.fraction() });
    if (!tree.split) continue;
    const { column, low, high } = tree.split;
    stack.push(...[low, high].map((tree, value) => ({ tree, cover: cofactorCover(cover, columns[column], value) })));
  }
  return covers
    .sort((a, b) => b.rank - a.rank)
    .slice(0, LOOKAHEAD_NODES)
    .flatMap(({ cover }) => bestPairing(cover, columns, context) ?? []);
}
