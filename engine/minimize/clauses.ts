import { type Aig, compact, type Literal } from '../network/aig.ts';
import { literalVectors, randomVectors, simulateAig } from '../network/simulate.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import type { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import type { LatchGroup } from './groups.ts';

const CONFLICTS = 5000;
const FURTHER_STEPS = 128;

/** Two latches, each with the value that it does not have while the other has its own. */
type Exclusion = [first: number, firstValue: number, second: number, secondValue: number];

/**
 * The pairs of values that a group's latches never have together, as in a one-hot register. It starts from all pairs that
 * the power-up state lacks, and drops those that a step can lead to until the rest is inductive. Gives their conjunction
 * in `target`, or undefined if the budget ends first.
 */
export function inductiveExclusions(source: Aig, group: LatchGroup, target: Aig, budget: Budget): Literal | undefined {
  const steps = compact({ aig: source, outputs: group.map(({ next }) => next) });
  let exclusions = group.flatMap((a, first) =>
    group.slice(0, first).flatMap((b, second) =>
      [0, 1, 2, 3].flatMap((values): Exclusion[] => {
        const isInitial = (values & 1) === Number(a.initial) && values >> 1 === Number(b.initial);
        return isInitial ? [] : [[first, values & 1, second, values >> 1]];
      }),
    ),
  );
  const holds = (graph: Aig, states: readonly Literal[]): Literal =>
    graph.andAll(exclusions.map(([a, x, b, y]) => graph.or(states[a] ^ x, states[b] ^ y)));
  const statesIn = (graph: Aig): Literal[] => group.map(({ input }) => graph.input(input));
  const random = new Random(1);
  while (!budget.exhausted) {
    const { aig, outputs: nexts } = compact(steps);
    const solver = new CircuitSolver(aig);
    const result = solver.solve(aig.and(holds(aig, statesIn(aig)), holds(aig, nexts) ^ 1), CONFLICTS, budget);
    if (result !== 'satisfiable') return result === 'unsatisfiable' ? holds(target, statesIn(target)) : undefined;
    // Each way to fill in what the model leaves open is a step too, and so are the random steps that follow it.
    let rows = randomVectors(aig.inputCount, 1, random);
    for (const literal of solver.model()) rows.bits[(literal >> 1) - 1] = (literal & 1) - 1;
    for (let step = 0; step < FURTHER_STEPS; step++) {
      const { bits } = literalVectors(simulateAig(steps.aig, rows), steps.outputs);
      exclusions = exclusions.filter(([a, x, b, y]) => ((bits[a] ^ (x - 1)) & (bits[b] ^ (y - 1))) === 0);
      rows = randomVectors(aig.inputCount, 1, random);
      group.forEach(({ input }, at) => (rows.bits[input] = bits[at]));
    }
    budget.spend(FURTHER_STEPS * aig.nodeCount);
  }
  return undefined;
}
