import type { Specification } from '../network/circuit.ts';
import { restated } from '../network/convert.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { PROOF_WORK, prove } from '../verify/prove.ts';
import type { Candidate } from './candidate.ts';

/** Nearly every proof ends within this work, so a stop does not cut one shorter. */
const USUAL_WORK = { least: 10 * WORK_PER_SECOND, perGate: 3e4 };
/** The steps after a start only improve on a netlist that is proved, so they get a multiple of that work or of the search's. */
const STEPS_WORK = { timesUsual: 6, timesSearch: 3 };

interface ProofLimits {
  signal?: AbortSignal;
  /** The length of a search against the clock, or `Infinity` where the steps may take all of `mostWork`. */
  searchSeconds?: number;
  usualWork?: number;
  mostWork?: number;
}

/**
 * Proves the last netlist of an ancestry. Where that is hard, it proves the first, and each next one against the one before,
 * from which it differs far less. Gives the netlists that it has proved; `fallback` is tried if there is no other.
 */
export async function proveAncestry(
  specification: Specification,
  ancestry: readonly Candidate[],
  fallback: Candidate,
  limits: ProofLimits = {},
): Promise<Candidate[]> {
  const { signal, searchSeconds = 0, mostWork = PROOF_WORK } = limits;
  const { usualWork = USUAL_WORK.least + USUAL_WORK.perGate * specification.aig.andCount } = limits;
  const last = ancestry[ancestry.length - 1];
  if (ancestry.length > 1 && (await holds(specification, last, new Budget({ work: usualWork })))) return [last];
  let deadline = Infinity;
  const cancelled = (): boolean => Date.now() > deadline || (!!signal?.aborted && budget.spent > usualWork);
  const budget: Budget = new Budget({ work: mostWork, cancelled });
  const [start, ...steps] = ancestry;
  if (!(await holds(specification, start, budget))) {
    const isOther = fallback.netlist !== start.netlist;
    return isOther && (await holds(specification, fallback, new Budget({ work: usualWork }))) ? [fallback] : [];
  }
  const { timesUsual, timesSearch } = STEPS_WORK;
  const stepsWork = Math.max(timesUsual * usualWork, timesSearch * searchSeconds * WORK_PER_SECOND);
  const stepsBudget = budget.part(stepsWork);
  // SAT on a multiplier takes several times its counted work, so a run against the clock also watches the clock here.
  if (searchSeconds > 0) deadline = Date.now() + (1000 * stepsWork) / WORK_PER_SECOND;
  const proved = [start];
  for (const step of steps) {
    if (!(await holds(restated(specification, proved[proved.length - 1].netlist), step, stepsBudget))) break;
    proved.push(step);
  }
  return proved;
}

async function holds(specification: Specification, { netlist, method }: Candidate, budget: Budget): Promise<boolean> {
  const { status } = await prove(specification, netlist, budget);
  if (status === 'different') throw new Error(`the netlist from the ${method} method failed its proof`);
  return status === 'proved';
}
