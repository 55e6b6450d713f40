import { type Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import type { Literal } from '../../network/aig.ts';

/** A set of cubes with shared parts: those with the variable complemented, those with it plain, and those without. */
export interface CubeTree {
  cover: Edge;
  cubes: number;
  literals: number;
  variable: number;
  parts: CubeTree[];
}

const NO_CUBE: CubeTree = { cover: ZERO, cubes: 0, literals: 0, variable: -1, parts: [] };
const EMPTY_CUBE: CubeTree = { cover: ONE, cubes: 1, literals: 0, variable: -1, parts: [] };
const WORK_PER_STEP = 30;

/** Minato and Morreale's irredundant sums of products on a BDD. Its memory serves all the outputs. */
export class BddCubes {
  private readonly bdd: Bdd;
  private readonly known = new Map<Edge, Map<Edge, CubeTree>>();

  constructor(bdd: Bdd) {
    this.bdd = bdd;
  }

  /** Prime cubes that cover `lower` and stay within `upper`, or undefined where that takes more than `limit`. */
  between(lower: Edge, upper: Edge, limit: number): CubeTree | undefined {
    if (lower === ZERO) return NO_CUBE;
    if (upper === ONE) return EMPTY_CUBE;
    const { bdd } = this;
    const byUpper = this.known.get(lower) ?? new Map<Edge, CubeTree>();
    const known = byUpper.get(upper);
    if (known) return known.cubes <= limit ? known : undefined;
    if (limit <= 0) return undefined;
    bdd.budget.charge(WORK_PER_STEP);
    const level = Math.min(bdd.level(lower), bdd.level(upper));
    const lower0 = bdd.lowAt(lower, level);
    const lower1 = bdd.highAt(lower, level);
    const upper0 = bdd.lowAt(upper, level);
    const upper1 = bdd.highAt(upper, level);
    const low = this.between(bdd.and(lower0, upper1 ^ 1), upper0, limit);
    const high = low && this.between(bdd.and(lower1, upper0 ^ 1), upper1, limit - low.cubes);
    if (!low || !high) return undefined;
    const left = bdd.or(bdd.and(lower0, low.cover ^ 1), bdd.and(lower1, high.cover ^ 1));
    const both = left === ZERO ? NO_CUBE : this.between(left, bdd.and(upper0, upper1), limit - low.cubes - high.cubes);
    if (!both) return undefined;
    const tree = {
      cover: bdd.node(level, bdd.or(low.cover, both.cover), bdd.or(high.cover, both.cover)),
      cubes: low.cubes + high.cubes + both.cubes,
      literals: low.literals + high.literals + both.literals + low.cubes + high.cubes,
      variable: bdd.order[level],
      parts: [low, high, both],
    };
    this.known.set(lower, byUpper.set(upper, tree));
    return tree;
  }
}

/** Each cube as the literals of a graph's inputs. */
export function listCubes(tree: CubeTree, path: Literal[] = [], cubes: Literal[][] = []): Literal[][] {
  if (tree === EMPTY_CUBE) cubes.push(path);
  tree.parts.forEach((part, index) => {
    if (part.cubes > 0) listCubes(part, index === 2 ? path : [...path, 2 * tree.variable + 3 - index], cubes);
  });
  return cubes;
}
