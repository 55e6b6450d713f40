import { describe, expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

/** The least depth of any cover, from all cuts of every node. */
function leastDepth({ aig, outputs }, lutSize) {
  const cuts = range(aig.firstAnd).map((node) => [[node]]);
  const depths = range(aig.firstAnd).map(() => 0);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    const merged = cuts[aig.fanin0[node] >> 1]
      .flatMap((a) => cuts[aig.fanin1[node] >> 1].map((b) => [...new Set([...a, ...b])].sort()))
      .filter((cut) => cut.length <= lutSize);
    const distinct = [...new Map(merged.map((cut) => [cut.join(), cut])).values()];
    depths.push(1 + Math.min(...distinct.map((cut) => Math.max(...cut.map((leaf) => depths[leaf])))));
    cuts.push([...distinct, [node]]);
  }
  return Math.max(1, ...outputs.map((output) => depths[output >> 1]));
}

describe('mapToLuts', () => {
  it.each([2, 3, 4, 5, 6, 7, 8])('keeps the function in LUTs of %i inputs', (lutSize) => {
    for (let seed = 0; seed < 16; seed++) {
      const circuit = randomCircuit(seed, { inputs: 3 + (seed % 7), outputs: 5, gates: 60, dontCares: false });
      const goal = seed % 2 ? 'area' : 'depth';
      const netlist = mapToLuts(listedNetwork(circuit), { lutSize, goal, random: new Random(seed) });
      expect(firstMismatch(circuit, netlist)).toBeUndefined();
      expect(netlist.cells.every(({ fanins }) => fanins.length <= lutSize)).toBe(true);
    }
  });

  it('is as shallow as the best of all cuts', () => {
    let levelsLost = 0;
    for (let seed = 0; seed < 60; seed++) {
      const network = listedNetwork(randomCircuit(seed, { inputs: 12, gates: 40, dontCares: false }));
      const lutSize = 3 + (seed % 3);
      const depthWith = (cutLimit) => netlistSize(mapToLuts(network, { lutSize, goal: 'depth', cutLimit })).depth;
      const least = leastDepth(network, lutSize);
      expect(depthWith(200)).toBeLessThanOrEqual(least);
      levelsLost += Math.max(0, depthWith(undefined) - least);
    }
    expect(levelsLost).toBeLessThanOrEqual(2);
  });

  it('keeps to a depth bound, and reads one out of reach as the least depth', () => {
    for (let seed = 0; seed < 20; seed++) {
      const network = listedNetwork(randomCircuit(seed, { inputs: 16, outputs: 8, gates: 200, dontCares: false }));
      const depthWithin = (maxDepth) => netlistSize(mapToLuts(network, { lutSize: 4, goal: 'area', maxDepth })).depth;
      const least = netlistSize(mapToLuts(network, { lutSize: 4, goal: 'depth' })).depth;
      expect(depthWithin(0)).toBe(least);
      expect(depthWithin(least + 1)).toBeLessThanOrEqual(least + 1);
    }
  });

  it('covers a very long chain with the fewest LUTs', () => {
    const aig = new Aig(20_001);
    const chain = range(20_000).reduce((sum, index) => aig.and(sum ^ 1, aig.input(index + 1)), aig.input(0));
    expect(netlistSize(mapToLuts({ aig, outputs: [chain] }, { lutSize: 6, goal: 'area' })).cells).toBe(4000);
  });

  it('gives a right netlist with no budget left', () => {
    const circuit = randomCircuit(1, { dontCares: false });
    const netlist = mapToLuts(listedNetwork(circuit), { lutSize: 3, goal: 'area', budget: new Budget({ work: 0 }) });
    expect(firstMismatch(circuit, netlist)).toBeUndefined();
  });
});

it('keeps a late input and an early output within the depth of a delay model', () => {
  // In LUT3s, the first input of this chain is three levels from the output, and the last input one.
  const aig = new Aig(7);
  const chain = [1, 2, 3, 4, 5, 6].reduce((sum, input) => aig.xor(sum, aig.input(input)), aig.input(0));
  const network = { aig, outputs: [chain] };
  const depthWith = (arrivals, offset) => {
    const delays = { arrivals, offsets: [offset] };
    return netlistSize(mapToLuts(network, { lutSize: 3, goal: 'depth', delays }), delays).depth;
  };
  expect(depthWith([0, 0, 0, 0, 0, 0, 5], 2)).toBe(8);
  expect(depthWith([5, 0, 0, 0, 0, 0, 0], 0)).toBe(8);
});
