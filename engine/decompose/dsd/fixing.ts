import { type Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';

/** Codes in the BDD's cache, beside those of bdd/operations.ts. */
const [FIX, AGREE_FIXED] = [20, 21];
const UNFIXED = -1;

/** Cached results hold for one set of fixed variables, so each set gets a number that its BDD has not seen. */
const lastVersions = new WeakMap<Bdd, { version: number }>();

/**
 * Variables fixed so that actuals become constants. As an actual shares no variable with the rest of its function,
 * any one path of its BDD gives the generalised cofactor, in linear time (Bertacco 5.6.1).
 */
export class Fixing {
  private readonly bdd: Bdd;
  private readonly values: Int8Array;
  private readonly fixed: number[] = [];
  private readonly counter: { version: number };
  private lowestLevel = -1;

  constructor(bdd: Bdd) {
    this.bdd = bdd;
    this.values = new Int8Array(bdd.variableCount).fill(UNFIXED);
    this.counter = lastVersions.get(bdd) ?? { version: 0 };
    lastVersions.set(bdd, this.counter);
  }

  clear(): this {
    for (const level of this.fixed) this.values[level] = UNFIXED;
    this.fixed.length = 0;
    this.lowestLevel = -1;
    return this;
  }

  /** Fixes variables of an actual so that it has a value. */
  force(actual: Edge, value: number): this {
    const { bdd } = this;
    for (let f = actual ^ value ^ 1; f > ONE;) f = this.fix(f, bdd.low(f) === ONE || bdd.high(f) === ZERO ? 0 : 1);
    return this;
  }

  /** Fixes variables of an actual until one is left to stand for it, and gives that literal. */
  narrow(actual: Edge): Edge {
    const { bdd } = this;
    let f = actual;
    while (bdd.low(f) > ONE || bdd.high(f) > ONE) f = this.fix(f, bdd.low(f) > ONE ? 0 : 1);
    return f;
  }

  /** The cofactor of f by the fixed variables. */
  apply(f: Edge): Edge {
    return this.cofactor(f, ++this.counter.version);
  }

  /** Whether f under this fixing equals g under another. It builds nothing, and stops at the first difference. */
  agrees(f: Edge, other: Fixing, g: Edge): boolean {
    return this.compare(f, other, g, ++this.counter.version);
  }

  private fix(f: Edge, value: number): Edge {
    const level = this.bdd.level(f);
    this.values[level] = value;
    this.fixed.push(level);
    this.lowestLevel = Math.max(this.lowestLevel, level);
    return value ? this.bdd.high(f) : this.bdd.low(f);
  }

  /** Follows the fixed variables at the top of f. */
  private skip(f: Edge): Edge {
    const { bdd, values } = this;
    while (f > ONE && values[bdd.level(f)] !== UNFIXED) f = values[bdd.level(f)] ? bdd.high(f) : bdd.low(f);
    return f;
  }

  private cofactor(whole: Edge, version: number): Edge {
    const { bdd } = this;
    const f = this.skip(whole);
    if (bdd.level(f) > this.lowestLevel) return f;
    const plain = f & ~1;
    const known = bdd.cached(FIX, plain, version, 0);
    if (known >= 0) return known ^ (f & 1);
    const low = this.cofactor(bdd.low(plain), version);
    const high = this.cofactor(bdd.high(plain), version);
    return bdd.remember(FIX, plain, version, 0, bdd.node(bdd.level(f), low, high)) ^ (f & 1);
  }

  private compare(left: Edge, other: Fixing, right: Edge, version: number): boolean {
    const { bdd } = this;
    const f = this.skip(left);
    const g = other.skip(right);
    if (bdd.level(f) > this.lowestLevel && bdd.level(g) > other.lowestLevel) return f === g;
    if (bdd.cached(AGREE_FIXED, f, g, version) >= 0) return true;
    const level = Math.min(bdd.level(f), bdd.level(g));
    const agrees =
      this.compare(bdd.lowAt(f, level), other, bdd.lowAt(g, level), version) &&
      this.compare(bdd.highAt(f, level), other, bdd.highAt(g, level), version);
    if (agrees) bdd.remember(AGREE_FIXED, f, g, version, 1);
    return agrees;
  }
}
