import type { Aig, Literal } from '../network/aig.ts';
import type { Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';
import { bitAt, type Examples, gatherRows, vectorOf } from './examples.ts';
import type { LearningStage } from './learning-run.ts';
import { type LabelledRows, rowsOfVector } from './rows.ts';

/** Signals that a learner may build on: their values on the rows of a sample, and their literals. */
export interface Signals {
  columns: Int32Array[];
  literals: Literal[];
}

/** All that a learner which only splits covers needs. */
export interface LearningTask extends Signals {
  cover: LabelledRows;
}

/** The examples of one output. Its on-rows come first, so most words hold rows of one label only. */
export interface OutputExamples extends LearningTask {
  count: number;
  /** The same bits as `columns`. */
  inputs: Vectors;
  label: Int32Array;
}

export interface LearnContext extends LearningStage {
  /** Where learners build, so that equal logic is shared between candidates and between outputs. */
  aig: Aig;
}

export function sampleOf(examples: Examples, output: number, aig: Aig, random: Random): OutputExamples {
  const [value, care] = [vectorOf(examples.values, output), vectorOf(examples.cares, output)];
  const labelled = (label: number): number[] =>
    random.shuffle(range(examples.count).filter((row) => bitAt(care, row) && bitAt(value, row) === label));
  const rows = labelled(1).concat(labelled(0));
  const inputs = gatherRows(examples.inputs, rows);
  const label = gatherRows({ words: value.length, bits: value }, rows).bits;
  const off = gatherRows({ words: care.length, bits: care }, rows).bits.map((word, at) => word & ~label[at]);
  return {
    columns: range(aig.inputCount).map((input) => vectorOf(inputs, input)),
    literals: range(aig.inputCount).map((input) => aig.input(input)),
    count: rows.length,
    inputs,
    label,
    cover: { on: rowsOfVector(label), off: rowsOfVector(off) },
  };
}
