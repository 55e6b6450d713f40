import { describe, expect, test } from 'vitest';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { countCells } from '../../../engine/targets/area.ts';
import { tableFromRows } from '../../../engine/logic/table.ts';
import { useDedicatedMuxes } from '../../../engine/map/dedicated/use-dedicated-muxes.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { expandTable } from '../../../engine/network/convert.ts';
import { MUX_TABLE, netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluate, firstMismatch, randomCircuit } from '../../support/circuits.ts';
import { ruleBreaches } from '../../../engine/verify/cell-rules.ts';

async function cover(network, name, options = {}) {
  const fabric = fabricNamed(name);
  const generic = mapToLuts(network, { lutSize: fabric.lutSize, goal: options.goal ?? 'area' });
  const netlist = await useDedicatedMuxes(generic, fabric, { goal: 'area', budget: new Budget(), ...options });
  expect(ruleBreaches(netlist, fabric)).toEqual([]);
  return { generic, netlist, counts: countCells(netlist, fabric), ...netlistSize(netlist) };
}

function expectSameOnSamples(network, netlist) {
  const random = new Random(1);
  for (let sample = 0; sample < 500; sample++) {
    const row = range(netlist.inputCount).map(() => random.chance(0.5));
    expect(evaluate(netlist, row)).toEqual(evaluate(network, row));
  }
}

function multiplexer(selects) {
  const aig = new Aig(selects + 2 ** selects);
  const pick = (level, first) =>
    level === 0
      ? aig.input(selects + first)
      : aig.mux(aig.input(level - 1), pick(level - 1, first + 2 ** (level - 1)), pick(level - 1, first));
  return { aig, outputs: [pick(selects, 0)] };
}

function denseFunction(inputs) {
  const [aig, random] = [new Aig(inputs), new Random(inputs)];
  const table = tableFromRows(inputs, () => random.chance(0.5));
  return {
    aig,
    outputs: [
      expandTable(
        aig,
        table,
        range(inputs).map((input) => aig.input(input)),
      ),
    ],
  };
}

describe.each(['ecp5', 'xilinx7', 'gowin'])('%s', (name) => {
  test('random circuits keep their function and never grow', async () => {
    let gains = 0;
    for (let seed = 0; seed < 30; seed++) {
      const circuit = randomCircuit(seed, { inputs: 9, outputs: 4, gates: 70, dontCares: false });
      const options = [{ goal: 'area' }, { goal: 'depth' }, { goal: 'area', maxDepth: 2 }][seed % 3];
      const { generic, netlist } = await cover(listedNetwork(circuit), name, options);
      expect(firstMismatch(circuit, netlist)).toBeUndefined();
      const [before, after] = [generic, netlist].map((each) => netlistSize(each));
      expect(after.cells).toBeLessThanOrEqual(before.cells);
      expect(after.depth).toBeLessThanOrEqual(before.depth);
      gains += Number(netlist.cells.some(({ kind }) => kind === 'dedicated-mux'));
    }
    expect(gains).toBeGreaterThan(5);
  });

  test('any budget gives a right netlist', async () => {
    const network = denseFunction(8);
    for (const work of [0, 1e3, 1e4, 1e5, 3e5]) {
      expectSameOnSamples(network, (await cover(network, name, { budget: new Budget({ work }) })).netlist);
    }
  });
});

test.each([
  ['ecp5', 2, { luts: 2, depth: 1 }],
  ['ecp5', 3, { luts: 4, depth: 1 }],
  ['xilinx7', 3, { luts: 2, depth: 1 }],
  ['xilinx7', 4, { luts: 4, depth: 1 }],
  ['gowin', 4, { luts: 8, depth: 1 }],
  ['gowin', 5, { luts: 16, depth: 1 }],
])('%s builds a multiplexer of %i selects as one tree', async (name, selects, { luts, depth }) => {
  const network = multiplexer(selects);
  const { netlist } = await cover(network, name);
  expect(netlistSize(netlist)).toEqual({ cells: luts, depth });
  expectSameOnSamples(network, netlist);
});

test.each([
  ['ecp5', 6, { LUT4: 4, PFUMX: 2, L6MUX21: 1 }],
  ['xilinx7', 7, { LUT6: 2, MUXF7: 1 }],
  ['xilinx7', 8, { LUT6: 4, MUXF7: 2, MUXF8: 1 }],
  ['gowin', 8, { MUX2_LUT5: 8, MUX2_LUT6: 4, MUX2_LUT7: 2, MUX2_LUT8: 1 }],
])('%s builds any function of %i inputs in one level', async (name, inputs, cells) => {
  const network = denseFunction(inputs);
  const result = await cover(network, name, { goal: 'depth' });
  expect(result.counts).toMatchObject(cells);
  expect(result.depth).toBe(1);
  expectSameOnSamples(network, result.netlist);
});

test('a request to stop is heard while a large netlist is matched', async () => {
  const circuit = randomCircuit(1, { inputs: 40, outputs: 400, gates: 6000, dontCares: false });
  let isStopped = false;
  const budget = new Budget({ cancelled: () => isStopped });
  setTimeout(() => (isStopped = true));
  const { netlist } = await cover(listedNetwork(circuit), 'gowin', { budget });
  expect(budget.exhausted).toBe(true);
  expectSameOnSamples(listedNetwork(circuit), netlist);
});

test('a fabric without multiplexers gets its netlist back', async () => {
  const { generic, netlist } = await cover(multiplexer(3), 'ice40');
  expect(netlist).toBe(generic);
});

test('the rule checker sees each kind of breach', () => {
  const lut = { kind: 'lut', fanins: [0], table: 2n };
  const mux = (tier, ...fanins) => ({ kind: 'dedicated-mux', fanins, table: MUX_TABLE, tier });
  const check = (cell, ...outputs) =>
    ruleBreaches({ inputCount: 1, cells: [lut, lut, cell], outputs: [3, ...outputs] }, fabricNamed('ecp5')).join();
  expect(check(mux(0, 1, 2, 0))).toBe('');
  expect(check(mux(0, 1, 1, 0))).toMatch('shares a driver');
  expect(check(mux(0, 1, 2, 0), 2)).toMatch('shares a driver');
  expect(check(mux(0, 1, 0, 2))).toMatch('wrong tier');
  expect(check(mux(1, 1, 2, 0))).toMatch('wrong tier');
  expect(check(mux(2, 1, 2, 0))).toMatch('is no cell of ecp5');
});
