import { variableWord, wordCount } from '../logic/bits.ts';
import { Aig, type AigNetwork, compact, copyCones, FALSE, markCones, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { planExhaustive, truthTables } from '../network/exhaustive.ts';
import type { Netlist } from '../network/netlist.ts';
import { literalVectors, randomVectors, simulateAig, vectorBit, type Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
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
    const { usedInputs, logic } = this;
    if (logic.outputs.includes(TRUE)) return 2 ** usedInputs.length > MOST_LISTED_ROWS ? undefined : this.everyRow();
    if (usedInputs.length > MOST_ENUMERATED_INPUTS) return undefined;
    const aig = new Aig(logic.aig.inputCount, logic.aig.andCount);
    const cared = copyCones(logic.aig, logic.outputs, aig).reduce((any, care) => aig.or(any, care), FALSE);
    const plan = planExhaustive({ aig, outputs: [cared] });
    if (plan.work > MOST_ENUMERATION_WORK) return undefined;
    // The care set may not read all the inputs. The others are the high bits of a row's number.
    const order = [...new Set([...plan.inputs, ...usedInputs])];
    const table = truthTables(plan, new Budget());
    const numbers: number[] = [];
    for (let row = 0; row < 1 << order.length; row++) {
      if (vectorBit(table, 0, row & ((1 << plan.inputs.length) - 1)) && numbers.push(row) > MOST_LISTED_ROWS)
        return undefined;
    }
    const words = Math.max(1, Math.ceil(numbers.length / 32));
    const bits = new Int32Array(aig.inputCount * words);
    order.forEach((input, variable) => {
      for (let row = 0; row < numbers.length; row++)
        bits[input * words + (row >> 5)] |= ((numbers[row] >> variable) & 1) << row;
    });
    return firstRows(this.at({ words, bits }), numbers.length);
  }

  private everyRow(): CareRows {
    const words = wordCount(this.usedInputs.length);
    const bits = new Int32Array(this.logic.aig.inputCount * words);
    this.usedInputs.forEach((input, variable) => {
      for (let word = 0; word < words; word++) bits[input * words + word] = variableWord(variable, word);
    });
    return firstRows(this.at({ words, bits }), 2 ** this.usedInputs.length);
  }
}

/** Clears the care of the rows past `count`, which all lie in the last word. */
function firstRows({ inputs, cares }: CareRows, count: number): CareRows {
  const tail = count - 32 * (cares.words - 1);
  if (tail < 32)
    for (let at = cares.words - 1; at < cares.bits.length; at += cares.words) cares.bits[at] &= (1 << tail) - 1;
  return { count, inputs, cares };
}
