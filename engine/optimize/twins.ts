import type { Aig, Literal } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { ConeSolver } from './cone-solver.ts';

const RANDOM_WORDS = 12;
/** The words after the random ones take counterexamples, and are used again in turn once all are full. */
const WORDS = 32;
/** A counterexample's rows: itself, and three with one input changed. */
const ROWS_PER_COUNTEREXAMPLE = 4;
/** Proofs are tried on cones cut off at so many nodes, the small ones first. */
const CONE_SIZES = [24, 160, 1200];
/** One more counterexample is gathered between simulations for every so many nodes. */
const NODES_PER_PENDING = 1500;
const ATTEMPTS = 4;

/** Finds, for each new node of a growing graph, an earlier one of the same function: by simulation, then by proof. */
export class TwinFinder {
  private readonly aig: Aig;
  private readonly budget: Budget;
  private readonly solver: ConeSolver;
  private readonly random = new Random(1);
  /** Word w of node n is at `w * capacity + n`. */
  private readonly bits: Int32Array;
  private readonly capacity: number;
  private readonly hashes: Int32Array;
  /** Holds node + 1, by hash: the first node of each signature. */
  private readonly slots: Int32Array;
  private readonly listed: number[] = [];
  private simulated: number;
  private counterexamples = 0;
  private pending = 0;

  constructor(aig: Aig, capacity: number, budget: Budget) {
    this.aig = aig;
    this.budget = budget;
    this.capacity = capacity;
    this.solver = new ConeSolver(aig, capacity, CONE_SIZES[CONE_SIZES.length - 1]);
    this.bits = new Int32Array(WORDS * capacity);
    this.hashes = new Int32Array(capacity);
    this.slots = new Int32Array(2 << (32 - Math.clz32(capacity)));
    this.simulated = aig.firstAnd;
    for (let node = 0; node < aig.firstAnd; node++) {
      for (let word = 0; word < WORDS; word++) this.store(node, word, node === 0 ? 0 : this.randomWord(word));
      this.list(node);
    }
  }

  find(node: number): Literal | undefined {
    const { budget, solver, bits } = this;
    if (budget.exhausted || !budget.spend(WORDS * (node + 1 - this.simulated))) return undefined;
    for (let word = 0; word < WORDS; word++) this.simulate(word, this.simulated, node + 1);
    this.simulated = node + 1;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const twin = this.slots[this.slotOf(node)] - 1;
      if (twin < 0) break;
      const literal = 2 * twin + ((bits[node] ^ bits[twin]) & 1);
      let verdict = solver.compare(2 * node, literal, CONE_SIZES[0], budget);
      for (let stage = 1; stage < CONE_SIZES.length && verdict === 'cut-off'; stage++) {
        verdict = solver.compare(2 * node, literal, CONE_SIZES[stage], budget);
      }
      if (verdict === 'equal') return literal;
      if (verdict !== 'different' || !this.learnCounterexample()) break;
    }
    this.list(node);
    return undefined;
  }

  /** Some words are mostly 0 or mostly 1, to wake wide ANDs and ORs. */
  private randomWord(word: number): number {
    const { random } = this;
    if (word % 4 < 2) return random.word();
    return (random.word() & random.word() & random.word()) ^ -(word & 1);
  }

  /** Adds the solver's model to the rows, and says whether the signatures were brought up to date. */
  private learnCounterexample(): boolean {
    const { bits, capacity } = this;
    const row = (this.counterexamples++ * ROWS_PER_COUNTEREXAMPLE) % (32 * (WORDS - RANDOM_WORDS));
    const word = RANDOM_WORDS + (row >> 5);
    const rows = ((1 << ROWS_PER_COUNTEREXAMPLE) - 1) << row;
    const model = this.solver.model();
    for (const literal of model) {
      this.store(literal >> 1, word, (bits[word * capacity + (literal >> 1)] | rows) ^ (literal & 1 ? rows : 0));
    }
    for (let near = 1; near < ROWS_PER_COUNTEREXAMPLE; near++) {
      const input = this.random.pick(model) >> 1;
      this.store(input, word, bits[word * capacity + input] ^ (1 << (row + near)));
    }
    const wordIsFull = rows < 0;
    if (++this.pending * NODES_PER_PENDING < this.simulated && !wordIsFull) return false;
    this.pending = 0;
    this.simulate(word, this.aig.firstAnd, this.simulated);
    this.slots.fill(0);
    for (const node of this.listed) this.slots[this.slotOf(node)] ||= node + 1;
    this.budget.spend(2 * this.simulated + (this.slots.length >> 5));
    return true;
  }

  private simulate(word: number, from: number, to: number): void {
    const { bits } = this;
    const { fanin0, fanin1 } = this.aig;
    const at = word * this.capacity;
    for (let node = from; node < to; node++) {
      const a = fanin0[node];
      const b = fanin1[node];
      this.store(
        node,
        word,
        (bits[at + (a >> 1)] ^ -(a & 1)) & (bits[at + (b >> 1)] ^ -(b & 1)),
        node >= this.simulated,
      );
    }
  }

  /** Sets a word and updates the node's hash, which is the same for a function and its complement. */
  private store(node: number, word: number, value: number, isFirst: boolean = this.listed.length <= node): void {
    const { bits, hashes } = this;
    const at = word * this.capacity + node;
    const old = bits[at];
    bits[at] = value;
    const phase = -(bits[node] & 1);
    hashes[node] ^= mix(value ^ phase, word) ^ (isFirst ? 0 : mix(old ^ phase, word));
  }

  private list(node: number): void {
    this.listed.push(node);
    this.slots[this.slotOf(node)] ||= node + 1;
  }

  private slotOf(node: number): number {
    const { slots, hashes } = this;
    let slot = hashes[node] & (slots.length - 1);
    while (slots[slot] !== 0 && hashes[slots[slot] - 1] !== hashes[node]) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}

function mix(value: number, word: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x9e3779b1 + 2 * word);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
