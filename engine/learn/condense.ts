import { Aig, type AigNetwork, compact, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { simulateAig } from '../network/simulate.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { type GateFanins, References } from '../network/references.ts';
import type { OutputExamples } from './sample.ts';

const MOST_DIVISORS = 48;

/**
 * One pass of resubstitution on a circuit of one output, which has to stay right only on the examples that it gets
 * right. A move that saves nothing is made too: it opens the way for those that do.
 */
class Condenser implements GateFanins {
  readonly firstAnd: number;
  readonly fanin0: Int32Array;
  readonly fanin1: Int32Array;
  private readonly output: Literal;
  private readonly sample: OutputExamples;
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly words: number;
  private readonly values: Int32Array;
  /** Where each node would change if the node in hand were flipped. Valid where `reached` is that node. */
  private readonly changes: Int32Array;
  private readonly reached: Int32Array;
  private readonly references: References;
  /** The rows on which the node in hand has to be 0, and 1: pairs of a word's index and a mask. */
  private readonly needs: Int32Array[];
  private readonly needEnds = [0, 0];
  private readonly given: Int32Array;

  constructor({ aig, outputs }: AigNetwork, sample: OutputExamples, budget: Budget, random: Random) {
    this.firstAnd = aig.firstAnd;
    this.fanin0 = aig.fanin0.slice(0, aig.nodeCount);
    this.fanin1 = aig.fanin1.slice(0, aig.nodeCount);
    this.output = outputs[0];
    this.sample = sample;
    this.budget = budget;
    this.random = random;
    this.words = sample.label.length;
    this.values = simulateAig(aig, sample.inputs).bits;
    this.changes = new Int32Array(this.values.length);
    this.reached = new Int32Array(aig.nodeCount);
    this.references = new References(this);
    this.references.hold(this.output);
    this.needs = [new Int32Array(2 * this.words), new Int32Array(2 * this.words)];
    this.given = sample.label.map((_, word) => (32 * word + 32 <= sample.count ? -1 : (1 << sample.count) - 1));
  }

  run(): AigNetwork {
    for (let node = this.fanin0.length - 1; node >= this.firstAnd && !this.budget.exhausted; node--) {
      if (this.references.counts[node] > 0) this.resubstitute(node);
    }
    return this.rebuild();
  }

  private resubstitute(node: number): void {
    const { references, fanin0, fanin1 } = this;
    this.findNeeds(node);
    references.release(fanin0[node]);
    references.release(fanin1[node]);
    const [a, b] = this.cheapestPair(node);
    references.hold(a);
    references.hold(b);
    if (a === fanin0[node] && b === fanin1[node]) return;
    [fanin0[node], fanin1[node]] = [a, b];
    this.resimulate(node);
  }

  private findNeeds(node: number): void {
    const { values, changes, reached, words, fanin0, fanin1, needs, needEnds, output } = this;
    changes.fill(-1, node * words, (node + 1) * words);
    reached[node] = node;
    let simulated = 1;
    for (let next = node + 1; next < fanin0.length; next++) {
      const a = fanin0[next] >> 1;
      const b = fanin1[next] >> 1;
      if ((reached[a] !== node && reached[b] !== node) || this.references.counts[next] === 0) continue;
      reached[next] = node;
      simulated++;
      const [flipA, flipB] = [-(fanin0[next] & 1), -(fanin1[next] & 1)];
      // The constant never changes, so its vector stands for that of a node that is not reached.
      const [changeA, changeB] = [reached[a] === node ? a * words : 0, reached[b] === node ? b * words : 0];
      for (let word = 0; word < words; word++) {
        const first = values[a * words + word] ^ flipA ^ changes[changeA + word];
        const second = values[b * words + word] ^ flipB ^ changes[changeB + word];
        changes[next * words + word] = (first & second) ^ values[next * words + word];
      }
    }
    this.budget.spend(simulated * words * 0.5 + fanin0.length);
    needEnds.fill(0);
    for (let word = 0, at = (output >> 1) * words; word < words; word++, at++) {
      const care = changes[at] & this.given[word] & ~(values[at] ^ -(output & 1) ^ this.sample.label[word]);
      for (let value = 0; value < 2; value++) {
        const mask = care & (values[node * words + word] ^ (value - 1));
        if (mask === 0) continue;
        needs[value][needEnds[value]++] = word;
        needs[value][needEnds[value]++] = mask;
      }
    }
  }

  /** Whether `a AND b` is 0 on all the rows on which the node has to have a value. */
  private avoids(value: number, a: Literal, b: Literal): boolean {
    const { values, words } = this;
    const need = this.needs[value];
    const [first, second] = [(a >> 1) * words, (b >> 1) * words];
    for (let at = 0, end = this.needEnds[value]; at < end; at += 2) {
      if ((values[first + need[at]] ^ -(a & 1)) & (values[second + need[at]] ^ -(b & 1)) & need[at + 1]) return false;
    }
    return true;
  }

  /** The fan-ins, the node's own among them, that meet its needs with the fewest gates. One may be a constant. */
  private cheapestPair(node: number): [Literal, Literal] {
    const { references, random } = this;
    if (this.needEnds[1] === 0) return [FALSE, TRUE];
    const divisors: Literal[] = [];
    for (let literal = 2; literal < 2 * node; literal++) {
      if (this.avoids(1, literal ^ 1, TRUE)) divisors.push(literal);
    }
    const own = [this.fanin0[node], this.fanin1[node]];
    const tried = [TRUE, ...own, ...random.shuffle(divisors).slice(0, MOST_DIVISORS)];
    this.budget.spend(3 * node + tried.length ** 2);
    let best: [Literal, Literal] = [own[0], own[1]];
    let least = Infinity;
    for (let i = 0; i < tried.length; i++) {
      for (let j = 0; j < i || j === 0; j++) {
        const [a, b] = [tried[i], tried[j]];
        if (!this.avoids(0, a, b)) continue;
        let cost = Number(b !== TRUE) + references.hold(a) + references.hold(b);
        references.release(b);
        references.release(a);
        cost += random.fraction() / 2;
        if (cost < least) [best, least] = [[a, b], cost];
      }
    }
    return best;
  }

  /** Nodes out of use are brought up to date too, since a later move may take them back. */
  private resimulate(node: number): void {
    const { values, reached, words, fanin0, fanin1 } = this;
    for (let next = node; next < fanin0.length; next++) {
      const [a, b] = [fanin0[next], fanin1[next]];
      if (next > node && reached[a >> 1] !== -node && reached[b >> 1] !== -node) continue;
      let changed = 0;
      for (let word = 0, at = next * words; word < words; word++, at++) {
        const value = (values[(a >> 1) * words + word] ^ -(a & 1)) & (values[(b >> 1) * words + word] ^ -(b & 1));
        changed |= value ^ values[at];
        values[at] = value;
      }
      if (changed) reached[next] = -node;
    }
  }

  /** In a random topological order, so that the next pass offers each node other divisors. */
  private rebuild(): AigNetwork {
    const { firstAnd, fanin0, fanin1, random } = this;
    const aig = new Aig(firstAnd - 1, fanin0.length);
    const copies = Int32Array.from(fanin0, (_, node) => (node < firstAnd ? 2 * node : -1));
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (const stack = [this.output >> 1]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      const waiting = copies[node] < 0 ? [fanin0[node] >> 1, fanin1[node] >> 1].filter((next) => copies[next] < 0) : [];
      if (waiting.length > 0) stack.push(random.pick(waiting));
      else if (copies[stack.pop() as number] < 0) copies[node] = aig.and(copyOf(fanin0[node]), copyOf(fanin1[node]));
    }
    return compact({ aig, outputs: [copyOf(this.output)] });
  }
}

/** A circuit with no more gates that is right on every example that this one is right on. */
export function condense(network: AigNetwork, sample: OutputExamples, budget: Budget, random: Random): AigNetwork {
  return new Condenser(network, sample, budget, random).run();
}
