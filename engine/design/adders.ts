import { addBits } from '../network/adders.ts';
import type { Aig, Literal } from '../network/aig.ts';
import { needsInverter } from '../targets/chains.ts';
import type { Chain } from './decisions.ts';

/** Whether a chain that cannot complement an operand takes fewer inverters on the complements of all. */
export function prefersComplements(aig: Aig, { bits }: Chain): boolean {
  const operands = bits.flatMap(({ operands }, at) => operands.slice(0, at === 0 ? 3 : 2));
  const inverters = (flip: number): number => operands.filter((operand) => needsInverter(aig, operand ^ flip)).length;
  return inverters(1) < inverters(0);
}

/** Builds a chain as gates, a bit at a time. The carries of a comparison come from a tree, which is shallower. */
export class DissolvedChain {
  /** For each bit so far, its carry out if its carry in is 0, and if it is 1. */
  private readonly outcomes: [Literal, Literal][] = [];
  private carryIn: Literal | undefined;
  private readonly aig: Aig;
  private readonly compares: boolean;

  constructor(aig: Aig, { compares }: Chain) {
    this.aig = aig;
    this.compares = compares;
  }

  add([a, b, carryIn]: Literal[]): [carry: Literal, sum: Literal] {
    const { aig } = this;
    const [carry, sum] = addBits(aig, a, b, carryIn);
    if (!this.compares) return [carry, sum];
    this.carryIn ??= carryIn;
    const [generates, allows] = this.over(0, this.outcomes.push([aig.and(a, b), aig.or(a, b)]));
    return [aig.or(generates, aig.and(allows, this.carryIn)), sum];
  }

  private over(from: number, to: number): [Literal, Literal] {
    if (to - from === 1) return this.outcomes[from];
    const middle = from + 2 ** (31 - Math.clz32(to - from - 1));
    const [low, [generates, allows]] = [this.over(from, middle), this.over(middle, to)];
    const [zero, one] = low.map((carry) => this.aig.or(generates, this.aig.and(allows, carry)));
    return [zero, one];
  }
}
