import { lowestBit, variableWord, wordCount } from '../logic/bits.ts';
import { irredundantCubes } from '../logic/isop.ts';
import { type Table, tableToWords } from '../logic/table.ts';
import { FALSE, type Literal } from '../network/aig.ts';
import { MOST_FANINS } from '../network/patch-bytes.ts';
import type { Budget } from '../support/budget.ts';
import { clausesOf, type Covers, type GateClauses } from './gate-clauses.ts';
import { ProofSolver } from './proof-solver.ts';

const WINDOWS = { bordered: [40, 1000], free: [6, 40_000] };
const MOST_CONFLICTS = 10_000;
const SIMULATED_WORDS = 64;
const WORK = { perGate: 70, perRow: 1, perCover: 300 };
const REPLACED = -1;

/** A function of distinct pins that depends on them all, and is 0 on row 0. */
interface Gate {
  node: number;
  /** In rising order. */
  pins: Literal[];
  words: number[];
  /** The last generation that used it. One that reads a class by a former head is `REPLACED` by a copy. */
  generation: number;
  clauses: GateClauses | undefined;
  /** Another gate with the same hash. */
  next: Gate | undefined;
}

const AND_WORDS = [0b1000];
const tableWords = new Int32Array(wordCount(MOST_FANINS));
/** While a gate is brought into its normal form: the given pins that each new pin stands for, and each row's given row. */
const pinMasks = new Int32Array(MOST_FANINS);
const givenRows = new Int32Array(1 << MOST_FANINS);
const values = new Uint8Array(1 << MOST_FANINS);

/**
 * A graph of LUTs in which nodes that are proved equal form a class, and keep all their structures: an e-graph. LUTs that
 * differ only in the order and the polarity of their pins are one node. Literals are numbered as an AIG's.
 */
export class Equalities {
  /** The caller counts this up for each circuit that it adds. */
  generation = 0;
  readonly inputCount: number;
  /** For each node, a literal of an earlier node in its class, or its own. */
  private readonly parents: Literal[] = [];
  /** For the first node of each class, its head: the gates that compute the class, and those that read it. */
  private readonly structures: Gate[][] = [];
  private readonly readers: Gate[][] = [];
  private readonly hashed = new Map<number, Gate>();
  private readonly solver = new ProofSolver((head) => this.define(head));
  /** The solver sees no gate of an earlier generation, and none behind the border. */
  private oldest = 0;
  private border: Literal[] = [];
  private readonly budget: Budget;

  constructor(inputCount: number, budget: Budget) {
    this.inputCount = inputCount;
    this.budget = budget;
    while (this.parents.length <= inputCount) this.addClass([]);
  }

  /** The literal that stands for all those known to equal one. */
  classOf(literal: Literal): Literal {
    const { parents } = this;
    while (parents[literal >> 1] !== (literal & ~1)) literal = parents[literal >> 1] ^ (literal & 1);
    return literal;
  }

  and(a: Literal, b: Literal): Literal {
    return this.gate([a, b], AND_WORDS, this.generation);
  }

  lut(fanins: readonly Literal[], table: Table): Literal {
    tableToWords(table, fanins.length, tableWords, 0);
    return this.gate(fanins, tableWords, this.generation);
  }

  /** Tries to prove two literals equal. If they are, their classes become one. */
  unite(a: Literal, b: Literal): boolean {
    [a, b] = [this.classOf(a), this.classOf(b)];
    if (a === b) return true;
    // The gates of this generation and the one before are all that most questions need, and make far smaller windows.
    const recent = this.generation - 1;
    const border = this.pinsOfLut(a >> 1, b >> 1, recent);
    const isEqual =
      (border.length > 0 && this.compare(a, b, recent, border)) ||
      this.compare(a, b, recent) ||
      (recent > 0 && this.compare(a, b, 0));
    if (isEqual) this.merge(a, b);
    return isEqual;
  }

  /** Whether the literals of each pair agree on every row, by simulating them all. */
  agreeEverywhere(pairs: readonly (readonly [Literal, Literal])[]): boolean {
    const { inputCount, structures } = this;
    const words = Math.min(SIMULATED_WORDS, wordCount(inputCount));
    const bits = new Int32Array(structures.length * words);
    const product = new Int32Array(words);
    const gates = structures.slice(inputCount + 1).map(([own]) => own);
    const covers = gates.map((gate) => coverOf(gate, 1));
    for (let first = 0; first < wordCount(inputCount); first += words) {
      bits.fill(0);
      for (let at = 0; at < inputCount * words; at++)
        bits[words + at] = variableWord(Math.floor(at / words), first + (at % words));
      gates.forEach(({ node, pins }, index) => {
        for (let cube of covers[index]) {
          product.fill(-1);
          for (let pin = 0; cube !== 0; pin++, cube >>= 2) {
            const [from, flip] = [(pins[pin] >> 1) * words, -((cube >> 1) & 1)];
            if (cube & 3) for (let word = 0; word < words; word++) product[word] &= bits[from + word] ^ flip;
          }
          for (let word = 0; word < words; word++) bits[node * words + word] |= product[word];
        }
      });
      const wordOf = (literal: Literal, word: number): number => bits[(literal >> 1) * words + word] ^ -(literal & 1);
      if (pairs.some(([a, b]) => product.some((_, word) => wordOf(a, word) !== wordOf(b, word)))) return false;
      if (!this.budget.spend(2 * words * gates.length)) return false;
    }
    return true;
  }

  private compare(a: Literal, b: Literal, oldest: number, border: Literal[] = []): boolean {
    [this.oldest, this.border] = [Math.max(0, oldest), border];
    const windows = border.length > 0 ? WINDOWS.bordered : WINDOWS.free;
    return this.solver.compare(a, b, windows, MOST_CONFLICTS, this.budget) === 'proved';
  }

  /** Where just one of two classes has a LUT, the other's gates most likely end at its pins, or at those of a LUT that it alone reads. */
  private pinsOfLut(a: number, b: number, oldest: number): Literal[] {
    const isLut = ({ pins, generation }: Gate): boolean => pins.length > 2 && generation >= oldest;
    const [ours, theirs] = [this.structures[a].findLast(isLut), this.structures[b].findLast(isLut)];
    if (ours && theirs) return [];
    return ((ours ?? theirs)?.pins ?? []).flatMap((pin) => {
      const [inner, ...others] = this.structures[pin >> 1];
      return inner && others.length === 0 && inner.generation === this.generation && isLut(inner) ? inner.pins : pin;
    });
  }

  private define(head: number): void {
    if (this.border.includes(2 * head)) return;
    for (const gate of this.structures[head]) {
      if (gate.generation < this.oldest) continue;
      if (!gate.clauses) this.budget.spend(gate.pins.length > 2 ? WORK.perCover : 0);
      gate.clauses ??= clausesFor(gate);
      this.solver.addGate(gate.clauses, this.classOf(2 * gate.node), gate.pins, gate.pins.length);
    }
  }

  /** Brings a function into its normal form, and gives its literal. */
  private gate(fanins: readonly Literal[], table: ArrayLike<number>, generation: number): Literal {
    const pins: Literal[] = [];
    givenRows[0] = 0;
    for (let given = 0; given < fanins.length; given++) {
      const literal = this.classOf(fanins[given]);
      givenRows[0] |= (literal & 1) << given;
      let at = pins.indexOf(literal & ~1);
      if (at < 0) {
        for (at = pins.push(0) - 1; at > 0 && pins[at - 1] > literal; at--) {
          pins[at] = pins[at - 1];
          pinMasks[at] = pinMasks[at - 1];
        }
        pins[at] = literal & ~1;
        pinMasks[at] = 0;
      }
      pinMasks[at] |= 1 << given;
    }
    for (let idle = idlePin(pins, table); idle >= 0; idle = idlePin(pins, table)) {
      pins.splice(idle, 1);
      pinMasks.copyWithin(idle, idle + 1);
    }
    this.budget.spend(WORK.perGate + (WORK.perRow << pins.length));
    const flip = values[0];
    if (pins.length <= 1) return (pins[0] ?? FALSE) ^ flip;
    const words = new Array<number>(wordCount(pins.length)).fill(0);
    for (let row = 0; row < 1 << pins.length; row++) words[row >> 5] |= (values[row] ^ flip) << row;
    const gate = this.interned(pins, words);
    gate.generation = Math.max(gate.generation, generation);
    return this.classOf(2 * gate.node + flip);
  }

  private interned(pins: Literal[], words: number[]): Gate {
    const hash = words.reduce(mixed, pins.reduce(mixed, 0)) >> 2;
    const next = this.hashed.get(hash);
    for (let known = next; known; known = known.next) {
      if (areSame(known.pins, pins) && areSame(known.words, words)) return known;
    }
    const gate = { node: this.parents.length, pins, words, generation: 0, clauses: undefined, next };
    this.hashed.set(hash, gate);
    this.addClass([gate]);
    for (const pin of pins) this.readers[pin >> 1].push(gate);
    return gate;
  }

  private addClass(structures: Gate[]): void {
    this.parents.push(2 * this.parents.length);
    this.structures.push(structures);
    this.readers.push([]);
  }

  /** Two gates that come to read the same classes are merged too. */
  private merge(a: Literal, b: Literal): void {
    const { structures } = this;
    for (const pairs = [a, b]; pairs.length > 0;) {
      const [one, other] = [this.classOf(pairs.pop() as Literal), this.classOf(pairs.pop() as Literal)];
      const [kept, gone] = [Math.min(one, other), Math.max(one, other)];
      if (kept === gone) continue;
      this.parents[gone >> 1] = kept ^ (gone & 1);
      // An input or a constant needs no structure, and those of a constant would fill every window.
      if (kept >> 1 > this.inputCount) for (const gate of structures[gone >> 1]) structures[kept >> 1].push(gate);
      for (const gate of this.readers[gone >> 1]) {
        if (gate.generation === REPLACED) continue;
        pairs.push(2 * gate.node, this.gate(gate.pins, gate.words, gate.generation));
        gate.generation = REPLACED;
      }
    }
  }
}

/** Fills `values` with a table on the new pins, and gives a pin that is constant or that it does not depend on, or -1. */
function idlePin(pins: readonly Literal[], table: ArrayLike<number>): number {
  if (pins[0] === FALSE) return 0;
  const rows = 1 << pins.length;
  for (let row = 0; row < rows; row++) {
    if (row > 0) givenRows[row] = givenRows[row & (row - 1)] ^ pinMasks[lowestBit(row)];
    values[row] = (table[givenRows[row] >> 5] >>> givenRows[row]) & 1;
  }
  for (let pin = 0; pin < pins.length; pin++) {
    let row = 0;
    while (row < rows && values[row] === values[row ^ (1 << pin)]) row++;
    if (row === rows) return pin;
  }
  return -1;
}

function mixed(hash: number, value: number): number {
  hash = Math.imul(hash ^ value, 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

function areSame(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((value, at) => value === b[at]);
}

function coverOf({ pins, words }: Gate, value: number): Covers[0] {
  const table = Int32Array.from(words);
  for (let width = 1 << pins.length; width < 32; width *= 2) table[0] |= table[0] << width;
  return irredundantCubes(value ? table : table.map((word) => ~word), pins.length, Infinity) as Covers[0];
}

/** The clauses of the few functions of up to three pins, which most gates have. */
const smallClauses: GateClauses[] = [];

function clausesFor(gate: Gate): GateClauses {
  const made = (): GateClauses => clausesOf([coverOf(gate, 0), coverOf(gate, 1)], gate.pins.length);
  return gate.pins.length > 3 ? made() : (smallClauses[2 * gate.words[0] + gate.pins.length - 2] ??= made());
}
