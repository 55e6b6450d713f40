import type { Annotated, Id, Problem, Size } from './common.ts';
import type { Accuracy, ExampleCounts, LearnSettings } from './learning.ts';

/** The names are those of the catalogue, or of the project's own fabrics. */
export interface MapSettings {
  fabric: string;
  objective: string;
  effort: string;
  method: string;
  /** Passes to run, in place of the search. */
  script?: string;
  maxDepth?: number;
  /** Seconds to search for, instead of the effort's fixed amount of work. */
  time?: number;
  seed: number;
  ignoreDontCares: boolean;
  reachable: boolean;
  verify: boolean;
  /** On a vendor's fabric: the MHz to reach, by clock or under '' for all; the chip and its speed grade; and what is inferred. */
  clocks?: Record<string, number>;
  device?: string;
  speed?: number;
  infer?: Partial<Record<'blockRam' | 'spram' | 'lutRam' | 'carry' | 'dsp' | 'fsm' | 'merge', boolean>>;
}

export interface Sweep {
  methods: string[];
  fabrics: string[];
  objectives: string[];
}

/** Only a `done` run has a netlist. `interrupted`: the program that ran it ended first. */
export type RunStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

/** Only a netlist from another tool can be `different`. A learned one has its accuracy, and no proof. */
export type Proof = 'proved' | 'unproved' | 'skipped' | 'different';

export interface RunFigures extends Size {
  /** What `cells` counts. */
  unit: 'lut' | 'mux' | 'and';
  /** How many there are of each cell, by its name on export. */
  cellCounts: Record<string, number>;
  /** Of another tool's netlist, where that is known. */
  fabric?: string;
  /** The most inputs that a cell of its fabric has. Format version 1 did not keep it. */
  lutSize?: number;
  /** On a vendor's fabric, the estimates of the placer's logic cells and of the slowest clock. */
  logicCells?: number;
  megahertz?: number;
  /** The method or learner that won. */
  method?: string;
  proof?: Proof;
  accuracy?: Accuracy;
  examples?: ExampleCounts;
  /** How many of the run's warnings, from the first on, are what the reader said about its source. */
  sourceWarnings?: number;
  /** Whether the user ended the search early. */
  stopped: boolean;
  seconds: number;
}

export interface RunSummary extends Annotated {
  kind: 'map' | 'import' | 'learn';
  status: RunStatus;
  /** Of a mapping or an imported netlist: the circuit, and the revision that it was made from. */
  circuitId?: Id;
  revision?: number;
  /** Of a mapping. */
  settings?: MapSettings;
  /** Of a learning run. */
  exampleSetId?: Id;
  learnSettings?: LearnSettings;
  /** The run that this one repeats. */
  repeats?: Id;
  /** The version of Caremap that made it. */
  version: string;
  figures?: RunFigures;
  /** Why it failed. */
  problem?: Problem;
}

export interface Stage extends Size {
  name: string;
  unit: 'and' | 'lut' | 'mux';
}

/** The best result at a moment of the search. */
export interface CurvePoint extends Size {
  seconds: number;
}

export interface Counterexample {
  output: string;
  expected: boolean;
  inputs: { name: string; value: boolean }[];
}

/** One thing that a netlist builds otherwise than the source writes it. */
export interface Change {
  kind: string;
  sentence: string;
  file?: string;
  line?: number;
  /** By `luts`, `levels`, `flipFlops` and `blockRams`. A negative figure was spent. The first two are estimates. */
  saved: Record<string, number>;
}

export interface RunDetail extends RunSummary {
  stages: Stage[];
  /** The fewest cells found at each depth, shallowest first. */
  front: Size[];
  curve: CurvePoint[];
  /** The passes that made the netlist. */
  script?: string;
  /** Whether it is proved that no netlist is better by the objective. */
  optimal?: boolean;
  changes?: Change[];
  warnings: string[];
  /** Of a mapping: the command line that makes the same netlist from the same files. */
  command?: string;
  counterexample?: Counterexample;
}

export interface RunProgress {
  id: Id;
  stage: string;
  /** From 0 to 1. */
  fraction: number;
  seconds: number;
  /** The whole curve so far. */
  curve: CurvePoint[];
  /** The process that does the work. */
  pid: number;
}
