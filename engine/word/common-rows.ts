import { groupBy } from '../support/arrays.ts';
import type { Row } from './rows.ts';
import { wordKey } from '../network/words.ts';

/** In a sum with more rows that recur, looking at all pairs takes too long. */
const MOST_ROWS = 300;

interface Pair {
  rows: Row[];
  low: Row;
  high: Row;
}

/** The pairs of rows that differ only by a common shift and sign, in the largest group of such. No row is in two. */
function commonestPairs(sums: readonly Row[][], numberOf: (row: Row) => number): Pair[] {
  const uses = groupBy(sums.flat(), numberOf);
  const groups = new Map<string, Pair[]>();
  for (const rows of sums) {
    const recurring = rows
      .filter((row) => row.condition === undefined && (uses.get(numberOf(row))?.length ?? 0) > 1)
      .sort((a, b) => a.shift - b.shift || numberOf(a) - numberOf(b));
    if (recurring.length > MOST_ROWS) continue;
    recurring.forEach((low, at) => {
      for (const high of recurring.slice(at + 1)) {
        const key = `${numberOf(low)} ${numberOf(high)} ${high.shift - low.shift} ${low.negative === high.negative}`;
        const group = groups.get(key) ?? [];
        const overlaps = group.some((pair) => pair.high === low || pair.low === low || pair.high === high);
        if (!overlaps) groups.set(key, [...group, { rows, low, high }]);
      }
    });
  }
  // Among groups of one size, a pair that is close together and of one sign makes the smallest adder.
  const costOf = ([{ low, high }]: Pair[]): number => high.shift - low.shift + Number(low.negative !== high.negative);
  const isBetter = (a: Pair[], b: Pair[]): boolean =>
    a.length > b.length || (a.length === b.length && costOf(a) < costOf(b));
  return [...groups.values()].reduce((best, group) => (isBetter(group, best) ? group : best), []);
}

/**
 * Adds each pair of rows that recurs only once (Hartley, "Subexpression sharing in filters using canonic signed digit
 * multipliers"). So products of one word with constants share their adders, and words with one factor are added first.
 */
export function shareCommonRows(sums: readonly Row[][], add: (rows: Row[], low: Row, high: Row) => Row): void {
  const numbers = new Map<string, number>();
  const cached = new Map<Row['word'], number>();
  const numberOf = ({ word }: Row): number => {
    if (!cached.has(word)) {
      if (!numbers.has(wordKey(word))) numbers.set(wordKey(word), numbers.size);
      cached.set(word, numbers.get(wordKey(word)) ?? 0);
    }
    return cached.get(word) ?? 0;
  };
  for (let pairs = commonestPairs(sums, numberOf); pairs.length > 1; pairs = commonestPairs(sums, numberOf)) {
    const [first] = pairs;
    const shared = add(
      first.rows,
      { ...first.low, shift: 0 },
      { ...first.high, shift: first.high.shift - first.low.shift },
    );
    for (const { rows, low, high } of pairs) {
      rows.splice(rows.indexOf(high), 1);
      const negative = shared.negative !== (low.negative !== first.low.negative);
      rows[rows.indexOf(low)] = { ...shared, shift: low.shift, negative };
    }
  }
}
