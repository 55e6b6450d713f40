import { type Bdd, type Edge, ONE } from '../../bdd/bdd.ts';
import { bddSize } from '../../bdd/measure.ts';
import { sift } from '../../bdd/sift.ts';
import { matchSiblings, type SiblingRule } from '../../minimize/siblings.ts';
import { Aig, aigDepth, type AigNetwork, compact, type Literal } from '../../network/aig.ts';
import type { Method } from '../../network/method.ts';
import { attempt } from '../../support/errors.ts';
import { cheapest } from '../estimate.ts';
import { siftedOutputs } from '../tables/fold.ts';
import type { Associative } from './blocks.ts';
import { Dsd } from './dsd.ts';

/** The ways to spend don't cares that are tried on each output. */
const RULES: readonly SiblingRule[] = [
  { criterion: 'osdm', complement: false, noNewVariables: true },
  { criterion: 'osm', complement: true, noNewVariables: true },
  { criterion: 'tsm', complement: true, noNewVariables: false },
];
/**
 * How many of a prime block's top actuals are tried as its select, in each of two builds. With 1, the BDD's order
 * decides.
 */
const REACHES = [1, 12];
const SIFT_SHARE = 0.1;
const NOISE = 0.3;
const WORK_PER_GATE = 60;

/** Builds the decomposition trees block by block. A prime block is split by an actual, and its cofactors decomposed. */
export const dsdMethod: Method = (specification, { goal, variant, budget, random }) => {
  const { bdd, outputs } = siftedOutputs(specification, budget);
  const jitter = (): number => 1 + (variant > 0 ? NOISE * random.fraction() : 0);
  const roots = outputs.map((output) => {
    if (output.care === ONE) return output.value;
    const covers = [output.value, ...RULES.map((rule) => matchSiblings(bdd, output, rule))];
    return cheapest(covers, 1, (cover) => bddSize(bdd, [cover]) * jitter())[0];
  });
  if (outputs.some(({ care }) => care !== ONE)) sift(bdd, roots, { work: SIFT_SHARE * budget.remaining });
  const dsd = new Dsd(bdd);
  const build = (reach: number): AigNetwork => new BlockBuilder(bdd, dsd, reach, jitter).build(roots);
  const plain = build(REACHES[0]);
  const chosen = attempt(() => build(REACHES[1])) ?? plain;
  if (variant % 2 === 1) return chosen;
  return cheapest(
    [plain, chosen],
    1,
    (network) => network.aig.andCount * (goal === 'depth' ? aigDepth(network) : 1),
  )[0];
};

/** Turns blocks into gates. A block is known by its BDD edge, so one that several outputs have is built once. */
class BlockBuilder {
  private readonly bdd: Bdd;
  private readonly dsd: Dsd;
  private readonly reach: number;
  private readonly jitter: () => number;
  private readonly aig: Aig;
  private readonly built = new Map<Edge, Literal>();
  private readonly levels: number[];

  constructor(bdd: Bdd, dsd: Dsd, reach: number, jitter: () => number) {
    this.bdd = bdd;
    this.dsd = dsd;
    this.reach = reach;
    this.jitter = jitter;
    this.aig = new Aig(bdd.variableCount);
    this.levels = new Array<number>(this.aig.nodeCount).fill(0);
  }

  build(roots: readonly Edge[]): AigNetwork {
    return compact({ aig: this.aig, outputs: roots.map((root) => this.literalOf(root)) });
  }

  private literalOf(f: Edge): Literal {
    if (f <= ONE) return f;
    let literal = this.built.get(f & ~1);
    if (literal === undefined) this.built.set(f & ~1, (literal = this.gates(f & ~1)));
    return literal ^ (f & 1);
  }

  private gates(f: Edge): Literal {
    const { aig, bdd, dsd } = this;
    const { type, actuals, flip } = dsd.blockOf(f);
    bdd.budget.charge(WORK_PER_GATE * (1 + actuals.length));
    if (type === 'variable') return aig.input(bdd.topVariable(f));
    if (type !== 'prime')
      return (
        this.tree(
          type,
          actuals.map((actual) => this.literalOf(actual)),
        ) ^ flip
      );
    const splits = actuals
      .slice(0, this.reach)
      .map((select) => ({ select, halves: [0, 1].map((value) => dsd.cofactor(f, select, value)) }));
    const [{ select, halves }] =
      splits.length === 1 ? splits : cheapest(splits, 1, (split) => this.weight(split.halves) * this.jitter());
    return aig.mux(this.literalOf(select), this.literalOf(halves[1]), this.literalOf(halves[0]));
  }

  /** About the gates that some functions would add: a prime block weighs as much as its kernel's BDD. */
  private weight(functions: readonly Edge[], seen = new Set<Edge>()): number {
    let weight = 0;
    for (const f of functions) {
      if (f <= ONE || this.built.has(f & ~1) || seen.has(f & ~1)) continue;
      seen.add(f & ~1);
      const { type, actuals } = this.dsd.blockOf(f);
      const own =
        type === 'prime' ? 2 * bddSize(this.bdd, [this.dsd.kernelOf(f).root]) : Math.max(0, actuals.length - 1);
      weight += own + this.weight(actuals, seen);
    }
    return weight;
  }

  /** Joins the two earliest operands until one is left, as Huffman would. */
  private tree(type: Associative, operands: Literal[]): Literal {
    const { aig } = this;
    while (operands.length > 1) {
      operands.sort((a, b) => this.level(b) - this.level(a) || b - a);
      const [a, b] = operands.splice(-2);
      operands.push(type === 'or' ? aig.or(a, b) : aig.xor(a, b));
    }
    return operands[0];
  }

  private level(literal: Literal): number {
    const { aig, levels } = this;
    for (let node = levels.length; node < aig.nodeCount; node++) {
      levels.push(1 + Math.max(levels[aig.fanin0[node] >> 1], levels[aig.fanin1[node] >> 1]));
    }
    return levels[literal >> 1];
  }
}
