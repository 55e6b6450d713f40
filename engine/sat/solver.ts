import type { Literal } from '../network/aig.ts';

export type SatResult = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** Literals of a graph's inputs. Where they all hold, the literal in question is 1, whatever the other inputs are. */
export type Witness = readonly Literal[];

/** The answer to whether a literal is always 0: a proof, a witness against it, or undefined where the prover gave up. */
export type Verdict = 'proved' | Witness | undefined;

/** An incremental SAT solver. Literals are as in DIMACS: a variable's number from 1, negated for its complement. */
export interface Solver {
  addClause(literals: readonly number[]): void;
  /** Gives `unknown` once it has met `conflicts` conflicts. */
  solve(assumptions: readonly number[], conflicts?: number): SatResult;
  /** A literal's value after a satisfiable call. */
  value(literal: number): boolean;
  dispose(): void;
}

type SolverFactory = () => Solver;

let loading: Promise<SolverFactory> | undefined;

/** Loads CaDiCaL, once, and only on the paths that need it. */
export function loadSolver(): Promise<SolverFactory> {
  return (loading ??= import('cadical-wasm').then(async ({ Cadical, createModule }) => {
    const module = await createModule();
    return (): Solver => {
      const solver = new Cadical(module, { quiet: true });
      return {
        addClause: (literals) => solver.addClause(literals),
        solve: (assumptions, conflicts) => solver.solve({ assumptions, conflicts }),
        value: (literal) => solver.value(literal),
        dispose: () => solver.dispose(),
      };
    };
  }));
}
