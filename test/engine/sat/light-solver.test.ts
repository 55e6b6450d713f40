import { expect, it } from 'vitest';
import { LightSolver } from '../../../engine/sat/light-solver.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

it('agrees with brute force on random formulas, as clauses are added between calls', () => {
  const solver = new LightSolver(10);
  const answers = new Set();
  for (const seed of range(150)) {
    const random = new Random(seed);
    solver.reset();
    range(10).forEach(() => solver.newLiteral(random.below(2)));
    let models = range(1 << 10);
    const holds = (literal, row) => ((row >> (literal >> 1)) & 1) !== (literal & 1);
    for (let batch = 0; batch < 6; batch++) {
      for (let count = 0; count < 9; count++) {
        const clause = range(2 + random.below(3)).map(() => random.below(20));
        models = models.filter((row) => clause.some((literal) => holds(literal, row)));
        solver.addClause(Int32Array.from(clause), clause.length);
      }
      const assumption = random.below(20);
      const wanted = models.filter((row) => holds(assumption, row));
      const result = solver.solve(assumption, 1e6);
      answers.add(result);
      expect(result).toBe(wanted.length > 0 ? 'satisfiable' : 'unsatisfiable');
      const found = range(10).reduce((row, variable) => row | (Number(solver.value(2 * variable)) << variable), 0);
      if (result === 'satisfiable') expect(wanted).toContain(found);
    }
  }
  expect(answers.size).toBe(2);
});
