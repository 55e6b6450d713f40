import { tableFromRows } from '../../logic/table.ts';
import { factorTable } from '../../optimize/factor-table.ts';
import { range } from '../../support/arrays.ts';
import { columnInformation, countColumns, entropy } from '../information.ts';
import type { Route } from '../route.ts';
import type { OutputExamples } from '../sample.ts';
import { WeightedCount } from './sums.ts';

/** An input with less information than this, in bits, may well be unused. */
const CLEAR_BITS = 4;
const LONGEST_PERIOD = 8;

/** All inputs; all with the sign of their correlation; and only those that are clearly correlated. */
function startingWeights({ cover, columns }: OutputExamples): number[][] {
  const counts = countColumns(cover, columns);
  const bits = columnInformation(cover, counts);
  const signs = columns.map((_, at) => (counts.on[at] * cover.off.count >= counts.off[at] * cover.on.count ? 1 : -1));
  return [columns.map(() => 1), signs, signs.map((sign, at) => (bits[at] >= CLEAR_BITS ? sign : 0))];
}

/** The label of each count. One that no example has continues a short period, or else copies its nearest neighbour. */
function labelCounts({ on, off }: { on: Int32Array; off: Int32Array }): boolean[] {
  const seen = range(on.length).filter((count) => on[count] + off[count] > 0);
  const labelOf = (count: number): boolean => on[count] > off[count];
  const period = range(LONGEST_PERIOD + 1).find(
    (step) =>
      step > 0 &&
      2 * step < seen.length &&
      seen.every((count) => !seen.includes(count + step) || labelOf(count) === labelOf(count + step)),
  );
  return range(on.length).map((count) => {
    const alike = seen.filter((other) => (other - count) % (period ?? 1) === 0);
    const nearer = (a: number, b: number): number => (Math.abs(b - count) < Math.abs(a - count) ? b : a);
    return labelOf(alike.reduce(nearer, alike[0] ?? seen[0]));
  });
}

/** Functions of how many of some inputs, plain or complemented, are 1. */
export const symmetricRoute: Route = async (sample, { aig, budget, pause, propose }) => {
  let best: { count: WeightedCount; doubt: number } | undefined;
  const starts = startingWeights(sample);
  for (const weights of starts) {
    await pause();
    const count = new WeightedCount(sample, weights);
    const share = budget.part(budget.remaining / (starts.length - starts.indexOf(weights)));
    const doubt = count.descend(
      (weight) => [-1, 0, 1].filter((other) => other !== weight),
      () => {
        const { on, off } = count.histogram();
        return on.reduce((sum, ones, at) => sum + entropy(ones, off[at]), 0);
      },
      () => share.spend(count.work),
    );
    if (!best || doubt < best.doubt) best = { count, doubt };
    if (doubt === 0) break;
  }
  const { count } = best as NonNullable<typeof best>;
  const labels = labelCounts(count.histogram());
  const bits = count.build(aig);
  const table = tableFromRows(bits.length, (sum) => labels[Math.min(sum, labels.length - 1)]);
  propose(factorTable(aig, table, bits), `in ${count.total} inputs`);
};
