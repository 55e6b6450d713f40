import { type Aig, type Literal, matchMux } from '../network/aig.ts';
import type { Solver } from './solver.ts';

/** Gives a solver the clauses of a graph's cones as they are asked for. The graph may grow meanwhile. */
export class AigEncoder {
  private readonly aig: Aig;
  private readonly solver: Solver;
  private readonly variables = new Map<number, number>();
  private readonly waiting: number[] = [];
  private readonly pins = new Int32Array(3);
  private lastVariable = 0;

  constructor(aig: Aig, solver: Solver) {
    this.aig = aig;
    this.solver = solver;
  }

  get variableCount(): number {
    return this.lastVariable;
  }

  /** The solver's literal for one of the graph, whose cone is encoded by the time this returns. */
  literal(literal: Literal): number {
    const encoded = this.reserve(literal);
    for (let node = this.waiting.pop(); node !== undefined; node = this.waiting.pop()) this.encode(node);
    return encoded;
  }

  /** A literal's value after a satisfiable call, or undefined where the solver has not seen it. */
  value(literal: Literal): boolean | undefined {
    const variable = this.variables.get(literal >> 1);
    return variable === undefined ? undefined : this.solver.value(variable) !== ((literal & 1) === 1);
  }

  private reserve(literal: Literal): number {
    const node = literal >> 1;
    let variable = this.variables.get(node);
    if (variable === undefined) {
      this.variables.set(node, (variable = ++this.lastVariable));
      this.waiting.push(node);
    }
    return literal & 1 ? -variable : variable;
  }

  private encode(node: number): void {
    const { aig, solver, pins } = this;
    const own = this.reserve(2 * node);
    if (node === 0) solver.addClause([-own]);
    // An input is in no clause of its own, but the solver has to know of it to give its value.
    else if (!aig.isAnd(node)) solver.addClause([own, -own]);
    else if (matchMux(aig, node, pins, 0)) {
      const [select, one, zero] = [this.reserve(pins[0]), this.reserve(pins[1]), this.reserve(pins[2])];
      for (const sign of [1, -1]) {
        solver.addClause([-select, -sign * one, sign * own]);
        solver.addClause([select, -sign * zero, sign * own]);
        if (one !== -zero) solver.addClause([-sign * one, -sign * zero, sign * own]);
      }
    } else {
      const [left, right] = [this.reserve(aig.fanin0[node]), this.reserve(aig.fanin1[node])];
      solver.addClause([-own, left]);
      solver.addClause([-own, right]);
      solver.addClause([own, -left, -right]);
    }
  }
}
