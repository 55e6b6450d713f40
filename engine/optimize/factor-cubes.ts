import { lowestBit } from '../logic/bits.ts';
import type { SmallCube } from '../logic/isop.ts';
import { type Aig, FALSE, type Literal } from '../network/aig.ts';
import type { Random } from '../support/random.ts';

export function cubeLiterals(cube: SmallCube, inputs: readonly Literal[]): Literal[] {
  const literals: Literal[] = [];
  for (; cube !== 0; cube &= cube - 1) literals.push(inputs[lowestBit(cube) >> 1] ^ (lowestBit(cube) & 1));
  return literals;
}

/** Brayton's quick algebraic factoring of an irredundant sum of products. */
export function factorCubes(aig: Aig, sum: SmallCube[], inputs: readonly Literal[], random?: Random): Literal {
  const counts = new Int32Array(2 * inputs.length);
  const product = (cube: SmallCube): Literal => aig.andAll(cubeLiterals(cube, inputs));

  /** Of the literals in `among`, the one in most cubes, if that is two or more. */
  const commonest = (cubes: SmallCube[], among: SmallCube): SmallCube => {
    counts.fill(0);
    for (const cube of cubes) for (let rest = cube & among; rest !== 0; rest &= rest - 1) counts[lowestBit(rest)]++;
    let best = 0;
    let most = 1;
    for (let bit = 0; bit < counts.length; bit++) {
      const score = counts[bit] > 1 && random ? counts[bit] + 1.5 * random.fraction() : counts[bit];
      if (score <= most) continue;
      most = score;
      best = 1 << bit;
    }
    return best;
  };

  const byLiteral = (cubes: SmallCube[], literal: SmallCube): Literal => {
    const holders = cubes.filter((cube) => cube & literal);
    const others = cubes.filter((cube) => !(cube & literal));
    return aig.or(aig.and(product(commonCube(holders)), factor(cubeFree(holders))), factor(others));
  };

  const factor = (cubes: SmallCube[]): Literal => {
    if (cubes.length <= 1) return cubes.length === 0 ? FALSE : product(cubes[0]);
    let kernel = cubes;
    for (let literal = commonest(kernel, -1); literal !== 0; literal = commonest(kernel, -1)) {
      kernel = cubeFree(kernel.filter((cube) => cube & literal));
    }
    if (kernel === cubes) return aig.orAll(cubes.map(product));
    const partners = quotient(cubes, kernel);
    if (partners.length === 1) return byLiteral(cubes, commonest(cubes, partners[0]));
    const left = cubeFree(partners);
    const right = quotient(cubes, left);
    if (commonCube(right) !== 0) return byLiteral(cubes, commonest(cubes, commonCube(right)));
    const covered = new Set(left.flatMap((a) => right.map((b) => a | b)));
    return aig.or(aig.and(factor(left), factor(right)), factor(cubes.filter((cube) => !covered.has(cube))));
  };

  return factor(sum);
}

function commonCube(cubes: SmallCube[]): SmallCube {
  let common = -1;
  for (const cube of cubes) common &= cube;
  return common;
}

function cubeFree(cubes: SmallCube[]): SmallCube[] {
  const common = commonCube(cubes);
  return cubes.map((cube) => cube & ~common);
}

/** Weak division. */
function quotient(cubes: SmallCube[], divisor: SmallCube[]): SmallCube[] {
  const result: SmallCube[] = [];
  for (const cube of cubes) {
    if ((cube & divisor[0]) !== divisor[0]) continue;
    const rest = cube & ~divisor[0];
    if (divisor.every((term) => !(rest & term) && cubes.includes(rest | term))) result.push(rest);
  }
  return result;
}
