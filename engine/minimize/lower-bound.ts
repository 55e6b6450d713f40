import { type Bdd, type Edge, type Isf, ONE, ZERO } from '../bdd/bdd.ts';
import { bddSize } from '../bdd/measure.ts';
import { constrain } from './siblings.ts';

const MOST_CUBES = 1000;
const MOST_WORK = 5e6;

/**
 * No cover of `[f, c]` is smaller than this (Shiple 4.1.1): `constrain` is exact on each cube of c (Theorem 7), and a
 * cover must serve every cube. Short paths come first, since large cubes bound best, and the search ends early, with
 * a bound that still holds, once it has done `work`.
 */
export function lowerBound(bdd: Bdd, { value, care }: Isf, work: number = MOST_WORK): number {
  const lastWork = bdd.budget.spent + Math.min(work, MOST_WORK);
  const lengths = new Map<Edge, number>();
  const lengthOf = (f: Edge): number => lengths.get(f) ?? (f === ONE ? 0 : Infinity);
  for (const plain of bdd.reachable([care])) {
    for (const f of [plain, plain ^ 1]) lengths.set(f, 1 + Math.min(lengthOf(bdd.low(f)), lengthOf(bdd.high(f))));
  }

  let bound = 1;
  let cubes = 0;
  const path: { level: number; high: boolean }[] = [];
  const visit = (c: Edge): void => {
    if (c === ZERO || cubes === MOST_CUBES || (cubes > 0 && bdd.budget.spent >= lastWork)) return;
    if (c === ONE) {
      const cube = path.reduceRight(
        (rest, { level, high }) => (high ? bdd.node(level, ZERO, rest) : bdd.node(level, rest, ZERO)),
        ONE,
      );
      bound = Math.max(bound, bddSize(bdd, [constrain(bdd, value, cube)]));
      cubes++;
      return;
    }
    const highFirst = lengthOf(bdd.high(c)) < lengthOf(bdd.low(c));
    for (const high of [highFirst, !highFirst]) {
      path.push({ level: bdd.level(c), high });
      visit(high ? bdd.high(c) : bdd.low(c));
      path.pop();
    }
  };
  visit(care);
  return bound;
}
