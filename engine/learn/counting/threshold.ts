import { range } from '../../support/arrays.ts';
import { atLeast } from '../../network/adders.ts';
import { bitAt } from '../examples.ts';
import type { Route } from '../route.ts';
import type { LearnContext, OutputExamples } from '../sample.ts';
import { WeightedCount } from './sums.ts';

const EPOCHS = 24;
const LEARNING_RATE = 0.3;
/** A row whose label is this likely already teaches nothing. */
const SETTLED = 0.002;
/** The largest weight of each rounding that is tried. */
const SCALES = [...range(16).map((at) => at + 1), 23, 31, 63];
const REFINED = 2;

/** Logistic regression by stochastic gradient descent, on inputs of ±1/2. */
async function regress({ columns, label, count }: OutputExamples, context: LearnContext): Promise<Float64Array> {
  const { budget, random, pause } = context;
  const weights = new Float64Array(columns.length);
  const signs = new Float64Array(columns.length);
  const order = range(count);
  let bias = 0;
  for (let epoch = 0; epoch < EPOCHS && budget.spend((count * columns.length) / 2); epoch++) {
    await pause();
    const rate = (LEARNING_RATE * 8 * (1 - epoch / EPOCHS) ** 2) / Math.sqrt(64 + columns.length);
    for (const row of random.shuffle(order)) {
      let odds = bias;
      for (let input = 0; input < columns.length; input++) {
        odds += weights[input] * (signs[input] = bitAt(columns[input], row) - 0.5);
      }
      const error = bitAt(label, row) - 1 / (1 + Math.exp(-odds));
      if (Math.abs(error) < SETTLED) continue;
      bias += rate * error;
      for (let input = 0; input < columns.length; input++) weights[input] += rate * error * signs[input];
    }
  }
  return weights;
}

/** The threshold on a sum that misses the fewest rows. */
function bestThreshold(count: WeightedCount): { threshold: number; wrong: number } {
  const { on, off } = count.histogram();
  let wrong = off.reduce((sum, rows) => sum + rows, 0);
  let best = { threshold: 0, wrong };
  for (let sum = 0; sum < on.length; sum++) {
    wrong += on[sum] - off[sum];
    if (wrong < best.wrong) best = { threshold: sum + 1, wrong };
  }
  return best;
}

/** Linear threshold functions with small whole weights. */
export const thresholdRoute: Route = async (sample, context) => {
  const { aig, budget, pause, propose } = context;
  const real = await regress(sample, { ...context, budget: budget.part(budget.remaining / 2) });
  const largest = real.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  if (largest === 0) return;
  const roundings: { count: WeightedCount; scale: number; wrong: number }[] = [];
  for (const scale of SCALES) {
    await pause();
    const count = new WeightedCount(
      sample,
      [...real].map((weight) => Math.round((weight * scale) / largest)),
    );
    const { wrong } = bestThreshold(count);
    if (roundings.every((coarser) => wrong < coarser.wrong)) roundings.unshift({ count, scale, wrong });
    if (!budget.spend((count.work * real.length) / 4)) break;
  }
  for (const [rank, { count, scale }] of roundings.entries()) {
    await pause();
    if (rank < REFINED) {
      count.descend(
        (weight) => [weight - 1, weight + 1],
        () => bestThreshold(count).wrong,
        () => budget.spend(count.work + count.total),
      );
    }
    propose(atLeast(aig, count.build(aig), bestThreshold(count).threshold), `weights up to ${scale}`);
  }
};
