import type { Aig, Literal } from '../network/aig.ts';
import { AigEncoder } from '../sat/aig-encoder.ts';
import { loadSolver, type SatResult, type Solver, type Verdict } from '../sat/solver.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { eventLoopTurn } from '../support/event-loop.ts';

/** CaDiCaL reports no work and hears of no deadline, so it runs in slices of conflicts, which are charged for. */
const FIRST_SLICE = 500;
const LONGEST_SLICE = 10_000;
const WORK_PER_VARIABLE = 100;
const WORK_PER_CONFLICT = 10_000;
/** CaDiCaL assigns every variable that it holds, so it starts afresh after so many calls. */
const CALLS_PER_SOLVER = 200;

/** Asks CaDiCaL to show that a literal of a growing graph is never 1. */
export class CadicalProver {
  private readonly aig: Aig;
  private readonly budget: Budget;
  private cadical: { solver: Solver; encoder: AigEncoder; calls: number } | undefined;

  constructor(aig: Aig, budget: Budget) {
    this.aig = aig;
    this.budget = budget;
  }

  async refute(literal: Literal, conflicts: number): Promise<Verdict> {
    const { aig, budget } = this;
    if (this.cadical?.calls === CALLS_PER_SOLVER) this.dispose();
    if (!this.cadical) {
      const solver = (await loadSolver())();
      this.cadical = { solver, encoder: new AigEncoder(aig, solver), calls: 0 };
    }
    const { solver, encoder } = this.cadical;
    this.cadical.calls++;
    const assumption = encoder.literal(literal);
    let result: SatResult = 'unknown';
    for (let used = 0, slice = FIRST_SLICE; result === 'unknown' && used < conflicts && !budget.exhausted;) {
      if (used > 0) await eventLoopTurn();
      result = solver.solve([assumption], slice);
      budget.spend(
        WORK_PER_VARIABLE * encoder.variableCount + (WORK_PER_CONFLICT * slice) / (result === 'unknown' ? 1 : 4),
      );
      used += slice;
      slice = Math.min(3 * slice, LONGEST_SLICE, conflicts - used);
    }
    if (result === 'unknown') return undefined;
    if (result === 'satisfiable')
      return range(aig.inputCount).map((input) => aig.input(input) ^ (encoder.value(aig.input(input)) ? 0 : 1));
    solver.addClause([-assumption]);
    return 'proved';
  }

  dispose(): void {
    this.cadical?.solver.dispose();
    this.cadical = undefined;
  }
}
