import { ONE, ZERO } from '../bdd/bdd.ts';
import { buildBdds } from '../bdd/build.ts';
import { type Aig, type AigNetwork, compact, type Literal } from '../network/aig.ts';
import type { Verdict } from '../sat/solver.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';

/** The work for a cone under a fixed order. One that is sifted gets as much for each point of credit. */
const CONE_WORK = 1e6;
/** A cone with a small BDD earns a point, and one without costs a point. */
const CREDIT = { first: 2, most: 20 };
const FIRST_SIFT = 1000;

/** For circuits that share no inner signal, such as two unlike trees of XORs, on which SAT is at its worst. */
export function compareByBdds({ aig, outputs }: AigNetwork, budget: Budget): Verdict {
  const built = attempt(() => buildBdds(aig, outputs, budget));
  return built && verdictOf(aig, built);
}

/** Tries the BDD of one cone after another. Control logic that was rebuilt from its function is hard for SAT, and easy here. */
export class ConeBdds {
  private readonly aig: Aig;
  private readonly budget: Budget;
  private credit = CREDIT.first;
  /** The last order that was sifted. Neighbouring cones are often alike. */
  private order: number[] | undefined;

  constructor(aig: Aig, budget: Budget) {
    this.aig = aig;
    this.budget = budget;
  }

  /** Tries to show that a literal is never 1. */
  refute(literal: Literal): Verdict {
    if (this.credit <= 0) return undefined;
    const { aig, outputs } = compact({ aig: this.aig, outputs: [literal] });
    const build = (work: number, siftAt: number, order?: number[]): ReturnType<typeof buildBdds> | undefined =>
      attempt(() => buildBdds(aig, outputs, this.budget.part(work), { order, siftAt }));
    let built = (this.order && build(CONE_WORK, Infinity, this.order)) ?? build(CONE_WORK, Infinity);
    if (!built && this.credit > CREDIT.first && (built = build(this.credit * CONE_WORK, FIRST_SIFT))) {
      const { levels } = built.bdd;
      this.order = range(aig.inputCount).sort((a, b) => levels[a] - levels[b]);
    }
    this.credit = Math.min(CREDIT.most, this.credit + (built ? 1 : -1));
    return built && verdictOf(aig, built);
  }
}

function verdictOf(aig: Aig, { bdd, roots }: ReturnType<typeof buildBdds>): Verdict {
  let path = roots.find((root) => root !== ZERO);
  if (path === undefined) return 'proved';
  const witness: Literal[] = [];
  while (path !== ONE) {
    const goesLow: boolean = bdd.low(path) !== ZERO;
    witness.push(aig.input(bdd.topVariable(path)) ^ Number(goesLow));
    path = goesLow ? bdd.low(path) : bdd.high(path);
  }
  return witness;
}
