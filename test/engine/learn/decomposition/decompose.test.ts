import { describe, expect, it } from 'vitest';
import { intersectionDistribution, isEvidenceOfXor } from '../../../../engine/learn/decomposition/intersections.ts';
import { learnCircuit } from '../../../../engine/learn/learn-circuit.ts';
import { popcount } from '../../../../engine/logic/bits.ts';
import { range } from '../../../../engine/support/arrays.ts';
import { Random } from '../../../../engine/support/random.ts';
import { allRows, examplesOf, onesIn, sampleRows, shareRight } from '../../../support/examples.ts';

const METHODS = ['sd', 'isd', 'idsd', 'dcdsd'];
const learn = (rows, method) => learnCircuit(examplesOf(rows), { method });

describe('Equation 8', () => {
  it.each([
    [3, 4],
    [6, 5],
    [8, 2],
  ])('counts how subsets of %i and %i out of 8 patterns meet', (first, second) => {
    const subsets = range(256).filter((subset) => popcount(subset) === second);
    intersectionDistribution(3, [first, second]).forEach((probability, shared) => {
      const meeting = subsets.filter((subset) => popcount(subset & ((1 << first) - 1)) === shared);
      expect(probability).toBeCloseTo(meeting.length / subsets.length, 12);
    });
  });

  it('holds where the number of patterns overflows', () => {
    expect(intersectionDistribution(2000, [3200, 3200])[0]).toBe(1);
  });

  it('takes a few shared patterns as evidence only where no more were to be expected', () => {
    const evidence = (variables, shared) => isEvidenceOfXor({ variables, sizes: [50, 50], shared }, 0.5);
    expect([evidence(30, 1), evidence(30, 2), evidence(9, 4), evidence(7, 18)]).toEqual([false, true, false, true]);
  });
});

describe.each(METHODS)('%s', (method) => {
  it('reproduces whole truth tables', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed);
      const density = random.pick([0.1, 0.5, 0.9]);
      const rows = allRows(1 + (seed % 7), () => [random.chance(density), random.chance(0.5)]);
      expect(shareRight((await learn(rows, method)).circuit, rows)).toBe(1);
    }
  });

  it('follows the majority where examples contradict each other', async () => {
    const rows = allRows(6, (bits) => bits[0] ^ (bits[2] & bits[5]));
    const lies = rows.map(([inputs, [label]]) => [inputs, [1 - label]]);
    expect(shareRight((await learn([...rows, ...lies, ...rows], method)).circuit, rows)).toBe(1);
  });
});

describe('disjoint-support steps', () => {
  it('find a 16-input XOR in 45 gates, where a plain tree guesses', async () => {
    const parity = (bits) => onesIn(bits) & 1;
    const [train, unseen] = [sampleRows(16, 6400, parity), sampleRows(16, 300, parity, { seed: 2 })];
    const learned = await learn(train, 'idsd');
    expect([learned.gates, shareRight(learned.circuit, unseen)]).toEqual([45, 1]);
    expect(shareRight((await learn(train, 'isd')).circuit, unseen)).toBeLessThan(0.65);
  });

  it('take an AND off the top with one gate', async () => {
    const rows = allRows(8, ([a, b, c, d, e, f, g, h]) => a | (!b & (!c | (d & e & f & g & h))));
    expect((await learn(rows, 'idsd')).gates).toBe(7);
  });

  it.each(['idsd', 'dcdsd'])('find pairs at the bottom with %s', async (method) => {
    const rows = allRows(6, ([a, b, c, d, e, f]) => (a ^ b) + (c ^ d) + (e ^ f) >= 2);
    const learned = await learn(rows, method);
    expect([learned.gates, shareRight(learned.circuit, rows)]).toEqual([13, 1]);
  });

  it("generalise only if don't knows are not taken for don't cares", async () => {
    const truth = (bits) => (bits[3] & bits[9]) | (bits[20] & bits[21] & !bits[30]) | (bits[1] & bits[35]);
    const [train, unseen] = [sampleRows(40, 500, truth), sampleRows(40, 300, truth, { seed: 2 })];
    expect(shareRight((await learn(train, 'idsd')).circuit, unseen)).toBeGreaterThan(0.97);
    expect(shareRight((await learn(train, 'dcdsd')).circuit, unseen)).toBeLessThan(0.7);
  });
});
