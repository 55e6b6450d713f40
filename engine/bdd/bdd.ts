import { AGREE, AND, COFACTOR, DISJOINT, ITE, XOR } from './operations.ts';
import { type Edge, NodeStore, ONE, ZERO } from './store.ts';

export { type Edge, ONE, TERMINAL_LEVEL, ZERO } from './store.ts';

/** A shared BDD with complement edges. Every operation has one shape: terminals, cache, cofactors, recurse, reduce. */
export class Bdd extends NodeStore {
  and(f: Edge, g: Edge): Edge {
    if (f > g) {
      const first = f;
      f = g;
      g = first;
    }
    if (f === ZERO || f === (g ^ 1)) return ZERO;
    if (f === ONE || f === g) return g;
    const known = this.cached(AND, f, g, 0);
    if (known >= 0) return known;
    const level = Math.min(this.level(f), this.level(g));
    const low = this.and(this.lowAt(f, level), this.lowAt(g, level));
    const high = this.and(this.highAt(f, level), this.highAt(g, level));
    return this.remember(AND, f, g, 0, this.node(level, low, high));
  }

  or(f: Edge, g: Edge): Edge {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  xor(left: Edge, right: Edge): Edge {
    const complement = (left ^ right) & 1;
    const f = Math.min(left, right) & ~1;
    const g = Math.max(left, right) & ~1;
    if (f === g) return complement;
    if (f === ZERO) return g ^ complement;
    const known = this.cached(XOR, f, g, 0);
    if (known >= 0) return known ^ complement;
    const level = Math.min(this.level(f), this.level(g));
    const low = this.xor(this.lowAt(f, level), this.lowAt(g, level));
    const high = this.xor(this.highAt(f, level), this.highAt(g, level));
    return this.remember(XOR, f, g, 0, this.node(level, low, high)) ^ complement;
  }

  /** If f then g else h. */
  ite(f: Edge, g: Edge, h: Edge): Edge {
    if (f <= ONE) return f === ONE ? g : h;
    if (g === h) return g;
    if (g === ONE || g === f) return this.or(f, h);
    if (g === ZERO || g === (f ^ 1)) return this.and(f ^ 1, h);
    if (h === ZERO || h === f) return this.and(f, g);
    if (h === ONE || h === (f ^ 1)) return this.or(f ^ 1, g);
    if (g === (h ^ 1)) return this.xor(f, h);
    if (f & 1) return this.ite(f ^ 1, h, g);
    const complement = h & 1;
    g ^= complement;
    h ^= complement;
    const known = this.cached(ITE, f, g, h);
    if (known >= 0) return known ^ complement;
    const level = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.ite(this.lowAt(f, level), this.lowAt(g, level), this.lowAt(h, level));
    const high = this.ite(this.highAt(f, level), this.highAt(g, level), this.highAt(h, level));
    return this.remember(ITE, f, g, h, this.node(level, low, high)) ^ complement;
  }

  /** Whether f AND g is 0. It builds nothing, and stops at the first common minterm. */
  disjoint(f: Edge, g: Edge): boolean {
    if (f > g) return this.disjoint(g, f);
    if (f === ZERO || f === (g ^ 1)) return true;
    if (f === ONE || f === g || (f & g & 1) === 1) return false;
    const known = this.cached(DISJOINT, f, g, 0);
    if (known >= 0) return known === 1;
    const level = Math.min(this.level(f), this.level(g));
    const disjoint =
      this.disjoint(this.lowAt(f, level), this.lowAt(g, level)) &&
      this.disjoint(this.highAt(f, level), this.highAt(g, level));
    return this.remember(DISJOINT, f, g, 0, disjoint ? 1 : 0) === 1;
  }

  implies(f: Edge, g: Edge): boolean {
    return this.disjoint(f, g ^ 1);
  }

  /** Whether f equals g wherever `care` is 1. It builds nothing. */
  agree(f: Edge, g: Edge, care: Edge): boolean {
    if (f > g) return this.agree(g, f, care);
    if (f === g || care === ZERO) return true;
    // An edge's complement bit is the function's value where every variable is 0.
    if (care === ONE || f === (g ^ 1) || ((f ^ g) & care & 1) === 1) return false;
    if (f <= ONE) return this.disjoint(g ^ f, care);
    const known = this.cached(AGREE, f, g, care);
    if (known >= 0) return known === 1;
    const level = Math.min(this.level(f), this.level(g), this.level(care));
    const agree =
      this.agree(this.lowAt(f, level), this.lowAt(g, level), this.lowAt(care, level)) &&
      this.agree(this.highAt(f, level), this.highAt(g, level), this.highAt(care, level));
    return this.remember(AGREE, f, g, care, agree ? 1 : 0) === 1;
  }

  /** The function with a variable fixed. */
  cofactor(f: Edge, variable: number, value: boolean): Edge {
    const level = this.level(f);
    if (level > this.levels[variable]) return f;
    if (level === this.levels[variable]) return value ? this.high(f) : this.low(f);
    const plain = f & ~1;
    const known = this.cached(COFACTOR, plain, variable, value ? 1 : 0);
    if (known >= 0) return known ^ (f & 1);
    const low = this.cofactor(this.low(plain), variable, value);
    const high = this.cofactor(this.high(plain), variable, value);
    return this.remember(COFACTOR, plain, variable, value ? 1 : 0, this.node(level, low, high)) ^ (f & 1);
  }

  evaluate(f: Edge, valueOf: (variable: number) => boolean): boolean {
    while (f > ONE) f = valueOf(this.topVariable(f)) ? this.high(f) : this.low(f);
    return f === ONE;
  }
}

/** An incompletely specified function, the papers' `[f, c]`: it must equal `value` wherever `care` is 1. */
export interface Isf {
  value: Edge;
  care: Edge;
}

/** Every edge of some incompletely specified functions, as roots to keep. */
export function edgesOf(functions: readonly Isf[]): Edge[] {
  return functions.flatMap(({ value, care }) => [value, care]);
}
