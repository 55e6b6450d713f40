import { type ExhaustivePlan, simulateExhaustively } from '../network/exhaustive.ts';
import { firstOne } from '../network/simulate.ts';
import type { Verdict } from '../sat/solver.ts';
import type { Budget } from '../support/budget.ts';
import { Breaks } from '../support/event-loop.ts';

/** Shows that a miter's outputs are 0 by simulating every row. */
export async function proveBySimulation(plan: ExhaustivePlan, budget: Budget): Promise<Verdict> {
  const breaks = new Breaks(budget);
  let firstRow = 0;
  for (const block of simulateExhaustively(plan, budget)) {
    const row = firstOne(block);
    if (row >= 0) return plan.inputs.map((input, bit) => 2 * input + 3 - (Math.floor((firstRow + row) / 2 ** bit) % 2));
    firstRow += 32 * block.words;
    if (breaks.due) await breaks.take();
    if (budget.exhausted) return undefined;
  }
  return 'proved';
}
