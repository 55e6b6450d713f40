import { describe, expect, it } from 'vitest';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { advanced } from '../../../engine/flow/candidate.ts';
import { parseScript } from '../../../engine/flow/script.ts';
import { ScriptRunner } from '../../../engine/flow/script-runner.ts';
import { TaskRunner } from '../../../engine/flow/tasks.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig, copyCones, TRUE } from '../../../engine/network/aig.ts';
import { listedNetwork } from '../../../engine/network/circuit.ts';
import { aigToNetlist } from '../../../engine/network/convert.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

/** Gives a plain mapping of a circuit, and what a script makes of it. */
async function run(text, circuit, lutSize, seed, { work = 1e6, slack = 0, delays, start, fabric } = {}) {
  start ??= mapToLuts(listedNetwork(circuit), { lutSize, goal: 'area' });
  const problem = { specification: circuit, fabric: fabricNamed(fabric ?? `lut${lutSize}`), delays };
  const from = advanced({ method: 'given', stages: [], script: [], delays }, 'given', problem.fabric.cell, start);
  const depth = from.depth + slack;
  const tasks = new TaskRunner(problem, () => false);
  const runner = new ScriptRunner(problem, (task) => tasks.run(task));
  const script = parseScript(text, problem.fabric).map(({ pass, settings }) => ({
    pass,
    settings: { work, depth, seed, ...settings },
  }));
  const result = (await runner.run(script, from)).candidates.at(-1).netlist;
  return { start, result, lutSize, depth, delays, statistics: runner.statistics };
}

function randomDelays({ aig, values }, seed) {
  const random = new Random(seed);
  return {
    arrivals: range(aig.inputCount).map(() => random.below(16) / 4),
    offsets: values.map(() => random.below(12) / 4),
    registered: seed % 4 === 1 ? values.map(() => random.below(2)) : undefined,
  };
}

function expectWithin({ start, result, lutSize, depth, delays }) {
  expect(Math.max(0, ...result.cells.map(({ fanins }) => fanins.length))).toBeLessThanOrEqual(lutSize);
  expect(netlistSize(result, delays).depth).toBeLessThanOrEqual(depth);
  expect(netlistSize(result, delays).cells).toBeLessThanOrEqual(netlistSize(start, delays).cells);
}

const savedBy = ({ start, result, delays }) => netlistSize(start, delays).cells - netlistSize(result, delays).cells;

describe.each([
  'resubstitute',
  'resubstitute pressure=8',
  'windows inputs=8 luts=12',
  'windows inputs=8 luts=12 pressure=8',
  'exact',
  'partition parts=3; resubstitute; merge',
  'partition parts=2; restructure rounds=1; redecompose work=1e5; structural',
])('%s', (script) => {
  it('keeps random circuits right, no larger and within their depth, and saves LUTs on the whole', async () => {
    let saved = 0;
    for (const seed of range(28)) {
      const scale = script.startsWith('partition') ? 3 : 1;
      const circuit = randomCircuit(seed, {
        inputs: 2 + (seed % 9),
        outputs: scale + (seed % 5),
        gates: scale * (10 + 2 * seed),
      });
      const delays = seed % 2 ? randomDelays(circuit, seed) : undefined;
      const ran = await run(script, circuit, 2 + (seed % 7), seed, { slack: seed % 3, delays });
      expect(firstMismatch(circuit, ran.result), `seed ${seed}`).toBeUndefined();
      expectWithin(ran);
      saved += savedBy(ran);
    }
    expect(saved).toBeGreaterThan(10);
  });

  it('never reads an input that the specification does not', async () => {
    for (const seed of range(8)) {
      const narrow = randomCircuit(seed, { inputs: 5, outputs: 2, gates: 20 });
      const aig = new Aig(9);
      const copy = (literals) => copyCones(narrow.aig, literals, aig);
      const { result } = await run(script, { aig, values: copy(narrow.values), cares: copy(narrow.cares) }, 3, seed);
      expect(result.cells.flatMap(({ fanins }) => fanins).filter((signal) => signal >= 5 && signal < 9)).toEqual([]);
    }
  });
});

describe('resubstitute on a sample of the rows', () => {
  it.each([3, 4, 6])('is right on every listed row, with %i-input LUTs', async (lutSize) => {
    const circuit = randomCircuit(lutSize, { inputs: 14, outputs: 6, gates: 120 });
    const ran = await run('resubstitute', circuit, lutSize, 1, { work: 5e6 });
    expect(ran.statistics[0].counts).toMatchObject({ refuted: expect.toSatisfy((count) => count > 0), satCalls: 0 });
    expect(firstMismatch(circuit, ran.result)).toBeUndefined();
    expect(savedBy(ran)).toBeGreaterThan(0);
  });

  it.each(range(6))('is right by SAT on wide circuit %i', async (seed) => {
    const circuit = randomCircuit(seed, { inputs: 40, outputs: 8, gates: 150, dontCares: seed % 2 === 0 });
    const ran = await run('resubstitute', circuit, 4 + (seed % 3), seed, { work: 5e6, slack: 1 });
    expect(ran.statistics[0].counts.satCalls).toBeGreaterThan(0);
    expect(await prove(circuit, ran.result)).toEqual({ status: 'proved' });
    expectWithin(ran);
  });

  it('keeps a term that random rows never meet', async () => {
    const aig = new Aig(60);
    const rare = aig.andAll(range(58).map((input) => aig.input(input) ^ (input % 2)));
    const circuit = { aig, values: [aig.or(rare, aig.xor(aig.input(58), aig.input(59)))], cares: [TRUE] };
    expect(await prove(circuit, (await run('resubstitute', circuit, 4, 1, { work: 5e6 })).result)).toEqual({
      status: 'proved',
    });
  });

  it("spends the specification's don't cares in a network of thousands of LUTs", async () => {
    // Each output takes two LUTs as it is written, and one where it matters.
    const aig = new Aig(400);
    const random = new Random(1);
    const groups = range(2500).map(() =>
      random
        .shuffle(range(400))
        .slice(0, 6)
        .map((input) => aig.input(input)),
    );
    const values = groups.map(([a, b, c, d, e, f]) => aig.mux(e, aig.andAll([a, b, c, d]), aig.xor(a, f)));
    const circuit = { aig, values, cares: groups.map((group) => group[4] ^ 1) };
    const ran = await run('resubstitute moves=3000', circuit, 4, 1, { work: Infinity });
    expect(netlistSize(ran.start).cells).toBeGreaterThan(4500);
    expect(savedBy(ran)).toBeGreaterThan(300);
    expect(await prove(circuit, ran.result)).toEqual({ status: 'proved' });
  });
});

it.each(['resubstitute', 'windows'])("%s leaves a flip-flop's LUT to that flip-flop alone", async (script) => {
  // The second output reads the first, but can as well be made from the inputs, and then each fits in its own cell.
  const aig = new Aig(3);
  const first = aig.xor(aig.input(0), aig.input(1));
  const circuit = { aig, values: [first, aig.and(first, aig.input(2))], cares: [TRUE, TRUE] };
  const cells = [
    { kind: 'lut', fanins: [0, 1], table: 0b0110n },
    { kind: 'lut', fanins: [3, 2], table: 0b1000n },
  ];
  const start = { inputCount: 3, cells, outputs: [3, 4] };
  const delays = { arrivals: [0, 0, 0], offsets: [0, 0], registered: [1, 1] };
  const { result } = await run(script, circuit, 4, 1, { start, delays });
  expect(firstMismatch(circuit, result)).toBeUndefined();
  expect([start, result].map((netlist) => netlistSize(netlist, delays).cells)).toEqual([3, 2]);
});

describe('reduce-depth', () => {
  it('keeps circuits right, and brings most of them down a level', async () => {
    let lowered = 0;
    for (const seed of range(16)) {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 4, gates: 50 });
      const delays = seed >= 12 ? randomDelays(circuit, seed) : undefined;
      const { start, result } = await run('reduce-depth', circuit, 4, seed, { slack: -1, work: 2e6, delays });
      expect(firstMismatch(circuit, result)).toBeUndefined();
      const levels = netlistSize(start, delays).depth - netlistSize(result, delays).depth;
      expect(levels).toBeGreaterThanOrEqual(0);
      lowered += levels;
    }
    expect(lowered).toBeGreaterThan(8);
  });

  it('takes back, without another LUT, levels that the local search has used up', async () => {
    let lowered = 0;
    for (const seed of range(12)) {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 6, gates: 90 });
      const delays = seed >= 8 ? randomDelays(circuit, seed) : undefined;
      const { result: start } = await run('resubstitute', circuit, 4, seed, { delays, slack: 4 });
      const ran = await run('reduce-depth growth=0 depth=1', circuit, 4, seed, { delays, start, work: 3e6 });
      expect(firstMismatch(circuit, ran.result)).toBeUndefined();
      expectWithin(ran);
      lowered += ran.depth - netlistSize(ran.result, delays).depth;
    }
    expect(lowered).toBeGreaterThan(6);
  });
});

describe('rewire-gates', () => {
  const rewired = (circuit, seed, options) =>
    run('rewire-gates', circuit, 2, seed, { ...options, fabric: 'aig', start: aigToNetlist(listedNetwork(circuit)) });

  it('keeps random circuits right, no larger and within their depth, and saves gates on the whole', async () => {
    let saved = 0;
    for (const seed of range(30)) {
      const circuit = randomCircuit(seed, { inputs: 2 + (seed % 10), outputs: 1 + (seed % 5), gates: 10 + 2 * seed });
      const ran = await rewired(circuit, seed, { work: 3e5, slack: [0, 1, Infinity][seed % 3] });
      expect(firstMismatch(circuit, ran.result), `seed ${seed}`).toBeUndefined();
      expectWithin(ran);
      saved += savedBy(ran);
    }
    expect(saved).toBeGreaterThan(300);
  });

  it.each(range(6))('works in windows on wide circuit %i', async (seed) => {
    const circuit = randomCircuit(seed, { inputs: 40, outputs: 8, gates: 200, dontCares: seed % 2 === 0 });
    const ran = await rewired(circuit, seed, { work: 3e6, slack: [0, 1, Infinity][seed % 3] });
    expect(await prove(circuit, ran.result)).toEqual({ status: 'proved' });
    expectWithin(ran);
    expect(savedBy(ran)).toBeGreaterThan(0);
  });
});
