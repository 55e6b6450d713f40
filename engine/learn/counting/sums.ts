import type { Aig, Literal } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import { weightedSum } from '../../network/adders.ts';
import { bitAt } from '../examples.ts';
import type { OutputExamples } from '../sample.ts';

/** A sum of the inputs under whole weights, on every row of a sample. A negative weight counts the complement. */
export class WeightedCount {
  readonly weights: number[];
  private readonly sample: OutputExamples;
  private readonly sums: Int32Array;

  constructor(sample: OutputExamples, weights: readonly number[]) {
    this.sample = sample;
    this.weights = weights.map(() => 0);
    this.sums = new Int32Array(sample.count);
    weights.forEach((weight, input) => this.set(input, weight));
  }

  /** The largest that the sum can be. */
  get total(): number {
    return this.weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  }

  /** The work of one `set` and one `histogram`. */
  get work(): number {
    return this.sums.length / 2 + this.weights.length;
  }

  set(input: number, weight: number): void {
    const { sums } = this;
    const before = this.weights[input];
    if (weight === before) return;
    const column = this.sample.columns[input];
    const offset = Math.min(before, 0) - Math.min(weight, 0);
    for (let row = 0; row < sums.length; row++) sums[row] += offset + (weight - before) * bitAt(column, row);
    this.weights[input] = weight;
  }

  /** How many on-rows and off-rows have each sum. */
  histogram(): { on: Int32Array; off: Int32Array } {
    const { sums } = this;
    const [on, off] = [new Int32Array(this.total + 1), new Int32Array(this.total + 1)];
    const onRows = this.sample.cover.on.count;
    for (let row = 0; row < onRows; row++) on[sums[row]]++;
    for (let row = onRows; row < sums.length; row++) off[sums[row]]++;
    return { on, off };
  }

  /** Changes one weight at a time to one of its `choices`, for as long as that lowers the cost. Gives the cost. */
  descend(choices: (weight: number) => number[], cost: () => number, goOn: () => boolean): number {
    let least = cost();
    for (let improved = true; improved;) {
      improved = false;
      for (let input = 0; input < this.weights.length; input++) {
        let best = this.weights[input];
        for (const weight of choices(best)) {
          if (!goOn()) break;
          this.set(input, weight);
          const tried = cost();
          if (tried < least) [least, best, improved] = [tried, weight, true];
        }
        this.set(input, best);
      }
    }
    return least;
  }

  /** The sum's bits, lowest first. */
  build(aig: Aig): Literal[] {
    const { weights } = this;
    const used = range(weights.length).filter((input) => weights[input] !== 0);
    return weightedSum(
      aig,
      used.map((input) => this.sample.literals[input] ^ Number(weights[input] < 0)),
      used.map((input) => Math.abs(weights[input])),
    );
  }
}
