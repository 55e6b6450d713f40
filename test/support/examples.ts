import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';
import { evaluateAig, plainPorts } from './circuits.ts';

/** Examples from rows of `[inputs, outputs]`, lists of 0 and 1. An output that is undefined is not given. */
export function examplesOf(rows, names?) {
  const words = (rows.length + 31) >> 5;
  const pack = (side, bitOf) => {
    const bits = new Int32Array(rows[0][side].length * words);
    rows.forEach((row, at) =>
      row[side].forEach((cell, column) => (bits[column * words + (at >> 5)] |= bitOf(cell) << at)),
    );
    return { words, bits };
  };
  const ports = plainPorts(rows[0][0].length, rows[0][1].length);
  return {
    ports: names ? { ...ports, inputs: names } : ports,
    count: rows.length,
    inputs: pack(0, Number),
    values: pack(1, (cell) => Number(cell ?? 0)),
    cares: pack(1, (cell) => Number(cell !== undefined)),
  };
}

/** Seeded random rows of a function, which gives one output or a list. `noise` is the share of flipped labels. */
export function sampleRows(inputs, count, outputsOf, { seed = 1, noise = 0 } = {}) {
  const random = new Random(seed);
  return range(count).map(() => {
    const bits = range(inputs).map(() => random.below(2));
    return [bits, [outputsOf(bits)].flat().map((value) => Number(value) ^ Number(random.chance(noise)))];
  });
}

export function allRows(inputs, outputsOf) {
  return range(2 ** inputs).map((row) => {
    const bits = range(inputs).map((bit) => (row >> bit) & 1);
    return [bits, [outputsOf(bits, row)].flat().map(Number)];
  });
}

/** The number that bits spell, lowest first. */
export function numberOf(bits) {
  return bits.reduceRight((value, bit) => 2n * value + BigInt(bit), 0n);
}

export const onesIn = (bits) => bits.reduce((sum, bit) => sum + bit, 0);

/** The share of the rows' outputs that a circuit gets right, by an evaluator that is not the engine's. */
export function shareRight({ aig, values }, rows) {
  const marks = rows.flatMap(([inputs, outputs]) =>
    evaluateAig(aig, values, inputs.map(Boolean)).map((value, at) => Number(Number(value) === outputs[at])),
  );
  return onesIn(marks) / marks.length;
}

export function plaText(rows) {
  const lines = rows.map(([inputs, outputs]) => `${inputs.join('')} ${outputs.join('')}`);
  return `.i ${rows[0][0].length}\n.o ${rows[0][1].length}\n.type fr\n${lines.join('\n')}\n.e\n`;
}
