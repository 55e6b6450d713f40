import { type Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { type Associative, type Block, Blocks } from './blocks.ts';
import { Fixing } from './fixing.ts';
import { CofactorTrees } from './uniform.ts';

/** A prime block's function of its formals, in the same BDD: `formals[i]` is the literal that stands for actual i. */
export interface Kernel {
  root: Edge;
  formals: Edge[];
}

/**
 * Bertacco's maximal disjoint-support decomposition: a function's tree follows from those of its two cofactors. The
 * case numbers are those of the paper. The BDD must not collect or reorder while this is in use.
 */
export class Dsd {
  private readonly bdd: Bdd;
  private readonly blocks: Blocks;
  private readonly trees: CofactorTrees;
  private readonly inLow: Fixing;
  private readonly inHigh: Fixing;

  constructor(bdd: Bdd) {
    this.bdd = bdd;
    this.blocks = new Blocks(bdd);
    this.trees = new CofactorTrees(this.blocks);
    this.inLow = new Fixing(bdd);
    this.inHigh = new Fixing(bdd);
  }

  /** The top block of a function that is no constant. */
  blockOf(f: Edge): Block {
    this.decompose(f & ~1);
    return this.blocks.of(f);
  }

  /** A function with one of the actuals in its tree set to a constant. */
  cofactor(f: Edge, actual: Edge, value: number): Edge {
    return this.inLow.clear().force(actual, value).apply(f);
  }

  kernelOf(f: Edge): Kernel {
    const { actuals } = this.blockOf(f);
    const fixing = this.inLow.clear();
    const formals = actuals.map((actual) => fixing.narrow(actual));
    return { root: fixing.apply(f), formals };
  }

  /** f is regular, and so is its low cofactor. */
  private decompose(f: Edge): void {
    const { bdd, blocks } = this;
    if (blocks.has(f)) return;
    const low = bdd.low(f);
    const high = bdd.high(f);
    this.decompose(low);
    this.decompose(high & ~1);
    if (blocks.has(f) || this.startsAssociative(f, low, high)) return;
    if (this.inheritsAssociative(f, 'or') || this.inheritsAssociative(f ^ 1, 'or')) return;
    if (this.inheritsAssociative(f, 'xor') || this.inheritsKernelOfBoth(f, low, high)) return;
    this.trees.compare(low, high);
    if (this.inheritsKernelOfOne(f, 0) || this.inheritsKernelOfOne(f, 1)) return;
    // New case c, Theorem 5.6.
    const actuals = this.trees.maximal(low, high);
    actuals.push(this.joined(f, ZERO, ONE));
    blocks.define(
      f,
      'prime',
      actuals.sort((a, b) => bdd.level(a) - bdd.level(b)),
    );
  }

  /** The decomposed function that the top variable of f makes of two decomposed ones. */
  private joined(f: Edge, low: Edge, high: Edge): Edge {
    const joined = this.bdd.node(this.bdd.level(f), low, high);
    this.decompose(joined & ~1);
    return joined;
  }

  /** New cases a and b: the top variable is itself an operand of an OR, an AND or an XOR. */
  private startsAssociative(f: Edge, low: Edge, high: Edge): boolean {
    const { blocks } = this;
    if (low > ONE && high > ONE && high !== (low ^ 1)) return false;
    if (low === ZERO && high === ONE) {
      blocks.define(f, 'variable', []);
      return true;
    }
    const top = this.joined(f, ZERO, ONE);
    if (low === ZERO) blocks.define(f ^ 1, 'or', [top ^ 1, ...blocks.terms(high ^ 1, 'or')]);
    else if (high <= ONE) blocks.define(f ^ high ^ 1, 'or', [top, ...blocks.terms(low ^ high ^ 1, 'or')]);
    else blocks.define(f, 'xor', [top, ...blocks.terms(low, 'xor')]);
    return true;
  }

  /** Cases 1.b, 2.b and 3.b: the terms that the cofactors have in common are terms of f, and the rest make one more. */
  private inheritsAssociative(f: Edge, type: Associative): boolean {
    const { bdd, blocks } = this;
    const low = bdd.low(f);
    const high = bdd.high(f);
    if (blocks.of(low).type !== type && blocks.of(high).type !== type) return false;
    const { common, rests } = this.partition(blocks.terms(low, type), blocks.terms(high, type));
    if (common.length === 0) return false;
    const sign = type === 'xor' ? high & 1 : 0;
    const first = this.joined(f, blocks.combine(type, rests[0]), blocks.combine(type, rests[1]) ^ sign);
    blocks.define(f, type, [first, ...common]);
    return true;
  }

  /** Cases 1.a and 3.a: the cofactors have one kernel, and differ in one actual or in its polarity. */
  private inheritsKernelOfBoth(f: Edge, low: Edge, high: Edge): boolean {
    const { blocks, inLow, inHigh } = this;
    const { type, actuals } = blocks.of(low);
    const other = blocks.of(high);
    if (type !== 'prime' || other.type !== 'prime' || actuals.length !== other.actuals.length) return false;
    const inherits = (g: Edge, h: Edge): boolean => {
      const agreesAt = (value: number): boolean =>
        inLow.clear().force(g, value).agrees(low, inHigh.clear().force(h, value), high);
      return agreesAt(0) && agreesAt(1) && this.replaces(f, actuals, g, this.joined(f, g, h));
    };
    const { rests } = this.partition(actuals, other.actuals);
    if (rests[0].length === 0) return actuals.some((actual) => inherits(actual, actual ^ 1));
    return rests[0].length === 1 && (inherits(rests[0][0], rests[1][0]) || inherits(rests[0][0], rests[1][0] ^ 1));
  }

  /** Case 2.a: the other cofactor is that of `side` with one actual constant. */
  private inheritsKernelOfOne(f: Edge, side: number): boolean {
    const { bdd, blocks, inLow, inHigh } = this;
    const whole = side ? bdd.high(f) : bdd.low(f);
    const part = side ? bdd.low(f) : bdd.high(f);
    const { type, actuals, support } = blocks.of(whole);
    if (type !== 'prime' || blocks.of(part).support >= support || !this.trees.isInside(part, 1 - side)) return false;
    for (const actual of actuals) {
      if (!this.trees.isExclusive(actual, side)) continue;
      for (const value of [ZERO, ONE]) {
        if (!inLow.clear().force(actual, value).agrees(whole, inHigh.clear(), part)) continue;
        return this.replaces(f, actuals, actual, side ? this.joined(f, value, actual) : this.joined(f, actual, value));
      }
    }
    return false;
  }

  private replaces(f: Edge, actuals: readonly Edge[], old: Edge, first: Edge): true {
    this.blocks.define(f, 'prime', [first & ~1, ...actuals.filter((actual) => actual !== old)]);
    return true;
  }

  /** Intersects two actuals lists by merging them along the levels. */
  private partition(first: readonly Edge[], second: readonly Edge[]): { common: Edge[]; rests: Edge[][] } {
    const { bdd } = this;
    const common: Edge[] = [];
    const rests: Edge[][] = [[], []];
    let at = 0;
    for (const actual of first) {
      while (at < second.length && bdd.level(second[at]) < bdd.level(actual)) rests[1].push(second[at++]);
      if (at < second.length && second[at] === actual) common.push(second[at++]);
      else rests[0].push(actual);
    }
    while (at < second.length) rests[1].push(second[at++]);
    return { common, rests };
  }
}
