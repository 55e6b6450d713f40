import type { Annotated, FileData, Id, Problem } from './common.ts';
import type { Board } from './designs.ts';

export interface ReadSettings {
  /** A format's name, where the file's name misleads. */
  format?: string;
  /** The code page of text that is not Unicode. */
  encoding?: string;
  /** Verilog's top module, its parameters, and macros. */
  top?: string;
  parameters?: Record<string, string>;
  defines?: Record<string, string>;
  /** How many of a table's columns are inputs, where no empty column shows it. */
  inputs?: number;
  /** What the rows that a table does not list are. */
  unlisted?: 'free' | 'zero';
  /** Reads a net that nothing drives as 0. */
  tieUndriven?: boolean;
  /** Verilog: the reader to use instead of trying both, and the longest that it may take. */
  reader?: 'slang' | 'yosys';
  readSeconds?: number;
}

export interface CircuitInput {
  /** One file, or several of Verilog with those that they include. */
  files: FileData[];
  /** A circuit that says which inputs can occur. */
  care?: FileData;
  settings?: ReadSettings;
}

interface CircuitFigures {
  format: string;
  inputs: number;
  outputs: number;
  latches: number;
  ands: number;
  depth: number;
  /** The mean of the outputs' shares, from 0 to 1. */
  dontCareShare: number;
}

export interface CircuitSummary extends Annotated {
  /** Counts up from 1 with each edit. A revision never changes. */
  revision: number;
  /** Exactly one of `figures` and `problem` is there. */
  figures?: CircuitFigures;
  problem?: Problem;
  /** The learning run that it was made from. */
  learnedFrom?: Id;
  /** There if the circuit follows files on this machine. */
  link?: LinkState;
  board?: Board;
}

export interface LinkState {
  /** Where the first file is, to be shown. */
  folder: string;
  /** The names of the files that are not as the latest revision has them. */
  changed: string[];
  /** Why the files cannot be read now. */
  problem?: Problem;
}

export interface RevisionSummary {
  revision: number;
  /** When it was made, in milliseconds since 1970, and by what. Format version 1 kept neither. */
  made?: number;
  cause?: string;
  readable: boolean;
}

/** The files that a browser may link. Each is named by its path inside `folder`. */
export interface SourceFolder {
  folder: string;
  files: string[];
  /** False where the folder holds more than can be listed. */
  complete: boolean;
}

export interface SourceText {
  name: string;
  role: 'source' | 'care';
  bytes: number;
  /** Equal for files with the same bytes. */
  digest: string;
  /** Decoded and unzipped. Absent for a binary file. */
  text?: string;
  /** Whether `text` is only the start of a large file, which must then not be edited. */
  truncated: boolean;
}

export interface OutputInfo {
  name: string;
  role: 'output' | 'latch' | 'control';
  /** From 0 to 1. */
  dontCareShare: number;
}

export interface CircuitDetail extends CircuitSummary {
  settings: ReadSettings;
  sources: SourceText[];
  /** The reader's warnings, with their places. */
  warnings: Problem[];
  inputs: string[];
  latches: { name: string; initial: string; clock?: string }[];
  /** The logic's outputs: the ports, each latch's data, then the latches' controls. */
  outputs: OutputInfo[];
  /** Whether the shares were counted, rather than estimated from random rows. */
  exactShares: boolean;
  /** Whether `getTruthTable` takes it. */
  tabular: boolean;
}

export interface TruthTable {
  inputs: string[];
  outputs: string[];
  /** All 2^n rows in counting order, the first input highest. A row has a `0`, `1` or `-` for each output. */
  rows: string[];
}
