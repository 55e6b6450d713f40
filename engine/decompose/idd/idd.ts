import { Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { bddSize, support } from '../../bdd/measure.ts';
import { DROP_VARIABLE, JOIN, KLEENE_NOT, MEET, REALIZES, VALUES } from '../../bdd/operations.ts';
import type { Budget } from '../../support/budget.ts';

/** The third terminal, ⊥. */
export const FREE: Edge = 2;
/** ⊤: what `meet` gives where two functions disagree. It is no function. */
export const CLASH: Edge = 3;

const WORK_PER_MINIMIZATION = 20;

/**
 * Cortadella's incompletely specified decision diagrams, with the terminals 0, 1 and ⊥. ⊥ is kept as a variable below
 * all others, so the inherited `and` and `or` are Kleene's, and a completely specified IDD is a plain BDD. Only for
 * those is `f ^ 1` the complement. It must not be sifted.
 */
export class Idd extends Bdd {
  /** A variable above the inputs, which stands for a node of the network (section 7). */
  readonly nodeVariable: number;
  private readonly minimized = new Map<Edge, Edge>();

  constructor(inputOrder: readonly number[], budget: Budget) {
    const inputs = inputOrder.length;
    super(inputs + 2, budget, [inputs, ...inputOrder, inputs + 1]);
    this.nodeVariable = inputs;
    this.hold(this.variable(inputs + 1));
  }

  /** f where `care`, which is completely specified, is 1, and ⊥ elsewhere. */
  within(f: Edge, care: Edge): Edge {
    return this.ite(care, f, FREE);
  }

  /** The on-set, as a completely specified function. */
  definitely(f: Edge): Edge {
    return this.cofactor(f, this.topVariable(FREE), false);
  }

  not(f: Edge): Edge {
    if (f <= FREE) return f === FREE ? FREE : f ^ 1;
    const known = this.cached(KLEENE_NOT, f, 0, 0);
    if (known >= 0) return known;
    return this.remember(KLEENE_NOT, f, 0, 0, this.node(this.level(f), this.not(this.low(f)), this.not(this.high(f))));
  }

  /** Kleene's XOR: ⊥ wherever an operand is. */
  differ(f: Edge, g: Edge): Edge {
    return this.or(this.and(f, this.not(g)), this.and(this.not(f), g));
  }

  /** The least specified function that realises both, or `CLASH` (Figure 3). */
  meet(f: Edge, g: Edge): Edge {
    if (f > g) return this.meet(g, f);
    if (f === g || g === FREE) return f;
    if (f === FREE) return g;
    if (g <= ONE) return CLASH;
    const known = this.cached(MEET, f, g, 0);
    if (known >= 0) return known;
    const level = Math.min(this.level(f), this.level(g));
    const low = this.meet(this.lowAt(f, level), this.lowAt(g, level));
    const high = low === CLASH ? CLASH : this.meet(this.highAt(f, level), this.highAt(g, level));
    return this.remember(MEET, f, g, 0, high === CLASH ? CLASH : this.node(level, low, high));
  }

  /** What both agree on, and ⊥ elsewhere (Figure 3). */
  join(f: Edge, g: Edge): Edge {
    if (f > g) return this.join(g, f);
    if (f === g) return f;
    if (f === FREE || g <= FREE) return FREE;
    const known = this.cached(JOIN, f, g, 0);
    if (known >= 0) return known;
    const level = Math.min(this.level(f), this.level(g));
    const low = this.join(this.lowAt(f, level), this.lowAt(g, level));
    const high = this.join(this.highAt(f, level), this.highAt(g, level));
    return this.remember(JOIN, f, g, 0, this.node(level, low, high));
  }

  /** f ⊑ g: g has f's value wherever f has one. */
  realizes(g: Edge, f: Edge): boolean {
    if (f === g || f === FREE) return true;
    if (f <= ONE || g === FREE) return false;
    const known = this.cached(REALIZES, g, f, 0);
    if (known >= 0) return known === 1;
    const level = Math.min(this.level(f), this.level(g));
    const realizes =
      this.realizes(this.lowAt(g, level), this.lowAt(f, level)) &&
      this.realizes(this.highAt(g, level), this.highAt(f, level));
    return this.remember(REALIZES, g, f, 0, realizes ? 1 : 0) === 1;
  }

  /** Whether some path ends in a terminal. */
  takes(f: Edge, terminal: Edge): boolean {
    return ((this.values(f) >> terminal) & 1) === 1;
  }

  /** The meet of a variable's cofactors: f without that variable, or `CLASH` if f needs it. */
  without(f: Edge, variable: number): Edge {
    const level = this.level(f);
    if (level > this.levels[variable]) return f;
    if (level === this.levels[variable]) return this.meet(this.low(f), this.high(f));
    const known = this.cached(DROP_VARIABLE, f, variable, 0);
    if (known >= 0) return known;
    const low = this.without(this.low(f), variable);
    const high = low === CLASH ? CLASH : this.without(this.high(f), variable);
    return this.remember(DROP_VARIABLE, f, variable, 0, high === CLASH ? CLASH : this.node(level, low, high));
  }

  /** Drops each of some variables in turn, if f can do without it. */
  narrowed(f: Edge, variables: readonly number[]): Edge {
    for (const variable of variables) {
      const narrow = this.takes(f, FREE) ? this.without(f, variable) : CLASH;
      if (narrow !== CLASH) f = narrow;
    }
    return f;
  }

  /** The variables that f tests, top first. */
  inputsOf(f: Edge): number[] {
    return support(this, [f]).filter((variable) => variable <= this.nodeVariable);
  }

  /** A small complete realisation (Figure 4). Where the siblings have a meet, it tries with and without the variable. */
  minimize(f: Edge): Edge {
    if (!this.takes(f, ONE)) return ZERO;
    if (!this.takes(f, ZERO)) return ONE;
    if (!this.takes(f, FREE)) return f;
    const low = this.low(f);
    const high = this.high(f);
    if (low === FREE || high === FREE) return this.minimize(low === FREE ? high : low);
    const known = this.minimized.get(f);
    if (known !== undefined) return known;
    let cover = this.node(this.level(f), this.minimize(low), this.minimize(high));
    const common = this.meet(low, high);
    const merged = common === CLASH ? cover : this.minimize(common);
    if (merged !== cover && bddSize(this, [merged]) <= bddSize(this, [cover])) cover = merged;
    this.budget.charge(WORK_PER_MINIMIZATION);
    this.minimized.set(f, cover);
    return cover;
  }

  override collect(roots?: Iterable<Edge>): void {
    this.minimized.clear();
    super.collect(roots);
  }

  /** A bit for each terminal that f reaches. */
  private values(f: Edge): number {
    if (f <= FREE) return 1 << f;
    const known = this.cached(VALUES, f, 0, 0);
    return known >= 0 ? known : this.remember(VALUES, f, 0, 0, this.values(this.low(f)) | this.values(this.high(f)));
  }
}
