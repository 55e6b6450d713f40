import type { Aig, Literal } from '../network/aig.ts';
import { LightSolver } from '../sat/light-solver.ts';
import type { Budget } from '../support/budget.ts';

/** `cut-off`: they differ where the cone was cut, which a larger cone may show to be impossible. */
type Verdict = 'equal' | 'different' | 'cut-off' | 'unknown';

const CONFLICT_LIMIT = 100;
const WORK_PER_NODE = 15;
const WORK_PER_STEP = 2;

/** Compares two literals of a graph by SAT on the nodes nearest to them. */
export class ConeSolver {
  private readonly aig: Aig;
  private readonly solver: LightSolver;
  private readonly clause = new Int32Array(3);
  /** The cone's nodes. A node's place here is its variable. */
  private readonly nodes: Int32Array;
  private readonly variables: Int32Array;
  private size = 0;

  constructor(aig: Aig, capacity: number, maxCone: number) {
    this.aig = aig;
    this.nodes = new Int32Array(maxCone + 2);
    this.variables = new Int32Array(capacity);
    this.solver = new LightSolver(this.nodes.length);
  }

  compare(a: Literal, b: Literal, maxCone: number, budget: Budget): Verdict {
    const { aig, nodes, solver } = this;
    this.size = 0;
    solver.reset();
    solver.steps = 0;
    const left = this.encode(a);
    const right = this.encode(b);
    let isWhole = true;
    for (let variable = 0; variable < this.size; variable++) {
      const node = nodes[variable];
      if (node === 0) this.addClause(1, 2 * variable + 1);
      if (!aig.isAnd(node)) continue;
      if (this.size >= maxCone && !(this.has(aig.fanin0[node] >> 1) && this.has(aig.fanin1[node] >> 1))) {
        isWhole = false;
        continue;
      }
      const x = this.encode(aig.fanin0[node]);
      const y = this.encode(aig.fanin1[node]);
      this.addClause(2, 2 * variable + 1, x);
      this.addClause(2, 2 * variable + 1, y);
      this.addClause(3, 2 * variable, x ^ 1, y ^ 1);
    }
    this.addClause(2, left, right);
    this.addClause(2, left ^ 1, right ^ 1);
    let result = solver.solve(left, CONFLICT_LIMIT);
    if (result === 'unsatisfiable') result = solver.solve(right, CONFLICT_LIMIT);
    budget.spend(WORK_PER_NODE * this.size + WORK_PER_STEP * solver.steps);
    if (result === 'satisfiable') return isWhole ? 'different' : 'cut-off';
    return result === 'unsatisfiable' ? 'equal' : 'unknown';
  }

  /** After `different`: the literals of the cone's inputs that are 1 in the counterexample. */
  model(): Literal[] {
    const model: Literal[] = [];
    for (let variable = 0; variable < this.size; variable++) {
      const node = this.nodes[variable];
      if (node > 0 && !this.aig.isAnd(node)) model.push(2 * node + (this.solver.value(2 * variable) ? 0 : 1));
    }
    return model;
  }

  private addClause(count: number, a: number, b = 0, c = 0): void {
    this.clause[0] = a;
    this.clause[1] = b;
    this.clause[2] = c;
    this.solver.addClause(this.clause, count);
  }

  private has(node: number): boolean {
    return this.variables[node] < this.size && this.nodes[this.variables[node]] === node;
  }

  private encode(literal: Literal): number {
    const node = literal >> 1;
    if (!this.has(node)) {
      this.nodes[this.size++] = node;
      this.variables[node] = this.solver.newLiteral() >> 1;
    }
    return 2 * this.variables[node] + (literal & 1);
  }
}
