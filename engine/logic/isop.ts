import { VARIABLE_WORDS } from './bits.ts';

/** A product of up to 15 variables: bit 2v stands for variable v, and bit 2v + 1 for its complement. */
export type SmallCube = number;

/**
 * Minato and Morreale's irredundant sum of products of a truth table, or undefined where it takes more than `limit`
 * cubes.
 */
export function irredundantCubes(table: Int32Array, variables: number, limit: number): SmallCube[] | undefined {
  const cubes: SmallCube[] = [];
  const bits = new Int32Array(8 * table.length);
  bits.set(table);

  /** Covers at least `lower` and at most `upper`, within the cube `path`, and gives what it covered. */
  const coverWord = (lower: number, upper: number, count: number, path: SmallCube): number => {
    if (lower === 0 || cubes.length > limit) return 0;
    if (upper === -1) {
      cubes.push(path);
      return -1;
    }
    const variable = count - 1;
    const ones = VARIABLE_WORDS[variable];
    const shift = 1 << variable;
    const lower0 = (lower & ~ones) | ((lower & ~ones) << shift);
    const lower1 = (lower & ones) | ((lower & ones) >>> shift);
    const upper0 = (upper & ~ones) | ((upper & ~ones) << shift);
    const upper1 = (upper & ones) | ((upper & ones) >>> shift);
    const only0 = coverWord(lower0 & ~upper1, upper0, variable, path | (2 << (2 * variable)));
    const only1 = coverWord(lower1 & ~upper0, upper1, variable, path | (1 << (2 * variable)));
    const both = coverWord((lower0 & ~only0) | (lower1 & ~only1), upper0 & upper1, variable, path);
    return both | (only0 & ~ones) | (only1 & ones);
  };

  /** The same on tables in `bits`, with the result at `to` and room for more from `free`. */
  const cover = (lower: number, upper: number, count: number, path: SmallCube, to: number, free: number): void => {
    if (count <= 5) {
      bits[to] = coverWord(bits[lower], bits[upper], count, path);
      return;
    }
    const variable = count - 1;
    const half = 1 << (variable - 5);
    let any = 0;
    for (let word = 0; word < 2 * half; word++) any |= bits[lower + word];
    if (any === 0 || cubes.length > limit) {
      bits.fill(0, to, to + 2 * half);
      return;
    }
    const common = free + half;
    const both = common + half;
    for (let word = 0; word < half; word++) bits[free + word] = bits[lower + word] & ~bits[upper + half + word];
    cover(free, upper, variable, path | (2 << (2 * variable)), to, both + half);
    for (let word = 0; word < half; word++) bits[free + word] = bits[lower + half + word] & ~bits[upper + word];
    cover(free, upper + half, variable, path | (1 << (2 * variable)), to + half, both + half);
    for (let word = 0; word < half; word++) {
      bits[free + word] =
        (bits[lower + word] & ~bits[to + word]) | (bits[lower + half + word] & ~bits[to + half + word]);
      bits[common + word] = bits[upper + word] & bits[upper + half + word];
    }
    cover(free, common, variable, path, both, both + half);
    for (let word = 0; word < 2 * half; word++) bits[to + word] |= bits[both + (word & (half - 1))];
  };

  cover(0, 0, variables, 0, table.length, 2 * table.length);
  return cubes.length > limit ? undefined : cubes;
}
