import { ONE, ZERO } from '../bdd/bdd.ts';
import { buildBdds } from '../bdd/build.ts';
import type { AigNetwork, Literal } from '../network/aig.ts';
import type { Verdict } from '../sat/solver.ts';
import type { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';

/** For circuits that share no inner signal, such as two unlike trees of XORs, on which SAT is at its worst. */
export function compareByBdds({ aig, outputs }: AigNetwork, budget: Budget): Verdict {
  return attempt(() => {
    const { bdd, roots } = buildBdds(aig, outputs, budget);
    let path = roots.find((root) => root !== ZERO);
    if (path === undefined) return 'proved';
    const witness: Literal[] = [];
    while (path !== ONE) {
      const goesLow: boolean = bdd.low(path) !== ZERO;
      witness.push(aig.input(bdd.topVariable(path)) ^ Number(goesLow));
      path = goesLow ? bdd.low(path) : bdd.high(path);
    }
    return witness;
  });
}
