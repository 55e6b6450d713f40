import { lowestBit, variableWord, wordCount } from '../logic/bits.ts';
import { markCones } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { literalVectors, randomVectors, simulateAig, type Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';

/** Rows of a specification. Past `count`, nothing is cared for. */
export interface Rows {
  count: number;
  inputs: Vectors;
  values: Vectors;
  cares: Vectors;
  /** Inputs that nothing depends on, which are 0 on every row. A netlist that meets the rows is right once they are tied to 0. */
  idle: number[];
}

const MOST_ENUMERATED_INPUTS = 21;
const MOST_ENUMERATION_WORK = 1e8;
const CHUNK_WORDS = 256;

export function rowsAt({ aig, values, cares }: Specification, inputs: Vectors): Rows {
  const nodes = simulateAig(aig, inputs);
  return {
    count: 32 * inputs.words,
    idle: [],
    inputs,
    values: literalVectors(nodes, values),
    cares: literalVectors(nodes, cares),
  };
}

/** The inputs that a specification's values or care sets read. */
export function usedInputs({ aig, values, cares }: Specification): number[] {
  const marks = markCones(aig, [...values, ...cares]);
  return range(aig.inputCount).filter((input) => marks[input + 1]);
}

/** Every row that some output cares about, if there are at most `most`. */
export function allCareRows(specification: Specification, most: number): Rows | undefined {
  const { aig } = specification;
  const used = usedInputs(specification);
  if (used.length > MOST_ENUMERATED_INPUTS) return undefined;
  const total = wordCount(used.length);
  if (total * aig.nodeCount > MOST_ENUMERATION_WORK) return undefined;
  const words = Math.min(total, CHUNK_WORDS);
  const inputs = { words, bits: new Int32Array(aig.inputCount * words) };
  const distinct = used.length < 5 ? (1 << (1 << used.length)) - 1 : -1;
  const kept: number[] = [];
  for (let first = 0; first < total; first += words) {
    used.forEach((input, variable) => {
      for (let word = 0; word < words; word++) inputs.bits[input * words + word] = variableWord(variable, first + word);
    });
    const cares = literalVectors(simulateAig(aig, inputs), specification.cares).bits;
    for (let word = 0; word < words; word++) {
      let cared = 0;
      for (let at = word; at < cares.length; at += words) cared |= cares[at];
      for (cared &= distinct; cared !== 0; cared &= cared - 1) kept.push(32 * (first + word) + lowestBit(cared));
    }
    if (kept.length > most) return undefined;
  }
  return rowsNumbered(specification, used, kept);
}

function rowsNumbered(specification: Specification, used: number[], numbers: number[]): Rows {
  const words = Math.max(1, Math.ceil(numbers.length / 32));
  const bits = new Int32Array(specification.aig.inputCount * words);
  used.forEach((input, variable) => {
    for (let row = 0; row < numbers.length; row++)
      bits[input * words + (row >> 5)] |= ((numbers[row] >> variable) & 1) << row;
  });
  const rows = rowsAt(specification, { words, bits });
  const tail = numbers.length - 32 * (words - 1);
  if (tail < 32)
    for (let at = words - 1; at < rows.cares.bits.length; at += words) rows.cares.bits[at] &= (1 << tail) - 1;
  const isUsed = new Set(used);
  return {
    ...rows,
    count: numbers.length,
    idle: range(specification.aig.inputCount).filter((input) => !isUsed.has(input)),
  };
}

/** Random rows. Ones are rare in some and common in others, so that wide ANDs and ORs show both their values. */
export function randomRows(specification: Specification, count: number, random: Random): Rows {
  const inputs = randomVectors(specification.aig.inputCount, count >> 5, random);
  inputs.bits.forEach((word, at) => {
    if (at % 4 === 2) inputs.bits[at] = word & random.word() & random.word();
    if (at % 4 === 3) inputs.bits[at] = word | random.word() | random.word();
  });
  return rowsAt(specification, inputs);
}
