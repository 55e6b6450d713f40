import { type Bdd, ONE } from '../../bdd/bdd.ts';
import { buildSpecification } from '../../bdd/build.ts';
import { support } from '../../bdd/measure.ts';
import { exists, forall } from '../../bdd/quantify.ts';
import type { AigNetwork, Literal } from '../../network/aig.ts';
import type { Specification } from '../../network/circuit.ts';
import type { MethodContext } from '../../network/method.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { attempt, LimitError } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import type { SumOfProducts } from '../extract/cube-set.ts';
import { extractDivisors, type SumNetwork } from '../extract/extract.ts';
import { BddCubes, type CubeTree, listCubes } from './bdd-cubes.ts';
import { listedCubes } from './listed-cubes.ts';
import { type CoverBounds, TwoLevelCover } from './two-level.ts';

/** The most cubes of all outputs together that are worth factoring. */
const CUBE_LIMIT = 20_000;
/** Another cover of an output is abandoned once it has twice the cubes of the best so far, plus this many. */
const SPARE_CUBES = 4;
/** The share of the budget that minimisation may take. The rest is for factoring. */
const MINIMIZING_SHARE = 0.7;

interface Recipe {
  /** An output is complemented where that leaves at most this share of its literals. */
  complementBelow: number;
  /** Rounds of reducing and expanding. At -1 each output keeps its own irredundant cover. */
  rounds: number;
  /** Builds a cube that several outputs have only once, before factoring. */
  sharesCubes: boolean;
  random?: Random;
}

const RECIPES: Recipe[] = [
  { complementBelow: 0.7, rounds: -1, sharesCubes: false },
  { complementBelow: 0.7, rounds: 2, sharesCubes: false },
  { complementBelow: 1, rounds: 0, sharesCubes: true },
  { complementBelow: 0, rounds: 3, sharesCubes: true },
];

interface Covers {
  sums: SumOfProducts[];
  /** 1 where a sum covers the complement of its output. */
  phases: number[];
}

/** The `cover` method: a small sum of products under the don't cares, factored with divisors shared between outputs. */
export function coverMethod(specification: Specification, { variant, budget, random }: MethodContext): AigNetwork {
  const recipe = RECIPES[variant] ?? {
    complementBelow: 1.5 * random.fraction(),
    rounds: random.below(5) - 1,
    sharesCubes: random.chance(0.5),
    random,
  };
  const listed = listedCubes({ aig: specification.aig, outputs: specification.values });
  const covers =
    attempt(() => minimize(specification, listed, recipe, budget.part(MINIMIZING_SHARE * budget.remaining))) ??
    (listed && { sums: listed, phases: listed.map(() => 0) });
  if (!covers) throw new LimitError('the circuit has no sum of products of a workable size');
  return extractDivisors(toNetwork(specification.aig.inputCount, covers, recipe.sharesCubes), budget, recipe.random);
}

function minimize(
  specification: Specification,
  listed: SumOfProducts[] | undefined,
  recipe: Recipe,
  budget: Budget,
): Covers {
  const order = listed && busiestFirst(specification.aig.inputCount, listed, recipe.random);
  const { bdd, outputs } = buildSpecification(specification, budget, { order });
  const finder = new BddCubes(bdd);
  const covers: Covers = { sums: [], phases: [] };
  let room = CUBE_LIMIT;
  const intervals = outputs.map(({ value, care }, output): CoverBounds => {
    const whole = { lower: bdd.and(value, care), upper: bdd.or(value, care ^ 1) };
    const options = care === ONE ? [whole] : [whole, onFewestInputs(bdd, whole)];
    const own = listed?.[output];
    let cost = own?.reduce((count, cube) => count + cube.length, 0) ?? Infinity;
    let limit = own ? 2 * own.length + SPARE_CUBES : room;
    let tree: CubeTree | undefined;
    let flips = false;
    for (const flipped of recipe.complementBelow > 0 ? [false, true] : [false]) {
      for (const interval of options) {
        const { lower, upper } = flipped ? complemented(interval) : interval;
        const found = finder.between(lower, upper, limit);
        const literals = (found?.literals ?? Infinity) / (flipped ? recipe.complementBelow : 1);
        if (!found || literals > cost) continue;
        [tree, cost, flips, limit] = [found, literals, flipped, Math.min(limit, 2 * found.cubes + SPARE_CUBES)];
      }
    }
    const sum = tree ? listCubes(tree) : own;
    if (!sum || (room -= sum.length) < 0) throw new LimitError('there are too many cubes');
    covers.sums.push(sum);
    covers.phases.push(flips ? 1 : 0);
    return flips ? complemented(whole) : whole;
  });
  if (recipe.rounds < 0) return covers;
  const cover = new TwoLevelCover(bdd, intervals, covers.sums, recipe.random);
  attempt(() => {
    for (let round = 0, before = Infinity; round <= recipe.rounds && cover.cubeCount < before; round++) {
      if (round > 0) {
        before = cover.cubeCount;
        cover.reduce(true);
      }
      cover.expand(true);
      cover.reduce(false);
      covers.sums = cover.sums();
    }
    cover.expand(false);
    cover.reduce(false);
    covers.sums = cover.sums();
  });
  return covers;
}

function complemented({ lower, upper }: CoverBounds): CoverBounds {
  return { lower: upper ^ 1, upper: lower ^ 1 };
}

/** A narrower interval without the inputs that the don't cares make needless, dropped from the bottom of the order. */
function onFewestInputs(bdd: Bdd, { lower, upper }: CoverBounds): CoverBounds {
  for (const variable of support(bdd, [lower, upper]).reverse()) {
    const cube = bdd.variable(variable);
    const wider = exists(bdd, lower, cube);
    if (bdd.implies(wider, upper)) [lower, upper] = [wider, forall(bdd, upper, cube)];
  }
  return { lower, upper };
}

/** The inputs that most cubes ask for split a cover soonest, which keeps its BDD small. */
function busiestFirst(inputCount: number, sums: SumOfProducts[], random: Random | undefined): number[] {
  const uses = new Float64Array(inputCount);
  for (const sum of sums) for (const cube of sum) for (const literal of cube) uses[(literal >> 1) - 1]++;
  const weights = uses.map((count) => count * (1 + (random?.fraction() ?? 0)));
  return range(inputCount).sort((a, b) => weights[b] - weights[a]);
}

function toNetwork(inputCount: number, { sums, phases }: Covers, sharesCubes: boolean): SumNetwork {
  const literalOf = (sum: number): Literal => 2 * (inputCount + 1 + sum);
  const outputs = phases.map((phase, output) => literalOf(output) ^ phase);
  if (!sharesCubes) return { inputCount, sums, outputs };
  const users = new Map<Literal[], number[]>();
  sums.forEach((sum, output) => {
    for (const cube of sum) users.set(cube, [...(users.get(cube) ?? []), output]);
  });
  // The cubes that serve the same outputs form one sum, which those outputs then read.
  const groups = new Map<string, SumOfProducts>();
  const grouped = sums.map((): SumOfProducts => []);
  for (const [cube, readers] of users) {
    let group = readers.length === 1 ? grouped[readers[0]] : groups.get(readers.join());
    if (!group) {
      for (const reader of readers) grouped[reader].push([literalOf(grouped.length)]);
      groups.set(readers.join(), (group = []));
      grouped.push(group);
    }
    group.push(cube);
  }
  return { inputCount, sums: grouped, outputs };
}
