import { lowestBit } from '../../logic/bits.ts';
import { range } from '../../support/arrays.ts';
import { atLeast, weightedSum } from '../../network/adders.ts';
import { bitAt } from '../examples.ts';
import type { Route, RouteContext } from '../route.ts';
import { type LabelledRows, rowsOfVector } from '../rows.ts';
import type { OutputExamples } from '../sample.ts';
import { buildTree, growTree, leafLabel, pruneTree, splitGates, splitsOf, type DecisionTree } from './tree.ts';

/** What one vote adds to or takes from the log-odds. */
const STEP = 0.15;
/** Each tree is grown on about so many rows, drawn by weight, and on a share of the inputs. */
const DRAWN_ROWS = 2400;
const INPUT_SHARE = 0.5;
const GROWTH = { maxDepth: 7, leastBits: 3 };
/** The share of all weight that a gate has to put right. */
const GATE_PRICE = 0.002;
/** A full adder counts each vote. */
const VOTE_GATES = 7;
const LARGEST_VOTE = 5000;
const SMALLEST_VOTE = 150;
const SIZE_STEP = 1.6;
const REFITS = 1;
const ROW_WORK = 4;

interface Voter {
  tree: DecisionTree;
  /** Its vote on each row. */
  votes: Int32Array;
  gates: number;
}

/** Trees of one vote each, boosted under the logistic loss. Equal votes need no multiplier, only a counter. */
class Committee {
  readonly voters: Voter[] = [];
  private readonly sample: OutputExamples;
  private readonly context: RouteContext;
  /** Each row's votes for less its votes against. */
  private readonly margins: Int32Array;
  private readonly weights: Float64Array;
  private totalWeight = 0;

  constructor(sample: OutputExamples, context: RouteContext) {
    this.sample = sample;
    this.context = context;
    this.margins = new Int32Array(sample.count);
    this.weights = new Float64Array(sample.count);
  }

  get gates(): number {
    return this.voters.reduce((sum, { gates }) => sum + gates, 0);
  }

  recruit(): void {
    this.reweigh();
    const voter = this.train();
    this.voters.push(voter);
    this.count(voter, 1);
  }

  dismiss(): void {
    this.count(this.voters.pop() as Voter, -1);
  }

  /** Trains a voter anew against all the others, and keeps the better of the two. */
  challenge(index: number): void {
    const holder = this.voters[index];
    this.count(holder, -1);
    this.reweigh();
    const [kept, rival] = [this.voterOf(holder.tree), this.train()];
    this.voters[index] = this.cost(rival.tree) < this.cost(kept.tree) ? rival : kept;
    this.count(this.voters[index], 1);
  }

  propose(detail: string): void {
    const { aig, propose } = this.context;
    const votes = this.voters.map(({ tree }) => buildTree(aig, tree, this.sample.literals));
    const tally = weightedSum(
      aig,
      votes,
      votes.map(() => 1),
    );
    propose(atLeast(aig, tally, (votes.length + 1) >> 1), detail);
  }

  private cost(tree: DecisionTree): number {
    return pruneTree(tree, GATE_PRICE * this.totalWeight).cost;
  }

  private count({ votes }: Voter, sign: number): void {
    const { margins } = this;
    for (let row = 0; row < margins.length; row++) margins[row] += sign * (2 * bitAt(votes, row) - 1);
  }

  /** A row weighs as much as the probability that the committee gives to the wrong label. */
  private reweigh(): void {
    const { margins, weights, sample } = this;
    const size = this.voters.length;
    const doubts = Float64Array.from(range(2 * size + 1), (at) => 1 / (1 + Math.exp(STEP * (at - size))));
    let total = 0;
    for (let row = 0; row < weights.length; row++) {
      total += weights[row] = doubts[size + (row < sample.cover.on.count ? margins[row] : -margins[row])];
    }
    this.totalWeight = total;
    this.context.budget.spend(ROW_WORK * weights.length);
  }

  private draw(): LabelledRows {
    const { weights, sample } = this;
    const drawn = new Int32Array(sample.label.length);
    const scale = DRAWN_ROWS / this.totalWeight;
    const { random } = this.context;
    for (let row = 0; row < weights.length; row++) if (random.chance(weights[row] * scale)) drawn[row >> 5] |= 1 << row;
    const part = (flip: number): LabelledRows['on'] =>
      rowsOfVector(drawn.map((word, at) => word & (sample.label[at] ^ flip)));
    return { on: part(0), off: part(-1) };
  }

  private train(): Voter {
    const { columns } = this.sample;
    const { budget, random } = this.context;
    const inputs = random.shuffle(range(columns.length)).slice(0, Math.ceil(INPUT_SHARE * columns.length));
    const tree = growTree(
      inputs.map((input) => columns[input]),
      this.draw(),
      budget,
      GROWTH,
    );
    for (const { split } of splitsOf(tree)) split.column = inputs[split.column];
    return this.voterOf(tree);
  }

  /** Prunes and labels a tree by the weights of all rows. */
  private voterOf(grown: DecisionTree): Voter {
    const { columns, label, cover } = this.sample;
    const all = label.map(() => -1);
    const weigh = ({ split }: DecisionTree, reach: Int32Array): DecisionTree => {
      if (!split) return { on: this.weightOf(cover.on.pairs, reach), off: this.weightOf(cover.off.pairs, reach) };
      const low = weigh(split.low, narrowed(reach, columns[split.column], -1));
      const high = weigh(split.high, narrowed(reach, columns[split.column], 0));
      return { on: low.on + high.on, off: low.off + high.off, split: { column: split.column, low, high } };
    };
    const { tree } = pruneTree(weigh(grown, all), GATE_PRICE * this.totalWeight);
    const votesOf = (node: DecisionTree): Int32Array => {
      if (!node.split) return new Int32Array(all.length).fill(-leafLabel(node));
      const [low, high, column] = [votesOf(node.split.low), votesOf(node.split.high), columns[node.split.column]];
      for (let at = 0; at < low.length; at++) low[at] ^= (low[at] ^ high[at]) & column[at];
      return low;
    };
    let gates = VOTE_GATES;
    for (const { split } of splitsOf(tree)) gates += splitGates(split.low, split.high);
    return { tree, votes: votesOf(tree), gates };
  }

  private weightOf(pairs: Int32Array, reach: Int32Array): number {
    let weight = 0;
    for (let at = 0; at < pairs.length; at += 2) {
      for (let rest = pairs[at + 1] & reach[pairs[at]]; rest !== 0; rest &= rest - 1) {
        weight += this.weights[32 * pairs[at] + lowestBit(rest)];
      }
    }
    return weight;
  }
}

function narrowed(reach: Int32Array, column: Int32Array, flip: number): Int32Array {
  const rows = new Int32Array(reach.length);
  for (let at = 0; at < rows.length; at++) rows[at] = reach[at] & (column[at] ^ flip);
  return rows;
}

/** Majority votes of boosted trees, at sizes that grow up to the gate limit, or to a gate for each example. */
export const voteRoute: Route = async (sample, context) => {
  const { budget, pause } = context;
  const committee = new Committee(sample, context);
  const sizes = [Math.min(LARGEST_VOTE, context.maxGates, sample.count)];
  while (sizes[0] > 2 * SMALLEST_VOTE) sizes.unshift(Math.round(sizes[0] / SIZE_STEP));
  for (const size of sizes) {
    for (let pass = 0; pass <= REFITS && !budget.exhausted; pass++) {
      for (let index = 0; pass > 0 && index < committee.voters.length && !budget.exhausted; index++) {
        await pause();
        committee.challenge(index);
      }
      while (committee.gates < size && !budget.exhausted) {
        await pause();
        committee.recruit();
      }
    }
    while (committee.gates > size && committee.voters.length > 1) committee.dismiss();
    committee.propose(`up to ${size} gates`);
    if (budget.exhausted) return;
  }
};
