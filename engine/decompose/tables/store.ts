import { grown } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';

const FIRST_CAPACITY = 1 << 12;
const MOST_CACHE_SLOTS = 1 << 17;
const SLOT_WORDS = 4;
const WORK_PER_STEP = 5;
const STEPS_PER_CHARGE = 1024;

/** Pairs of integers, each stored once, and a cache of operations on them. The pair (0, 0) is number 0. */
export class PairStore {
  /** Pays for the operations. It may be replaced between them. */
  budget: Budget;
  count = 1;
  protected low = new Int32Array(FIRST_CAPACITY);
  protected high = new Int32Array(FIRST_CAPACITY);
  private next = new Int32Array(FIRST_CAPACITY);
  private buckets = new Int32Array(FIRST_CAPACITY);
  private cache = new Int32Array(FIRST_CAPACITY * SLOT_WORDS);
  private steps = 0;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** Forgets every pair that was made since there were `count`. */
  release(count: number): void {
    while (this.count > count) {
      const pair = --this.count;
      this.buckets[this.bucketOf(this.low[pair], this.high[pair])] = this.next[pair];
    }
    this.cache.fill(0);
  }

  protected pair(low: number, high: number): number {
    if ((low | high) === 0) return 0;
    this.step();
    const bucket = this.bucketOf(low, high);
    for (let pair = this.buckets[bucket]; pair !== 0; pair = this.next[pair]) {
      if (this.low[pair] === low && this.high[pair] === high) return pair;
    }
    if (this.count >= this.budget.nodes) throw new LimitError('the node limit was reached');
    const pair = this.count++;
    this.low[pair] = low;
    this.high[pair] = high;
    this.next[pair] = this.buckets[bucket];
    this.buckets[bucket] = pair;
    if (this.count === this.low.length) this.grow();
    return pair;
  }

  /** The remembered result of an operation, which is a positive number, or -1. */
  protected recall(operation: number, a: number, b: number): number {
    const { cache } = this;
    const at = this.slotOf(operation, a, b);
    return cache[at] === operation && cache[at + 1] === a && cache[at + 2] === b ? cache[at + 3] : -1;
  }

  protected remember(operation: number, a: number, b: number, result: number): number {
    const { cache } = this;
    const at = this.slotOf(operation, a, b);
    cache[at] = operation;
    cache[at + 1] = a;
    cache[at + 2] = b;
    return (cache[at + 3] = result);
  }

  protected step(): void {
    if (++this.steps < STEPS_PER_CHARGE) return;
    this.steps = 0;
    this.budget.charge(STEPS_PER_CHARGE * WORK_PER_STEP);
  }

  private slotOf(operation: number, a: number, b: number): number {
    return (mix(a + Math.imul(operation, 0x2c1b3c6d), b) * SLOT_WORDS) & (this.cache.length - 1);
  }

  private bucketOf(low: number, high: number): number {
    return mix(low, high) & (this.buckets.length - 1);
  }

  private grow(): void {
    const capacity = 4 * this.count;
    this.low = grown(this.low, capacity);
    this.high = grown(this.high, capacity);
    this.next = new Int32Array(capacity);
    this.buckets = new Int32Array(capacity);
    if (capacity <= MOST_CACHE_SLOTS) this.cache = new Int32Array(capacity * SLOT_WORDS);
    for (let pair = 1; pair < this.count; pair++) {
      const bucket = this.bucketOf(this.low[pair], this.high[pair]);
      this.next[pair] = this.buckets[bucket];
      this.buckets[bucket] = pair;
    }
  }
}

function mix(a: number, b: number): number {
  const hash = Math.imul(a ^ (a >>> 16), 0x9e3779b1) + Math.imul(b ^ (b >>> 15), 0x85ebca6b);
  return (hash ^ (hash >>> 14)) & 0xfffffff;
}
