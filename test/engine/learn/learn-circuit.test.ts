import { describe, expect, it } from 'vitest';
import { condense } from '../../../engine/learn/condense.ts';
import { learnCircuit } from '../../../engine/learn/learn-circuit.ts';
import { LEARNERS } from '../../../engine/learn/options.ts';
import { sampleOf } from '../../../engine/learn/sample.ts';
import { compact } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluate, randomCircuit } from '../../support/circuits.ts';
import { allRows, examplesOf, numberOf, onesIn, sampleRows, shareRight } from '../../support/examples.ts';

const METHODS = LEARNERS.map(({ name }) => name);
const cone = (bits) => (bits[0] & bits[1]) ^ (bits[2] | (bits[3] & !bits[4]));
const sumBits = (width) => (bits) => {
  const sum = numberOf(bits.slice(0, width)) + numberOf(bits.slice(width));
  return range(width + 1).map((bit) => (sum >> BigInt(bit)) & 1n);
};
const gatesOf = ({ circuit: { aig, values } }) => [
  ...aig.fanin0.slice(0, aig.nodeCount),
  ...aig.fanin1.slice(0, aig.nodeCount),
  ...values,
];

describe('auto', () => {
  it('can do without its library of arithmetic', async () => {
    const examples = examplesOf(allRows(6, (bits) => [sumBits(3)(bits)[2]]));
    const routes = async (arithmetic) =>
      (await learnCircuit(examples, { arithmetic })).candidates.map(({ learner }) => learner);
    expect(await routes(true)).toContain('arithmetic');
    expect(await routes(false)).not.toContain('arithmetic');
  });

  it('fits a whole truth table exactly', async () => {
    for (let inputs = 0; inputs <= 6; inputs++) {
      const random = new Random(inputs);
      const rows = allRows(inputs, () => [random.chance(0.5), random.chance(0.2)]);
      expect(shareRight((await learnCircuit(examplesOf(rows))).circuit, rows)).toBe(1);
    }
  });

  it('sees through noise and contradictions, and reports the accuracy that it has', async () => {
    const noisy = sampleRows(10, 700, cone, { noise: 0.12 });
    const clean = allRows(10, cone);
    const { circuit, gates, accuracy } = await learnCircuit(examplesOf(noisy), { test: examplesOf(clean) });
    const right = shareRight(circuit, clean);
    expect(right).toBeGreaterThan(0.98);
    expect(gates).toBeLessThan(15);
    expect(accuracy.train.accuracy).toBeCloseTo(shareRight(circuit, noisy), 12);
    expect(accuracy.test).toEqual({ examples: 1024, wrong: 1024 * (1 - right), accuracy: right, outputs: [right] });
  });

  it('spends no gates on pure noise', async () => {
    const [train, valid] = [1, 2].map((seed) => examplesOf(sampleRows(24, 300, () => 0, { seed, noise: 0.5 })));
    expect((await learnCircuit(train, { valid })).gates).toBeLessThan(10);
  });

  it('shares one carry chain among the outputs of an adder', async () => {
    const { circuit, gates, candidates } = await learnCircuit(examplesOf(sampleRows(24, 500, sumBits(12))));
    expect(shareRight(circuit, sampleRows(24, 300, sumBits(12), { seed: 2 }))).toBe(1);
    expect(gates).toBeLessThanOrEqual(7 * 12);
    expect(candidates.filter(({ chosen }) => chosen).map(({ output }) => output)).toEqual(circuit.ports.outputs);
  });

  it('builds an output on an earlier one', async () => {
    const truth = (bits) => [onesIn(bits.slice(0, 11)) % 3 === 0, onesIn(bits.slice(0, 11)) % 3 === 0 && !bits[11]];
    const rows = allRows(12, truth);
    const first = await learnCircuit(examplesOf(rows.map(([inputs, outputs]) => [inputs, outputs.slice(0, 1)])));
    const both = await learnCircuit(examplesOf(rows));
    expect(both.accuracy.train.wrong).toBe(0);
    expect(both.gates).toBeLessThanOrEqual(first.gates + 3);
  });

  it('is repeatable, and not swayed by the test set', async () => {
    const train = examplesOf(sampleRows(12, 120, cone, { noise: 0.1 }));
    const misleading = examplesOf(sampleRows(12, 120, (bits) => bits[7]));
    expect(gatesOf(await learnCircuit(train, { test: misleading }))).toEqual(gatesOf(await learnCircuit(train)));
  });

  it('reports progress, and ends with a circuit when it is aborted from the event loop', async () => {
    const controller = new AbortController();
    const fractions = [];
    setTimeout(() => controller.abort());
    const train = examplesOf(sampleRows(100, 3000, cone, { noise: 0.2 }));
    const hooks = { signal: controller.signal, onProgress: ({ fraction }) => fractions.push(fraction) };
    const { stopped, gates, warnings } = await learnCircuit(train, { maxGates: 50 }, hooks);
    expect([stopped, gates <= 50, warnings.length]).toEqual([true, true, 1]);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });
});

describe.each(METHODS)('%s', (method) => {
  it('honours any gate limit, over all outputs', async () => {
    const train = examplesOf(sampleRows(8, 150, sumBits(4)));
    const accuracies = [];
    for (const maxGates of [0, 3, 20]) {
      const { circuit, accuracy } = await learnCircuit(train, { method, maxGates });
      expect(circuit.aig.andCount).toBeLessThanOrEqual(maxGates);
      accuracies.push(accuracy.train.accuracy);
    }
    expect(accuracies[2]).toBeGreaterThan(accuracies[0]);
  });

  it('learns each output only from the rows that give it', async () => {
    const rows = allRows(5, ([a, b, c]) => [a & b, b | c]);
    const partial = rows.flatMap(([inputs, [first, second]]) => [
      [inputs, [first, undefined, undefined]],
      [inputs, [undefined, second, undefined]],
    ]);
    const { circuit } = await learnCircuit(examplesOf(partial), { method });
    expect(shareRight({ ...circuit, values: circuit.values.slice(0, 2) }, rows)).toBe(1);
  });
});

it('refuses an unknown method, and examples with other columns', async () => {
  const train = examplesOf(allRows(2, ([a]) => a));
  await expect(learnCircuit(train, { method: 'magic' })).rejects.toThrow("no learner 'magic'");
  await expect(learnCircuit(train, { valid: examplesOf(allRows(3, ([a]) => a)) })).rejects.toThrow('columns');
});

it('condenses without growing, and without losing an example that was right', () => {
  for (let seed = 0; seed < 60; seed++) {
    const { aig, values } = randomCircuit(seed, { inputs: 8, outputs: 1, gates: 50 });
    let network = compact({ aig, outputs: values });
    const isRight = ([inputs, [label]]) => Number(evaluate(network, inputs.map(Boolean))[0]) === label;
    const rows = sampleRows(8, 70, (bits) => evaluate(network, bits.map(Boolean)), { seed, noise: 0.1 });
    const sample = sampleOf(examplesOf(rows), 0, aig, new Random(seed));
    for (let pass = 0; pass < 3; pass++) {
      const [right, gates] = [rows.filter(isRight), network.aig.andCount];
      network = condense(network, sample, new Budget(), new Random(pass));
      expect([right.every(isRight), network.aig.andCount <= gates]).toEqual([true, true]);
    }
  }
});
