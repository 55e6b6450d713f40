import { describe, expect, it } from 'vitest';
import { Workspace } from '../../../engine/search/workspace.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import * as plain from './plain-kernels.ts';

const ROWS = 384;
const SIZE = ROWS / 8;
const space = new Workspace();
const { kernels } = space;

const randomBits = (random, count = ROWS, density = 0.5) => range(count).map(() => Number(random.chance(density)));
const readBits = (address, count) => range(count).map((bit) => (space.bytes[address + (bit >> 3)] >> (bit & 7)) & 1);

function store(bits) {
  const address = space.allocate(Math.ceil(bits.length / 8));
  bits.forEach((value, bit) => (space.bytes[address + (bit >> 3)] |= value << (bit & 7)));
  return address;
}

function storePins(pins) {
  const addresses = pins.map(store);
  const list = space.allocate(32);
  space.words.set(addresses, list >> 2);
  return list;
}

/** Sets up a LUT that four outputs see, on few enough rows that the kernels keep them all. */
function demandOnRandomLut(random) {
  const value = randomBits(random);
  const seen = randomBits(random, ROWS, 0.07);
  const outputs = range(4).map(() => {
    const [now, flipped, target] = range(3).map(() => randomBits(random));
    return { value: now, flipped, target, care: seen.map((row) => row & Number(random.chance(0.9))) };
  });
  const [tally, address] = [space.allocate(6 * SIZE), space.allocate(4 * SIZE)];
  for (const { value, flipped, target, care } of outputs)
    kernels.tallyOutput(tally, ...[value, flipped, target, care].map(store), SIZE);
  const cost = kernels.settleDemand(address, tally, store(value), SIZE);
  return { value, address, cost, weights: plain.demandOf(value, outputs) };
}

describe('the SIMD kernels agree with plain loops', () => {
  it.each(range(9))('on a LUT of %i pins', (count) => {
    const random = new Random(count);
    for (let round = 0; round < 10; round++) {
      const pins = range(count).map(() => randomBits(random));
      const table = randomBits(random, 256);
      const out = store(randomBits(random));
      kernels.evaluate(out, count, storePins(pins), store(table), SIZE);
      expect(readBits(out, ROWS)).toEqual(plain.evaluate(table, pins, ROWS));
    }
  });

  it.each(range(18))('on the demand, the best table and the best divisors of case %i', (seed) => {
    const random = new Random(seed);
    const { value, address, cost, weights } = demandOnRandomLut(random);
    expect(cost).toBe(
      weights.reduce((sum, weight, row) => sum + (weight > 0 === !value[row] ? Math.abs(weight) : 0), 0),
    );

    const pins = range(seed % 9).map(() => randomBits(random));
    const [tables, scratch] = [space.allocate(64), space.allocate(784 * 3)];
    const wanted = plain.partRows(pins, weights);
    const pinsAt = storePins(pins);
    const part = (most) => kernels.partRows(tables, pins.length, pinsAt, address, scratch, 16 * (seed % 3), SIZE, most);
    expect([part(1e6), part(wanted.cost)]).toEqual([wanted.cost, wanted.cost]);
    expect(readBits(tables, 1 << pins.length)).toEqual(wanted.table);
    expect(readBits(tables + 32, 1 << pins.length)).toEqual(wanted.fixed);

    const signals = range(48).map(() => randomBits(random));
    const levels = signals.map(() => random.below(16) / 4);
    const isHidden = signals.map(() => random.chance(0.2));
    const [columns, levelsAt, hidden, best] = [48 * ROWS, 192, 48, 192].map((bytes) => space.allocate(bytes));
    new Float32Array(space.words.buffer).set(levels, levelsAt >> 2);
    space.bytes.set(
      isHidden.map((hides) => 255 * hides),
      hidden,
    );
    signals.forEach((bits, signal) => {
      const column = columns + (signal >> 4) * 16 * ROWS + (signal & 15);
      kernels.adopt(space.allocate(SIZE), column, store(bits), store(bits.map(() => 1)), SIZE);
    });
    for (const byPairs of [0, 1]) {
      const scores = signals.map((bits, signal) =>
        levels[signal] <= 2.5 && !isHidden[signal] ? plain.divisorScore(pins, bits, weights, byPairs) : Infinity,
      );
      const least = Math.min(...scores);
      for (const most of [1e6, least, Math.max(0, least - 1)]) {
        // Under a lower bound on the cost, the rows of some classes are left for `findDivisors` to gather.
        const mostCost = random.pick([0, wanted.cost >> 1, 1e6]);
        expect(part(mostCost) > mostCost).toBe(wanted.cost > mostCost);
        const found = kernels.findDivisors(best, columns, 16 * ROWS, 3, levelsAt, hidden, 2.5, byPairs, most);
        expect([...space.words.subarray(best >> 2, (best >> 2) + found)]).toEqual(
          range(48).filter((signal) => scores[signal] === least && least <= most),
        );
      }
    }
  });
});
