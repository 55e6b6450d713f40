import { type Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { lowestBit, popcount } from '../../logic/bits.ts';
import type { Literal } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import type { SumOfProducts } from '../extract/cube-set.ts';

/** What an output's cubes must cover, and what they may. */
export interface CoverBounds {
  lower: Edge;
  upper: Edge;
}

/**
 * A cube of several outputs, as a set of restrictions, so that the least cube around two is their AND. Bit 2l asks for
 * the variable at level l to be 1, and bit 2l + 1 for it to be 0. The bits after those each bar one output.
 */
type MultiOutputCube = Int32Array;

const has = (cube: MultiOutputCube, bit: number): number => (cube[bit >> 5] >>> bit) & 1;

function toggle(cube: MultiOutputCube, bit: number): void {
  cube[bit >> 5] ^= 1 << bit;
}

function bitsOf(cube: MultiOutputCube, from: number, to: number, flip: number): number[] {
  const bits: number[] = [];
  for (let word = from >> 5; 32 * word < to; word++) {
    for (let rest = cube[word] ^ flip; rest !== 0; rest &= rest - 1) {
      const bit = 32 * word + lowestBit(rest);
      if (bit >= from && bit < to) bits.push(bit);
    }
  }
  return bits;
}

/** The steps of Espresso on a cover of several outputs, with BDDs to answer its questions. They throw `LimitError`. */
export class TwoLevelCover {
  private cubes: MultiOutputCube[] = [];
  private readonly bdd: Bdd;
  private readonly intervals: readonly CoverBounds[];
  private readonly random: Random | undefined;
  private readonly firstOutput: number;
  private readonly bitCount: number;
  private visits = new Int32Array(0);
  private stamp = 0;

  constructor(bdd: Bdd, intervals: readonly CoverBounds[], sums: readonly SumOfProducts[], random?: Random) {
    this.bdd = bdd;
    this.intervals = intervals;
    this.random = random;
    this.firstOutput = 2 * bdd.order.length;
    this.bitCount = this.firstOutput + intervals.length;
    const barred = new Int32Array((this.bitCount + 31) >> 5);
    for (let bit = this.firstOutput; bit < this.bitCount; bit++) toggle(barred, bit);
    const known = new Map<string, MultiOutputCube>();
    sums.forEach((sum, output) => {
      for (const literals of sum) {
        const bits = literals
          .map((literal) => 2 * bdd.levels[(literal >> 1) - 1] + (literal & 1))
          .sort((a, b) => a - b);
        let cube = known.get(bits.join());
        if (!cube) {
          known.set(bits.join(), (cube = barred.slice()));
          for (const bit of bits) toggle(cube, bit);
        }
        if (has(cube, this.firstOutput + output)) toggle(cube, this.firstOutput + output);
      }
    });
    this.cubes = [...known.values()];
  }

  get cubeCount(): number {
    return this.cubes.length;
  }

  sums(): SumOfProducts[] {
    const sums = this.intervals.map((): SumOfProducts => []);
    for (const cube of this.cubes) {
      const literals = this.inputBits(cube).map((bit): Literal => 2 * (this.bdd.order[bit >> 1] + 1) + (bit & 1));
      for (const output of this.outputsOf(cube)) sums[output].push(literals);
    }
    return sums;
  }

  /** Makes every cube prime, growing it first towards the cubes that it can swallow. */
  expand(acrossOutputs: boolean): void {
    const cubes = this.sorted(1);
    const swallowed = new Uint8Array(cubes.length);
    const uses = new Int32Array(this.firstOutput);
    for (const cube of cubes) for (const bit of this.inputBits(cube)) uses[bit]++;
    cubes.forEach((cube, index) => {
      if (swallowed[index]) return;
      const fixed = this.fixedBits(cube, acrossOutputs);
      this.bdd.budget.charge(cubes.length);
      for (const other of this.neighbours(cube, fixed, cubes, swallowed)) {
        const merged = cube.map((word, at) => word & cubes[other][at]);
        if (!this.isImplicant(merged)) continue;
        cube.set(merged);
        swallowed[other] = 1;
      }
      // The rarest literals go first, since common ones factor out.
      const loose = this.inputBits(cube).filter((bit) => !has(fixed, bit));
      for (const bit of (this.random?.shuffle(loose) ?? loose).sort((a, b) => uses[a] - uses[b])) {
        toggle(cube, bit);
        if (!this.isImplicant(cube)) toggle(cube, bit);
      }
      for (let bit = this.firstOutput; bit < this.bitCount; bit++) {
        if (has(cube, bit) && !has(fixed, bit) && this.fits(cube, bit - this.firstOutput)) toggle(cube, bit);
      }
    });
    this.cubes = cubes.filter((_, index) => !swallowed[index]);
  }

  /** Takes from each cube the outputs that the others cover without it. With `shrink`, it also keeps only the inputs needed. */
  reduce(shrink: boolean): void {
    const { bdd, intervals } = this;
    const cubes = this.sorted(shrink ? 1 : -1);
    // For each output, what the cubes after each of its own leave uncovered, the next cube's on top.
    const uncovered = intervals.map(({ lower }) => [lower]);
    const products = cubes.map((cube) => this.product(cube));
    for (let index = cubes.length - 1; index >= 0; index--) {
      for (const output of this.outputsOf(cubes[index])) {
        uncovered[output].push(bdd.and(uncovered[output].at(-1) as Edge, products[index] ^ 1));
      }
    }
    const covered = intervals.map(() => ZERO);
    this.cubes = cubes.filter((cube, index) => {
      let needed = ZERO;
      for (const output of this.outputsOf(cube)) {
        uncovered[output].pop();
        const alone = bdd.and(bdd.and(products[index], uncovered[output].at(-1) as Edge), covered[output] ^ 1);
        if (alone === ZERO) toggle(cube, this.firstOutput + output);
        else needed = shrink ? bdd.or(needed, alone) : ONE;
      }
      if (needed === ZERO) return false;
      if (shrink) this.shrinkTo(cube, needed);
      const product = shrink ? this.product(cube) : products[index];
      for (const output of this.outputsOf(cube)) covered[output] = bdd.or(covered[output], product);
      return true;
    });
  }

  /** The cubes with the fewest restrictions first, or with `direction` -1 the most. */
  private sorted(direction: number): MultiOutputCube[] {
    const sizes = this.cubes.map(
      (cube) => cube.reduce((sum, word) => sum + popcount(word), 0) + 3 * (this.random?.fraction() ?? 0),
    );
    return range(sizes.length)
      .sort((a, b) => direction * (sizes[a] - sizes[b]))
      .map((index) => this.cubes[index]);
  }

  /** The restrictions that a cube cannot lose even singly. */
  private fixedBits(cube: MultiOutputCube, acrossOutputs: boolean): MultiOutputCube {
    const fixed = cube.slice();
    const outputs = this.outputsOf(cube);
    for (const bit of this.inputBits(cube)) {
      cube[bit >> 5] ^= 3 << (bit & ~1);
      if (outputs.every((output) => this.fits(cube, output))) toggle(fixed, bit);
      cube[bit >> 5] ^= 3 << (bit & ~1);
    }
    for (let bit = this.firstOutput; acrossOutputs && bit < this.bitCount; bit++) {
      if (has(cube, bit) && this.fits(cube, bit - this.firstOutput)) toggle(fixed, bit);
    }
    return fixed;
  }

  /** The cubes that have all of `fixed`, the nearest first. */
  private neighbours(
    cube: MultiOutputCube,
    fixed: MultiOutputCube,
    cubes: MultiOutputCube[],
    swallowed: Uint8Array,
  ): number[] {
    const found: number[] = [];
    for (let index = 0; index < cubes.length; index++) {
      const other = cubes[index];
      let word = 0;
      while (word < other.length && !(fixed[word] & ~other[word])) word++;
      if (word < other.length || other === cube || swallowed[index]) continue;
      let distance = 0;
      for (word = 0; word < other.length; word++) distance += popcount(cube[word] & ~other[word]);
      found.push(distance * cubes.length + index);
    }
    return found.sort((a, b) => a - b).map((key) => key % cubes.length);
  }

  private inputBits(cube: MultiOutputCube): number[] {
    return bitsOf(cube, 0, this.firstOutput, 0);
  }

  private outputsOf(cube: MultiOutputCube): number[] {
    return bitsOf(cube, this.firstOutput, this.bitCount, -1).map((bit) => bit - this.firstOutput);
  }

  private isImplicant(cube: MultiOutputCube): boolean {
    return this.outputsOf(cube).every((output) => this.fits(cube, output));
  }

  private fits(cube: MultiOutputCube, output: number): boolean {
    if (this.visits.length < 2 * this.bdd.capacity) this.visits = new Int32Array(2 * this.bdd.capacity);
    this.stamp++;
    this.bdd.budget.charge(this.firstOutput);
    return this.implies(cube, this.intervals[output].upper);
  }

  private implies(cube: MultiOutputCube, start: Edge): boolean {
    const { bdd, visits, stamp } = this;
    let edge = start;
    while (edge > ONE) {
      if (visits[edge] === stamp) return true;
      visits[edge] = stamp;
      const level = bdd.level(edge);
      const wanted = (cube[level >> 4] >>> (2 * level)) & 3;
      if (wanted === 0 && !this.implies(cube, bdd.low(edge))) return false;
      edge = wanted === 2 ? bdd.low(edge) : bdd.high(edge);
    }
    return edge === ONE;
  }

  private product(cube: MultiOutputCube): Edge {
    const { bdd } = this;
    return this.inputBits(cube).reduceRight(
      (rest, bit) => (bit & 1 ? bdd.node(bit >> 1, rest, ZERO) : bdd.node(bit >> 1, ZERO, rest)),
      ONE,
    );
  }

  /** Adds to a cube every literal that a function implies. */
  private shrinkTo(cube: MultiOutputCube, needed: Edge): void {
    const { bdd } = this;
    let edges = new Set([needed]);
    for (let level = 0; level < bdd.order.length; level++) {
      const next = new Set<Edge>();
      let [low, high] = [0, 0];
      for (const edge of edges) {
        low |= bdd.lowAt(edge, level);
        high |= bdd.highAt(edge, level);
        next.add(bdd.lowAt(edge, level)).add(bdd.highAt(edge, level));
      }
      if (low === ZERO || high === ZERO) cube[level >> 4] |= (low === ZERO ? 1 : 2) << (2 * level);
      bdd.budget.charge(10 * edges.size);
      edges = next;
    }
  }
}
