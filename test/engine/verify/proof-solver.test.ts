import { expect, it } from 'vitest';
import { FALSE } from '../../../engine/network/aig.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { ProofSolver } from '../../../engine/verify/proof-solver.ts';
import { evaluateAig, randomCircuit } from '../../support/circuits.ts';
import { multiplier, product } from '../../support/multiplier.ts';

it('proves what brute force does, and else gives inputs that suffice whatever the others are', () => {
  const verdicts = { proved: 0, refuted: 0 };
  for (const seed of range(40)) {
    const random = new Random(seed);
    const { aig } = randomCircuit(seed, { inputs: 4 + (seed % 6), gates: 150 });
    const nodes = simulateAig(aig, exhaustiveVectors(aig.inputCount));
    const tables = range(2 * aig.nodeCount).map((literal) => literalVectors(nodes, [literal]).bits.join());
    const solver = ProofSolver.on(aig);
    for (const trial of range(60)) {
      const a = random.below(tables.length);
      const b = trial % 3 ? tables.findLastIndex((table, at) => at !== a && table === tables[a]) : -1;
      const other = b < 0 ? random.below(tables.length) : b;
      const verdict = solver.compare(a, other, trial % 2 ? [Infinity] : [2, 1e4], 1e4, new Budget());
      expect(verdict === 'proved').toBe(tables[a] === tables[other]);
      verdicts[verdict === 'proved' ? 'proved' : 'refuted']++;
      if (verdict === 'proved') continue;
      const row = range(aig.inputCount).map(() => random.chance(0.5));
      for (const literal of verdict) row[(literal >> 1) - 1] = (literal & 1) === 0;
      expect(new Set(evaluateAig(aig, [a, other], row)).size).toBe(2);
    }
  }
  expect(Math.min(verdicts.proved, verdicts.refuted)).toBeGreaterThan(300);
});

it('learns its way through two unlike multipliers, and gives up where its window or its conflicts end', () => {
  const { aig, outputs } = product(5);
  const [a, b] = [0, 5].map((first) => range(5).map((bit) => aig.input(first + bit)));
  const swapped = multiplier(aig, b, a);
  const solver = ProofSolver.on(aig);
  const compare = (bit, windows, conflicts) =>
    solver.compare(outputs[bit], swapped[bit], windows, conflicts, new Budget());
  for (const bit of range(10)) expect(compare(bit, bit % 2 ? [Infinity] : [8, 1000], 1e4)).toBe('proved');
  expect([compare(6, [8, 20], 1e4), compare(6, [Infinity], 10)]).toEqual([undefined, undefined]);
  expect(solver.compare(outputs[9], FALSE, [Infinity], 1e4, new Budget())).toBeInstanceOf(Array);
});
