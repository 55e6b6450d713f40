import { type Aig, FALSE, type Literal, matchMux, TRUE } from '../network/aig.ts';
import { grown } from '../support/arrays.ts';

/** In place of a reason's first literal: the reason is the learned clause whose position is the second. */
export const LEARNED = -1;
/** A learned clause is its size, the next clause on each of its two watches, then its literals. */
export const CLAUSE_HEADER = 3;
/** Room for a gate's pins. An AND gate's third is `FALSE`. */
export const PINS = 3;

/**
 * A partial assignment of a graph's nodes, and all that follows from it. A gate takes part only once its output has
 * been assigned, so the work stays as local as the question.
 */
export class Implications {
  /** 1 for each literal that is true. */
  readonly truth: Uint8Array;
  readonly levels: Int32Array;
  /** Two for each node: the false literals that forced it. */
  readonly reasons: Int32Array;
  readonly pins: Int32Array;
  /** 1 for the nodes that take part as gates. The others are inputs, or lie outside the window. */
  readonly isGate: Uint8Array;
  /** How many gates lie between a node and the question. */
  readonly distances: Int32Array;
  readonly trail: Int32Array;
  trailSize = 0;
  level = 0;
  clauses = new Int32Array(1024);
  /** After a conflict: the literal that should be true but is false, and its reason. */
  readonly conflict = new Int32Array(3);
  /** The assignments made so far, as a measure of work. */
  steps = 0;

  private readonly aig: Aig;
  private readonly loaded: Uint8Array;
  private readonly loadedNodes: Int32Array;
  private loadedCount = 0;
  private windowed = false;
  /** Linked lists, of the pins that a node feeds and of the clauses that watch a literal. */
  private readonly firstFanout: Int32Array;
  private readonly nextFanout: Int32Array;
  private readonly firstWatch: Int32Array;
  private clausesSize = 1;
  private propagated = 0;

  constructor(aig: Aig, capacity: number) {
    this.aig = aig;
    this.truth = new Uint8Array(2 * capacity);
    this.levels = new Int32Array(capacity);
    this.reasons = new Int32Array(2 * capacity);
    this.pins = new Int32Array(PINS * capacity);
    this.trail = new Int32Array(capacity);
    this.isGate = new Uint8Array(capacity);
    this.distances = new Int32Array(capacity);
    this.loaded = new Uint8Array(capacity);
    this.loadedNodes = new Int32Array(capacity);
    this.firstFanout = new Int32Array(capacity);
    this.nextFanout = new Int32Array(PINS * capacity);
    this.firstWatch = new Int32Array(2 * capacity);
    this.truth[TRUE] = 1;
  }

  /** Forgets the assignment, the gates and the learned clauses. */
  clear(): void {
    const { firstFanout, firstWatch } = this;
    this.undo(0, 0);
    for (let index = 0; index < this.loadedCount; index++) {
      const node = this.loadedNodes[index];
      this.loaded[node] = this.isGate[node] = firstFanout[node] = firstWatch[2 * node] = firstWatch[2 * node + 1] = 0;
    }
    this.loadedCount = 0;
    this.clausesSize = 1;
    this.windowed = false;
  }

  /** Lets only the gates nearest to a node take part, and says whether they are all of its cone. */
  loadWindow(root: number, gates: number): boolean {
    this.windowed = true;
    this.touch(root, 0);
    let next = 0;
    for (; next < this.loadedCount && next < gates; next++) this.loadGate(this.loadedNodes[next]);
    this.steps += next;
    return next === this.loadedCount;
  }

  undo(trailSize: number, level: number): void {
    while (this.trailSize > trailSize) this.truth[this.trail[--this.trailSize]] = 0;
    this.propagated = trailSize;
    this.level = level;
  }

  /** Makes a literal true, and gives false on a conflict. */
  imply(literal: Literal, reason: number, otherReason: number): boolean {
    const { truth } = this;
    if (truth[literal]) return true;
    if (truth[literal ^ 1]) {
      this.conflict[0] = literal;
      this.conflict[1] = reason;
      this.conflict[2] = otherReason;
      return false;
    }
    truth[literal] = 1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal & ~1] = reason;
    this.reasons[literal | 1] = otherReason;
    this.trail[this.trailSize++] = literal;
    if (!this.windowed && !this.isGate[literal >> 1]) this.loadGate(literal >> 1);
    return true;
  }

  /** Adds a clause whose literals are all false but the first, which it makes true. The second is the latest. */
  learn(literals: Int32Array, size: number): void {
    if (size === 1) return void this.imply(literals[0], FALSE, FALSE);
    const at = this.clausesSize;
    this.clausesSize += CLAUSE_HEADER + size;
    if (this.clausesSize > this.clauses.length) this.clauses = grown(this.clauses, 2 * this.clausesSize);
    const { clauses, firstWatch } = this;
    clauses[at] = size;
    for (let index = 0; index < size; index++) clauses[at + CLAUSE_HEADER + index] = literals[index];
    for (let watch = 0; watch < 2; watch++) {
      clauses[at + 1 + watch] = firstWatch[literals[watch]];
      firstWatch[literals[watch]] = at;
    }
    this.imply(literals[0], LEARNED, at);
  }

  /** Gives false on a conflict. */
  propagate(): boolean {
    const { firstFanout, nextFanout, firstWatch } = this;
    while (this.propagated < this.trailSize) {
      const literal = this.trail[this.propagated++];
      const node = literal >> 1;
      this.steps++;
      if (this.isGate[node] && !this.propagateGate(node)) return false;
      for (let pin = firstFanout[node]; pin !== 0; pin = nextFanout[pin]) {
        if (!this.propagateGate((pin / PINS) | 0)) return false;
      }
      if (firstWatch[literal ^ 1] !== 0 && !this.propagateClauses(literal ^ 1)) return false;
    }
    return true;
  }

  private touch(node: number, distance: number): void {
    if (this.loaded[node]) return;
    this.loaded[node] = 1;
    this.distances[node] = distance;
    this.loadedNodes[this.loadedCount++] = node;
  }

  private loadGate(node: number): void {
    const { aig, pins, firstFanout } = this;
    this.touch(node, 0);
    if (!aig.isAnd(node)) return;
    this.isGate[node] = 1;
    const first = PINS * node;
    if (!matchMux(aig, node, pins, first)) {
      pins[first] = aig.fanin0[node];
      pins[first + 1] = aig.fanin1[node];
    }
    const isXor = (pins[first + 1] ^ pins[first + 2]) === 1;
    const end = first + (pins[first + 2] === FALSE || isXor ? 2 : PINS);
    for (let pin = first; pin < end; pin++) {
      this.touch(pins[pin] >> 1, this.distances[node] + 1);
      this.nextFanout[pin] = firstFanout[pins[pin] >> 1];
      firstFanout[pins[pin] >> 1] = pin;
    }
  }

  private propagateGate(node: number): boolean {
    const { truth, pins } = this;
    const own = 2 * node;
    const a = pins[PINS * node];
    const b = pins[PINS * node + 1];
    const c = pins[PINS * node + 2];
    if (c !== FALSE) return this.propagateMux(own, a, b, c);
    if (truth[a ^ 1]) return this.imply(own ^ 1, a, FALSE);
    if (truth[b ^ 1]) return this.imply(own ^ 1, b, FALSE);
    if (truth[own]) return this.imply(a, own ^ 1, FALSE) && this.imply(b, own ^ 1, FALSE);
    if (!truth[own ^ 1]) return !(truth[a] && truth[b]) || this.imply(own, a ^ 1, b ^ 1);
    if (truth[a]) return this.imply(b ^ 1, own, a ^ 1);
    return !truth[b] || this.imply(a ^ 1, own, b ^ 1);
  }

  private propagateMux(own: Literal, select: Literal, one: Literal, zero: Literal): boolean {
    const { truth } = this;
    const flip = truth[own ^ 1];
    const assigned = truth[own ^ flip] === 1;
    if (truth[select] || truth[select ^ 1]) {
      const chosen = truth[select] ? one : zero;
      const falseSelect = select ^ truth[select];
      if (assigned) return this.imply(chosen ^ flip, falseSelect, own ^ flip ^ 1);
      const low = truth[chosen ^ 1];
      return !truth[chosen ^ low] || this.imply(own ^ low, falseSelect, chosen ^ low ^ 1);
    }
    if (!assigned) {
      const low = truth[one ^ 1];
      return !(truth[one ^ low] && truth[zero ^ low]) || this.imply(own ^ low, one ^ low ^ 1, zero ^ low ^ 1);
    }
    if (truth[one ^ flip ^ 1]) return this.imply(select ^ 1, own ^ flip ^ 1, one ^ flip);
    return !truth[zero ^ flip ^ 1] || this.imply(select, own ^ flip ^ 1, zero ^ flip);
  }

  private propagateClauses(falsified: Literal): boolean {
    const { truth, clauses, firstWatch } = this;
    let previousLink = 0;
    for (let clause = firstWatch[falsified], next; clause !== 0; clause = next) {
      const first = clause + CLAUSE_HEADER;
      const watch = clauses[first] === falsified ? 0 : 1;
      const link = clause + 1 + watch;
      const other = clauses[first + 1 - watch];
      next = clauses[link];
      if (!truth[other]) {
        const end = first + clauses[clause];
        let at = first + 2;
        while (at < end && truth[clauses[at] ^ 1]) at++;
        if (at < end) {
          const replacement = (clauses[first + watch] = clauses[at]);
          clauses[at] = falsified;
          if (previousLink === 0) firstWatch[falsified] = next;
          else clauses[previousLink] = next;
          clauses[link] = firstWatch[replacement];
          firstWatch[replacement] = clause;
          continue;
        }
        if (!this.imply(other, LEARNED, clause)) return false;
      }
      previousLink = link;
    }
    return true;
  }
}
