import { type Bdd, type Edge, edgesOf, type Isf, ONE } from '../bdd/bdd.ts';
import { buildSpecification } from '../bdd/build.ts';
import { bddSize } from '../bdd/measure.ts';
import { sift } from '../bdd/sift.ts';
import type { Specification } from '../network/circuit.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { attempt, LimitError } from '../support/errors.ts';
import { BEST, MATCHING_HEURISTICS } from './heuristics.ts';

export interface ComparisonOptions {
  /** Uses the inputs' order in the file, instead of one that is sifted for the circuit as listed. */
  keepOrder?: boolean;
  budget?: Budget;
}

const DEFAULT_WORK = 2e9;
const MOST_SIFTING = 1e8;
const MOST_WORK_PER_COVER = 1e8;

/** The BDD on which heuristics are compared. The same circuit and options give the same order. */
export function buildForComparison(
  specification: Specification,
  { keepOrder = false, budget = new Budget({ work: DEFAULT_WORK }) }: ComparisonOptions,
): { bdd: Bdd; outputs: Isf[] } {
  const fixed = { order: range(specification.aig.inputCount), siftAt: Infinity };
  const built = attempt(() => buildSpecification(specification, budget, keepOrder ? fixed : {}));
  if (!built) {
    throw new LimitError(`the circuit's BDD is too large to build${keepOrder ? " in the file's order" : ''}`);
  }
  for (const f of edgesOf(built.outputs)) built.bdd.hold(f);
  if (!keepOrder) sift(built.bdd, [], { work: MOST_SIFTING });
  return built;
}

/**
 * The covers that each heuristic finds in `work`, by name; one that needs more is left out. `best` is never larger
 * than the listed values, which no single heuristic can promise (Proposition 6). It may collect garbage, so the
 * caller holds whatever else it needs.
 */
export function coversByHeuristic(bdd: Bdd, functions: readonly Isf[], work = Infinity): Map<string, Edge[]> {
  const listed = functions.map(({ value }) => value);
  const fullySpecified = functions.every(({ care }) => care === ONE);
  const covers = new Map<string, Edge[]>();
  let best = { roots: listed, size: bddSize(bdd, listed) };
  for (const { name, cover } of MATCHING_HEURISTICS) {
    if (bdd.crowded) bdd.collect([...edgesOf(functions), ...[...covers.values()].flat()]);
    const roots = fullySpecified
      ? listed
      : bdd.attemptWithin(Math.min(work, MOST_WORK_PER_COVER), () => cover(bdd, functions));
    if (!roots) continue;
    covers.set(name, roots);
    const size = fullySpecified ? best.size : bddSize(bdd, roots);
    if (size < best.size) best = { roots, size };
  }
  return covers.set(BEST, best.roots);
}
