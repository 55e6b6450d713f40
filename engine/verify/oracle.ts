import type { Aig, Literal } from '../network/aig.ts';
import { AigEncoder } from '../sat/aig-encoder.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import type { Solver, SolverFactory } from '../sat/solver.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Verdict } from './miter.ts';

const WORK_PER_VARIABLE = 100;
const WORK_PER_CONFLICT = 5000;

export interface Effort {
  /** For the circuit solver. */
  conflicts: number;
  /** CaDiCaL, for what the circuit solver leaves open. */
  deep?: { newSolver: SolverFactory; conflicts: number };
}

/** Decides whether literals of a growing graph can be 1. */
export class Oracle {
  private readonly aig: Aig;
  private readonly effort: Effort;
  private readonly budget: Budget;
  private readonly circuitSolver: CircuitSolver;
  private deep: { solver: Solver; encoder: AigEncoder } | undefined;

  constructor(aig: Aig, effort: Effort, budget: Budget) {
    this.aig = aig;
    this.effort = effort;
    this.budget = budget;
    this.circuitSolver = new CircuitSolver(aig);
  }

  refute(literal: Literal): Verdict {
    const result = this.circuitSolver.solve(literal, this.effort.conflicts, this.budget);
    if (result === 'unsatisfiable') return 'proved';
    return result === 'satisfiable' ? this.circuitSolver.model() : this.refuteDeeply(literal);
  }

  dispose(): void {
    this.deep?.solver.dispose();
    this.deep = undefined;
  }

  private refuteDeeply(literal: Literal): Verdict {
    const { effort, aig, budget } = this;
    if (!effort.deep || budget.exhausted) return undefined;
    if (!this.deep) {
      const solver = effort.deep.newSolver();
      this.deep = { solver, encoder: new AigEncoder(aig, solver) };
    }
    const { solver, encoder } = this.deep;
    const assumption = encoder.literal(literal);
    const result = solver.solve([assumption], effort.deep.conflicts);
    budget.spend(
      WORK_PER_VARIABLE * encoder.variableCount +
        (result === 'unknown' ? WORK_PER_CONFLICT * effort.deep.conflicts : 0),
    );
    if (result === 'unknown') return undefined;
    if (result === 'satisfiable')
      return range(aig.inputCount).map((input) => aig.input(input) ^ (encoder.value(aig.input(input)) ? 0 : 1));
    solver.addClause([-assumption]);
    return 'proved';
  }
}
