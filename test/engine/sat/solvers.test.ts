import { describe, expect, test } from 'vitest';
import { Aig } from '../../../engine/network/aig.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../../engine/network/simulate.ts';
import { AigEncoder } from '../../../engine/sat/aig-encoder.ts';
import { CircuitSolver } from '../../../engine/sat/circuit-solver.ts';
import { loadSolver } from '../../../engine/sat/solver.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluateAig, randomCircuit } from '../../support/circuits.ts';
import { multiplier } from '../../support/multiplier.ts';

const INPUTS = 10;

/** A graph, and conjunctions of its nodes of which about half can be 1. */
function questions(seed) {
  const { aig } = randomCircuit(seed, { inputs: INPUTS, gates: 150 });
  const random = new Random(seed);
  const { nodeCount } = aig;
  const any = () => random.below(2 * nodeCount);
  const literals = range(30).map(() => aig.andAll(range(1 + random.below(12)).map(() => aig.xor(any(), any()))));
  const nodes = simulateAig(aig, exhaustiveVectors(INPUTS));
  const possible = (literal) => literalVectors(nodes, [literal]).bits.some((word) => word !== 0);
  return { aig, cases: literals.map((literal) => [literal, possible(literal) ? 'satisfiable' : 'unsatisfiable']) };
}

describe('the circuit solver', () => {
  test('agrees with exhaustive simulation, and its models suffice whatever the other inputs are', () => {
    const results = new Set();
    for (const seed of range(150)) {
      const { aig, cases } = questions(seed);
      const solver = new CircuitSolver(aig);
      for (const [literal, expected] of cases) {
        expect(solver.solve(literal, Infinity, new Budget())).toBe(expected);
        results.add(expected);
        for (const others of expected === 'satisfiable' ? [false, true] : []) {
          const inputs = range(INPUTS).map(() => others);
          for (const input of solver.model()) inputs[(input >> 1) - 1] = (input & 1) === 0;
          expect(evaluateAig(aig, [literal], inputs)).toEqual([true]);
        }
      }
    }
    expect(results.size).toBe(2);
  });

  test('stops at its conflict limit, and follows a graph that grows', () => {
    const aig = new Aig(10);
    const solver = new CircuitSolver(aig);
    const [a, b] = [0, 5].map((first) => range(5).map((bit) => aig.input(first + bit)));
    const differs = aig.xor(multiplier(aig, a, b)[5], multiplier(aig, b, a)[5]);
    expect(solver.solve(differs, 5, new Budget())).toBe('unknown');
    expect(solver.solve(differs, Infinity, new Budget())).toBe('unsatisfiable');
  });
});

test('the encoder gives CaDiCaL the same functions', async () => {
  const newSolver = await loadSolver();
  for (const seed of range(20)) {
    const { aig, cases } = questions(seed);
    const solver = newSolver();
    const encoder = new AigEncoder(aig, solver);
    for (const [literal, expected] of cases) {
      expect(solver.solve([encoder.literal(literal)])).toBe(expected);
      if (expected !== 'satisfiable') continue;
      const inputs = range(INPUTS).map((input) => encoder.value(aig.input(input)) ?? false);
      expect(evaluateAig(aig, [literal], inputs)).toEqual([true]);
    }
    solver.dispose();
  }
});
