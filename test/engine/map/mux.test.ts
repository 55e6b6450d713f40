import { describe, expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { mapToMuxes } from '../../../engine/map/mux/map-muxes.ts';
import { resubstituteMuxes } from '../../../engine/map/mux/resubstitute.ts';
import { Aig, FALSE, TRUE } from '../../../engine/network/aig.ts';
import { fullySpecified, listedNetwork } from '../../../engine/network/circuit.ts';
import { MUX_TABLE, netlistSize, sweepDangling } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

function sizeOf(inputs, build, options = { goal: 'area' }) {
  const aig = new Aig(inputs);
  const network = { aig, outputs: build(aig, ...range(inputs).map((index) => aig.input(index))) };
  const netlist = mapToMuxes(network, options);
  expect(firstMismatch(fullySpecified(network), netlist)).toBeUndefined();
  return netlistSize(netlist);
}

describe('mapping to multiplexers', () => {
  it('makes only multiplexers and constants, from graphs and from LUTs, for either goal and any budget', () => {
    for (let seed = 0; seed < 28; seed++) {
      const circuit = randomCircuit(seed, { inputs: 7, outputs: 5, gates: 60, dontCares: false });
      const network = listedNetwork(circuit);
      const start = seed & 1 ? network : mapToLuts(network, { lutSize: 2 + (seed % 7), goal: 'area' });
      const budget = new Budget({ work: seed % 5 === 0 ? 0 : Infinity });
      const netlist = mapToMuxes(start, { goal: seed & 2 ? 'area' : 'depth', budget });
      expect(firstMismatch(circuit, netlist)).toBeUndefined();
      expect(sweepDangling(netlist)).toEqual(netlist);
      const isMux = ({ kind, table, fanins }) => kind === 'mux' && table === MUX_TABLE && fanins.length === 3;
      expect(netlist.cells.filter((cell) => !isMux(cell) && cell.kind !== 'constant')).toEqual([]);
    }
  });

  it.each([
    ['constants and wires', 0, (aig, a) => [FALSE, TRUE, a]],
    ['an inverter', 1, (aig, a) => [a ^ 1]],
    ['AND with one complement', 1, (aig, a, b) => [aig.and(a ^ 1, b)]],
    ['NAND', 2, (aig, a, b) => [aig.and(a, b) ^ 1]],
    ['XOR', 2, (aig, a, b) => [aig.xor(a, b)]],
    ['both polarities of a multiplexer', 2, (aig, a, b, c) => [aig.mux(a, b, c), aig.mux(a, b, c) ^ 1]],
    ['a 4:1 multiplexer', 3, (aig, s, t, a, b, c, d) => [aig.mux(s, aig.mux(t, a, b), aig.mux(t, c, d))]],
  ])('takes the fewest for %s', (_, cells, build) => {
    expect(sizeOf(6, build).cells).toBe(cells);
  });

  it('turns a chain into a tree for depth', () => {
    const chain = (aig, ...inputs) => [inputs.reduce((all, input) => aig.and(all, input))];
    expect(sizeOf(8, chain, { goal: 'depth' })).toEqual({ cells: 7, depth: 3 });
    expect(sizeOf(8, chain, { goal: 'area', maxDepth: 4 }).depth).toBeLessThanOrEqual(4);
  });
});

it("rewiring spends don't cares, keeps to the depth and is right wherever its budget ends", () => {
  const totals = { before: 0, after: 0 };
  for (let seed = 0; seed < 30; seed++) {
    const circuit = randomCircuit(seed, { inputs: 7, outputs: 5, gates: 60 });
    const start = mapToMuxes(listedNetwork(circuit), { goal: 'area', budget: new Budget({ work: 0 }) });
    const budget = new Budget({ work: 1000 * 1.3 ** seed });
    const netlist = resubstituteMuxes(circuit, start, { maxDepth: 0, budget, random: new Random(seed) });
    const [before, after] = [start, netlist].map((each) => netlistSize(each));
    expect(firstMismatch(circuit, netlist)).toBeUndefined();
    expect(after.depth).toBeLessThanOrEqual(before.depth);
    expect(after.cells).toBeLessThanOrEqual(before.cells);
    totals.before += before.cells;
    totals.after += after.cells;
  }
  expect(totals.after).toBeLessThan(0.8 * totals.before);
});
