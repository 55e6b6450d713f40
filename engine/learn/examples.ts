import type { Ports } from '../network/ports.ts';
import type { Vectors } from '../network/simulate.ts';

/** Rows of inputs with the outputs seen on them, as a bit vector for each column. Bits past the last row are 0. */
export interface Examples {
  ports: Ports;
  count: number;
  inputs: Vectors;
  /** 0 wherever `cares` is 0. */
  values: Vectors;
  /** Where a row gives an output's value. */
  cares: Vectors;
}

export function wordsFor(rows: number): number {
  return Math.max(1, (rows + 31) >> 5);
}

export function vectorOf({ words, bits }: Vectors, index: number): Int32Array {
  return bits.subarray(index * words, (index + 1) * words);
}

export function bitAt(vector: Int32Array, row: number): number {
  return (vector[row >> 5] >>> row) & 1;
}

/** The listed rows of every vector, in the order of the list. */
export function gatherRows(source: Vectors, rows: ArrayLike<number>): Vectors {
  const words = wordsFor(rows.length);
  const vectors = source.bits.length / source.words;
  const bits = new Int32Array(vectors * words);
  for (let index = 0; index < vectors; index++) {
    const vector = vectorOf(source, index);
    for (let row = 0; row < rows.length; row++) bits[index * words + (row >> 5)] |= bitAt(vector, rows[row]) << row;
  }
  return { words, bits };
}

export function selectExamples({ ports, inputs, values, cares }: Examples, rows: readonly number[]): Examples {
  return {
    ports,
    count: rows.length,
    inputs: gatherRows(inputs, rows),
    values: gatherRows(values, rows),
    cares: gatherRows(cares, rows),
  };
}
