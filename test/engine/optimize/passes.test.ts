import { describe, expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig, aigDepth, compact, copyCones } from '../../../engine/network/aig.ts';
import { netlistToAig } from '../../../engine/network/convert.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { balance } from '../../../engine/optimize/balance.ts';
import { mergeEquivalent, withChoices } from '../../../engine/optimize/choices.ts';
import { History } from '../../../engine/optimize/history.ts';
import { optimizeAig } from '../../../engine/optimize/optimize.ts';
import { refactor } from '../../../engine/optimize/refactor.ts';
import { resubstitute } from '../../../engine/optimize/resubstitute.ts';
import { rewrite } from '../../../engine/optimize/rewrite.ts';
import { randomScript } from '../../../engine/optimize/scripts.ts';
import { balanceSums } from '../../../engine/optimize/sum-balance.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { rippleAdder, sameFunction, someNetwork } from '../../support/networks.ts';

const LOCAL_PASSES = {
  rewrite,
  refactor: (network, options) => refactor(network, 8, options),
  resubstitute: (network, options) => resubstitute(network, 8, options),
  mergeEquivalent: (network) => mergeEquivalent(network, new Budget()),
};

describe.each(Object.entries(LOCAL_PASSES))('%s', (name, pass) => {
  it('keeps the function, never adds gates, and saves some', () => {
    let saved = 0;
    for (let seed = 0; seed < 80; seed++) {
      const network = someNetwork(seed);
      const keepDepth = seed % 3 === 0;
      const result = pass(network, {
        keepDepth,
        zeroGain: seed % 2 === 0,
        random: seed % 5 ? new Random(seed) : undefined,
      });
      expect(sameFunction(network, result)).toBe(true);
      expect(result.aig.andCount).toBeLessThanOrEqual(network.aig.andCount);
      if (keepDepth && name !== 'mergeEquivalent') expect(aigDepth(result)).toBeLessThanOrEqual(aigDepth(network));
      saved += network.aig.andCount - result.aig.andCount;
    }
    expect(saved).toBeGreaterThan(200);
  });
});

describe('balancing', () => {
  it('keeps the function', () => {
    for (let seed = 0; seed < 60; seed++) {
      const network = someNetwork(seed);
      const random = seed % 3 ? new Random(seed) : undefined;
      expect(sameFunction(network, balance(network, { keepDepth: seed % 2 === 0, random }))).toBe(true);
      expect(sameFunction(network, balanceSums(network, { maxDepth: seed % 12, budget: new Budget(), random }))).toBe(
        true,
      );
    }
  });

  it('turns chains of ANDs and of XORs into trees', () => {
    const aig = new Aig(16);
    const inputs = range(16).map((index) => aig.input(index));
    const depthOf = (output) => aigDepth(balance({ aig, outputs: [output] }, { keepDepth: true }));
    expect(depthOf(inputs.reduce((a, b) => aig.and(a, b)))).toBe(4);
    expect(depthOf(inputs.reduce((a, b) => aig.xor(a, b)))).toBe(8);
  });
});

describe('mergeEquivalent', () => {
  it('finds that two structures of one adder are the same', () => {
    const adder = rippleAdder(12);
    const other = netlistToAig(mapToLuts(adder, { lutSize: 5, goal: 'area' }));
    const outputs = [...adder.outputs, ...copyCones(other.aig, other.outputs, adder.aig)];
    expect(outputs.slice(13)).not.toEqual(outputs.slice(0, 13));
    const merged = mergeEquivalent({ aig: adder.aig, outputs }, new Budget());
    expect(merged.outputs.slice(13)).toEqual(merged.outputs.slice(0, 13));
  });

  it('keeps apart functions that differ on one row in millions', () => {
    const aig = new Aig(40);
    const literals = range(40).map((index) => aig.input(index) ^ (index & 1));
    const network = compact({ aig, outputs: [aig.andAll(literals), aig.andAll(literals, 1)] });
    expect(mergeEquivalent(network, new Budget()).aig.andCount).toBe(network.aig.andCount);
  });
});

describe('withChoices', () => {
  it('maps to the same function, whether nodes are matched by name or by proof', () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const history = new History();
      const network = history.record(someNetwork(seed));
      const snapshots = [network];
      for (const step of randomScript(random)) snapshots.push(history.record(step(snapshots.at(-1), { random })));
      random.shuffle(snapshots);
      const unnamed = snapshots.map(({ aig, outputs }) => ({ aig, outputs }));
      const merged = seed % 2 ? withChoices(snapshots) : withChoices(unnamed, new Budget());
      const netlist = mapToLuts(merged, { lutSize: 2 + (seed % 5), goal: seed % 3 ? 'area' : 'depth' });
      expect(sameFunction(network, netlistToAig(netlist))).toBe(true);
    }
  });

  it('lets the mapper take a shallower structure from a later network', () => {
    const deep = rippleAdder(16);
    const shallow = optimizeAig(deep, { goal: 'depth', effort: 'normal' });
    const depthOf = (network) => netlistSize(mapToLuts(network, { lutSize: 4, goal: 'depth' })).depth;
    expect(depthOf(shallow)).toBeLessThan(depthOf(deep));
    expect(depthOf(withChoices([deep, shallow], new Budget()))).toBeLessThanOrEqual(depthOf(shallow));
  });
});

describe('optimizeAig', () => {
  it.each(['quick', 'normal', 'deep'])('keeps the function and loses nothing at %s effort', (effort) => {
    for (let seed = 0; seed < 16; seed++) {
      const network = someNetwork(seed);
      const goal = seed % 2 ? 'area' : 'depth';
      const result = optimizeAig(network, { goal, effort, budget: new Budget({ work: 2e5 * seed }) });
      expect(sameFunction(network, result)).toBe(true);
      if (goal === 'area') expect(result.aig.andCount).toBeLessThanOrEqual(network.aig.andCount);
      else expect(aigDepth(result)).toBeLessThanOrEqual(aigDepth(network));
    }
  });

  it('finds the full adder of seven gates', () => {
    expect(optimizeAig(rippleAdder(8), { goal: 'area', effort: 'normal' }).aig.andCount).toBe(7 * 7 + 3);
  });

  it('gives an adder logarithmic depth', () => {
    expect(aigDepth(optimizeAig(rippleAdder(32), { goal: 'depth', effort: 'normal' }))).toBeLessThanOrEqual(
      3 * Math.log2(32) + 2,
    );
  });
});
