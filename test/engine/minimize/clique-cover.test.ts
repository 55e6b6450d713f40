import { expect, it } from 'vitest';
import { cliqueCover } from '../../../engine/minimize/clique-cover.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

const ascending = (list) => list.toSorted((a, b) => a - b);

it.each([false, true])('splits random graphs into cliques, paired: %s', (paired) => {
  const random = new Random(1);
  for (let round = 0; round < 40; round++) {
    const cubes = range(40).map(() => ({ value: random.word(), care: random.word() & random.word() & 0x3ff }));
    const vertices = paired ? cubes.flatMap((cube) => [cube, { ...cube, value: ~cube.value }]) : cubes;
    const compatible = (a, b) => ((vertices[a].value ^ vertices[b].value) & vertices[a].care & vertices[b].care) === 0;
    const cliques = cliqueCover(vertices.length, compatible, { paired, first: round & 1 ? 'most' : 'fewest' });
    expect(ascending(cliques.flat().map((vertex) => vertex >> Number(paired)))).toEqual(range(40));
    expect(cliques.every((clique) => clique.every((a) => clique.every((b) => compatible(a, b))))).toBe(true);
    expect(cliques.length).toBeLessThan(20);
  }
});

it('finds the large clique before the small one that shares a vertex', () => {
  const cliques = cliqueCover(11, (a, b) => a > 0 || b === 1);
  expect(cliques.map(ascending)).toEqual([range(11).slice(1), [0]]);
});

it('follows the lighter edge', () => {
  const star = (a) => a === 0;
  expect(cliqueCover(3, star, { distance: (_, b) => b })).toEqual([[0, 1], [2]]);
  expect(cliqueCover(3, star, { distance: (_, b) => 9 - b })).toEqual([[0, 2], [1]]);
});
