import { describe, expect, it } from 'vitest';
import { FABRICS } from '../../../engine/targets/fabrics.ts';
import { LogicFront } from '../../../engine/flow/candidate.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { METHODS } from '../../../engine/flow/methods.ts';
import { sumColumns } from '../../../engine/network/adders.ts';
import { Aig, TRUE } from '../../../engine/network/aig.ts';
import { withoutDontCares } from '../../../engine/network/circuit.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { firstMismatch, plainPorts, randomCircuit } from '../../support/circuits.ts';

function circuitOf(inputs, build) {
  const aig = new Aig(inputs);
  const values = build(
    aig,
    range(inputs).map((input) => aig.input(input)),
  );
  return { aig, values, cares: values.map(() => TRUE), ports: plainPorts(inputs, values.length) };
}

describe('mapCircuit', () => {
  it.each(FABRICS.map((fabric, seed) => ({ ...fabric, seed })))(
    'maps right to $name',
    async ({ name, lutSize, seed }) => {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 4, gates: 50 });
      const run = await mapCircuit(circuit, { fabric: name, time: 0.3 });
      expect(firstMismatch(circuit, run.netlist)).toBeUndefined();
      expect(run).toMatchObject({ proof: 'proved', ...netlistSize(run.netlist) });
      expect(run.stages.at(-1)).toMatchObject(netlistSize(run.netlist));
      expect(run.netlist.cells.every(({ fanins }) => fanins.length <= lutSize)).toBe(true);
    },
  );

  it.each(METHODS)('maps right from $name alone', async ({ name }) => {
    // Two methods take only circuits of their own kind, and a count of ones is of both kinds.
    const isSpecial = name === 'polynomial' || name === 'symmetric';
    for (const seed of range(4)) {
      const count = circuitOf(4 + seed, (aig, inputs) => sumColumns(aig, [inputs, [], []]));
      const circuit = isSpecial ? count : randomCircuit(seed, { inputs: 7 });
      const run = await mapCircuit(circuit, { method: name, fabric: 'lut3', effort: 'quick' });
      expect(firstMismatch(circuit, run.netlist)).toBeUndefined();
      expect(run.method).toBe(name);
    }
  });

  it('maps constants, wires and a circuit without outputs to no LUT', async () => {
    for (const circuit of [circuitOf(2, (_, [a]) => [0, 1, a, a]), circuitOf(0, () => [1]), circuitOf(3, () => [])]) {
      const run = await mapCircuit(circuit);
      expect(run).toMatchObject({ cells: 0, depth: 0, proof: 'proved' });
      expect(firstMismatch(circuit, run.netlist)).toBeUndefined();
    }
  });

  it('finds the optimum of tiny functions', async () => {
    const mux4 = circuitOf(6, (aig, [s, t, a, b, c, d]) => [aig.mux(s, aig.mux(t, a, b), aig.mux(t, c, d))]);
    expect(await mapCircuit(mux4, { fabric: 'lut4', objective: 'area' })).toMatchObject({ cells: 2, depth: 2 });
    const majority = circuitOf(3, (aig, [a, b, c]) => [aig.mux(a, aig.or(b, c), aig.and(b, c))]);
    expect(await mapCircuit(majority, { fabric: 'lut2', objective: 'area' })).toMatchObject({ cells: 4 });
  });

  it('meets a depth bound, or says that it could not', async () => {
    const parity = circuitOf(9, (aig, inputs) => [inputs.reduce((sum, input) => aig.xor(sum, input))]);
    expect(await mapCircuit(parity, { fabric: 'lut3', maxDepth: 2 })).toMatchObject({
      cells: 4,
      depth: 2,
      warnings: [],
    });
    const { depth, warnings } = await mapCircuit(parity, { fabric: 'lut3', maxDepth: 1, effort: 'quick' });
    expect(warnings).toEqual([`no netlist within 1 level was found; the shallowest has ${depth}`]);
  });

  it("keeps the listed values when told to ignore don't cares", async () => {
    const circuit = randomCircuit(3, { inputs: 8, outputs: 5 });
    const run = await mapCircuit(circuit, { ignoreDontCares: true, time: 0.2 });
    expect(firstMismatch(withoutDontCares(circuit), run.netlist)).toBeUndefined();
  });

  it('gives its best netlist, proved, when stopped', async () => {
    const circuit = randomCircuit(5, { inputs: 10, outputs: 6, gates: 100 });
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ best }) => best && seen.push(best.cells) > 3 && controller.abort();
    const run = await mapCircuit(circuit, { objective: 'area', time: 3600 }, { signal: controller.signal, onProgress });
    expect(run).toMatchObject({ stopped: true, proof: 'proved', cells: Math.min(...seen) });
  });

  it('refuses options that mean nothing', async () => {
    for (const options of [
      { fabric: 'lut9' },
      { method: 'magic' },
      { time: -1 },
      { maxDepth: 1.5 },
      { effort: 'max' },
    ]) {
      await expect(mapCircuit(randomCircuit(1), options)).rejects.toMatchObject({ name: 'InputError' });
    }
  });
});

describe('the front', () => {
  it('is balanced at its knee, however far that is from either end', () => {
    const sizes = [
      [2630, 4],
      [900, 5],
      [63, 7],
      [60, 8],
      [55, 20],
    ];
    const front = new LogicFront(
      { objective: 'balanced' },
      sizes.map(([cells, depth]) => ({ cells, depth })),
    );
    expect(front.best).toEqual({ cells: 63, depth: 7 });
  });

  it.each([
    [{ objective: 'area' }, 10],
    [{ objective: 'depth' }, 40],
    [{ objective: 'balanced' }, 10],
    [{ objective: 'area', maxDepth: 6 }, 30],
    [{ objective: 'area', maxDepth: 2 }, 40],
  ])('picks for %o the netlist of %i cells', (options, wanted) => {
    const front = new LogicFront(options);
    const sizes = { 12: 10, 9: 10, 8: 25, 7: 20, 6: 30, 5: 40 };
    for (const [depth, cells] of Object.entries(sizes).reverse()) front.offer({ cells, depth: Number(depth) });
    expect(front.members.map(({ depth }) => depth)).toEqual([5, 6, 7, 9]);
    expect(front.best.cells).toBe(wanted);
  });
});
