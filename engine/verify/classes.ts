import type { Literal } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import type { Miter, Witness } from './miter.ts';
import { evenPatterns, variedPatterns } from './patterns.ts';
import { BLOCK, BlockSimulator } from './simulation.ts';

const FIRST_BLOCKS = 12;
const BATCH = 32;
const NONE = -1;

/**
 * Sorts a miter's nodes by their simulated values, up to complement. Counterexamples are simulated a batch at a time;
 * until then, the batch is evaluated on just the cones that are asked about.
 */
export class Classes {
  /** Inputs under which simulation found an output to be 1. */
  witness: Witness | undefined;
  private readonly miter: Miter;
  private readonly random: Random;
  private readonly budget: Budget;
  private readonly simulator: BlockSimulator;
  /** A hash of all that a node was simulated to, complemented where its first value was 1. */
  private readonly signatures: Int32Array;
  private readonly phases: Uint8Array;
  /** The nodes that stand for their classes, chained by signature. The earliest has the smallest cone, so it leads. */
  private readonly heads: number[] = [];
  private readonly buckets: Int32Array;
  private readonly lastInBucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  /** Each node's values under the batch, as of the counterexample in `stamps`. */
  private readonly batch: Int32Array;
  private readonly stamps: Int32Array;
  private readonly stack: Int32Array;
  private counterexamples = 0;
  private blocks = 0;

  constructor(miter: Miter, random: Random, budget: Budget) {
    const { nodeCount } = miter.aig;
    this.miter = miter;
    this.random = random;
    this.budget = budget;
    this.simulator = new BlockSimulator(miter.aig);
    this.signatures = new Int32Array(nodeCount);
    this.buckets = new Int32Array(1 << (32 - Math.clz32(nodeCount))).fill(NONE);
    this.lastInBucket = new Int32Array(this.buckets.length);
    this.nextInBucket = new Int32Array(nodeCount);
    this.batch = new Int32Array(nodeCount);
    this.stamps = new Int32Array(nodeCount);
    this.stack = new Int32Array(nodeCount);
    this.simulator.run(evenPatterns(random));
    this.phases = new Uint8Array(nodeCount).map((_, node) => this.simulator.bits[node * BLOCK] & 1);
    this.refine();
    this.explore(FIRST_BLOCKS * this.blockWork);
    this.startBatch();
  }

  /** Makes a node the head of a class of its own. */
  add(node: number): void {
    this.heads.push(node);
    this.link(node);
  }

  /** The literal of the earliest head that no row so far tells from a node, or -1. `previous` goes on from a match. */
  match(node: number, previous: Literal = NONE): Literal {
    const { signatures, phases, nextInBucket } = this;
    const pending = this.counterexamples % BATCH;
    const rows = (1 << pending) - 1;
    const first = previous === NONE ? this.buckets[this.bucketOf(node)] : nextInBucket[previous >> 1];
    for (let head = first; head !== NONE; head = nextInBucket[head]) {
      if (signatures[head] !== signatures[node]) continue;
      const flip = phases[head] ^ phases[node];
      if (pending === 0 || ((this.evaluate(head) ^ this.evaluate(node) ^ -flip) & rows) === 0) return 2 * head + flip;
    }
    return NONE;
  }

  /** Simulates more random rows, which often tells nodes apart for less than a solver would need. */
  explore(work: number): void {
    for (let blocks = work / this.blockWork; blocks > 0 && !this.budget.exhausted; blocks--) {
      this.simulator.run(variedPatterns(this.random, this.blocks++));
      this.refine();
    }
    this.relink();
  }

  /** Takes inputs under which two nodes of one class differ. */
  separate(inputs: Witness): void {
    const { batch, random } = this;
    const row = 1 << (this.counterexamples++ % BATCH);
    for (const literal of inputs)
      batch[literal >> 1] = literal & 1 ? batch[literal >> 1] & ~row : batch[literal >> 1] | row;
    if (this.counterexamples % BATCH !== 0) return;
    // The rows next to a counterexample tend to tell its neighbours apart.
    const { inputCount } = this.miter.aig;
    const flips = new Int32Array(inputCount * BLOCK);
    for (let word = 1; word < BLOCK; word++) {
      for (let bit = 0; bit < BATCH; bit++) flips[random.below(inputCount) * BLOCK + word] ^= 1 << bit;
    }
    this.simulator.run((input, word) => batch[input + 1] ^ flips[input * BLOCK + word]);
    this.refine();
    this.relink();
    this.startBatch();
  }

  get blockWork(): number {
    return 2 * this.simulator.work;
  }

  private relink(): void {
    this.buckets.fill(NONE);
    for (const head of this.heads) this.link(head);
  }

  private startBatch(): void {
    for (let node = 1; node <= this.miter.aig.inputCount; node++) this.batch[node] = this.random.word();
  }

  private bucketOf(node: number): number {
    return this.signatures[node] & (this.buckets.length - 1);
  }

  private link(node: number): void {
    const bucket = this.bucketOf(node);
    if (this.buckets[bucket] === NONE) this.buckets[bucket] = node;
    else this.nextInBucket[this.lastInBucket[bucket]] = node;
    this.lastInBucket[bucket] = node;
    this.nextInBucket[node] = NONE;
  }

  private refine(): void {
    const { signatures, phases, simulator } = this;
    const { bits } = simulator;
    const { candidates, outputs } = this.miter;
    for (let node = 0; node < signatures.length; node++) {
      if (!candidates[node]) continue;
      let hash = signatures[node];
      for (let at = node * BLOCK; at < (node + 1) * BLOCK; at++) {
        hash = Math.imul(hash ^ bits[at] ^ -phases[node], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      signatures[node] = hash;
    }
    this.witness ??= simulator.witness(outputs);
    this.budget.spend(this.blockWork);
  }

  private evaluate(root: number): number {
    const { batch, stamps, stack, counterexamples } = this;
    const { fanin0, fanin1, inputCount } = this.miter.aig;
    let size = 0;
    let visits = 0;
    if (root > inputCount && stamps[root] !== counterexamples) stack[size++] = root;
    for (; size > 0; visits++) {
      const node = stack[size - 1];
      const a = fanin0[node] >> 1;
      const b = fanin1[node] >> 1;
      if (a > inputCount && stamps[a] !== counterexamples) stack[size++] = a;
      else if (b > inputCount && stamps[b] !== counterexamples) stack[size++] = b;
      else {
        batch[node] = (batch[a] ^ -(fanin0[node] & 1)) & (batch[b] ^ -(fanin1[node] & 1));
        stamps[node] = counterexamples;
        size--;
      }
    }
    this.budget.spend(visits);
    return batch[root];
  }
}
