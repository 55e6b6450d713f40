import { describe, expect, it } from 'vitest';
import { redecompose } from '../../../engine/decompose/bound-set/windows.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { netlistToAig } from '../../../engine/network/convert.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

function redone(netlist, { lutSize, maxDepth = Infinity, work = Infinity, seed = 1 }) {
  const result = redecompose(netlist, { lutSize, maxDepth, budget: new Budget({ work }), random: new Random(seed) });
  expect(firstMismatch(fullySpecified(netlistToAig(netlist)), result)).toBeUndefined();
  expect(result.cells.filter(({ fanins }) => fanins.length > lutSize)).toEqual([]);
  return netlistSize(result);
}

describe('decomposing windows afresh', () => {
  it('keeps the function and the depth bound, wherever the budget ends', () => {
    let [before, after] = [0, 0];
    for (let seed = 0; seed < 28; seed++) {
      const { aig, values } = randomCircuit(seed, { inputs: 9, outputs: 5, gates: 70 });
      const lutSize = 2 + (seed % 7);
      const netlist = mapToLuts({ aig, outputs: values }, { lutSize, goal: 'area' });
      const { cells, depth } = netlistSize(netlist);
      const maxDepth = [Infinity, depth, depth - 1][seed % 3];
      const size = redone(netlist, { lutSize, maxDepth, seed, work: seed % 2 ? 5e5 : 3000 * seed });
      expect(size.depth).toBeLessThanOrEqual(Math.max(depth, maxDepth));
      if (maxDepth >= depth) [before, after] = [before + cells, after + size.cells];
    }
    expect(after).toBeLessThan(before);
  });

  it('takes a level off a chain that no cut of it shortens', () => {
    const xorOfFour = (fanins) => ({ kind: 'lut', fanins, table: 0x6996n });
    const cells = [range(4), [10, 4, 5, 6], [11, 7, 8, 9]].map(xorOfFour);
    const sizes = range(12).map((seed) =>
      redone({ inputCount: 10, cells, outputs: [12] }, { lutSize: 4, maxDepth: 2, seed }),
    );
    expect(sizes).toContainEqual({ cells: 3, depth: 2 });
  });
});
