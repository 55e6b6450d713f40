import { describe, expect, it } from 'vitest';
import { Bdd, ONE, ZERO } from '../../../engine/bdd/bdd.ts';
import { buildBdds, buildSpecification } from '../../../engine/bdd/build.ts';
import { bddToAig, compose, transfer } from '../../../engine/bdd/compose.ts';
import { bddSize, mintermShare, support } from '../../../engine/bdd/measure.ts';
import { andExists, cubeOf, exists, forall } from '../../../engine/bdd/quantify.ts';
import { reorder, sift } from '../../../engine/bdd/sift.ts';
import { cofactor, dependsOn, onesTable } from '../../../engine/logic/table.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { LimitError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { fromTable, randomTable, toTable } from '../../support/bdds.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

/** x0·xn + x1·xn+1 + …, which is exponential in the order of its inputs and linear when pairs are neighbours. */
function pairs(count) {
  const aig = new Aig(2 * count);
  return { aig, root: aig.orAll(range(count).map((index) => aig.and(aig.input(index), aig.input(count + index)))) };
}

describe('operations', () => {
  it('match truth tables on every pair of functions of three variables', () => {
    const bdd = new Bdd(3, new Budget(), [1, 2, 0]);
    const all = range(256).map((table) => fromTable(bdd, BigInt(table)));
    expect(all.map((f) => Number(toTable(bdd, f)))).toEqual(range(256));
    const wrong = range(65536).filter((both) => {
      const [a, b, c] = [both & 255, both >> 8, (both * 37 + (both >> 7)) & 255];
      const [f, g, h] = [all[a], all[b], all[c]];
      return (
        bdd.and(f, g) !== all[a & b] ||
        bdd.or(f, g) !== all[a | b] ||
        bdd.xor(f, g) !== all[a ^ b] ||
        bdd.ite(f, g, h) !== all[(a & b) | (~a & c)] ||
        bdd.disjoint(f, g) !== ((a & b) === 0) ||
        bdd.implies(f, g) !== ((a & ~b) === 0) ||
        bdd.agree(f, g, h) !== (((a ^ b) & c) === 0)
      );
    });
    expect(wrong).toEqual([]);
  });

  it('cofactor, quantify, compose and measure as truth tables do', () => {
    const random = new Random(1);
    for (let round = 0; round < 200; round++) {
      const bdd = new Bdd(6, new Budget(), random.shuffle(range(6)));
      const [a, b] = [randomTable(random, 6, random.fraction()), randomTable(random, 6, 0.3)];
      const [f, g] = [fromTable(bdd, a), fromTable(bdd, b)];
      const x = random.below(6);
      const [low, high] = [cofactor(a, 6, x, false), cofactor(a, 6, x, true)];
      expect(toTable(bdd, bdd.cofactor(f, x, true))).toBe(high);
      expect(toTable(bdd, compose(bdd, f, x, g))).toBe((b & high) | (~b & low));
      const chosen = range(6).filter(() => random.chance(0.3));
      const cube = cubeOf(bdd, chosen);
      const smooth = (table) => chosen.reduce((t, y) => cofactor(t, 6, y, false) | cofactor(t, 6, y, true), table);
      expect(toTable(bdd, exists(bdd, f, cube))).toBe(smooth(a));
      expect(toTable(bdd, forall(bdd, f, cube))).toBe(smooth(a ^ onesTable(6)) ^ onesTable(6));
      expect(toTable(bdd, andExists(bdd, f, g, cube))).toBe(smooth(a & b));
      expect(support(bdd, [bdd.cofactor(f, x, false)])).toEqual(bdd.order.filter((y) => dependsOn(low, 6, y)));
      expect(64 * mintermShare(bdd, f)).toBe(a.toString(2).replaceAll('0', '').length);
      const other = new Bdd(6);
      expect(transfer(bdd, [f], other)).toEqual([fromTable(other, a)]);
    }
  });

  it('measure a share too small to subtract from one', () => {
    const bdd = new Bdd(100);
    const none = range(100).reduce((f, x) => bdd.and(f, bdd.variable(x) ^ 1), ONE);
    expect(mintermShare(bdd, none)).toBe(2 ** -100);
  });
});

describe('the node table', () => {
  it('keeps roots and held functions canonical through collection, sifting, reordering and new variables', () => {
    const random = new Random(2);
    const bdd = new Bdd(8);
    const heldTable = randomTable(random, 8);
    const held = bdd.hold(fromTable(bdd, heldTable));
    for (let round = 0; round < 60; round++) {
      const tables = range(6).map(() => randomTable(random, 8, random.fraction()));
      const roots = tables.map((table) => fromTable(bdd, table, 8));
      const before = bddSize(bdd, [held, ...roots]);
      if (round % 3 === 0) bdd.collect(roots);
      else if (round % 3 === 1) sift(bdd, roots);
      else {
        const order = random.shuffle(range(bdd.variableCount));
        expect(reorder(bdd, roots, order)).toBe(true);
        expect(bdd.order).toEqual(order);
      }
      expect(bdd.nodeCount).toBe(bddSize(bdd, [held, ...roots]));
      if (round % 3 !== 2) expect(bdd.nodeCount).toBeLessThanOrEqual(before);
      if (round % 20 === 5) bdd.addVariable(3);
      expect([heldTable, ...tables].map((table) => fromTable(bdd, table, 8))).toEqual([held, ...roots]);
    }
    bdd.release(held);
    bdd.collect();
    expect(bdd.nodeCount).toBe(1);
  });

  it('is still sound after an operation runs out of nodes', () => {
    const random = new Random(3);
    const bdd = new Bdd(10);
    const [a, b] = [randomTable(random, 10), randomTable(random, 10)];
    const [f, g] = [fromTable(bdd, a), fromTable(bdd, b)];
    bdd.nodeLimit = bdd.nodeCount + 20;
    expect(() => bdd.xor(f, g)).toThrow(LimitError);
    bdd.nodeLimit = 10_000;
    expect(toTable(bdd, bdd.xor(f, g))).toBe(a ^ b);
  });
});

describe('building from a circuit', () => {
  it.each([4, Infinity])('gives the same functions back, sifting from %d nodes', (siftAt) => {
    for (let seed = 0; seed < 40; seed++) {
      const circuit = randomCircuit(seed, { inputs: 8, gates: 80 });
      const { bdd, outputs } = buildSpecification(circuit, new Budget(), { siftAt });
      const aig = new Aig(8);
      const anyOutside = outputs.map(({ value, care }) => bdd.ite(care, value, seed & 1 ? ONE : ZERO));
      expect(firstMismatch(circuit, { aig, outputs: bddToAig(bdd, anyOutside, aig) })).toBeUndefined();
    }
  });

  it('finds a good order from the shape, and mends a bad one by sifting', () => {
    const { aig, root } = pairs(24);
    const shaped = buildBdds(aig, [root], new Budget(), { siftAt: Infinity });
    expect(bddSize(shaped.bdd, shaped.roots)).toBe(49);
    const { bdd, roots } = buildBdds(aig, [root], new Budget({ nodes: 100_000 }), { order: range(48) });
    sift(bdd, roots, { passes: 10 });
    expect(bddSize(bdd, roots)).toBe(49);
  });

  it.each([{ nodes: 5000 }, { work: 100_000 }])('stops at the limit %o', (limits) => {
    const { aig, root } = pairs(30);
    const budget = new Budget(limits);
    expect(() => buildBdds(aig, [root], budget, { order: range(60), siftAt: Infinity })).toThrow(LimitError);
    expect(budget.spent).toBeLessThan(200_000);
  });

  it('refuses a function too wide to recurse on', () => {
    const aig = new Aig(30_000);
    const root = aig.andAll(range(30_000).map((index) => aig.input(index)));
    expect(() => buildBdds(aig, [root], new Budget(), { siftAt: Infinity })).toThrow(LimitError);
  });
});
