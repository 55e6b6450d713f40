import { type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { Aig, FALSE, type Literal } from '../../network/aig.ts';
import type { BddDecomposition } from './cuts.ts';
import { FREE, type Idd } from './idd.ts';

/** Only the newest nodes are searched for one that fits, so the search does not grow with the network. */
const MOST_SEARCHED = 1000;
const WORK_PER_TEST = 4;

/** The network so far, with each of its nodes known by its function. */
export class BuiltLogic {
  readonly aig: Aig;
  /** The regular edge of each gate's function, oldest first. */
  private readonly functions: Edge[] = [];
  private readonly idd: Idd;
  private readonly literals = new Map<Edge, Literal>([[ZERO, FALSE]]);

  constructor(idd: Idd, inputCount: number) {
    this.idd = idd;
    this.aig = new Aig(inputCount);
    for (let input = 0; input < inputCount; input++)
      this.literals.set(idd.hold(idd.variable(input)), this.aig.input(input));
  }

  has(f: Edge): boolean {
    return this.literals.has(f & ~1);
  }

  /** A completely specified function's literal. What is missing of it is built, a multiplexer a node. */
  literalOf(f: Edge): Literal {
    const { idd, aig } = this;
    const known = this.literals.get(f & ~1);
    if (known !== undefined) return known ^ (f & 1);
    const literal = aig.mux(aig.input(idd.topVariable(f)), this.literalOf(idd.high(f)), this.literalOf(idd.low(f)));
    this.record(f, literal);
    return literal;
  }

  /** Builds a gate on functions that are built, and gives its function. */
  gate(gate: BddDecomposition['gate'], first: Edge, rest: readonly Edge[]): Edge {
    const [whenZero, whenOne] = { and: [ZERO, rest[0]], or: [rest[0], ONE], xor: [rest[0], rest[0] ^ 1], mux: rest }[
      gate
    ];
    const f = this.idd.ite(first, whenOne, whenZero);
    if (!this.has(f))
      this.record(f, this.aig.mux(this.literalOf(first), this.literalOf(whenOne), this.literalOf(whenZero)));
    return f;
  }

  /** A built function, or the complement of one, that realises f. */
  realizationOf(f: Edge): Edge | undefined {
    const { idd } = this;
    if (!idd.takes(f, FREE)) return this.has(f) ? f : undefined;
    const candidates = this.newest(MOST_SEARCHED);
    idd.budget.charge(WORK_PER_TEST * candidates.length);
    for (const g of candidates) {
      if (idd.realizes(g, f)) return g;
      if (idd.realizes(g ^ 1, f)) return g ^ 1;
    }
    return undefined;
  }

  newest(count: number): Edge[] {
    return this.functions.slice(-count);
  }

  private record(f: Edge, literal: Literal): void {
    this.literals.set(f & ~1, literal ^ (f & 1));
    this.functions.push(this.idd.hold(f & ~1));
  }
}
