import { grown } from '../support/arrays.ts';

/** Twice a node's number, plus one where it is complemented. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

/**
 * A structurally hashed and-inverter graph that only grows. Node 0 is the constant, nodes 1 to `inputCount` are the
 * inputs, and the AND nodes follow in topological order.
 */
export class Aig {
  readonly inputCount: number;
  nodeCount: number;
  /** An AND node's smaller fan-in literal. Both arrays are replaced as the graph grows. */
  fanin0: Int32Array;
  fanin1: Int32Array;
  private slots: Int32Array;

  constructor(inputCount: number, expectedAnds = 64) {
    this.inputCount = inputCount;
    this.nodeCount = inputCount + 1;
    this.fanin0 = new Int32Array(this.nodeCount + expectedAnds + 1);
    this.fanin1 = new Int32Array(this.fanin0.length);
    this.slots = new Int32Array(slotsFor(expectedAnds + 1));
  }

  get firstAnd(): number {
    return this.inputCount + 1;
  }

  get andCount(): number {
    return this.nodeCount - this.inputCount - 1;
  }

  input(index: number): Literal {
    return 2 * (index + 1);
  }

  isAnd(node: number): boolean {
    return node > this.inputCount;
  }

  /** The literal of `a AND b` if it needs no new node, else -1. */
  find(a: Literal, b: Literal): Literal {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low === FALSE || low === (high ^ 1)) return FALSE;
    if (low === TRUE || low === high) return high;
    const node = this.slots[this.slotOf(low, high)];
    return node === 0 ? -1 : 2 * node;
  }

  and(a: Literal, b: Literal): Literal {
    const found = this.find(a, b);
    if (found >= 0) return found;
    if (this.nodeCount === this.fanin0.length) this.grow();
    const node = this.nodeCount++;
    this.fanin0[node] = a < b ? a : b;
    this.fanin1[node] = a < b ? b : a;
    this.slots[this.slotOf(this.fanin0[node], this.fanin1[node])] = node;
    return 2 * node;
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Literal, b: Literal): Literal {
    const plainA = a & ~1;
    const plainB = b & ~1;
    return this.or(this.and(plainA, plainB ^ 1), this.and(plainA ^ 1, plainB)) ^ ((a ^ b) & 1);
  }

  mux(select: Literal, whenOne: Literal, whenZero: Literal): Literal {
    if (whenOne === whenZero) return whenOne;
    if (whenOne === (whenZero ^ 1)) return this.xor(select, whenZero);
    if (whenOne === TRUE) return this.or(select, whenZero);
    if (whenZero === TRUE) return this.or(select ^ 1, whenOne);
    return this.or(this.and(select, whenOne), this.and(select ^ 1, whenZero));
  }

  /** A balanced tree of ANDs. */
  andAll(literals: readonly Literal[], from = 0, to: number = literals.length): Literal {
    if (to - from <= 1) return to > from ? literals[from] : TRUE;
    const middle = (from + to) >> 1;
    return this.and(this.andAll(literals, from, middle), this.andAll(literals, middle, to));
  }

  orAll(literals: readonly Literal[]): Literal {
    return this.andAll(literals.map((literal) => literal ^ 1)) ^ 1;
  }

  private slotOf(low: Literal, high: Literal): number {
    const { slots, fanin0, fanin1 } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (let node = slots[slot]; node !== 0; node = slots[slot]) {
      if (fanin0[node] === low && fanin1[node] === high) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    const ands = 2 * this.andCount;
    this.fanin0 = grown(this.fanin0, this.firstAnd + ands);
    this.fanin1 = grown(this.fanin1, this.firstAnd + ands);
    this.slots = new Int32Array(slotsFor(ands));
    for (let node = this.firstAnd; node < this.nodeCount; node++) {
      this.slots[this.slotOf(this.fanin0[node], this.fanin1[node])] = node;
    }
  }
}

function slotsFor(ands: number): number {
  return 2 << (32 - Math.clz32(ands));
}

/** Fully specified logic: a graph and the literals that are its outputs. */
export interface AigNetwork {
  aig: Aig;
  outputs: Literal[];
}

/** Marks with 1 the nodes that `roots` depend on, themselves included. */
export function markCones(aig: Aig, roots: readonly Literal[]): Uint8Array {
  const marks = new Uint8Array(aig.nodeCount);
  for (const root of roots) marks[root >> 1] = 1;
  for (let node = aig.nodeCount - 1; node > aig.inputCount; node--) {
    if (marks[node]) marks[aig.fanin0[node] >> 1] = marks[aig.fanin1[node] >> 1] = 1;
  }
  return marks;
}

/**
 * Where three AND nodes form a multiplexer (or an XOR) with `node` on top, writes its select, its choice for 1 and its
 * choice for 0 into `pins`. Solvers do far better on one such gate than on the three.
 */
export function matchMux({ fanin0, fanin1, inputCount }: Aig, node: number, pins: Int32Array, at: number): boolean {
  const left = fanin0[node] >> 1;
  const right = fanin1[node] >> 1;
  if ((fanin0[node] & fanin1[node] & 1) === 0 || left <= inputCount) return false;
  for (let pair = 0; pair < 4; pair++) {
    const select = pair & 1 ? fanin1[left] : fanin0[left];
    if ((select ^ 1) !== (pair & 2 ? fanin1[right] : fanin0[right])) continue;
    pins[at] = select;
    pins[at + 1] = (pair & 1 ? fanin0[left] : fanin1[left]) ^ 1;
    pins[at + 2] = (pair & 2 ? fanin0[right] : fanin1[right]) ^ 1;
    return true;
  }
  return false;
}

/** The same as a list. */
export function muxAt(aig: Aig, node: number): [select: Literal, whenOne: Literal, whenZero: Literal] | undefined {
  const pins = new Int32Array(3);
  return matchMux(aig, node, pins, 0) ? [pins[0], pins[1], pins[2]] : undefined;
}

/** Builds the cones of `roots` in another graph, on that graph's inputs unless others are given. */
export function copyCones(source: Aig, roots: readonly Literal[], target: Aig, inputs?: readonly Literal[]): Literal[] {
  const marks = markCones(source, roots);
  const copies = new Int32Array(marks.length);
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  for (let index = 0; index < source.inputCount; index++) copies[index + 1] = inputs?.[index] ?? target.input(index);
  for (let node = source.firstAnd; node < marks.length; node++) {
    if (marks[node]) copies[node] = target.and(copyOf(source.fanin0[node]), copyOf(source.fanin1[node]));
  }
  return roots.map(copyOf);
}

/** A copy without the nodes that no output uses. */
export function compact({ aig, outputs }: AigNetwork): AigNetwork {
  const copy = new Aig(aig.inputCount, aig.andCount);
  return { aig: copy, outputs: copyCones(aig, outputs, copy) };
}

/** Each node's distance from the inputs, in AND gates. */
export function aigLevels(aig: Aig): Int32Array {
  const levels = new Int32Array(aig.nodeCount);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    levels[node] = 1 + Math.max(levels[aig.fanin0[node] >> 1], levels[aig.fanin1[node] >> 1]);
  }
  return levels;
}

export function aigDepth({ aig, outputs }: AigNetwork): number {
  const levels = aigLevels(aig);
  return outputs.reduce((depth, output) => Math.max(depth, levels[output >> 1]), 0);
}
