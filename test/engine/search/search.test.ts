import { describe, expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig, copyCones, TRUE } from '../../../engine/network/aig.ts';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { LutSearch } from '../../../engine/search/search.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

function setUp(circuit, lutSize, seed, { work = 1e6, slack = 0 } = {}) {
  const start = mapToLuts(listedNetwork(circuit), { lutSize, goal: 'area' });
  const maxDepth = netlistSize(start).depth + slack;
  const options = { lutSize, maxDepth, budget: new Budget({ work }), random: new Random(seed) };
  return { start, options, search: new LutSearch(circuit) };
}

function expectWithin(netlist, start, { lutSize, maxDepth }) {
  expect(Math.max(0, ...netlist.cells.map(({ fanins }) => fanins.length))).toBeLessThanOrEqual(lutSize);
  expect(netlistSize(netlist).depth).toBeLessThanOrEqual(maxDepth);
  expect(netlistSize(netlist).cells).toBeLessThanOrEqual(netlistSize(start).cells);
}

const MOVES = {
  walk: (search, start, options) => search.walk(start, options),
  windows: (search, start, options) => search.walkWindows(start, { inputs: 8, luts: 12 }, options),
  exact: (search, start, options) => search.resynthesise(start, options),
};

describe.each(Object.entries(MOVES))('%s', (_, move) => {
  it('keeps random circuits right, no larger and within their depth, and saves LUTs on the whole', () => {
    let saved = 0;
    for (const seed of range(28)) {
      const circuit = randomCircuit(seed, { inputs: 2 + (seed % 9), outputs: 1 + (seed % 5), gates: 10 + 2 * seed });
      const { search, start, options } = setUp(circuit, 2 + (seed % 7), seed, { slack: seed % 3 });
      const result = move(search, start, options);
      expect(firstMismatch(circuit, result), `seed ${seed}`).toBeUndefined();
      expectWithin(result, start, options);
      saved += netlistSize(start).cells - netlistSize(result).cells;
    }
    expect(saved).toBeGreaterThan(10);
  });

  it('never reads an input that the specification does not', () => {
    for (const seed of range(8)) {
      const narrow = randomCircuit(seed, { inputs: 5, outputs: 2, gates: 20 });
      const aig = new Aig(9);
      const copy = (literals) => copyCones(narrow.aig, literals, aig);
      const circuit = { aig, values: copy(narrow.values), cares: copy(narrow.cares) };
      const { search, start, options } = setUp(circuit, 3, seed);
      const read = move(search, start, options).cells.flatMap(({ fanins }) => fanins);
      expect(read.filter((signal) => signal >= 5 && signal < 9)).toEqual([]);
    }
  });
});

describe('the walk on a sample of the rows', () => {
  it.each([3, 4, 6])('is right on every listed row, with %i-input LUTs', (lutSize) => {
    const circuit = randomCircuit(lutSize, { inputs: 14, outputs: 6, gates: 120 });
    const { search, start, options } = setUp(circuit, lutSize, 1, { work: 5e6 });
    const result = search.walk(start, options);
    expect(search.rows?.count).toBeGreaterThan(8192);
    expect(firstMismatch(circuit, result)).toBeUndefined();
    expect(netlistSize(result).cells).toBeLessThan(netlistSize(start).cells);
  });

  it.each(range(6))('is right by SAT on wide circuit %i', async (seed) => {
    const circuit = randomCircuit(seed, { inputs: 40, outputs: 8, gates: 150, dontCares: seed % 2 === 0 });
    const { search, start, options } = setUp(circuit, 4 + (seed % 3), seed, { work: 5e6, slack: 1 });
    const result = search.walk(start, options);
    expect(search.rows).toBeUndefined();
    expect(await prove(circuit, result)).toEqual({ status: 'proved' });
    expectWithin(result, start, options);
  });

  it('keeps a term that random rows never meet', async () => {
    const aig = new Aig(60);
    const rare = aig.andAll(range(58).map((input) => aig.input(input) ^ (input % 2)));
    const circuit = { aig, values: [aig.or(rare, aig.xor(aig.input(58), aig.input(59)))], cares: [TRUE] };
    const { search, start, options } = setUp(circuit, 4, 1, { work: 5e6 });
    expect(await prove(circuit, search.walk(start, options))).toEqual({ status: 'proved' });
  });
});

describe('flattening', () => {
  it('keeps circuits right, and brings most of them down a level', () => {
    let lowered = 0;
    for (const seed of range(12)) {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 4, gates: 50 });
      const { search, start, options } = setUp(circuit, 4, seed, { slack: -1, work: 2e6 });
      const result = search.flatten(start, options);
      expect(firstMismatch(circuit, result)).toBeUndefined();
      expect(netlistSize(result).depth).toBeLessThanOrEqual(netlistSize(start).depth);
      lowered += netlistSize(start).depth - netlistSize(result).depth;
    }
    expect(lowered).toBeGreaterThan(6);
  });
});
