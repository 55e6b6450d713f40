import { type Aig, FALSE, type Literal, matchMux, TRUE } from '../network/aig.ts';
import type { Verdict } from '../sat/solver.ts';
import { grown } from '../support/arrays.ts';
import type { Refuter } from '../sat/sweeper.ts';
import type { Budget } from '../support/budget.ts';
import { Heap } from '../support/heap.ts';
import { AND, type GateClauses, MUX, XOR } from './gate-clauses.ts';

/**
 * A block in the solver is its end and its mask, and then for its output and each pin: a variable's literal, its two
 * masks, and the next entry that holds the variable, after the start of that entry's block.
 */
const HEADER = 2;
const PIN = 5;
/** What is kept for each variable. */
const FIELDS = 8;
const NODE = 0;
/** 0 until its gates are asked for, then `INPUT` or `DEFINED`. */
const STATE = 1;
const LEVEL = 2;
/** What implied it: a block and the bit of its clause, or the complement of a learned clause's number. */
const REASON = 3;
const REASON_BIT = 4;
/** Its first entry in a block, and that block. */
const FIRST_ENTRY = 5;
const FIRST_BLOCK = 6;
const FLAGS = 7;
const [INPUT, DEFINED] = [1, 2];
/** It was last false; it has been read by an unjustified gate; it is in the queue; it is in the clause being learned. */
const PHASE = 1;
const NEEDED = 2;
const QUEUED = 4;
const SEEN = 8;

const ACTIVITY_GROWTH = 1.06;
/** Keeps activities finite. */
const MOST_CONFLICTS = 11_000;
const CONFLICTS_PER_RESTART = 32;
const WINDOW_GROWTH = 2.75;
const WORK = { perPin: 5, perVisit: 6, perQuestion: 30 };

/**
 * The prover's own SAT solver, which no search uses. It learns clauses on the gates near a question, and decides only
 * where an assigned gate is still unjustified. A gate's clauses are bits of a few masks, so taking it in costs little.
 */
export class ProofSolver {
  /** Calls `addGate` for each gate that computes a node. */
  private readonly define: (node: number) => void;
  /** The variable of each node in the window, or 0. Variable 0 is node 0, the constant. */
  private variables = new Int32Array(0);
  private variableCount = 1;
  private fields = new Int32Array(FIELDS);
  private readonly activities = [0.5];
  /** For each literal: all ones if it is true, and the learned clauses that watch it. */
  private truth = Int32Array.of(0, -1);
  private readonly watches: number[][] = [[], []];
  private blocks = new Int32Array(0);
  private blocksEnd = 1;
  private learned: number[][] = [];
  private trail = new Int32Array(1);
  private trailEnd = 0;
  private propagated = 0;
  private level = 0;
  private readonly levelStarts = [0];
  private readonly queue = new Heap();
  /** Pairs of a variable that no gate needed, and the level at which that was so. */
  private readonly postponed: number[] = [];
  private readonly members = [0];
  private bump = 1;
  /** The false clause, in the form of a reason. */
  private conflict = 0;
  private conflictBit = 0;
  private work = 0;

  constructor(define: (node: number) => void) {
    this.define = define;
  }

  /** A solver for the gates of a graph, which may grow between questions. */
  static on(aig: Aig): ProofSolver {
    const pins = new Int32Array(3);
    const solver: ProofSolver = new ProofSolver((node) => {
      if (!aig.isAnd(node)) return;
      if (!matchMux(aig, node, pins, 0)) {
        pins[0] = aig.fanin0[node];
        pins[1] = aig.fanin1[node];
        solver.addGate(AND, 2 * node, pins, 2);
      } else if (pins[1] === (pins[2] ^ 1)) solver.addGate(XOR, 2 * node + 1, pins, 2);
      else solver.addGate(MUX, 2 * node, pins, 3);
    });
    return solver;
  }

  /**
   * Tries to prove two literals equal. The window grows breadth first, from the first of `windows` nodes to the last,
   * with so many `conflicts` at each size. The nodes at its border are free. A window of `Infinity` takes in each gate as
   * its output is assigned.
   */
  compare(a: Literal, b: Literal, windows: readonly number[], conflicts: number, budget: Budget): Verdict {
    if (a === b) return 'proved';
    this.reset();
    this.addGate(XOR, TRUE, Int32Array.of(a, b), 2);
    const widest = windows[windows.length - 1];
    for (let [window, next, checked] = [windows[0], 1, 1]; ; window = Math.min(widest, WINDOW_GROWTH * window)) {
      this.backtrack(0);
      for (; window < Infinity && next <= window && next < this.variableCount; next++) this.expand(next);
      while (checked < this.blocksEnd && this.visit(checked)) checked = this.blocks[checked];
      const isPossible = checked === this.blocksEnd && this.search(conflicts, window === Infinity);
      const verdict = isPossible === false ? 'proved' : isPossible && this.witness();
      const goesOn = budget.spend(this.work);
      this.work = 0;
      if (verdict || !isPossible || !goesOn || window === widest) return verdict;
    }
  }

  addGate(clauses: GateClauses, output: Literal, pins: ArrayLike<Literal>, count: number): void {
    this.makeRoom(count + 1, 3 * clauses.length);
    const { blocks, fields } = this;
    for (let from = 0; from < clauses.length;) {
      const block = this.blocksEnd;
      blocks[block] = this.blocksEnd += HEADER + PIN * (count + 1);
      blocks[block + 1] = clauses[from++];
      for (let pin = -1, at = block + HEADER; pin < count; pin++, at += PIN, from += 2) {
        const literal = pin < 0 ? output : pins[pin];
        const variable = this.variableOf(literal >> 1);
        blocks[at] = 2 * variable;
        blocks[at + 1] = clauses[from + (literal & 1)];
        blocks[at + 2] = clauses[from + (~literal & 1)];
        blocks[at + 3] = fields[FIELDS * variable + FIRST_BLOCK];
        blocks[at + 4] = fields[FIELDS * variable + FIRST_ENTRY];
        fields[FIELDS * variable + FIRST_BLOCK] = block;
        fields[FIELDS * variable + FIRST_ENTRY] = at;
      }
      this.work += WORK.perPin * count;
    }
  }

  private reset(): void {
    const { fields, truth, variableCount } = this;
    for (let variable = 1; variable < variableCount; variable++) this.variables[fields[FIELDS * variable + NODE]] = 0;
    for (const clause of this.learned) for (const literal of clause.slice(0, 2)) this.watches[literal].length = 0;
    fields.fill(0, 0, FIELDS * variableCount);
    truth.fill(0, 2, 2 * variableCount);
    this.variableCount = this.blocksEnd = this.bump = 1;
    this.trailEnd = this.level = this.postponed.length = this.propagated = this.queue.size = 0;
    this.learned = [];
    this.work = WORK.perQuestion;
  }

  private makeRoom(variables: number, words: number): void {
    if (this.blocksEnd + words > this.blocks.length) this.blocks = grown(this.blocks, 2 * (this.blocksEnd + words));
    if (this.variableCount + variables <= this.trail.length) return;
    const room = 2 * (this.variableCount + variables);
    this.trail = grown(this.trail, room);
    this.truth = grown(this.truth, 2 * room);
    this.fields = grown(this.fields, FIELDS * room);
    while (this.watches.length < 2 * room) this.watches.push([]);
  }

  private variableOf(node: number): number {
    if (node >= this.variables.length) this.variables = grown(this.variables, 2 * node + 1);
    if (node === 0 || this.variables[node] !== 0) return this.variables[node];
    const variable = (this.variables[node] = this.variableCount++);
    this.fields[FIELDS * variable + NODE] = node;
    // Until a conflict says otherwise, the variables nearest to the question come first.
    this.activities[variable] = 1 / (1 + variable);
    return variable;
  }

  private expand(variable: number): void {
    const { blocksEnd } = this;
    this.define(this.fields[FIELDS * variable + NODE]);
    this.fields[FIELDS * variable + STATE] = this.blocksEnd > blocksEnd ? DEFINED : INPUT;
  }

  /** The inputs of the assignment, unless it reaches the window's border. */
  private witness(): Literal[] | undefined {
    const inputs: Literal[] = [];
    for (let at = this.trailEnd - 1; at >= 0; at--) {
      const own = FIELDS * (this.trail[at] >> 1);
      if (this.fields[own + STATE] === 0) return undefined;
      if (this.fields[own + STATE] === INPUT) inputs.push(2 * this.fields[own + NODE] + (this.trail[at] & 1));
    }
    return inputs;
  }

  /** Whether the window has an assignment that justifies the question. Undefined after too many conflicts. */
  private search(conflicts: number, isLazy: boolean): boolean | undefined {
    for (const most = Math.min(this.learned.length + conflicts, MOST_CONFLICTS); ;) {
      if (this.propagate(isLazy)) {
        if (!this.decide()) return true;
      } else if (this.level === 0) return false;
      else if (this.learned.length >= most) return undefined;
      else if (this.learn() % CONFLICTS_PER_RESTART === 0) this.backtrack(0);
    }
  }

  private assign(literal: number, reason: number, bit: number): void {
    const { fields } = this;
    const own = FIELDS * (literal >> 1);
    this.truth[literal] = -1;
    fields[own + LEVEL] = this.level;
    fields[own + REASON] = reason;
    fields[own + REASON_BIT] = bit;
    this.trail[this.trailEnd++] = literal;
  }

  /** Gives false on a conflict. */
  private propagate(isLazy: boolean): boolean {
    while (this.propagated < this.trailEnd) {
      const literal = this.trail[this.propagated++];
      const own = FIELDS * (literal >> 1);
      if (isLazy && this.fields[own + STATE] === 0) this.expand(literal >> 1);
      const { blocks, fields } = this;
      for (let at = fields[own + FIRST_ENTRY], block = fields[own + FIRST_BLOCK]; at !== 0; at = blocks[at + 4]) {
        // The block that implied a literal has done all that it can.
        if (block !== fields[own + REASON] && !this.visit(block)) return false;
        block = blocks[at + 3];
      }
      if (this.learned.length > 0 && !this.visitLearned(literal ^ 1)) return false;
    }
    return true;
  }

  /** Finds the clauses of a block that have at most one literal left, all at once. Gives false on a conflict. */
  private visit(block: number): boolean {
    const { blocks, truth } = this;
    const end = blocks[block];
    for (;;) {
      let open = blocks[block + 1];
      let oneLeft = 0;
      let twoLeft = 0;
      this.work += WORK.perVisit;
      for (let at = block + HEADER; at < end; at += PIN) {
        const isTrue = truth[blocks[at]];
        const isFalse = truth[blocks[at] + 1];
        const holders = (blocks[at + 1] | blocks[at + 2]) & ~(isTrue | isFalse);
        open &= ~((blocks[at + 1] & isTrue) | (blocks[at + 2] & isFalse));
        twoLeft |= oneLeft & holders;
        oneLeft |= holders;
      }
      if (open === 0) return true;
      if ((open & ~oneLeft) !== 0) {
        this.conflict = block;
        this.conflictBit = 31 - Math.clz32(open & ~oneLeft);
        return false;
      }
      const units = open & ~twoLeft;
      if (units === 0 && (truth[blocks[block + HEADER]] | truth[blocks[block + HEADER] + 1]) === 0) return true;
      for (let at = block + HEADER; at < end; at += PIN) {
        const literal = blocks[at];
        if ((truth[literal] | truth[literal + 1]) !== 0) continue;
        const side = units & blocks[at + 1] ? 0 : 1;
        const reasons = units & blocks[at + 1 + side];
        if (units === 0) this.enqueue(literal >> 1);
        else if (reasons !== 0) {
          this.assign(literal + side, block, 31 - Math.clz32(reasons));
          open &= ~blocks[at + 1 + side];
        }
      }
      if (units === 0 || open === 0) return true;
    }
  }

  private visitLearned(falsified: number): boolean {
    const { truth, watches } = this;
    const watchers = watches[falsified];
    this.work += watchers.length;
    for (let index = watchers.length - 1; index >= 0; index--) {
      const number = watchers[index];
      const clause = this.learned[number];
      const other = clause[0] ^ clause[1] ^ falsified;
      if (truth[other]) continue;
      let at = 2;
      while (at < clause.length && truth[clause[at] ^ 1]) at++;
      if (at < clause.length) {
        clause[0] = other;
        watches[(clause[1] = clause[at])].push(number);
        clause[at] = falsified;
        watchers[index] = watchers[watchers.length - 1];
        watchers.pop();
      } else if (!truth[other ^ 1]) this.assign(other, ~number, 0);
      else {
        this.conflict = ~number;
        return false;
      }
    }
    return true;
  }

  private enqueue(variable: number): void {
    if (!(this.fields[FIELDS * variable + FLAGS] & QUEUED)) this.queue.push(variable, this.activities[variable]);
    this.fields[FIELDS * variable + FLAGS] |= NEEDED | QUEUED;
  }

  /** Assigns the most active variable that an unjustified gate reads. Gives false where there is none. */
  private decide(): boolean {
    const { queue, truth } = this;
    while (queue.size > 0) {
      const variable = queue.top;
      queue.pop();
      this.fields[FIELDS * variable + FLAGS] &= ~QUEUED;
      if ((truth[2 * variable] | truth[2 * variable + 1]) !== 0) continue;
      const literal = this.justifying(variable);
      if (literal === 0) this.postponed.push(variable, this.level);
      else {
        this.levelStarts[this.level++] = this.trailEnd;
        this.assign(literal, 0, 0);
        return true;
      }
    }
    return false;
  }

  /** A literal of a variable that meets an open clause of an assigned gate, or 0. */
  private justifying(variable: number): number {
    const { blocks, truth, fields } = this;
    const phase = fields[FIELDS * variable + FLAGS] & PHASE;
    let block = fields[FIELDS * variable + FIRST_BLOCK];
    for (let own = fields[FIELDS * variable + FIRST_ENTRY]; own !== 0; block = blocks[own + 3], own = blocks[own + 4]) {
      if ((truth[blocks[block + HEADER]] | truth[blocks[block + HEADER] + 1]) === 0) continue;
      let open = blocks[block + 1];
      this.work += WORK.perVisit;
      for (let at = block + HEADER; at < blocks[block]; at += PIN)
        open &= ~((blocks[at + 1] & truth[blocks[at]]) | (blocks[at + 2] & truth[blocks[at] + 1]));
      if (open & blocks[own + 1 + phase]) return 2 * variable + phase;
      if (open & blocks[own + 2 - phase]) return 2 * variable + 1 - phase;
    }
    return 0;
  }

  /** Lists the variables of a clause in `members`, and gives their number. */
  private list(reason: number, bit: number): number {
    const { blocks, members } = this;
    let count = 0;
    if (reason < 0) for (const literal of this.learned[~reason]) members[count++] = literal >> 1;
    else {
      for (let at = reason + HEADER; at < blocks[reason]; at += PIN)
        if (((blocks[at + 1] | blocks[at + 2]) >>> bit) & 1) members[count++] = blocks[at] >> 1;
    }
    return count;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it implies. Gives their number. */
  private learn(): number {
    const { fields, trail } = this;
    const earlier: number[] = [];
    let [count, pivot, open, at] = [this.list(this.conflict, this.conflictBit), 0, 0, this.trailEnd];
    for (;;) {
      while (count > 0) {
        const variable = this.members[--count];
        if (variable === pivot || this.isSettled(variable)) continue;
        // Its place in the queue is out of date now.
        fields[FIELDS * variable + FLAGS] = (fields[FIELDS * variable + FLAGS] | SEEN) & ~QUEUED;
        this.activities[variable] += this.bump;
        if (fields[FIELDS * variable + LEVEL] === this.level) open++;
        else earlier.push(variable);
      }
      do pivot = trail[--at] >> 1;
      while (!(fields[FIELDS * pivot + FLAGS] & SEEN));
      fields[FIELDS * pivot + FLAGS] ^= SEEN;
      this.work += 3 * WORK.perVisit;
      if (--open === 0) break;
      count = this.list(fields[FIELDS * pivot + REASON], fields[FIELDS * pivot + REASON_BIT]);
    }
    const clause = [trail[at] ^ 1];
    let level = 0;
    for (const variable of earlier) {
      if (this.followsFromSettled(variable)) continue;
      const literal = 2 * variable - this.truth[2 * variable];
      clause.push(literal);
      if (fields[FIELDS * variable + LEVEL] <= level) continue;
      level = fields[FIELDS * variable + LEVEL];
      clause[clause.length - 1] = clause[1];
      clause[1] = literal;
    }
    for (const variable of earlier) fields[FIELDS * variable + FLAGS] ^= SEEN;
    const number = this.learned.push(clause) - 1;
    if (clause.length > 1) for (let side = 0; side < 2; side++) this.watches[clause[side]].push(number);
    this.backtrack(level);
    this.assign(clause[0], ~number, 0);
    this.bump *= ACTIVITY_GROWTH;
    return number + 1;
  }

  /** Whether a variable is in the clause being learned, or needs no place there. */
  private isSettled(variable: number): boolean {
    return (this.fields[FIELDS * variable + FLAGS] & SEEN) !== 0 || this.fields[FIELDS * variable + LEVEL] === 0;
  }

  private followsFromSettled(variable: number): boolean {
    const reason = this.fields[FIELDS * variable + REASON];
    if (reason === 0) return false;
    let left = this.list(reason, this.fields[FIELDS * variable + REASON_BIT]);
    while (left > 0 && this.isSettled(this.members[left - 1])) left--;
    return left === 0;
  }

  private backtrack(level: number): void {
    const { trail, fields, postponed } = this;
    if (this.level <= level) return;
    this.level = level;
    for (this.propagated = this.levelStarts[level]; this.trailEnd > this.propagated;) {
      const literal = trail[--this.trailEnd];
      const flags = FIELDS * (literal >> 1) + FLAGS;
      this.truth[literal] = 0;
      fields[flags] = (fields[flags] & ~PHASE) | (literal & 1);
      if (fields[flags] & NEEDED) this.enqueue(literal >> 1);
    }
    while (postponed.length > 0 && postponed[postponed.length - 1] > level) {
      postponed.pop();
      this.enqueue(postponed.pop() as number);
    }
  }
}

export function proofRefuter(aig: Aig, budget: Budget): Refuter {
  const solver = ProofSolver.on(aig);
  return (literal, windows, conflicts) => solver.compare(literal, FALSE, windows, conflicts, budget);
}
