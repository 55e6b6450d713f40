import { grown } from '../../support/arrays.ts';
import { Heap } from '../../support/heap.ts';
import type { Random } from '../../support/random.ts';

/**
 * A divisor is four literals, with 0 for none: the AND of the first two, or else the OR of two cubes. Each literal is
 * doubled, plus one where it belongs to the second cube.
 */
export const KEY_SIZE = 4;
/** Savings are scaled by this in the queue, to leave room for a tie-breaker. */
const TIES = 64;
const MAX_SAVING = 1 << 20;

/** Candidate divisors with the literals that each would save, and a queue of the best. */
export class Divisors {
  keys = new Int32Array(1024 * KEY_SIZE);
  private savings = new Int32Array(1024);
  private isRaised = new Int32Array(1024);
  private slots = new Int32Array(2048);
  private count = 1;
  /** Divisors whose saving has risen since the queue last saw them. */
  private readonly raised: number[] = [];
  /** An entry's priority may be out of date. */
  private readonly queue = new Heap();
  private readonly random: Random | undefined;

  constructor(random: Random | undefined) {
    this.random = random;
  }

  /** Adds to what a divisor saves. A new one starts at minus its own gates. */
  credit(a: number, b: number, c: number, d: number, saving: number): void {
    const slot = this.slotOf(a, b, c, d);
    let divisor = this.slots[slot];
    if (divisor === 0) {
      divisor = this.slots[slot] = this.count++;
      const at = divisor * KEY_SIZE;
      this.keys[at] = a;
      this.keys[at + 1] = b;
      this.keys[at + 2] = c;
      this.keys[at + 3] = d;
      this.savings[divisor] = d ? -3 : c ? -2 : -1;
      if (this.count === this.savings.length) this.grow();
    }
    if ((this.savings[divisor] += saving) <= 0 || saving < 0 || this.isRaised[divisor]) return;
    this.isRaised[divisor] = 1;
    this.raised.push(divisor);
  }

  /** The divisor that saves most, or 0 once none saves anything. Of equals, it is the one on the earliest signals. */
  takeBest(): number {
    const { savings, queue } = this;
    for (const divisor of this.raised) {
      this.isRaised[divisor] = 0;
      this.enqueue(divisor);
    }
    this.raised.length = 0;
    while (queue.size > 0) {
      const divisor = queue.top;
      const promised = Math.floor(queue.topPriority / TIES);
      queue.pop();
      if (savings[divisor] >= promised) return divisor;
      this.enqueue(divisor);
    }
    return 0;
  }

  private enqueue(divisor: number): void {
    const { keys } = this;
    // An AND that saves a single gate is better left inside the LUTs that read it.
    if (this.savings[divisor] <= (keys[divisor * KEY_SIZE + 2] ? 0 : 1)) return;
    const newest = Math.max(keys[divisor * KEY_SIZE + 1], keys[divisor * KEY_SIZE + 2], keys[divisor * KEY_SIZE + 3]);
    const priority =
      Math.min(this.savings[divisor], MAX_SAVING) * TIES + (this.random?.below(TIES) ?? Math.clz32(newest));
    this.queue.push(divisor, priority);
  }

  private slotOf(a: number, b: number, c: number, d: number): number {
    const { slots, keys } = this;
    const hash =
      Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35) + Math.imul(d, 0x27d4eb2f);
    for (let slot = (hash ^ (hash >>> 15)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = slots[slot] * KEY_SIZE;
      if (at === 0 || (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c && keys[at + 3] === d)) return slot;
    }
  }

  private grow(): void {
    const keys = (this.keys = grown(this.keys, 2 * this.keys.length));
    this.savings = grown(this.savings, 2 * this.count);
    this.isRaised = grown(this.isRaised, 2 * this.count);
    this.slots = new Int32Array(4 * this.count);
    for (let divisor = 1, at = KEY_SIZE; divisor < this.count; divisor++, at += KEY_SIZE) {
      this.slots[this.slotOf(keys[at], keys[at + 1], keys[at + 2], keys[at + 3])] = divisor;
    }
  }
}
