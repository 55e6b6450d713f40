import { grown } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';

/** A key packs an operation above an edge, which bounds the number of nodes. */
export const EDGE_BITS = 26;
const FIRST_ENTRIES = 256;
const MOST_CACHE_ENTRIES = 2 ** 20;
const WORK_PER_STEP = 9;
const STEPS_PER_CHARGE = 256;

/** The lossy cache of operations' results. Every step of an operation passes through it, so it also counts the work. */
export class ResultCache {
  /** Pays for the operations. It may be replaced between them. */
  budget: Budget;
  /** Four words an entry: three of the key, then the result. */
  private cache = new Int32Array(4 * FIRST_ENTRIES);
  private steps = 0;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** Runs some operations on a part of the budget, giving undefined where they hit a limit. */
  attemptWithin<T>(work: number, operations: () => T): T | undefined {
    const { budget } = this;
    this.budget = budget.part(work);
    try {
      return attempt(operations);
    } finally {
      this.budget = budget;
    }
  }

  /** What an operation gave for these operands, or -1. */
  cached(operation: number, a: number, b: number, c: number): number {
    const { cache } = this;
    const key = a | (operation << EDGE_BITS);
    const at = (hash(key, b, c) << 2) & (cache.length - 1);
    return cache[at] === key && cache[at + 1] === b && cache[at + 2] === c ? cache[at + 3] : -1;
  }

  /** Caches a result and returns it. Each call is one step of work. */
  remember(operation: number, a: number, b: number, c: number, result: number): number {
    const { cache } = this;
    const key = a | (operation << EDGE_BITS);
    const at = (hash(key, b, c) << 2) & (cache.length - 1);
    cache[at] = key;
    cache[at + 1] = b;
    cache[at + 2] = c;
    cache[at + 3] = result;
    if (++this.steps % STEPS_PER_CHARGE === 0) this.settle();
    return result;
  }

  clearCache(): void {
    this.cache.fill(0);
  }

  protected get cacheEntries(): number {
    return this.cache.length / 4;
  }

  protected growCache(): void {
    this.steps = 0;
    if (this.cache.length >= 4 * MOST_CACHE_ENTRIES) return;
    // The larger table uses one more bit of the hash, so each entry is copied to both places where it may now belong.
    const cache = grown(this.cache, 2 * this.cache.length);
    cache.set(this.cache, this.cache.length);
    this.cache = cache;
  }

  private settle(): void {
    // Disjointness tests and quantification can take many steps for few nodes, so the cache follows the work too.
    if (this.steps > 4 * this.cache.length) this.growCache();
    this.budget.charge(WORK_PER_STEP * STEPS_PER_CHARGE);
  }
}

export function hash(a: number, b: number, c: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  return mixed ^ (mixed >>> 15);
}
