import { popcount } from '../../logic/bits.ts';
import type { Literal } from '../../network/aig.ts';
import type { Random } from '../../support/random.ts';
import { Divisors, KEY_SIZE } from './divisors.ts';

/** A sum of products. Its literals are numbered as a graph's: the inputs first, and then the sums themselves. */
export type SumOfProducts = Literal[][];

interface Cube {
  /** In order. Empty once the cube has been merged into another. */
  literals: Literal[];
  /** The XOR of a bit for each literal, so that cubes which differ little have signatures that do. */
  signature: number;
  siblings: Cube[];
}

const WORK_PER_CREDIT = 6;

/** Sums of products from which common divisors are drawn (Rajski and Vasudevamurthy's fast extraction). */
export class CubeSet {
  /** Work units used since the caller last took them. */
  work = 0;
  private readonly firstSum: number;
  private readonly divisors: Divisors;
  private readonly sums: Cube[][] = [];
  /** The cubes that have, or once had, each literal. */
  private readonly holders: Cube[][] = [];
  private readonly key = new Int32Array(KEY_SIZE);

  constructor(inputCount: number, sumCount: number, random: Random | undefined) {
    this.firstSum = inputCount + 1;
    this.divisors = new Divisors(random);
    for (let literal = 0; literal < 2 * (this.firstSum + sumCount); literal++) this.holders.push([]);
  }

  addSum(sum: SumOfProducts = []): void {
    this.sums.push([]);
    for (const literals of sum) this.addCube(literals);
  }

  /** Adds a cube to the last sum. */
  addCube(literals: Literal[]): void {
    const cube: Cube = { literals: [], signature: 0, siblings: this.sums[this.sums.length - 1] };
    for (const literal of literals.toSorted((a, b) => a - b)) this.append(cube, literal);
    this.creditPairs(cube, 1);
    cube.siblings.push(cube);
  }

  list(): SumOfProducts[] {
    return this.sums.map((cubes) => cubes.map((cube) => cube.literals));
  }

  /** Makes the best divisor a sum of its own, and says whether there was one. */
  extractBest(): boolean {
    const divisor = this.divisors.takeBest();
    if (divisor === 0) return false;
    const key = Array.from(this.divisors.keys.subarray(divisor * KEY_SIZE, (divisor + 1) * KEY_SIZE));
    const [first, second] = [0, 1].map((side) =>
      key.filter((item) => item && (item & 1) === side).map((item) => item >> 1),
    );
    const literal = 2 * (this.firstSum + this.sums.length);
    this.holders.push([], []);
    if (second.length === 0) {
      for (const cube of this.holding(first)) this.substitute(cube, first, literal);
      this.substitutePairs([first[0] ^ 1], [first[1] ^ 1], literal ^ 1);
      this.addSum([first]);
      return true;
    }
    this.substitutePairs(first, second, literal);
    const select =
      first.length === 2 && second.length === 2 ? first.find((item) => second.includes(item ^ 1)) : undefined;
    if (select !== undefined) {
      const flipped = (cube: Literal[]): Literal[] => cube.map((item) => (item >> 1 === select >> 1 ? item : item ^ 1));
      this.substitutePairs(flipped(first), flipped(second), literal ^ 1);
    }
    this.addSum([first, second]);
    return true;
  }

  private holding(literals: Literal[]): Cube[] {
    const rarest = literals.reduce((a, b) => (this.holders[b].length < this.holders[a].length ? b : a));
    this.work += 4 * this.holders[rarest].length;
    this.holders[rarest] = this.holders[rarest].filter((cube) => cube.literals.includes(rarest));
    return this.holders[rarest].filter((cube) => literals.every((literal) => cube.literals.includes(literal)));
  }

  /** Merges each two cubes of one sum that differ just by having `first` and `second`. */
  private substitutePairs(first: Literal[], second: Literal[], literal: Literal): void {
    const difference = [...first, ...second].reduce((signature, item) => signature ^ (1 << item), 0);
    for (const cube of this.holding(first)) {
      const { literals, siblings } = cube;
      if (literals.length === 0) continue;
      this.work += siblings.length;
      const partner = siblings.find(
        (other) =>
          (other.signature ^ cube.signature) === difference &&
          other.literals.length === literals.length - first.length + second.length &&
          second.every((item) => other.literals.includes(item) && !literals.includes(item)) &&
          literals.every((item) => first.includes(item) !== other.literals.includes(item)),
      );
      if (!partner) continue;
      siblings.splice(siblings.indexOf(partner), 1);
      this.creditPairs(partner, -1);
      while (partner.literals.length > 0) this.remove(partner, partner.literals[0]);
      this.substitute(cube, first, literal);
    }
  }

  private substitute(cube: Cube, old: Literal[], literal: Literal): void {
    this.creditPairs(cube, -1);
    for (const item of old) this.remove(cube, item);
    this.append(cube, literal);
    this.creditPairs(cube, 1);
  }

  /** Adds a literal that is greater than the cube's others. */
  private append(cube: Cube, literal: Literal): void {
    const { literals } = cube;
    for (let at = 0; at < literals.length; at++) this.divisors.credit(2 * literals[at], 2 * literal, 0, 0, 1);
    this.work += WORK_PER_CREDIT * literals.length;
    literals.push(literal);
    cube.signature ^= 1 << literal;
    this.holders[literal].push(cube);
  }

  private remove(cube: Cube, literal: Literal): void {
    const { literals } = cube;
    let kept = 0;
    for (let at = 0; at < literals.length; at++) {
      const other = literals[at];
      if (other === literal) continue;
      this.divisors.credit(2 * Math.min(other, literal), 2 * Math.max(other, literal), 0, 0, -1);
      literals[kept++] = other;
    }
    literals.pop();
    this.work += WORK_PER_CREDIT * kept;
    cube.signature ^= 1 << literal;
  }

  /** Counts (+1) or withdraws (−1) the divisors that a cube forms with each other cube of its sum. */
  private creditPairs(cube: Cube, sign: number): void {
    const { siblings, signature, literals } = cube;
    this.work += siblings.length;
    for (let index = 0; index < siblings.length; index++) {
      const other = siblings[index];
      if (popcount(signature ^ other.signature) <= KEY_SIZE) this.creditPair(literals, other.literals, sign);
    }
  }

  private creditPair(left: Literal[], right: Literal[], sign: number): void {
    const { key } = this;
    let size = 0;
    let fromLeft = 0;
    this.work += WORK_PER_CREDIT;
    for (let a = 0, b = 0; a < left.length || b < right.length;) {
      const isLeft = b === right.length || (a < left.length && left[a] <= right[b]);
      if (isLeft && b < right.length && left[a] === right[b]) {
        a++;
        b++;
      } else if (size === KEY_SIZE) return;
      else {
        key[size++] = isLeft ? 2 * left[a++] : 2 * right[b++] + 1;
        if (isLeft) fromLeft++;
      }
    }
    if (fromLeft === 0 || fromLeft === size) return;
    const saving = sign * (left.length - fromLeft + size - 1);
    if (size === 2) {
      // a OR b is the complement of NOT a AND NOT b.
      if (key[0] >> 2 !== key[1] >> 2) this.divisors.credit((key[0] & ~1) ^ 2, (key[1] & ~1) ^ 2, 0, 0, saving);
      return;
    }
    if (size === KEY_SIZE && fromLeft === 2) this.normalizeMux();
    const side = key[0] & 1;
    this.divisors.credit(key[0] ^ side, key[1] ^ side, key[2] ^ side, size === 3 ? 0 : key[3] ^ side, saving);
  }

  /** A multiplexer or XOR and its complement are one divisor: the one whose first data literal is plain. */
  private normalizeMux(): void {
    const { key } = this;
    let select = 0;
    while (select < KEY_SIZE - 1 && (key[select] ^ key[select + 1]) !== 3) select++;
    if (select === KEY_SIZE - 1) return;
    const a = select === 0 ? 2 : 0;
    const b = select === 2 ? 1 : 3;
    if ((key[a] ^ key[b]) === 3) {
      // An XOR: complementing both data literals exchanges their cubes.
      if ((key[a] ^ key[select]) & 1) return;
      key[a] ^= 1;
      key[b] ^= 1;
    } else if (key[a] & 2 && key[a] >> 2 !== key[b] >> 2) {
      key[a] ^= 2;
      key[b] ^= 2;
    }
  }
}
