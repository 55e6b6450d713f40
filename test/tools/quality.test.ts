// A guard on the size of the netlists. A fixed effort gives the same result on any machine, so nothing here is timed.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { Aig, TRUE } from '../../engine/network/aig.ts';
import { range } from '../../engine/support/arrays.ts';
import { plainPorts, randomCircuit } from '../support/circuits.ts';

/** Lower this when the total falls. Raise it only for a reason that the commit gives. */
const RECORDED_LUTS = 492;
/** Any change to the search draws other random numbers, which moves the total a little either way. */
const NOISE = 1.01;

async function example(name) {
  return (await readCircuit([{ name, bytes: readFileSync(new URL(`../../examples/${name}`, import.meta.url)) }]))
    .circuit;
}

function circuitOf(inputs, build) {
  const aig = new Aig(inputs);
  const values = build(
    aig,
    range(inputs).map((input) => aig.input(input)),
  );
  return { aig, values, cares: values.map(() => TRUE), ports: plainPorts(inputs, values.length) };
}

function add(aig, a, b) {
  let carry = 0;
  const sum = a.map((bit, place) => {
    const half = aig.xor(bit, b[place] ?? 0);
    const result = aig.xor(half, carry);
    carry = aig.mux(half, carry, bit);
    return result;
  });
  return [...sum, carry];
}

const multiplier = (aig, bits) =>
  bits
    .slice(0, 5)
    .reduce(
      (sum, bit, place) =>
        add(aig, sum, [...range(place).fill(0), ...bits.slice(5).map((other) => aig.and(bit, other))]).slice(0, 10),
      range(10).fill(0),
    );
const onesCounter = (aig, bits) => bits.reduce((sum, bit) => add(aig, sum, [bit]).slice(0, 4), range(4).fill(0));
const rotator = (aig, bits) =>
  bits
    .slice(16)
    .reduce(
      (word, select, stage) => word.map((bit, place) => aig.mux(select, word[(place + 2 ** stage) % 16], bit)),
      bits.slice(0, 16),
    );
const maximum = (aig, bits) => {
  const [a, b] = [bits.slice(0, 12), bits.slice(12)];
  const isGreater = add(
    aig,
    a,
    b.map((bit) => bit ^ 1),
  )[12];
  return a.map((bit, place) => aig.mux(isGreater, bit, b[place]));
};

it('maps a dozen circuits to no more LUTs than before', { timeout: 900_000 }, async () => {
  const circuits = {
    'bcd-adder': [await example('bcd-adder.bench'), 'lut4', 'area'],
    'seven-segment': [await example('seven-segment.pla'), 'lut3', 'area'],
    'instruction-decoder': [await example('instruction-decoder.csv'), 'lut4', 'balanced'],
    'one-hot-controller': [await example('one-hot-controller.blif'), 'lut3', 'balanced'],
    'sparse-table': [await example('sparse-table.tsv'), 'lut4', 'area'],
    multiplier: [circuitOf(10, multiplier), 'lut4', 'area'],
    'ones counter': [circuitOf(15, onesCounter), 'lut4', 'area'],
    rotator: [circuitOf(20, rotator), 'lut4', 'area'],
    maximum: [circuitOf(24, maximum), 'lut6', 'area'],
    'dense logic': [randomCircuit(1, { inputs: 10, outputs: 12, gates: 200 }), 'lut4', 'area'],
    'wide logic': [randomCircuit(2, { inputs: 40, outputs: 20, gates: 300 }), 'lut4', 'area'],
    'specified logic': [randomCircuit(3, { inputs: 64, outputs: 40, gates: 600, dontCares: false }), 'lut6', 'area'],
  };
  const luts = {};
  for (const [name, [circuit, fabric, objective]] of Object.entries(circuits)) {
    const run = await mapCircuit(circuit, { fabric, objective, effort: 'normal' });
    expect(run.proof, name).toBe('proved');
    luts[name] = run.cells;
  }
  const total = Object.values(luts).reduce((sum, count) => sum + count);
  expect(total, JSON.stringify(luts)).toBeLessThanOrEqual(Math.floor(NOISE * RECORDED_LUTS));
});
