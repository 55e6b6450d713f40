import { type Bdd, ONE, ZERO } from '../bdd/bdd.ts';
import { EDGE_BITS } from '../bdd/cache.ts';
import { type MatchGroup, FunctionMatcher } from './matching.ts';
import { complementOf, isFullySpecified, type Sets } from './sets.ts';
import type { Criterion } from './siblings.ts';

export interface LevelRule {
  /** How siblings are matched, which comes first at each level. */
  siblings: Criterion;
  /** How the functions that cross into a level are matched, if at all. */
  level?: 'osm' | 'tsm';
  /** Also matches functions with the complements of others. */
  complement?: boolean;
  /** Matches only the functions rooted at the level (3.3.1), so the others keep their don't cares for later. */
  rootedOnly?: boolean;
  /** Which functions start cliques: see `CliqueOptions`. */
  first?: 'most' | 'fewest';
}

/** The steps of a path that count towards a distance. Those further up no longer tell near from far. */
const PATH_STEPS = 30;
const PATH_MASK = 2 ** PATH_STEPS - 1;
const FAR = PATH_MASK + 1;
/** Larger sets are matched in parts, in which neighbours stay together (3.3.1). */
const MOST_MATCHED = 1024;
const WORK_PER_SUBFUNCTION = 60;

/** The way from an output to a subfunction: a bit a level, the last step lowest. */
interface Path {
  output: number;
  /** The variables that the path tests, and those of them that are 1. */
  tested: number;
  ones: number;
  /** The levels that were passed when it ended. */
  length: number;
}

/** Shiple's distance, once both paths are brought to a length: a differing variable weighs twice the one below it. */
export function pathDistance(a: Path, b: Path, length: number): number {
  const aligned = (bits: number, path: Path): number =>
    length - path.length < PATH_STEPS ? bits << (length - path.length) : 0;
  const differing = (aligned(a.ones, a) ^ aligned(b.ones, b)) & aligned(a.tested, a) & aligned(b.tested, b);
  return (differing & PATH_MASK) + (a.output === b.output ? 0 : FAR);
}

/**
 * Matches subfunctions level by level, top down, in the window of levels from `from` up to `to` (Shiple 3.3). The
 * results keep every don't care that was not spent; after a whole sweep, the on-sets are covers.
 */
export function matchLevels(
  bdd: Bdd,
  functions: readonly Sets[],
  rule: LevelRule,
  from = 0,
  to: number = bdd.variableCount,
): Sets[] {
  return new LevelSweep(bdd, rule, from, to).run(functions);
}

/** Twice a subfunction's number, plus one where it is complemented. */
type Reference = number;
const NONE = -1;

interface Subfunction extends Sets, Path {
  id: number;
  level: number;
  /** Once it is settled: its children, or the same reference twice where another function stands for it. */
  low: Reference;
  high: Reference;
}

/** The cut moves down one level at a time, so no level is traversed twice. */
class LevelSweep {
  private readonly bdd: Bdd;
  private readonly rule: LevelRule;
  private readonly from: number;
  private readonly to: number;
  private readonly matcher: FunctionMatcher;
  private readonly all: Subfunction[] = [];
  /** The unsettled subfunctions, by their sets. */
  private readonly open = new Map<number, Subfunction>();
  private readonly rootedAt: Subfunction[][] = [];
  private passed = 0;

  constructor(bdd: Bdd, rule: LevelRule, from: number, to: number) {
    this.bdd = bdd;
    this.rule = rule;
    this.from = from;
    this.to = to;
    this.matcher = new FunctionMatcher(bdd);
  }

  run(functions: readonly Sets[]): Sets[] {
    const { bdd, rule } = this;
    const roots = functions.map((sets, output) => this.refer(sets, { output, tested: 0, ones: 0, length: 0 }));
    for (let level = 0; level < Math.min(this.to, this.rootedAt.length); level++) {
      if (!this.rootedAt[level]) continue;
      if (level >= this.from) {
        for (const each of this.unsettledAt(level)) this.matchSiblings(each);
        if (rule.level) this.matchAll(rule.rootedOnly ? this.unsettledAt(level) : [...this.open.values()]);
      }
      this.passed++;
      for (const each of this.unsettledAt(level)) this.split(each);
      bdd.budget.charge(WORK_PER_SUBFUNCTION * this.rootedAt[level].length);
    }
    for (const rooted of this.rootedAt.toReversed()) for (const each of rooted ?? []) this.rebuild(each);
    return roots.map((root) => this.setsAt(root));
  }

  private unsettledAt(level: number): Subfunction[] {
    return this.rootedAt[level].filter((each) => each.low === NONE);
  }

  private refer(sets: Sets, { output, tested, ones, length }: Path): Reference {
    const { bdd, rule } = this;
    // After two-sided sibling matching, nothing can do better for such a function than a constant.
    if (rule.siblings === 'tsm' && (sets.on === ZERO) !== (sets.off === ZERO)) {
      sets = sets.on === ZERO ? { on: ZERO, off: ONE } : { on: ONE, off: ZERO };
    }
    const flipped = rule.complement === true && sets.on > sets.off;
    const { on, off } = flipped ? complementOf(sets) : sets;
    let found = this.open.get(keyOf(on, off));
    if (!found) {
      const level = Math.min(bdd.level(on), bdd.level(off), bdd.variableCount);
      found = { on, off, output, tested, ones, length, id: this.all.length, level, low: NONE, high: NONE };
      this.all.push(found);
      this.open.set(keyOf(on, off), found);
      (this.rootedAt[level] ??= []).push(found);
    }
    return 2 * found.id + Number(flipped);
  }

  private child({ on, off, level }: Subfunction, value: boolean): Sets {
    const { bdd } = this;
    if (value) return { on: bdd.highAt(on, level), off: bdd.highAt(off, level) };
    return { on: bdd.lowAt(on, level), off: bdd.lowAt(off, level) };
  }

  private siblingsMatch(low: Sets, high: Sets): boolean {
    const { matcher, rule } = this;
    if (rule.siblings === 'tsm') return matcher.compatible(low, high);
    if (rule.siblings === 'osm') return matcher.absorbs(low, high) || matcher.absorbs(high, low);
    return (low.on | low.off) === ZERO || (high.on | high.off) === ZERO;
  }

  private matchSiblings(parent: Subfunction): void {
    if (isFullySpecified(parent)) return;
    const low = this.child(parent, false);
    const high = this.child(parent, true);
    if (!this.siblingsMatch(low, high)) return;
    this.open.delete(keyOf(parent.on, parent.off));
    parent.low = parent.high = this.refer(this.matcher.meet(low, high), parent);
  }

  private matchAll(crossing: Subfunction[]): void {
    const { matcher, rule, passed } = this;
    for (let start = 0; start < crossing.length; start += MOST_MATCHED) {
      const part = crossing.slice(start, start + MOST_MATCHED);
      if (part.length < 2 || part.every(isFullySpecified)) continue;
      // Path distances do not help when only the functions rooted at one level are matched.
      const distance = rule.rootedOnly
        ? undefined
        : (a: number, b: number): number => pathDistance(part[a], part[b], passed);
      const matches =
        rule.level === 'osm'
          ? matcher.sinks(part, rule.complement === true)
          : matcher.cliques(part, { paired: rule.complement, first: rule.first, distance });
      this.merge(
        part,
        matches.filter(({ members }) => members.length > 1),
      );
    }
  }

  private merge(part: Subfunction[], matches: MatchGroup[]): void {
    for (const { members } of matches) {
      for (const member of members) this.open.delete(keyOf(part[member >> 1].on, part[member >> 1].off));
    }
    for (const { members, common } of matches) {
      const reference = this.refer(common, part[members[0] >> 1]);
      for (const member of members) part[member >> 1].low = part[member >> 1].high = reference ^ (member & 1);
    }
  }

  private split(parent: Subfunction): void {
    const { passed } = this;
    this.open.delete(keyOf(parent.on, parent.off));
    const shift = Math.min(passed - parent.length, PATH_STEPS);
    const step = (bit: number): Path => ({
      output: parent.output,
      tested: ((parent.tested << shift) | 1) & PATH_MASK,
      ones: ((parent.ones << shift) | bit) & PATH_MASK,
      length: passed,
    });
    parent.low = this.refer(this.child(parent, false), step(0));
    parent.high = this.refer(this.child(parent, true), step(1));
  }

  /** Gives a subfunction that was split the sets that its children ended with. */
  private rebuild(each: Subfunction): void {
    if (each.low === each.high) return;
    const low = this.setsAt(each.low);
    const high = this.setsAt(each.high);
    each.on = this.bdd.node(each.level, low.on, high.on);
    each.off = this.bdd.node(each.level, low.off, high.off);
  }

  private setsAt(reference: Reference): Sets {
    let each = this.all[reference >> 1];
    while (each.low !== NONE && each.low === each.high) {
      reference = each.low ^ (reference & 1);
      each = this.all[reference >> 1];
    }
    return reference & 1 ? complementOf(each) : { on: each.on, off: each.off };
  }
}

function keyOf(on: number, off: number): number {
  return on * 2 ** EDGE_BITS + off;
}
