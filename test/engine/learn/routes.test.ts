import { describe, expect, it } from 'vitest';
import { Contest } from '../../../engine/learn/contest.ts';
import { LearningRun } from '../../../engine/learn/learning-run.ts';
import { portfolioRoutes } from '../../../engine/learn/routes.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { examplesOf, numberOf, onesIn, sampleRows, shareRight } from '../../support/examples.ts';

/** Runs some routes alone, and scores their best circuit on fresh rows without noise. */
async function learnBy(routes, inputs, truth, { noise = 0, count = 2000, names = undefined, maxGates = 1000 } = {}) {
  const [fit, heldBack] = [1, 2].map((seed) => examplesOf(sampleRows(inputs, count, truth, { seed, noise }), names));
  const nothing = { aig: new Aig(inputs), outputs: [] };
  const contest = new Contest({ fit, heldBack, familiar: 0 }, 0, nothing, maxGates, new Random(1));
  for (const route of portfolioRoutes().filter(({ name }) => routes.includes(name))) {
    const origin = route.kind === 'polish' ? contest.leader(maxGates) : undefined;
    await contest.run(route, new LearningRun(1, {}).begin('', 0, 1, route.work), origin);
  }
  const { network, detail } = contest.leader(maxGates);
  const right = shareRight({ aig: network.aig, values: network.outputs }, sampleRows(inputs, 500, truth, { seed: 3 }));
  return { right, detail, gates: network.aig.andCount };
}

const bitOf = (value, bit) => (value >> BigInt(bit)) & 1n;
const word = (bits, from, to?) => numberOf(bits.slice(from, to));
const alternate = (bits, phase) => bits.filter((_, at) => at % 2 === phase);

function scattered(inputs, truth) {
  const places = new Random(9).shuffle(range(inputs));
  return (bits) => truth(places.map((place) => bits[place]));
}

describe('arithmetic', () => {
  it.each([
    ['one word after the other', 16, (bits) => bitOf(word(bits, 0, 8) * word(bits, 8), 7)],
    ['the high bit first', 16, (bits) => bitOf(word(bits.toReversed(), 0, 8) * word(bits.toReversed(), 8), 8)],
    ['interleaved words', 16, (bits) => bitOf(numberOf(alternate(bits, 1)) - numberOf(alternate(bits, 0)), 7) ^ 1n],
    ['a carry in', 13, (bits) => bitOf(word(bits, 1, 7) + word(bits, 7) + word(bits, 0, 1), 5)],
    ['unequal widths', 17, (bits) => bitOf(word(bits, 11) ? word(bits, 0, 11) / word(bits, 11) : 1n, 0)],
    ['spare columns', 19, (bits) => bitOf(word(bits, 2, 10) * word(bits, 10, 18), 6)],
    ['signs', 16, (bits) => bitOf(BigInt.asIntN(8, word(bits, 0, 8)) * BigInt.asIntN(8, word(bits, 8)), 10)],
    ['one word', 18, (bits) => Math.floor(Math.sqrt(Number(numberOf(bits)))) & 1],
  ])('is recognised with %s', async (_, inputs, truth) => {
    expect((await learnBy(['arithmetic'], inputs, truth, { count: 500 })).right).toBe(1);
  });

  it('finds scattered words by their names, through noise', async () => {
    const names = new Random(3).shuffle(range(16).map((at) => `${at < 8 ? 'p' : 'q'}[${at % 8}]`));
    const bus = (bits, stem) => numberOf(range(8).map((at) => bits[names.indexOf(`${stem}[${at}]`)]));
    const truth = (bits) => bitOf(bus(bits, 'p') * bus(bits, 'q'), 7);
    const { right, detail } = await learnBy(['arithmetic'], 16, truth, { names, noise: 0.15, count: 500 });
    expect(right).toBe(1);
    expect(detail).toMatch(/^bit 7 of \{[pq]\[7\]\.\.[pq]\[0\]\} \* /);
  });

  it('leaves out low columns to meet a gate limit', async () => {
    const truth = (bits) => bitOf(word(bits, 0, 24) * word(bits, 24), 23);
    const { right, gates } = await learnBy(['arithmetic'], 48, truth, { count: 500 });
    expect(right).toBeGreaterThan(0.9);
    expect(gates).toBeLessThanOrEqual(1000);
  });
});

describe('a route learns what a tree cannot', () => {
  const weights = [7, -5, 3, 3, -2, 6, 1, -4, 5, 2, -7, 4, 1, -3];
  const less = (bits) => word(bits, 0, 16) < word(bits, 16, 32);
  const sumBit = (bits) => bitOf(word(bits, 0, 16) + word(bits, 16, 32), 15);
  it.each([
    ['parity', 60, (bits) => onesIn(bits.slice(7, 50)) & 1, {}, 1],
    ['parity', 14, (bits) => onesIn(bits.slice(2)) & 1, { noise: 0.3 }, 1],
    ['symmetric', 20, (bits) => onesIn(bits) % 3 === 0, { noise: 0.1 }, 0.99],
    ['symmetric', 30, (bits) => onesIn(bits.slice(4, 12)) - onesIn(bits.slice(20, 25)) >= 2, {}, 1],
    ['threshold', 14, (bits) => onesIn(bits.map((bit, at) => bit * weights[at])) > 5, {}, 0.99],
    ['chain', 40, scattered(40, less), {}, 0.99],
    ['xor', 40, scattered(40, sumBit), {}, 0.99],
    ['bdd', 32, sumBit, {}, 0.9],
    ['pairs', 20, scattered(20, (bits) => bits[4 + Number(word(bits, 0, 4))]), {}, 0.99],
    ['vote', 25, (bits) => onesIn(bits.slice(0, 15)) > 7, {}, 0.9],
  ])('%s, of %i inputs', async (route, inputs, truth, options, least) => {
    const { right } = await learnBy([route], inputs, truth, options);
    expect(right).toBeGreaterThanOrEqual(least);
    expect((await learnBy(['tree'], inputs, truth, options)).right).toBeLessThan(right);
  });
});

it('prunes a tree back to the truth under noise', async () => {
  const truth = (bits) => bits[2] & (bits[5] | bits[9]);
  expect(await learnBy(['tree'], 20, truth, { noise: 0.15 })).toMatchObject({ right: 1, gates: 2 });
});

it('condenses a tree that repeats its subtrees', async () => {
  const truth = (bits) => range(5).some((at) => bits[2 * at] & bits[2 * at + 1]);
  const [tree, condensed] = [await learnBy(['tree'], 12, truth), await learnBy(['tree', 'condensed'], 12, truth)];
  expect(condensed.right).toBe(1);
  expect(condensed.gates).toBeLessThan(tree.gates / 2);
});
