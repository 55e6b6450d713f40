import { describe, expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { mapQuickly } from '../../../engine/map/map-quickly.ts';
import { restructure } from '../../../engine/map/restructure.ts';
import { replaceSlice } from '../../../engine/map/slice.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { netlistToAig } from '../../../engine/network/convert.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { mergeEquivalent } from '../../../engine/optimize/choices.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { product } from '../../support/multiplier.ts';
import { rippleAdder, sameFunction, someNetwork } from '../../support/networks.ts';

function expectMapping(network, netlist, lutSize) {
  expect(sameFunction(network, netlistToAig(netlist))).toBe(true);
  expect(netlist.cells.every(({ fanins }) => fanins.length <= lutSize)).toBe(true);
}

describe.each([2, 3, 4, 6, 8])('with LUTs of %i inputs', (lutSize) => {
  it('mapQuickly keeps the function', () => {
    for (let seed = 0; seed < 11; seed++) {
      const network = someNetwork(seed + lutSize);
      expectMapping(network, mapQuickly(network, { lutSize, goal: seed % 2 ? 'area' : 'depth' }), lutSize);
    }
  });

  it('cuts decomposed into two levels keep the function', () => {
    for (let seed = 0; seed < 22; seed++) {
      const network = someNetwork(seed + lutSize);
      const options = { lutSize, cutSize: lutSize + 1 + (seed % 3), goal: seed % 4 ? 'depth' : 'area' };
      expectMapping(network, mapToLuts(network, options), lutSize);
    }
  });

  it('restructure keeps the function wherever its budget ends', () => {
    for (let seed = 0; seed < 11; seed++) {
      const network = someNetwork(seed + lutSize);
      let netlist = mapToLuts(network, { lutSize, goal: 'area' });
      for (const work of [Infinity, 1, 1e5 * seed]) {
        const aim = [{ goal: 'area' }, { goal: 'depth' }, { goal: 'area', maxDepth: 3 }][seed % 3];
        const budget = new Budget({ work });
        ({ netlist } = restructure(netlist, { lutSize, ...aim, budget, random: new Random(seed) }));
        expectMapping(network, netlist, lutSize);
      }
    }
  });
});

it('two-level cuts carry a late signal through more of an adder', () => {
  const depthWith = (cutSize) => netlistSize(mapToLuts(rippleAdder(24), { lutSize: 4, goal: 'depth', cutSize })).depth;
  expect(depthWith(7)).toBeLessThan(0.7 * depthWith(4));
});

it('restructure lowers depth round after round, the same way for one seed', () => {
  const start = mapToLuts(rippleAdder(24), { lutSize: 4, goal: 'depth' });
  const rounds = () => {
    const options = { lutSize: 4, goal: 'depth', budget: new Budget(), random: new Random(1) };
    return [1, 2, 3, 4].reduce((netlist) => restructure(netlist, options).netlist, start);
  };
  const result = rounds();
  expect(netlistSize(result).depth).toBeLessThan(0.7 * netlistSize(start).depth);
  expect(rounds()).toEqual(result);
});

it('any slice can be mapped again on its own', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const network = someNetwork(seed);
    const netlist = mapToLuts(network, { lutSize: 2, goal: 'area' });
    const first = random.below(netlist.cells.length);
    const count = random.below(netlist.cells.length - first + 1);
    const remap = (slice) => ({ netlist: mapQuickly(netlistToAig(slice), { lutSize: 4, goal: 'area' }) });
    expectMapping(network, replaceSlice(netlist, first, count, remap).netlist, 4);
  }
});

it('restructure gains on a netlist too large for its budget, and stays near that budget', () => {
  const start = mapToLuts(rippleAdder(600), { lutSize: 2, goal: 'area' });
  const work = 2e7;
  const budget = new Budget({ work });
  const { netlist: result } = restructure(start, { lutSize: 4, goal: 'area', budget, random: new Random(1) });
  expect(result.cells.length).toBeLessThan(start.cells.length);
  expect(budget.spent).toBeLessThan(1.5 * work);
});

describe('a table that is decoded into minterms', () => {
  // Four outputs on an address of six computed bits.
  const aig = new Aig(12);
  const random = new Random(1);
  const address = range(6).map((bit) => aig.xor(aig.input(2 * bit), aig.input(2 * bit + 1)));
  const minterms = range(64).map((row) => address.reduce((and, bit, at) => aig.and(and, bit ^ ((row >> at) & 1)), 1));
  const network = { aig, outputs: range(4).map(() => aig.orAll(minterms.filter(() => random.chance(0.5)))) };

  it.each([{ goal: 'depth' }, { goal: 'area', triesCovers: true }])(
    'takes one LUT for each output with %o',
    (options) => {
      const netlist = mapQuickly(network, { lutSize: 6, ...options });
      expectMapping(network, netlist, 6);
      expect(netlistSize(netlist)).toEqual({ cells: 10, depth: 2 });
    },
  );
});

it('merging charges nothing more once its proofs have run out of work', () => {
  const budget = new Budget({ work: 5e4 });
  mergeEquivalent(product(30), budget);
  expect(budget.spent).toBeGreaterThanOrEqual(5e4);
  expect(budget.spent).toBeLessThan(7.5e4);
});
