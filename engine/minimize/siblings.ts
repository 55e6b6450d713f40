import { type Bdd, type Edge, type Isf, ONE, ZERO } from '../bdd/bdd.ts';
import { MATCH_SIBLINGS } from '../bdd/operations.ts';

/**
 * Whose don't cares a match may spend (Shiple, Definition 5): those of a function that is free everywhere, those of
 * one function whose care set is within the other's, or those of both.
 */
export type Criterion = 'osdm' | 'osm' | 'tsm';

/** A row of Shiple's Table 2. */
export interface SiblingRule {
  criterion: Criterion;
  /** Also tries to match one sibling with the other's complement. */
  complement: boolean;
  /** Keeps a function independent of a variable that only its care set has. */
  noNewVariables: boolean;
}

/** The rule that the paper prefers: good covers for little work. */
export const OSM_BT: SiblingRule = { criterion: 'osm', complement: true, noNewVariables: true };

/** A cover of `[f, c]` by the generic top-down sibling matcher (Shiple, Figure 2). */
export function matchSiblings(bdd: Bdd, { value, care }: Isf, rule: SiblingRule): Edge {
  return care === ZERO ? ZERO : new SiblingMatcher(bdd, rule).cover(value, care);
}

export function constrain(bdd: Bdd, value: Edge, care: Edge): Edge {
  return matchSiblings(bdd, { value, care }, { criterion: 'osdm', complement: false, noNewVariables: false });
}

export function restrict(bdd: Bdd, value: Edge, care: Edge): Edge {
  return matchSiblings(bdd, { value, care }, { criterion: 'osdm', complement: false, noNewVariables: true });
}

const CRITERIA: readonly Criterion[] = ['osdm', 'osm', 'tsm'];
const NO_MATCH = -1;

class SiblingMatcher {
  private readonly bdd: Bdd;
  private readonly rule: SiblingRule;
  /** The rule as a part of the cache's key. */
  private readonly code: number;

  constructor(bdd: Bdd, rule: SiblingRule) {
    this.bdd = bdd;
    this.rule = rule;
    this.code = 4 * CRITERIA.indexOf(rule.criterion) + 2 * Number(rule.complement) + Number(rule.noNewVariables);
  }

  cover(f: Edge, c: Edge): Edge {
    if (c === ONE || f <= ONE) return f;
    const { bdd, rule, code } = this;
    const complement = f & 1;
    f ^= complement;
    const known = bdd.cached(MATCH_SIBLINGS, f, c, code);
    if (known >= 0) return known ^ complement;
    const level = Math.min(bdd.level(f), bdd.level(c));
    const f0 = bdd.lowAt(f, level);
    const f1 = bdd.highAt(f, level);
    const c0 = bdd.lowAt(c, level);
    const c1 = bdd.highAt(c, level);
    let cover = rule.noNewVariables && f0 === f1 ? this.cover(f, bdd.or(c0, c1)) : this.commonCover(f0, c0, f1, c1);
    if (cover === NO_MATCH) {
      const low = rule.complement ? this.commonCover(f0, c0, f1 ^ 1, c1) : NO_MATCH;
      cover =
        low === NO_MATCH ? bdd.node(level, this.cover(f0, c0), this.cover(f1, c1)) : bdd.node(level, low, low ^ 1);
    }
    return bdd.remember(MATCH_SIBLINGS, f, c, code, cover) ^ complement;
  }

  /** One cover for two functions, if they match. */
  private commonCover(f0: Edge, c0: Edge, f1: Edge, c1: Edge): Edge {
    const { bdd } = this;
    if (c0 === ZERO) return this.cover(f1, c1);
    if (c1 === ZERO) return this.cover(f0, c0);
    if (this.rule.criterion === 'osm') {
      if (bdd.implies(c1, c0) && bdd.agree(f0, f1, c1)) return this.cover(f0, c0);
      if (bdd.implies(c0, c1) && bdd.agree(f0, f1, c0)) return this.cover(f1, c1);
    } else if (this.rule.criterion === 'tsm' && bdd.agree(f0, f1, bdd.and(c0, c1))) {
      return this.cover(bdd.ite(c0, f0, f1), bdd.or(c0, c1));
    }
    return NO_MATCH;
  }
}
