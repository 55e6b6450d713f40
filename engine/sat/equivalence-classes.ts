import type { AigNetwork, Literal } from '../network/aig.ts';
import { andVectors, firstOne, literalVectors, simulateAig, simulationWork, vectorBit } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { BLOCK, evenPatterns, type Patterns, variedPatterns } from './patterns.ts';
import type { Witness } from './solver.ts';

/**
 * A batch is one word of counterexamples, which are simulated along with their neighbours. From so many nodes on it is a
 * whole block, since both the number of batches and the work for each grow with the graph.
 */
const LARGE_GRAPH = 100_000;
const NONE = -1;

/** A graph to sweep. Its outputs are literals that should be 0, if there are any. */
export interface SweepProblem extends AigNetwork {
  /** 1 for the nodes that are worth comparing with others. */
  candidates: Uint8Array;
}

/**
 * Sorts a graph's nodes into classes that simulate alike, up to complement. A class is known by its head, the node that
 * the others are compared with. Counterexamples are simulated on the whole graph a batch at a time; until a batch is
 * full, it is evaluated only on the cones that are asked about.
 */
export class EquivalenceClasses {
  /** Inputs under which simulation found an output to be 1. */
  witness: Witness | undefined;
  private readonly problem: SweepProblem;
  private readonly random: Random;
  private readonly budget: Budget;
  /** Each node's values on the last block of rows. */
  private readonly bits: Int32Array;
  /** A hash of all that a node was simulated to, complemented where its first value was 1. */
  private readonly signatures: Int32Array;
  private readonly phases: Uint8Array;
  /** The heads, chained by signature. The earliest comes first, since it has the smallest cone. */
  private readonly heads: number[] = [];
  private readonly buckets: Int32Array;
  private readonly lastInBucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  /** Each node's values on the batch. They are up to date where `stamps` equals `counterexamples`. */
  private readonly batch: Int32Array;
  private readonly batchWords: number;
  private readonly stamps: Int32Array;
  private readonly stack: Int32Array;
  private counterexamples = 0;
  private blocks = 0;

  constructor(problem: SweepProblem, blocks: number, random: Random, budget: Budget) {
    const { nodeCount } = problem.aig;
    this.problem = problem;
    this.random = random;
    this.budget = budget;
    this.bits = new Int32Array(nodeCount * BLOCK);
    this.signatures = new Int32Array(nodeCount);
    this.buckets = new Int32Array(1 << (32 - Math.clz32(nodeCount))).fill(NONE);
    this.lastInBucket = new Int32Array(this.buckets.length);
    this.nextInBucket = new Int32Array(nodeCount);
    this.batchWords = nodeCount < LARGE_GRAPH ? 1 : BLOCK;
    this.batch = new Int32Array(nodeCount * this.batchWords);
    this.stamps = new Int32Array(nodeCount);
    this.stack = new Int32Array(nodeCount);
    this.simulate(evenPatterns(random));
    this.phases = new Uint8Array(nodeCount).map((_, node) => this.bits[node * BLOCK] & 1);
    this.refine();
    this.explore((blocks - 1) * this.blockWork);
    this.startBatch();
  }

  /** Makes a node the head of a class of its own. */
  add(node: number): void {
    this.heads.push(node);
    this.link(node);
  }

  /** The literal of the earliest head that equals a node on all rows so far, or -1. With `previous`, the next such head. */
  match(node: number, previous: Literal = NONE): Literal {
    const { signatures, phases, nextInBucket } = this;
    const first = previous === NONE ? this.buckets[this.bucketOf(node)] : nextInBucket[previous >> 1];
    for (let head = first; head !== NONE; head = nextInBucket[head]) {
      if (signatures[head] !== signatures[node]) continue;
      const flip = phases[head] ^ phases[node];
      if (this.agreeOnBatch(head, node, flip)) return 2 * head + flip;
    }
    return NONE;
  }

  /** Simulates more random rows, which often tells nodes apart for less than a solver would need. */
  explore(work: number): void {
    for (let blocks = work / this.blockWork; blocks > 0 && !this.budget.exhausted; blocks--) {
      this.simulate(variedPatterns(this.random, this.blocks++));
      this.refine();
    }
    this.relink();
  }

  /** Takes inputs under which two nodes of one class differ. */
  separate(inputs: Witness): void {
    const { batch, batchWords, random } = this;
    const row = this.counterexamples++ % (32 * batchWords);
    for (const literal of inputs) {
      const at = (literal >> 1) * batchWords + (row >> 5);
      batch[at] = literal & 1 ? batch[at] & ~(1 << row) : batch[at] | (1 << row);
    }
    if (row + 1 < 32 * batchWords) return;
    // The rows next to a counterexample tend to tell its neighbours apart.
    const { inputCount } = this.problem.aig;
    const flips = new Int32Array(inputCount * BLOCK);
    for (let word = batchWords; word < BLOCK; word++) {
      for (let bit = 0; bit < 32; bit++) flips[random.below(inputCount) * BLOCK + word] ^= 1 << bit;
    }
    this.simulate((input, word) => batch[(input + 1) * batchWords + (word % batchWords)] ^ flips[input * BLOCK + word]);
    this.refine();
    this.relink();
    this.startBatch();
  }

  get blockWork(): number {
    return 2 * simulationWork(this.problem.aig, BLOCK);
  }

  private relink(): void {
    this.buckets.fill(NONE);
    for (const head of this.heads) this.link(head);
  }

  private startBatch(): void {
    const { batch, batchWords, problem, random } = this;
    for (let at = batchWords; at < problem.aig.firstAnd * batchWords; at++) batch[at] = random.word();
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

  private simulate(patterns: Patterns): void {
    const { aig, outputs } = this.problem;
    const inputs = { words: BLOCK, bits: new Int32Array(aig.inputCount * BLOCK) };
    for (let at = 0; at < inputs.bits.length; at++) inputs.bits[at] = patterns((at / BLOCK) | 0, at % BLOCK);
    const row = firstOne(literalVectors(simulateAig(aig, inputs, this.bits), outputs));
    if (row < 0) return;
    this.witness ??= range(aig.inputCount).map((input) => aig.input(input) ^ Number(!vectorBit(inputs, input, row)));
  }

  /** Adds the last block to the signatures. */
  private refine(): void {
    const { signatures, phases, bits } = this;
    const { candidates } = this.problem;
    for (let node = 0; node < signatures.length; node++) {
      if (!candidates[node]) continue;
      // The words are mixed apart and then summed, so that no step waits for the one before.
      let hash = Math.imul(signatures[node], 0x9e3779b1);
      for (let word = 0; word < BLOCK; word++) {
        const mixed = Math.imul(bits[node * BLOCK + word] ^ -phases[node], 0x85ebca6b + 0x3c6ef372 * word);
        hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97)) | 0;
      }
      signatures[node] = hash ^ (hash >>> 15);
    }
    this.budget.spend(this.blockWork);
  }

  private agreeOnBatch(a: number, b: number, flip: number): boolean {
    const { batch, batchWords } = this;
    const pending = this.counterexamples % (32 * batchWords);
    if (pending === 0) return true;
    this.evaluate(a);
    this.evaluate(b);
    for (let word = 0; 32 * word < pending; word++) {
      const rows = pending - 32 * word < 32 ? (1 << pending) - 1 : -1;
      if ((batch[a * batchWords + word] ^ batch[b * batchWords + word] ^ -flip) & rows) return false;
    }
    return true;
  }

  private evaluate(root: number): void {
    const { batch, stamps, stack, counterexamples } = this;
    const { fanin0, fanin1, inputCount } = this.problem.aig;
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
        andVectors(batch, this.batchWords, node, fanin0[node], fanin1[node]);
        stamps[node] = counterexamples;
        size--;
      }
    }
    this.budget.spend(visits);
  }
}
