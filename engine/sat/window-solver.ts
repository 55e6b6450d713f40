import type { Aig, Literal } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import { LightSolver } from './light-solver.ts';

export const WIDEST_WINDOW = 16_384;
const WORK_PER_GATE = 25;
const WORK_PER_STEP = 2;

/** What is known of a graph's nodes beyond its gates. */
interface Classes {
  /** The literal that stands for all those known to equal one. Its node is the head of their class. */
  classOf: (literal: Literal) => Literal;
  /** The gates that compute a class. */
  gatesOf: (head: number) => readonly number[];
}

/** Proves literals of a graph equal from the gates near them. It takes far less time to set up than CaDiCaL. */
export class WindowSolver {
  private readonly aig: Aig;
  private readonly budget: Budget;
  private readonly classes: Classes;
  private readonly solver = new LightSolver(3 * WIDEST_WINDOW);
  /** The heads in the window, in the order in which it reached them, and the solver's literal for each or -1. */
  private readonly reached: number[] = [];
  private readonly variables: number[] = [];
  private readonly clause = new Int32Array(3);

  constructor(aig: Aig, budget: Budget, classes?: Classes) {
    this.aig = aig;
    this.budget = budget;
    this.classes = classes ?? { classOf: (literal) => literal, gatesOf: (node) => (aig.isAnd(node) ? [node] : []) };
  }

  /** The window grows breadth first, to each of `windows` gates in turn. The nodes at its border are free. */
  provesEqual(a: Literal, b: Literal, windows: readonly number[], conflicts: number): boolean {
    const { aig, solver, reached, variables, budget } = this;
    while (variables.length < aig.nodeCount) variables.push(-1);
    for (const head of reached.splice(0)) variables[head] = -1;
    solver.reset();
    const differs = solver.newLiteral(1);
    this.add(differs ^ 1, this.encoded(a), this.encoded(b));
    this.add(differs ^ 1, this.encoded(a) ^ 1, this.encoded(b) ^ 1);
    let [next, gates] = [0, 0];
    for (const window of windows) {
      for (; gates < window && next < reached.length; next++) {
        for (const gate of this.classes.gatesOf(reached[next])) {
          if (solver.room < 2) break;
          this.addGate(this.encoded(2 * gate), this.encoded(aig.fanin0[gate]), this.encoded(aig.fanin1[gate]));
          gates++;
        }
      }
      const result = solver.solve(differs, conflicts);
      const goesOn = budget.spend(WORK_PER_STEP * solver.steps + WORK_PER_GATE * gates);
      solver.steps = 0;
      if (result !== 'satisfiable' || next === reached.length || !goesOn) return result === 'unsatisfiable';
    }
    return false;
  }

  private encoded(literal: Literal): number {
    const { variables } = this;
    const own = this.classes.classOf(literal);
    if (variables[own >> 1] < 0) {
      this.reached.push(own >> 1);
      variables[own >> 1] = this.solver.newLiteral();
      if (own >> 1 === 0) this.add(variables[0] ^ 1);
    }
    return variables[own >> 1] ^ (own & 1);
  }

  private addGate(own: number, left: number, right: number): void {
    this.add(own ^ 1, left);
    this.add(own ^ 1, right);
    this.add(own, left ^ 1, right ^ 1);
  }

  private add(a: number, b: number = a, c: number = a): void {
    const { clause } = this;
    clause[0] = a;
    clause[1] = b;
    clause[2] = c;
    this.solver.addClause(clause, 3);
  }
}
