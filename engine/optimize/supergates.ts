import { type Aig, type AigNetwork, type Literal, TRUE } from '../network/aig.ts';
import { grown } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';

/** An AND or XOR of any number of literals, which stands for the tree of gates under `node`. */
export interface Supergate {
  node: number;
  isXor: boolean;
  operands: Literal[];
}

/** How far among the earliest operands to look for a pair that is already built. */
const SHARING_REACH = 12;

/** How many gates and outputs read each node. Gates that no output uses do not count. */
export function fanoutCounts({ aig, outputs }: AigNetwork): Int32Array {
  const counts = new Int32Array(aig.nodeCount);
  for (const output of outputs) counts[output >> 1]++;
  for (let node = aig.nodeCount - 1; node > aig.inputCount; node--) {
    if (counts[node] === 0) continue;
    counts[aig.fanin0[node] >> 1]++;
    counts[aig.fanin1[node] >> 1]++;
  }
  return counts;
}

/** The widest ANDs and XORs that need no gate twice, in topological order. */
export function findSupergates(network: AigNetwork): Supergate[] {
  const { aig, outputs } = network;
  const { fanin0, fanin1 } = aig;
  const fanouts = fanoutCounts(network);
  const needed = new Uint8Array(aig.nodeCount);
  for (const output of outputs) needed[output >> 1] = 1;

  /** Whether a node is NOR(a AND b, NOT a AND NOT b), which is a XOR b, and nothing else reads its halves. */
  const isXorNode = (node: number): boolean => {
    const left = fanin0[node] >> 1;
    const right = fanin1[node] >> 1;
    if (!(fanin0[node] & fanin1[node] & 1) || !aig.isAnd(left) || fanouts[left] + fanouts[right] > 2) return false;
    return fanin0[left] === (fanin0[right] ^ 1) && fanin1[left] === (fanin1[right] ^ 1);
  };

  const gates: Supergate[] = [];
  const pending: Literal[] = [];
  for (let node = aig.nodeCount - 1; node > aig.inputCount; node--) {
    if (!needed[node]) continue;
    const isXor = isXorNode(node);
    const operands: Literal[] = [];
    pending.push(2 * node);
    for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
      const inner = literal >> 1;
      const isPrivate = inner === node || (aig.isAnd(inner) && fanouts[inner] === (isXor ? 2 : 1));
      if (!isPrivate || isXorNode(inner) !== isXor || (!isXor && literal & 1)) {
        operands.push(literal);
        needed[inner] = 1;
      } else if (isXor) pending.push(fanin0[fanin0[inner] >> 1] ^ (literal & 1), fanin1[fanin0[inner] >> 1]);
      else pending.push(fanin0[inner], fanin1[inner]);
    }
    gates.push({ node, isXor, operands });
  }
  return gates.reverse();
}

/** Builds wide gates in a graph as trees that take late operands last. */
export class TreeBuilder {
  readonly aig: Aig;
  random: Random | undefined;
  /** Reuses a pair that is already built even where that costs a level. */
  sharesFirst: boolean;
  private levels = new Int32Array(0);
  private levelled: number;

  constructor(aig: Aig, sharesFirst: boolean, random?: Random) {
    this.aig = aig;
    this.sharesFirst = sharesFirst;
    this.random = random;
    this.levelled = aig.firstAnd;
  }

  /** Gives the inputs their levels. Call it before any gate is built. */
  setArrivals(arrivals: ArrayLike<number>): void {
    this.levels = new Int32Array(this.aig.firstAnd);
    this.levels.set(arrivals, 1);
  }

  level(literal: Literal): number {
    const { aig } = this;
    if (this.levels.length < aig.nodeCount) this.levels = grown(this.levels, 2 * aig.nodeCount);
    const { levels } = this;
    for (let node = this.levelled; node < aig.nodeCount; node++) {
      levels[node] = 1 + Math.max(levels[aig.fanin0[node] >> 1], levels[aig.fanin1[node] >> 1]);
    }
    this.levelled = aig.nodeCount;
    return levels[literal >> 1];
  }

  /** Builds gates in turn. `images` holds the literal of each node that they read, and gains those that they drive. */
  build(gates: readonly Supergate[], images: Int32Array): void {
    for (const { node, isXor, operands } of gates) {
      const literals = operands.map((operand) => images[operand >> 1] ^ (operand & 1));
      images[node] = this.tree(literals, isXor);
    }
  }

  /** Huffman's construction, which gives the least depth. It uses up `literals`. */
  tree(literals: Literal[], isXor: boolean): Literal {
    const { aig } = this;
    if (literals.length > 2) {
      literals.sort((a, b) => b - a);
      let kept = 0;
      for (const literal of literals)
        if (isXor || kept === 0 || literals[kept - 1] !== literal) literals[kept++] = literal;
      literals.length = kept;
      this.random?.shuffle(literals);
      literals.sort((a, b) => this.level(b) - this.level(a));
    }
    while (literals.length > 1) {
      if (literals.length > 2) this.preferBuiltPair(literals, isXor);
      const a = literals.pop() as Literal;
      const b = literals.pop() as Literal;
      const joined = isXor ? aig.xor(a, b) : aig.and(a, b);
      const level = this.level(joined);
      let place = literals.length;
      for (; place > 0 && this.level(literals[place - 1]) < level; place--) literals[place] = literals[place - 1];
      literals[place] = joined;
    }
    return literals[0] ?? TRUE;
  }

  /** Moves to the end two operands whose gate exists. */
  private preferBuiltPair(literals: Literal[], isXor: boolean): void {
    const last = literals.length - 1;
    const level = this.level(literals[last - 1]);
    let first = Math.max(0, last - SHARING_REACH);
    if (!this.sharesFirst) while (this.level(literals[first]) > level) first++;
    const lastToStay = this.sharesFirst || this.level(literals[last]) === level ? first + 1 : last;
    for (let a = last; a >= lastToStay; a--) {
      for (let b = a - 1; b >= first; b--) {
        const found = isXor
          ? this.aig.find(literals[a] & ~1, literals[b] | 1)
          : this.aig.find(literals[a], literals[b]);
        if (found < 0) continue;
        literals.push(literals.splice(a, 1)[0], literals.splice(b, 1)[0]);
        return;
      }
    }
  }
}
