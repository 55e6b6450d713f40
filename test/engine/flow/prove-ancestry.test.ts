import { describe, expect, it } from 'vitest';
import { advanced } from '../../../engine/flow/candidate.ts';
import { proveAncestry } from '../../../engine/flow/prove-ancestry.ts';
import { Ancestries } from '../../../engine/flow/ancestry.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { fullySpecified, listedNetwork } from '../../../engine/network/circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { randomCircuit } from '../../support/circuits.ts';
import { product } from '../../support/multiplier.ts';

const candidate = (network, lutSize) =>
  advanced(
    { method: 'structural', stages: [], script: [] },
    'mapping',
    'lut',
    mapToLuts(network, { lutSize, goal: 'area' }),
  );

describe('proveAncestry', () => {
  const specification = fullySpecified(product(18));
  const [first, second, third] = [3, 4, 6].map((lutSize) => candidate(product(18), lutSize));
  // It is right, but shares no inner signal with the others.
  const swapped = candidate(product(18, true), 6);
  const limits = { usualWork: 2e7, mostWork: 4e7 };

  it('proves the last netlist alone where that is easy', async () => {
    expect(await proveAncestry(specification, [swapped, third], first)).toEqual([third]);
  });

  it('goes step by step where it is not', async () => {
    const ancestry = [first, second, third];
    expect(await proveAncestry(specification, ancestry, first, { usualWork: 1, searchSeconds: Infinity })).toEqual(
      ancestry,
    );
  });

  it('keeps the steps before one that it cannot prove', async () => {
    expect(await proveAncestry(specification, [first, second, swapped], first, limits)).toEqual([first, second]);
  });

  it('gives up on a step in proportion to the search, however much work the start may take', async () => {
    const short = { usualWork: 1e6, mostWork: Infinity, searchSeconds: 0.1 };
    expect(await proveAncestry(specification, [first, swapped], first, short)).toEqual([first]);
  });

  it('turns to the fallback only when it has nothing else', async () => {
    expect(await proveAncestry(specification, [swapped], first, limits)).toEqual([first]);
    expect(await proveAncestry(specification, [swapped], swapped, limits)).toEqual([]);
  });

  it('hears a stop in the midst of an endless proof', async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort());
    const endless = { usualWork: 1e7, mostWork: Infinity, searchSeconds: Infinity, signal: controller.signal };
    expect(await proveAncestry(specification, [first, swapped], first, endless)).toEqual([first]);
  });

  it("lets a step differ from the last in the don't cares, and nowhere else", async () => {
    const circuit = randomCircuit(3, { inputs: 8, outputs: 5 });
    const { aig, values, cares } = circuit;
    const listed = candidate(listedNetwork(circuit), 4);
    const filled = candidate({ aig, outputs: values.map((value, index) => aig.or(value, cares[index] ^ 1)) }, 4);
    const wrong = candidate({ aig, outputs: values.map((value) => value ^ 1) }, 4);
    const stepwise = { usualWork: 1, searchSeconds: Infinity };
    expect(filled.netlist).not.toEqual(listed.netlist);
    expect((await proveAncestry(circuit, [listed, filled], listed, stepwise)).at(-1)).toBe(filled);
    await expect(proveAncestry(circuit, [listed, wrong], listed, stepwise)).rejects.toThrow('failed its proof');
  });
});

describe('ancestries', () => {
  it('keep the start, the end and a few evenly spread steps', () => {
    const ancestries = new Ancestries();
    const chain = range(200).map((cells) => ({ cells }));
    for (const step of range(199)) ancestries.record(chain.slice(step, step + 2));
    const kept = ancestries.leadingTo(chain[199]).map(({ cells }) => cells);
    expect(kept).toHaveLength(8);
    expect([kept[0], kept[7]]).toEqual([0, 199]);
    expect(Math.max(...kept.slice(1).map((age, index) => age - kept[index]))).toBeLessThan(60);
  });

  it('tell branches apart', () => {
    const ancestries = new Ancestries();
    const [start, left, right] = range(3).map((cells) => ({ cells }));
    ancestries.record([start, left]);
    ancestries.record([start, right]);
    expect(ancestries.leadingTo(right)).toEqual([start, right]);
  });
});
