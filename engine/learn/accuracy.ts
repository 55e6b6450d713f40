import { popcount } from '../logic/bits.ts';
import type { AigNetwork } from '../network/aig.ts';
import { literalVectors, simulateAig } from '../network/simulate.ts';
import { type Examples, vectorOf } from './examples.ts';

export interface Accuracy {
  examples: number;
  /** How many of the given output bits are missed. */
  wrong: number;
  /** The share of the given output bits that are right, from 0 to 1. */
  accuracy: number;
  /** That share for each output. */
  outputs: number[];
}

export function countOnes(vector: Int32Array): number {
  let ones = 0;
  for (let word = 0; word < vector.length; word++) ones += popcount(vector[word]);
  return ones;
}

/** On how many examples a vector differs from an output. */
export function countWrong(vector: Int32Array, { values, cares }: Examples, output: number): number {
  const [value, care] = [vectorOf(values, output), vectorOf(cares, output)];
  let wrong = 0;
  for (let word = 0; word < care.length; word++) wrong += popcount((vector[word] ^ value[word]) & care[word]);
  return wrong;
}

export function rightShare(wrong: number, given: number): number {
  return given === 0 ? 1 : (given - wrong) / given;
}

export function measureAccuracy({ aig, outputs }: AigNetwork, examples: Examples): Accuracy {
  const vectors = literalVectors(simulateAig(aig, examples.inputs), outputs);
  const misses = outputs.map((_, output) => countWrong(vectorOf(vectors, output), examples, output));
  const wrong = misses.reduce((sum, count) => sum + count, 0);
  return {
    examples: examples.count,
    wrong,
    accuracy: rightShare(wrong, countOnes(examples.cares.bits)),
    outputs: misses.map((count, output) => rightShare(count, countOnes(vectorOf(examples.cares, output)))),
  };
}
