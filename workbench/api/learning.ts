import type { Annotated, Id } from './common.ts';

export interface ExampleSetSummary extends Annotated {
  file: string;
  inputs: number;
  outputs: number;
  rows: number;
  warnings: string[];
}

/** Examples held back from training: a share of the set from 0 to 1, drawn by the seed, or another set. */
export type HeldBack = { share: number } | { exampleSetId: Id };

export interface LearnSettings {
  learner: string;
  seed: number;
  maxGates?: number;
  /** For choosing among models. */
  validation?: HeldBack;
  /** Only ever scored. */
  test?: HeldBack;
}

/** The share of output bits that are right, from 0 to 1. */
export interface Accuracy {
  train: number;
  validation?: number;
  test?: number;
}

/** How many examples there are in each set. */
export interface ExampleCounts {
  train: number;
  validation?: number;
  test?: number;
}
