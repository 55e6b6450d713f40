import { type Aig, FALSE, type Literal } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import { Heap } from '../support/heap.ts';
import { CLAUSE_HEADER, Implications, LEARNED, PINS } from './implications.ts';
import type { SatResult } from './solver.ts';

const ACTIVITY_GROWTH = 1.05;
/** Keeps activities finite. */
const MOST_CONFLICTS = 10_000;
const CONFLICTS_PER_RESTART = 50;
const WORK_PER_STEP = 10;
/** Of the gates that no conflict has touched, the nearest comes first, and of its pins the deepest. */
const DISTANCE_WEIGHT = 2 ** -16;
const DEPTH_WEIGHT = 2 ** -30;

/**
 * Clause learning on the graph itself, for the great many easy questions of sweeping. It decides only where an assigned
 * gate is still unjustified, nearest to the question first, so it needs no CNF and leaves the rest of the cone alone.
 * Hard questions belong to CaDiCaL.
 */
export class CircuitSolver {
  private readonly aig: Aig;
  private search: Search;

  constructor(aig: Aig) {
    this.aig = aig;
    this.search = new Search(aig);
  }

  /**
   * Whether some inputs make a literal true. The graph may grow between calls. With a `window`, only so many gates near
   * the literal count, so that what looks satisfiable may be `unknown`.
   */
  solve(literal: Literal, conflicts: number, budget: Budget, window?: number): SatResult {
    if (this.aig.nodeCount > this.search.capacity) this.search = new Search(this.aig);
    this.search.reset();
    const isWhole = window === undefined || this.search.state.loadWindow(literal >> 1, window);
    const result = this.search.run(literal, Math.min(conflicts, MOST_CONFLICTS));
    budget.spend(WORK_PER_STEP * this.search.state.steps);
    return result === 'satisfiable' && !isWhole ? 'unknown' : result;
  }

  /** After a satisfiable call: the input literals that suffice, whatever the other inputs are. */
  model(): Literal[] {
    const { trail, trailSize } = this.search.state;
    const inputs: Literal[] = [];
    for (let at = 0; at < trailSize; at++) if (!this.aig.isAnd(trail[at] >> 1)) inputs.push(trail[at]);
    return inputs;
  }
}

class Search {
  readonly capacity: number;
  readonly state: Implications;
  private readonly aig: Aig;
  private readonly activities: Float64Array;
  private readonly depths: Int32Array;
  private measured: number;
  private readonly bumped: number[] = [];
  private bump = 1;
  /** The gates that may be unjustified. Those of the trail from `queued` on are still to join them. */
  private readonly frontier = new Heap();
  private queued = 0;
  /** The size of the trail at the end of each level. */
  private readonly levelEnds: Int32Array;
  /** The clause being learned, its nodes, and how many of them on the last level are still to be resolved. */
  private readonly clause: Int32Array;
  private clauseSize = 0;
  private readonly seen: Uint8Array;
  private open = 0;

  constructor(aig: Aig) {
    const capacity = (this.capacity = aig.fanin0.length);
    this.aig = aig;
    this.state = new Implications(aig, capacity);
    this.activities = new Float64Array(capacity);
    this.depths = new Int32Array(capacity);
    this.measured = aig.firstAnd;
    this.levelEnds = new Int32Array(capacity);
    this.clause = new Int32Array(capacity);
    this.seen = new Uint8Array(capacity);
  }

  run(literal: Literal, conflictLimit: number): SatResult {
    const { state } = this;
    if (!state.imply(literal, FALSE, FALSE)) return 'unsatisfiable';
    let conflicts = 0;
    let nextRestart = CONFLICTS_PER_RESTART;
    for (;;) {
      if (!state.propagate()) {
        if (state.level === 0) return 'unsatisfiable';
        if (++conflicts > conflictLimit) return 'unknown';
        this.backtrack(this.analyze());
        state.learn(this.clause, this.clauseSize);
      } else if (conflicts >= nextRestart && state.level > 0) {
        nextRestart = conflicts + CONFLICTS_PER_RESTART;
        this.backtrack(0);
      } else if (!this.decide()) return 'satisfiable';
    }
  }

  reset(): void {
    const { aig, depths, activities, bumped } = this;
    for (let node = this.measured; node < aig.nodeCount; node++) {
      depths[node] = 1 + Math.max(depths[aig.fanin0[node] >> 1], depths[aig.fanin1[node] >> 1]);
      bumped.push(node);
    }
    this.measured = aig.nodeCount;
    for (let node = bumped.pop(); node !== undefined; node = bumped.pop())
      activities[node] = DEPTH_WEIGHT * depths[node];
    this.state.clear();
    this.state.steps = this.frontier.size = this.queued = 0;
    this.bump = 1;
  }

  /** The frontier is gathered afresh, since the conflict changed both its members and their order. */
  private backtrack(level: number): void {
    this.state.undo(this.levelEnds[level], level);
    this.state.steps += this.state.trailSize >> 2;
    this.frontier.size = this.queued = 0;
  }

  /** Gives false where every assigned gate is justified. */
  private decide(): boolean {
    const { state, frontier, activities } = this;
    for (; this.queued < state.trailSize; this.queued++) {
      const node = state.trail[this.queued] >> 1;
      const choice = state.isGate[node] ? this.justification(node) : FALSE;
      if (choice !== FALSE) frontier.push(node, activities[choice >> 1] - DISTANCE_WEIGHT * state.distances[node]);
    }
    for (; frontier.size > 0; frontier.pop()) {
      const choice = this.justification(frontier.top);
      if (choice === FALSE) continue;
      this.levelEnds[state.level++] = state.trailSize;
      return state.imply(choice, FALSE, FALSE);
    }
    return false;
  }

  /** The literal to try in order to justify an assigned gate after propagation, or `FALSE` where it needs none. */
  private justification(node: number): Literal {
    const { truth, pins } = this.state;
    const { activities } = this;
    const a = pins[PINS * node];
    const b = pins[PINS * node + 1];
    const c = pins[PINS * node + 2];
    if (truth[a] || truth[a ^ 1]) return FALSE;
    if (c === FALSE) return truth[b ^ 1] ? FALSE : (activities[a >> 1] > activities[b >> 1] ? a : b) ^ 1;
    const flip = truth[2 * node + 1];
    if (truth[b ^ flip]) return truth[c ^ flip] ? FALSE : a;
    if (truth[c ^ flip]) return a ^ 1;
    const data = activities[b >> 1] > activities[c >> 1] ? b : c;
    return activities[data >> 1] > activities[a >> 1] ? data ^ flip : a ^ (data === b ? 1 : 0);
  }

  /** Learns the clause of the first unique implication point, and gives the level on which it asserts. */
  private analyze(): number {
    const { seen, clause } = this;
    const { trail, reasons, levels, conflict } = this.state;
    this.clauseSize = 1;
    this.note(conflict[0]);
    this.noteReason(conflict[0] >> 1, conflict[1], conflict[2]);
    for (let at = this.state.trailSize - 1; ; at--) {
      const node = trail[at] >> 1;
      if (!seen[node]) continue;
      seen[node] = 0;
      clause[0] = trail[at] ^ 1;
      if (--this.open === 0) break;
      this.noteReason(node, reasons[2 * node], reasons[2 * node + 1]);
    }
    this.bump *= ACTIVITY_GROWTH;
    let level = 0;
    for (let at = 1; at < this.clauseSize; at++) {
      const literal = clause[at];
      seen[literal >> 1] = 0;
      if (levels[literal >> 1] <= level) continue;
      level = levels[literal >> 1];
      clause[at] = clause[1];
      clause[1] = literal;
    }
    return level;
  }

  private noteReason(implied: number, reason: number, otherReason: number): void {
    if (reason !== LEARNED) {
      this.note(reason);
      return this.note(otherReason);
    }
    const { clauses } = this.state;
    const first = otherReason + CLAUSE_HEADER;
    for (let at = first; at < first + clauses[otherReason]; at++)
      if (clauses[at] >> 1 !== implied) this.note(clauses[at]);
  }

  private note(literal: Literal): void {
    const node = literal >> 1;
    const level = this.state.levels[node];
    if (this.seen[node] || level === 0) return;
    this.seen[node] = 1;
    if (this.activities[node] < 1) this.bumped.push(node);
    this.activities[node] += this.bump;
    if (level === this.state.level) this.open++;
    else this.clause[this.clauseSize++] = literal;
  }
}
