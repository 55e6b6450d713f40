import { grown } from '../support/arrays.ts';
import type { SatResult } from './solver.ts';
import { VariableHeap } from './variable-heap.ts';

const UNSET = 0;
const YES = 1;
const NO = 2;
/** A clause is its length, the next clause that watches each of its first two literals, then its literals. */
const HEADER = 3;
const RESTART_CONFLICTS = 64;

/**
 * A small CDCL solver for thousands of easy problems a second, where setting up CaDiCaL would cost more than solving.
 * It never forgets a clause, so each problem has few conflicts and ends with `reset`. A literal is twice a variable's
 * number, plus one for its complement.
 */
export class LightSolver {
  /** Clauses looked at: the measure of its work. */
  steps = 0;
  private variableCount = 0;
  private clauses = new Int32Array(1 << 14);
  private clausesEnd = 1;
  private contradicted = false;
  private readonly values: Uint8Array;
  private readonly watches: Int32Array;
  private readonly phases: Uint8Array;
  private readonly seen: Uint8Array;
  private readonly levels: Int32Array;
  private readonly reasons: Int32Array;
  private readonly trail: Int32Array;
  private readonly levelStarts: Int32Array;
  private readonly learned: Int32Array;
  private readonly order: VariableHeap;
  private trailEnd = 0;
  private propagated = 0;
  private level = 0;

  constructor(mostVariables: number) {
    this.values = new Uint8Array(2 * mostVariables);
    this.watches = new Int32Array(2 * mostVariables);
    this.phases = new Uint8Array(mostVariables);
    this.seen = new Uint8Array(mostVariables);
    this.levels = new Int32Array(mostVariables);
    this.reasons = new Int32Array(mostVariables);
    this.trail = new Int32Array(mostVariables);
    this.levelStarts = new Int32Array(mostVariables + 2);
    this.learned = new Int32Array(mostVariables + 1);
    this.order = new VariableHeap(mostVariables);
  }

  /** How many more variables fit. */
  get room(): number {
    return this.phases.length - this.variableCount;
  }

  reset(): void {
    this.variableCount = this.trailEnd = this.propagated = this.level = 0;
    this.clausesEnd = 1;
    this.contradicted = false;
    this.order.clear();
  }

  /** The plain literal of a new variable, which is first tried at `phase`. */
  newLiteral(phase = 0): number {
    const variable = this.variableCount++;
    this.values[2 * variable] = this.values[2 * variable + 1] = UNSET;
    this.watches[2 * variable] = this.watches[2 * variable + 1] = 0;
    this.phases[variable] = phase;
    this.order.add(variable);
    return 2 * variable;
  }

  /** Adds the first `count` of some literals as a clause, reordering them. Literals may repeat. */
  addClause(literals: Int32Array, count: number): void {
    this.backtrack(0);
    this.steps++;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const literal = literals[index];
      if (this.values[literal] === YES) return;
      let repeated = this.values[literal] === NO;
      for (let earlier = 0; earlier < kept; earlier++) if (literals[earlier] === literal) repeated = true;
      if (!repeated) literals[kept++] = literal;
    }
    if (kept === 0) this.contradicted = true;
    else if (kept === 1) this.assign(literals[0], 0);
    else this.store(literals, kept);
  }

  /** Looks for a model in which one literal holds. */
  solve(assumption: number, mostConflicts: number): SatResult {
    this.backtrack(0);
    for (let conflicts = 0; !this.contradicted;) {
      const conflict = this.propagate();
      if (conflict !== 0) {
        if (this.level === 0) this.contradicted = true;
        else this.learn(conflict);
        if (++conflicts > mostConflicts) return 'unknown';
        if (conflicts % RESTART_CONFLICTS === 0) this.backtrack(0);
        continue;
      }
      if (this.values[assumption] === NO) return 'unsatisfiable';
      const decision = this.values[assumption] === UNSET ? assumption : this.pickLiteral();
      if (decision < 0) return 'satisfiable';
      this.levelStarts[++this.level] = this.trailEnd;
      this.assign(decision, 0);
    }
    return 'unsatisfiable';
  }

  /** A literal's value after a satisfiable call. */
  value(literal: number): boolean {
    return this.values[literal] === YES;
  }

  private pickLiteral(): number {
    for (let variable = this.order.pop(); variable >= 0; variable = this.order.pop()) {
      if (this.values[2 * variable] === UNSET) return 2 * variable + 1 - this.phases[variable];
    }
    return -1;
  }

  private store(literals: Int32Array, count: number): number {
    const clause = this.clausesEnd;
    this.clausesEnd += HEADER + count;
    if (this.clausesEnd > this.clauses.length) this.clauses = grown(this.clauses, 2 * this.clausesEnd);
    const { clauses, watches } = this;
    clauses[clause] = count;
    for (let index = 0; index < count; index++) clauses[clause + HEADER + index] = literals[index];
    for (let side = 0; side < 2; side++) {
      clauses[clause + 1 + side] = watches[literals[side]];
      watches[literals[side]] = clause;
    }
    return clause;
  }

  private assign(literal: number, reason: number): void {
    this.values[literal] = YES;
    this.values[literal ^ 1] = NO;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailEnd++] = literal;
  }

  /** Gives a clause that has become false, or 0. */
  private propagate(): number {
    const { clauses, watches, values, trail } = this;
    let steps = 0;
    while (this.propagated < this.trailEnd) {
      const falsified = trail[this.propagated++] ^ 1;
      let link = 0;
      for (let clause = watches[falsified], next: number; clause !== 0; clause = next) {
        steps++;
        const first = clause + HEADER;
        const side = clauses[first] === falsified ? 0 : 1;
        const other = clauses[first + 1 - side];
        next = clauses[clause + 1 + side];
        if (values[other] !== YES) {
          const end = first + clauses[clause];
          let at = first + 2;
          while (at < end && values[clauses[at]] === NO) at++;
          if (at < end) {
            const watched = (clauses[first + side] = clauses[at]);
            clauses[at] = falsified;
            clauses[clause + 1 + side] = watches[watched];
            watches[watched] = clause;
            if (link === 0) watches[falsified] = next;
            else clauses[link] = next;
            continue;
          }
          if (values[other] === NO) {
            this.steps += steps;
            return clause;
          }
          this.assign(other, clause);
        }
        link = clause + 1 + side;
      }
    }
    this.steps += steps;
    return 0;
  }

  /** Learns the clause of the first unique implication point, and jumps back to where it propagates. */
  private learn(conflict: number): void {
    const { clauses, seen, levels, trail, learned } = this;
    let count = 1;
    let open = 0;
    let pivot = -1;
    let at = this.trailEnd;
    do {
      for (let index = conflict + HEADER, end = index + clauses[conflict]; index < end; index++) {
        const variable = clauses[index] >> 1;
        if (variable === pivot || seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        this.order.bump(variable);
        if (levels[variable] === this.level) open++;
        else learned[count++] = clauses[index];
      }
      while (!seen[trail[--at] >> 1]);
      pivot = trail[at] >> 1;
      seen[pivot] = 0;
      conflict = this.reasons[pivot];
      this.steps += 4;
    } while (--open > 0);
    learned[0] = trail[at] ^ 1;
    const kept = this.minimise(count);
    for (let index = 2; index < kept; index++) {
      if (levels[learned[index] >> 1] > levels[learned[1] >> 1]) this.swapLearned(1, index);
    }
    this.backtrack(kept === 1 ? 0 : levels[learned[1] >> 1]);
    this.assign(learned[0], kept === 1 ? 0 : this.store(learned, kept));
    this.order.decay();
  }

  /** Drops the learned literals whose reasons lie wholly among the others, and gives how many stay. */
  private minimise(count: number): number {
    const { clauses, seen, levels, learned } = this;
    let kept = 1;
    for (let index = 1; index < count; index++) {
      const reason = this.reasons[learned[index] >> 1];
      let needed = reason === 0;
      for (let at = reason + HEADER, end = at + clauses[reason]; at < end && !needed; at++) {
        needed = !seen[clauses[at] >> 1] && levels[clauses[at] >> 1] > 0;
      }
      if (needed) this.swapLearned(kept++, index);
    }
    for (let index = 1; index < count; index++) seen[learned[index] >> 1] = 0;
    return kept;
  }

  private swapLearned(a: number, b: number): void {
    const literal = this.learned[a];
    this.learned[a] = this.learned[b];
    this.learned[b] = literal;
  }

  private backtrack(level: number): void {
    if (this.level <= level) return;
    const start = this.levelStarts[level + 1];
    while (this.trailEnd > start) {
      const literal = this.trail[--this.trailEnd];
      this.values[literal] = this.values[literal ^ 1] = UNSET;
      this.phases[literal >> 1] = 1 - (literal & 1);
      this.order.restore(literal >> 1);
    }
    this.propagated = start;
    this.level = level;
  }
}
