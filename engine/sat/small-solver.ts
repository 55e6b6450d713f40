import { grown } from '../support/arrays.ts';
import type { SatResult } from './solver.ts';

// A clause is an offset into `clauses`: its size, the next clause in each of its two watch lists, then its literals.
const NEXT = 1;
const LITERALS = 3;
const NONE = -1;

/**
 * A minimal conflict-driven solver for the thousands of tiny, one-off problems that sweeping poses, where crossing
 * into CaDiCaL would cost more than the search. A literal is twice a variable from 0, plus one for its complement.
 */
export class SmallSolver {
  variableCount = 0;
  /** Work units used by the last problem. */
  work = 0;
  private readonly conflictLimit: number;
  private clauses = new Int32Array(1024);
  private end = 0;
  /** Lists of watches. A watch is twice a clause, plus which of its first two literals is meant. */
  private readonly watches: Int32Array;
  private readonly truth: Uint8Array;
  private readonly levels: Int32Array;
  private readonly reasons: Int32Array;
  private readonly seen: Uint8Array;
  private readonly trail: Int32Array;
  private trailSize = 0;
  private propagated = 0;
  private level = 0;
  /** Variables to decide, the most wanted last. Those in conflicts are pushed again. */
  private readonly wanted: number[] = [];
  private nextUntried = 0;
  private nextWanted = 0;
  private readonly learned: number[] = [];

  constructor(maxVariables: number, conflictLimit: number) {
    this.conflictLimit = conflictLimit;
    this.watches = new Int32Array(2 * maxVariables);
    this.truth = new Uint8Array(2 * maxVariables);
    this.levels = new Int32Array(maxVariables);
    this.reasons = new Int32Array(maxVariables);
    this.seen = new Uint8Array(maxVariables);
    this.trail = new Int32Array(maxVariables);
  }

  reset(): void {
    this.variableCount = this.end = this.trailSize = this.propagated = this.level = this.work = 0;
    this.wanted.length = this.nextUntried = this.nextWanted = 0;
  }

  /** Until there are conflicts, variables are decided in the order in which they were added. */
  addVariable(): number {
    const variable = this.variableCount++;
    this.watches[2 * variable] = this.watches[2 * variable + 1] = NONE;
    this.truth[2 * variable] = this.truth[2 * variable + 1] = 0;
    return variable;
  }

  /** Adds a clause of two or three distinct variables. */
  addClause(a: number, b: number, c: number = NONE): void {
    const clause = this.allocate(c === NONE ? 2 : 3, a, b);
    if (c !== NONE) this.clauses[clause + LITERALS + 2] = c;
  }

  /** Makes true a literal whose variable has no value yet. */
  assert(literal: number, reason: number = NONE): void {
    this.truth[literal] = 1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailSize++] = literal;
  }

  isTrue(literal: number): boolean {
    return this.truth[literal] === 1;
  }

  solve(): SatResult {
    for (let conflicts = 0; ;) {
      const conflict = this.propagate();
      if (conflict === NONE) {
        if (this.trailSize === this.variableCount) return 'satisfiable';
        this.level++;
        this.assert(2 * this.nextVariable());
      } else if (this.level === 0) return 'unsatisfiable';
      else if (++conflicts > this.conflictLimit) return 'unknown';
      else this.learn(conflict);
    }
  }

  private nextVariable(): number {
    const { truth, wanted } = this;
    for (; ; this.work++) {
      const variable = this.nextWanted > 0 ? wanted[--this.nextWanted] : this.nextUntried++;
      if (!truth[2 * variable] && !truth[2 * variable + 1]) return variable;
    }
  }

  private allocate(size: number, a: number, b: number): number {
    const clause = this.end;
    this.end += LITERALS + size;
    if (this.end > this.clauses.length) this.clauses = grown(this.clauses, 2 * this.end);
    this.clauses[clause] = size;
    this.watch(clause, 0, a);
    this.watch(clause, 1, b);
    return clause;
  }

  private watch(clause: number, side: number, literal: number): void {
    this.clauses[clause + LITERALS + side] = literal;
    this.clauses[clause + NEXT + side] = this.watches[literal];
    this.watches[literal] = 2 * clause + side;
  }

  /** Gives a clause that has become false, if any. */
  private propagate(): number {
    const { clauses, truth, watches } = this;
    while (this.propagated < this.trailSize) {
      const falsified = this.trail[this.propagated++] ^ 1;
      let link = NONE;
      for (let watch = watches[falsified], next; watch !== NONE; watch = next) {
        const clause = watch >> 1;
        const side = watch & 1;
        const other = clauses[clause + LITERALS + 1 - side];
        const end = clause + LITERALS + clauses[clause];
        next = clauses[clause + NEXT + side];
        this.work++;
        let at = truth[other] ? end : clause + LITERALS + 2;
        while (at < end && truth[clauses[at] ^ 1]) at++;
        if (at < end) {
          if (link === NONE) watches[falsified] = next;
          else clauses[link] = next;
          this.watch(clause, side, clauses[at]);
          clauses[at] = falsified;
          continue;
        }
        link = clause + NEXT + side;
        if (truth[other ^ 1]) return clause;
        if (!truth[other]) this.assert(other, clause);
      }
    }
    return NONE;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it asserts. */
  private learn(conflict: number): void {
    const { clauses, levels, seen, trail, learned, wanted, truth } = this;
    learned.length = 0;
    let pivot = NONE;
    let open = 0;
    let index = this.trailSize;
    for (let clause = conflict; ; clause = this.reasons[pivot >> 1]) {
      for (let at = clause + LITERALS, end = at + clauses[clause]; at < end; at++) {
        const variable = clauses[at] >> 1;
        if (clauses[at] === pivot || seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        wanted.push(variable);
        if (levels[variable] === this.level) open++;
        else learned.push(clauses[at]);
      }
      do pivot = trail[--index];
      while (!seen[pivot >> 1]);
      seen[pivot >> 1] = 0;
      if (--open === 0) break;
    }
    let latest = 0;
    for (let at = 0; at < learned.length; at++) {
      seen[learned[at] >> 1] = 0;
      if (levels[learned[at] >> 1] > levels[learned[latest] >> 1]) latest = at;
    }
    this.level = learned.length > 0 ? levels[learned[latest] >> 1] : 0;
    while (this.trailSize > 0 && levels[trail[this.trailSize - 1] >> 1] > this.level)
      truth[trail[--this.trailSize]] = 0;
    this.propagated = this.trailSize;
    this.nextWanted = wanted.length;
    this.nextUntried = 0;
    if (learned.length === 0) return this.assert(pivot ^ 1);
    const clause = this.allocate(learned.length + 1, pivot ^ 1, learned[latest]);
    learned[latest] = learned[0];
    for (let at = 1; at < learned.length; at++) this.clauses[clause + LITERALS + 1 + at] = learned[at];
    this.assert(pivot ^ 1, clause);
  }
}
