import { type Bdd, type Edge, ONE, ZERO } from './bdd.ts';
import { AND_EXISTS, EXISTS } from './operations.ts';

/** The AND of some variables, which names them to a quantifier. */
export function cubeOf(bdd: Bdd, variables: readonly number[]): Edge {
  const levels = [...new Set(variables)].map((variable) => bdd.levels[variable]).sort((a, b) => b - a);
  return levels.reduce((cube, level) => bdd.node(level, ZERO, cube), ONE);
}

export function exists(bdd: Bdd, f: Edge, cube: Edge): Edge {
  if (f <= ONE) return f;
  const level = bdd.level(f);
  while (bdd.level(cube) < level) cube = bdd.high(cube);
  if (cube === ONE) return f;
  const known = bdd.cached(EXISTS, f, cube, 0);
  if (known >= 0) return known;
  const quantified = bdd.level(cube) === level;
  const low = exists(bdd, bdd.low(f), cube);
  const high = quantified && low === ONE ? ONE : exists(bdd, bdd.high(f), cube);
  return bdd.remember(EXISTS, f, cube, 0, quantified ? bdd.or(low, high) : bdd.node(level, low, high));
}

export function forall(bdd: Bdd, f: Edge, cube: Edge): Edge {
  return exists(bdd, f ^ 1, cube) ^ 1;
}

/** The relational product: `exists(and(f, g), cube)` without building the AND. */
export function andExists(bdd: Bdd, f: Edge, g: Edge, cube: Edge): Edge {
  if (f > g) return andExists(bdd, g, f, cube);
  if (f === ZERO || f === (g ^ 1)) return ZERO;
  if (f === ONE || f === g) return exists(bdd, g, cube);
  const level = Math.min(bdd.level(f), bdd.level(g));
  while (bdd.level(cube) < level) cube = bdd.high(cube);
  if (cube === ONE) return bdd.and(f, g);
  const known = bdd.cached(AND_EXISTS, f, g, cube);
  if (known >= 0) return known;
  const quantified = bdd.level(cube) === level;
  const low = andExists(bdd, bdd.lowAt(f, level), bdd.lowAt(g, level), cube);
  const high = quantified && low === ONE ? ONE : andExists(bdd, bdd.highAt(f, level), bdd.highAt(g, level), cube);
  return bdd.remember(AND_EXISTS, f, g, cube, quantified ? bdd.or(low, high) : bdd.node(level, low, high));
}
