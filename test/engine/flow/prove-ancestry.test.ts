import { describe, expect, it } from 'vitest';
import { advanced } from '../../../engine/flow/candidate.ts';
import { AncestryProver } from '../../../engine/flow/prove-ancestry.ts';
import { Ancestries } from '../../../engine/flow/ancestry.ts';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { restructure } from '../../../engine/map/restructure.ts';
import { fullySpecified, listedNetwork } from '../../../engine/network/circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { randomCircuit } from '../../support/circuits.ts';
import { product } from '../../support/multiplier.ts';

const candidate = (network, lutSize) =>
  advanced(
    { method: 'structural', stages: [], script: [] },
    'mapping',
    'lut',
    mapToLuts(network, { lutSize, goal: 'area' }),
  );

const proveAncestry = (specification, ancestry, fallback, limits) =>
  new AncestryProver(specification, limits).prove(ancestry, fallback);

describe('AncestryProver', () => {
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
    expect(await proveAncestry(specification, ancestry, first, { usualWork: 1, isPatient: true })).toEqual(ancestry);
  });

  it('leaps over the steps where it can', async () => {
    const prover = new AncestryProver(specification);
    await prover.prepare([first]);
    expect(await prover.prove([first, swapped, third], first)).toEqual([first, third]);
  });

  it('goes through the rounds of a hinted step, ahead of time if asked to', async () => {
    const options = { lutSize: 3, goal: 'depth', budget: new Budget(), random: new Random(1) };
    const round = restructure(first.netlist, options);
    const derivation = [round, restructure(round.netlist, options)];
    const hinted = { ...advanced(first, 'restructuring', 'lut', derivation[1].netlist), derivation };
    const controller = new AbortController();
    const prover = new AncestryProver(specification, { usualWork: 1, isPatient: true, signal: controller.signal });
    expect([prover.isBehind([first, second]), prover.isBehind([first, hinted, swapped])]).toEqual([false, true]);
    await prover.prepare([first, hinted, swapped]);
    expect(prover.isBehind([first, hinted, swapped])).toBe(false);
    controller.abort();
    expect(await prover.prove([first, hinted, swapped], first)).toEqual([first, hinted]);
  });

  it('does not take the last round of a step for its result', async () => {
    const options = { lutSize: 3, goal: 'depth', budget: new Budget(), random: new Random(1) };
    const wrong = { ...first.netlist, outputs: first.netlist.outputs.toReversed() };
    const hinted = { ...first, netlist: wrong, derivation: [restructure(first.netlist, options)] };
    await expect(new AncestryProver(specification).prepare([first, hinted])).rejects.toThrow('failed its proof');
  });

  it('keeps the steps before one that it cannot prove', async () => {
    expect(await proveAncestry(specification, [first, second, swapped], first, limits)).toEqual([first, second]);
  });

  it('gives up on a step in proportion to the search, however much work the start may take', async () => {
    const short = { usualWork: 1e6, mostWork: Infinity, time: 0.1 };
    expect(await proveAncestry(specification, [first, swapped], first, short)).toEqual([first]);
  });

  it('proves no step after the last moment of a run against the clock', async () => {
    const timed = { usualWork: 1, time: 60 };
    expect(await proveAncestry(specification, [first, second], first, timed)).toEqual([first, second]);
    expect(await proveAncestry(specification, [first, second], first, { ...timed, lastMoment: 0 })).toEqual([first]);
  });

  it('turns to the fallback only when it has nothing else', async () => {
    expect(await proveAncestry(specification, [swapped], first, limits)).toEqual([first]);
    expect(await proveAncestry(specification, [swapped], swapped, limits)).toEqual([]);
  });

  it('hears a stop in the midst of an endless proof', async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort());
    const endless = { usualWork: 1e7, mostWork: Infinity, isPatient: true, signal: controller.signal };
    expect(await proveAncestry(specification, [first, swapped], first, endless)).toEqual([first]);
  });

  it("lets a step differ from the last in the don't cares, and nowhere else", async () => {
    const circuit = randomCircuit(3, { inputs: 8, outputs: 5 });
    const { aig, values, cares } = circuit;
    const listed = candidate(listedNetwork(circuit), 4);
    const filled = candidate({ aig, outputs: values.map((value, index) => aig.or(value, cares[index] ^ 1)) }, 4);
    const wrong = candidate({ aig, outputs: values.map((value) => value ^ 1) }, 4);
    const stepwise = { usualWork: 1, isPatient: true };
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

  it('keep both ends of a hinted step, and hints only beside the ancestor that they start from', () => {
    const leadingToLast = (isHinted) => {
      const ancestries = new Ancestries();
      const chain = range(200).map((cells) => ({ cells, derivation: isHinted(cells) ? [{ hints: {} }] : [] }));
      ancestries.record(chain);
      return ancestries.leadingTo(chain[199]);
    };
    const few = leadingToLast((step) => step === 3 || step === 101).map(({ cells }) => cells);
    expect(few).toEqual(expect.arrayContaining([2, 3, 100, 101]));
    expect(few).toHaveLength(12);
    const many = leadingToLast((step) => step > 0);
    expect(many.length).toBeLessThanOrEqual(64);
    many.slice(1).forEach(({ cells, derivation }, index) => {
      expect(derivation !== undefined).toBe(cells === many[index].cells + 1);
    });
  });

  it('tell branches apart', () => {
    const ancestries = new Ancestries();
    const [start, left, right] = range(3).map((cells) => ({ cells }));
    ancestries.record([start, left]);
    ancestries.record([start, right]);
    expect(ancestries.leadingTo(right)).toEqual([start, right]);
  });
});
