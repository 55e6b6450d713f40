import { Budget, WORK_PER_SECOND } from '../../engine/support/budget.ts';

const PATIENCE_SECONDS = 15;

/** For what a user waits to see. */
export function analysisBudget(): Budget {
  return new Budget({ work: PATIENCE_SECONDS * WORK_PER_SECOND, deadline: Date.now() + 1000 * PATIENCE_SECONDS });
}
