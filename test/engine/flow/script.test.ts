import { describe, expect, it } from 'vitest';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { RunClock } from '../../../engine/flow/clock.ts';
import { explore } from '../../../engine/flow/explore.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { parseScript, stepText } from '../../../engine/flow/script.ts';
import { Aig, TRUE } from '../../../engine/network/aig.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { firstMismatch, plainPorts, randomCircuit } from '../../support/circuits.ts';

const lut4 = fabricNamed('lut4');

function parity(inputs) {
  const aig = new Aig(inputs);
  const sum = range(inputs).reduce((sum, input) => aig.xor(sum, aig.input(input)), 0);
  return { aig, values: [sum], cares: [TRUE], ports: plainPorts(inputs, 1) };
}

function exploreWith(circuit, options, { delays, given } = {}) {
  const problem = { specification: circuit, fabric: lut4, delays };
  return explore(problem, completeOptions({ fabric: 'lut4', ...options }), { clock: new RunClock() }, given);
}

describe('a script', () => {
  it('is read with its comments and lines, and written back', () => {
    const steps = parseScript(
      'bound-set goal=area # a start; not a step\n resubstitute moves=1000000 depth=inf;; exact',
      lut4,
    );
    expect(steps.map(stepText)).toEqual(['bound-set goal=area', 'resubstitute moves=1e6 depth=inf', 'exact']);
  });

  it.each([
    [' ; ', 'names no pass'],
    ['bdd; polish', "step 2 of the script, 'polish': unknown pass 'polish'; choose from structural"],
    ['exact moves=3', "unknown parameter 'moves'; choose from luts"],
    ['exact luts', "expected name=value, not 'luts'"],
    ['exact luts=9', 'luts must be a whole number from 2 to 8'],
    ['exact work=1.5', 'work must be a whole number of at least 1, or inf'],
    ['exact seed=1 seed=2', 'seed is set twice'],
    ['bdd goal=speed', 'goal must be one of area, depth'],
    ['rewire-muxes', 'does not work on the lut4 fabric'],
    ['merge', 'no partition to merge'],
    ['partition; partition', 'has not been merged'],
    ['partition; exact depth=3', 'set by `partition`'],
  ])('is refused as %j', (text, message) => {
    expect(() => parseScript(text, lut4)).toThrow(message);
  });

  it('runs exactly its passes, and counts what each did', async () => {
    const circuit = randomCircuit(4, { inputs: 9, outputs: 5, gates: 80 });
    const script = 'bound-set; resubstitute moves=2000; exact work=1e6';
    const run = await mapCircuit(circuit, { fabric: 'lut4', script });
    expect(firstMismatch(circuit, run.netlist)).toBeUndefined();
    expect(run.passes.map(({ pass, runs }) => `${runs} ${pass}`)).toEqual(['1 bound-set', '1 resubstitute', '1 exact']);
    expect(run.moves).toBeGreaterThanOrEqual(2000);
    expect(run.moves).toBeLessThan(2100);
    expect(run.stages[0].cells - run.passes[1].saved - run.passes[2].saved).toBe(run.cells);
  });

  it.each([
    ['lut4', 'balanced', 10],
    ['lut3', 'area', 24],
    ['mux', 'depth', 5],
  ])('that a search on %s records gives the same netlist again', async (fabric, objective, inputs) => {
    const circuit = randomCircuit(inputs, { inputs, outputs: 5, gates: 60 });
    const run = await mapCircuit(circuit, { fabric, objective });
    const again = await mapCircuit(circuit, { fabric, seed: 99, script: run.script });
    expect(again.netlist).toEqual(run.netlist);
    expect(run.script.split(';').length).toBeGreaterThan(1);
  });
});

describe('a netlist that is given', () => {
  it('is never made worse, and is where a script may begin', async () => {
    const circuit = randomCircuit(2, { inputs: 9, outputs: 5, gates: 90 });
    const script = 'structural; resubstitute moves=2e4';
    const { netlist: given, cells } = (await exploreWith(circuit, { objective: 'area', script })).front.best;
    const quick = { objective: 'area', effort: 'quick' };
    expect((await exploreWith(circuit, quick)).front.best.cells).toBeGreaterThan(cells);
    expect((await exploreWith(circuit, quick, { given })).front.best).toMatchObject({ cells, method: 'given' });
    expect((await exploreWith(circuit, { script: 'given' }, { given })).front.best.cells).toBe(cells);
    await expect(exploreWith(circuit, { script: 'given' })).rejects.toThrow('no mapped netlist');
  });
});

it('takes a late input last under a delay model', async () => {
  const circuit = parity(10);
  const delays = { arrivals: range(10).map((input) => (input === 0 ? 6 : 0)), offsets: [2] };
  const { best } = (await exploreWith(circuit, { objective: 'depth' }, { delays })).front;
  expect(firstMismatch(circuit, best.netlist)).toBeUndefined();
  expect(netlistSize(best.netlist, delays)).toEqual({ cells: 3, depth: 9 });
  expect(best.depth).toBe(9);
});

describe('optimality', () => {
  it.each(['area', 'depth', 'balanced'])('is shown by counting, and ends the search for %s', async (objective) => {
    const run = await mapCircuit(parity(16), { fabric: 'lut4', objective, effort: 'deep' });
    expect(run).toMatchObject({ cells: 5, depth: 2, optimal: true });
    expect(run.passes.reduce((sum, { work }) => sum + work, 0)).toBeLessThan(1e8);
  });

  it('is shown by SAT where counting falls short', async () => {
    const aig = new Aig(3);
    const [a, b, c] = range(3).map((input) => aig.input(input));
    const majority = { aig, values: [aig.mux(a, aig.or(b, c), aig.and(b, c))], cares: [TRUE], ports: plainPorts(3, 1) };
    const run = await mapCircuit(majority, { fabric: 'lut2', objective: 'area' });
    expect(run).toMatchObject({ cells: 4, depth: 3, optimal: true });
  });

  it('is not claimed for a netlist that can be improved', async () => {
    let claims = 0;
    for (const seed of range(12)) {
      const circuit = randomCircuit(seed, { inputs: 5, outputs: 2, gates: 14 });
      const options = { fabric: 'lut3', objective: 'area' };
      const hasty = await mapCircuit(circuit, { ...options, method: 'structural', time: 1e-3 });
      const best = await mapCircuit(circuit, options);
      if (hasty.cells > best.cells) expect(hasty.optimal, `seed ${seed}`).toBe(false);
      claims += Number(hasty.cells > best.cells && best.optimal);
    }
    expect(claims).toBeGreaterThan(2);
  });
});
