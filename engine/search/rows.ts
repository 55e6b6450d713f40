import { lowestBit, variableWord, wordCount } from '../logic/bits.ts';
import { Aig, type AigNetwork, compact, markCones, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { Netlist } from '../network/netlist.ts';
import { literalVectors, randomVectors, simulateAig, type Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';

/** Some rows of the inputs, and which outputs care about each. Past `count`, nothing is cared for. */
export interface CareRows {
  count: number;
  inputs: Vectors;
  cares: Vectors;
}

const MOST_LISTED_ROWS = 1 << 16;
const MOST_ENUMERATED_INPUTS = 21;
const MOST_ENUMERATION_WORK = 1e8;
const CHUNK_WORDS = 256;

/** Where each output matters. A search needs no more of a specification, since it takes the values from a right netlist. */
export class CareSet {
  /** A graph whose outputs are the care functions. */
  readonly logic: AigNetwork;
  /** The inputs that the outputs may depend on. */
  readonly usedInputs: number[];
  private listing: { rows: CareRows | undefined } | undefined;

  private constructor(logic: AigNetwork, usedInputs: number[]) {
    this.logic = logic;
    this.usedInputs = usedInputs;
  }

  static of({ aig, values, cares }: Specification): CareSet {
    const marks = markCones(aig, [...values, ...cares]);
    const used = range(aig.inputCount).filter((input) => marks[input + 1]);
    return new CareSet(compact({ aig, outputs: cares }), used);
  }

  /** Of a netlist whose outputs matter on every row. */
  static everywhere({ inputCount, outputs }: Netlist): CareSet {
    return new CareSet({ aig: new Aig(inputCount), outputs: outputs.map(() => TRUE) }, range(inputCount));
  }

  /** The other inputs, which are 0 on every listed row. A netlist that meets those rows is right once these are tied to 0. */
  get idleInputs(): number[] {
    const used = new Set(this.usedInputs);
    return range(this.logic.aig.inputCount).filter((input) => !used.has(input));
  }

  /** Every row that some output cares about, where they are few enough to list. */
  get listed(): CareRows | undefined {
    return (this.listing ??= { rows: this.list() }).rows;
  }

  at(inputs: Vectors): CareRows {
    const { aig, outputs } = this.logic;
    return { count: 32 * inputs.words, inputs, cares: literalVectors(simulateAig(aig, inputs), outputs) };
  }

  /** Random rows. Ones are rare in some and common in others, so that wide ANDs and ORs show both their values. */
  randomRows(count: number, random: Random): CareRows {
    const inputs = randomVectors(this.logic.aig.inputCount, count >> 5, random);
    for (let at = 0; at < inputs.bits.length; at += 4) {
      inputs.bits[at + 2] &= random.word() & random.word();
      inputs.bits[at + 3] |= random.word() | random.word();
    }
    return this.at(inputs);
  }

  private list(): CareRows | undefined {
    const { usedInputs } = this;
    const { aig, outputs } = this.logic;
    if (usedInputs.length > MOST_ENUMERATED_INPUTS) return undefined;
    if (outputs.includes(TRUE)) {
      const count = 1 << usedInputs.length;
      return count > MOST_LISTED_ROWS ? undefined : firstRows(this.counting(0, wordCount(usedInputs.length)), count);
    }
    const total = wordCount(usedInputs.length);
    if (total * aig.nodeCount > MOST_ENUMERATION_WORK) return undefined;
    const words = Math.min(total, CHUNK_WORDS);
    const distinct = usedInputs.length < 5 ? (1 << (1 << usedInputs.length)) - 1 : -1;
    const kept: number[] = [];
    for (let first = 0; first < total; first += words) {
      const { bits } = this.counting(first, words).cares;
      for (let word = 0; word < words; word++) {
        let cared = 0;
        for (let at = word; at < bits.length; at += words) cared |= bits[at];
        for (cared &= distinct; cared !== 0; cared &= cared - 1) kept.push(32 * (first + word) + lowestBit(cared));
      }
      if (kept.length > MOST_LISTED_ROWS) return undefined;
    }
    return this.numbered(kept);
  }

  /** The rows of the truth table from word `first` on. */
  private counting(first: number, words: number): CareRows {
    const bits = new Int32Array(this.logic.aig.inputCount * words);
    this.usedInputs.forEach((input, variable) => {
      for (let word = 0; word < words; word++) bits[input * words + word] = variableWord(variable, first + word);
    });
    return this.at({ words, bits });
  }

  private numbered(numbers: number[]): CareRows {
    const words = Math.max(1, Math.ceil(numbers.length / 32));
    const bits = new Int32Array(this.logic.aig.inputCount * words);
    this.usedInputs.forEach((input, variable) => {
      for (let row = 0; row < numbers.length; row++)
        bits[input * words + (row >> 5)] |= ((numbers[row] >> variable) & 1) << row;
    });
    return firstRows(this.at({ words, bits }), numbers.length);
  }
}

/** Clears the care of the rows past `count`, which all lie in the last word. */
function firstRows({ inputs, cares }: CareRows, count: number): CareRows {
  const tail = count - 32 * (cares.words - 1);
  if (tail < 32)
    for (let at = cares.words - 1; at < cares.bits.length; at += cares.words) cares.bits[at] &= (1 << tail) - 1;
  return { count, inputs, cares };
}
