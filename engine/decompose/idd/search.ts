import { type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { bddSize } from '../../bdd/measure.ts';
import type { MethodContext } from '../../network/method.ts';
import { byApproximation, byDivisor, byParity, overApproximations, remainders } from './approximate.ts';
import type { BuiltLogic } from './built.ts';
import type { CostModel } from './cost.ts';
import { conjunctive, cutsOf, type BddDecomposition, dual, exclusive, multiplexed } from './cuts.ts';
import type { Idd } from './idd.ts';

/** Parts are not always smaller than the whole, so the recursion needs an end of its own. */
const MOST_DEPTH = 100;
const SEARCHED_DIVISORS = 400;
const WORK_PER_DIVISOR = 20;
const TRIED_FACTORS = 30;
const TRIED_SELECTS = 4;
/** Wider cuts hardly ever give a gate, and their approximations are no simpler than the function. */
const WIDEST_CUT = 32;
const NARROW_CUT = 6;
/** Later variants scale each estimate by up to this much, to take other ways. */
const NOISE = 0.15;

/**
 * The search that the paper leaves open. For each function it gathers the exact and approximate decompositions on
 * every cut, and those by an input or a built node, and takes the cheapest. It then builds one part, works out again
 * what the others must do, and goes on with those.
 */
export class CutSearch {
  /** Past this much spent work, only exact decompositions on narrow cuts are tried. */
  thoroughUntil = Infinity;
  /** Past this much, functions are split on their top variable. */
  searchUntil = Infinity;
  private readonly idd: Idd;
  private readonly built: BuiltLogic;
  private readonly costs: CostModel;
  private readonly context: MethodContext;

  constructor(idd: Idd, built: BuiltLogic, costs: CostModel, context: MethodContext) {
    this.idd = idd;
    this.built = built;
    this.costs = costs;
    this.context = context;
  }

  /** Builds a realisation of f, and gives its function. */
  realize(wide: Edge, depth = 0): Edge {
    const { idd, built } = this;
    if (!idd.takes(wide, ONE) || !idd.takes(wide, ZERO)) return idd.minimize(wide);
    const f = this.narrowed(wide);
    const cover = idd.minimize(f);
    const existing = built.has(cover) ? cover : built.realizationOf(wide);
    if (existing !== undefined) return existing;
    const inputs = idd.inputsOf(f);
    // An intricate function that fits one LUT cannot get cheaper.
    const { lutSize } = this.context;
    const fillsLut = inputs.length <= lutSize && bddSize(idd, [cover]) > 2 * lutSize;
    if (depth === MOST_DEPTH || inputs.length <= 2 || fillsLut) {
      built.literalOf(cover);
      return cover;
    }
    const { gate, first, rest } = this.cheapest(f, inputs);
    const made = this.realize(first, depth + 1);
    const others = remainders(idd, f, gate, made).map((remainder, index) => {
      // The planned part already realises the remainder, so the remainder needs no input that the part does not read.
      const planned = new Set(idd.inputsOf(rest[index]));
      const unplanned = idd.inputsOf(remainder).filter((input) => !planned.has(input));
      return this.realize(idd.narrowed(remainder, unplanned), depth + 1);
    });
    return built.gate(gate, made, others);
  }

  private get isThorough(): boolean {
    return this.idd.budget.spent < this.thoroughUntil;
  }

  /** f on the inputs that its minimised form reads, less any that it can still do without. */
  private narrowed(f: Edge): Edge {
    const { idd } = this;
    const read = idd.inputsOf(idd.minimize(f));
    const unread = idd.inputsOf(f).filter((input) => !read.includes(input));
    const narrow = idd.narrowed(f, unread);
    const narrowest = idd.narrowed(narrow, read.toReversed());
    const costOf = (each: Edge): number => this.costs.of('and', [idd.minimize(each)]);
    return narrowest === narrow || costOf(narrowest) <= costOf(narrow) ? narrowest : narrow;
  }

  private cheapest(f: Edge, inputs: readonly number[]): BddDecomposition {
    const { idd, costs } = this;
    const { variant, random } = this.context;
    const cover = idd.minimize(f);
    let best = this.byInput(f, inputs[0]);
    let bestCost = Infinity;
    if (idd.budget.spent > this.searchUntil) return best;
    for (const candidate of this.candidates(f, inputs)) {
      const parts = [candidate.first, ...candidate.rest].map((part) => idd.minimize(part));
      // A part that is the whole again, or a gate that selects nothing, is no progress.
      if (parts[0] <= ONE || parts.some((part) => part >> 1 === cover >> 1 || idd.realizes(part, f))) continue;
      const cost = costs.of(candidate.gate, parts) * (variant < 2 ? 1 : 1 + NOISE * random.fraction());
      if (cost >= bestCost) continue;
      best = candidate;
      bestCost = cost;
    }
    return best;
  }

  private *candidates(f: Edge, inputs: readonly number[]): Generator<BddDecomposition> {
    const { idd } = this;
    const complement = idd.not(f);
    yield this.byInput(f, inputs[0]);
    for (const cut of cutsOf(idd, f)) {
      if (cut.nodes.length > (this.isThorough ? WIDEST_CUT : NARROW_CUT)) continue;
      const inverse = { f: complement, nodes: cut.nodes.map((node) => idd.not(node)) };
      const [and, or] = [conjunctive(idd, cut), conjunctive(idd, inverse)];
      for (const exact of [and, or && dual(idd, or), exclusive(idd, cut) ?? multiplexed(idd, cut)])
        if (exact) yield exact;
      if (!this.isThorough) continue;
      for (const g of and ? [] : this.simplified(overApproximations(idd, cut))) yield byApproximation(idd, f, g);
      for (const g of or ? [] : this.simplified(overApproximations(idd, inverse)))
        yield dual(idd, byApproximation(idd, complement, g));
    }
    if (!this.isThorough) return;
    yield* this.byBuiltNodes(f, complement);
    if (this.context.variant % 2 === 1) for (const input of inputs.slice(1)) yield this.byInput(f, input);
  }

  private simplified(functions: readonly Edge[]): Edge[] {
    return [...new Set(functions.map((f) => this.idd.minimize(f)))].filter((f) => f > ONE);
  }

  private byInput(f: Edge, input: number): BddDecomposition {
    const { idd } = this;
    const variable = idd.variable(input);
    const { gate, first, rest } = byDivisor(idd, f, variable);
    if (gate === 'mux') {
      const parity = idd.narrowed(byParity(idd, f, variable).rest[0], [input]);
      if (!idd.inputsOf(parity).includes(input)) return { gate: 'xor', first, rest: [parity] };
    }
    return { gate, first, rest: rest.map((part) => idd.narrowed(part, [input])) };
  }

  /** Any built node that settles f on one side is a factor; the newest few are tried as selects and in XORs too. */
  private *byBuiltNodes(f: Edge, complement: Edge): Generator<BddDecomposition> {
    const { idd, built } = this;
    const settled = [idd.definitely(f), idd.definitely(complement)];
    const nodes = built.newest(SEARCHED_DIVISORS).reverse();
    idd.budget.charge(WORK_PER_DIVISOR * nodes.length);
    const factors = nodes.filter((g) => settled.some((set) => idd.disjoint(set, g) || idd.disjoint(set, g ^ 1)));
    for (const g of factors.slice(0, TRIED_FACTORS)) yield byDivisor(idd, f, g);
    for (const g of nodes.slice(0, TRIED_SELECTS)) yield* [byDivisor(idd, f, g), byParity(idd, f, g)];
  }
}
