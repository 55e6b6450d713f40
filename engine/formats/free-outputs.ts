import { FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { literalVectors, randomVectors, simulateAig } from '../network/simulate.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import type { Warn } from './format.ts';
import { counted, quoted } from '../support/text.ts';

const CONFLICTS = 200;
const WORK = 0.2 * WORK_PER_SECOND;

/** An output that is a don't care for every input becomes a constant, which its author seldom meant. */
export function warnOfFreeOutputs({ aig, cares, ports }: Circuit, warn: Warn): void {
  const own = cares.slice(0, ports.outputs.length);
  if (own.every((care) => care === TRUE)) return;
  const samples = literalVectors(simulateAig(aig, randomVectors(aig.inputCount, 1, new Random(1))), own).bits;
  const budget = new Budget({ work: WORK });
  let solver: CircuitSolver | undefined;
  const isNever = (care: Literal): boolean =>
    care === FALSE ||
    (!budget.exhausted && (solver ??= new CircuitSolver(aig)).solve(care, CONFLICTS, budget) === 'unsatisfiable');
  const free = ports.outputs.filter((_, output) => samples[output] === 0 && isNever(own[output]));
  if (free.length === 0) return;
  const subject = free.length > 1 ? `and ${counted(free.length - 1, 'other')} are don't cares` : "is a don't care";
  warn(`the output ${quoted(free[0])} ${subject} for every input, so any value may be built`);
}
