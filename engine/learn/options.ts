import type { Circuit } from '../network/circuit.ts';
import type { Accuracy } from './accuracy.ts';
import type { Examples } from './examples.ts';

export const LEARNERS = [
  { name: 'auto', summary: 'Tries every learner and keeps the best on held-back examples' },
  { name: 'sd', summary: 'Shannon decomposition in the order of the inputs' },
  { name: 'isd', summary: 'Shannon decomposition on the most informative input' },
  { name: 'idsd', summary: "Disjoint-support decomposition that respects don't knows" },
  { name: 'dcdsd', summary: "Disjoint-support decomposition that takes don't knows for don't cares" },
] as const;

export type LearnerName = (typeof LEARNERS)[number]['name'];

export interface LearnOptions {
  /** The name of one of `LEARNERS`. */
  method: string;
  seed: number;
  /** The most AND gates that the circuit may have, over all its outputs. */
  maxGates?: number;
  /** False leaves out `auto`'s library of word-level arithmetic. */
  arithmetic?: boolean;
  /** Examples for choosing among candidates. Without them, `auto` holds back some of the training examples. */
  valid?: Examples;
  /** Examples that are only scored. */
  test?: Examples;
}

export interface LearnProgress {
  stage: string;
  /** From 0 to 1. */
  fraction: number;
  seconds: number;
}

export interface LearnHooks {
  /** Ends the search. The best circuit so far is still returned. */
  signal?: AbortSignal;
  onProgress?: (progress: LearnProgress) => void;
}

/** A circuit that was tried for one output. Accuracies are shares from 0 to 1. */
export interface TriedCandidate {
  output: string;
  learner: string;
  detail: string;
  /** Before optimisation, and with any logic that it shares with other outputs. */
  gates: number;
  train: number;
  heldBack?: number;
  chosen: boolean;
}

export interface Learned {
  circuit: Circuit;
  method: string;
  gates: number;
  depth: number;
  accuracy: { train: Accuracy; valid?: Accuracy; test?: Accuracy };
  candidates: TriedCandidate[];
  /** Whether the search was ended early. */
  stopped: boolean;
  seconds: number;
  warnings: string[];
}
