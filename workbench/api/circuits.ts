import type { Annotated, FileData, Id, Problem } from './common.ts';
import type { Board } from './builds.ts';

export type ColumnRole = 'input' | 'output' | 'ignore';

export interface TableSettings {
  /** The sheet of a workbook, or the table of a Markdown page. */
  top?: string;
  /** How many of a table's columns are inputs, where no empty column shows it. */
  inputs?: number;
  /** The roles of columns, by their labels. */
  columns?: Record<string, ColumnRole>;
  /** What an empty cell is, in place of an error. */
  empty?: 'free' | 'zero';
  /** What the rows that a table does not list are. */
  unlisted?: 'free' | 'zero';
}

export interface ReadSettings extends TableSettings {
  /** A format's name, where the file's name misleads. */
  format?: string;
  /** The code page of text that is not Unicode. */
  encoding?: string;
  /** Verilog's top module, its parameters, and macros. */
  top?: string;
  parameters?: Record<string, string>;
  defines?: Record<string, string>;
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
  /** Where the files are, to be shown. */
  folder: string;
  /** The names of the files that were changed, added or removed on disk since they were last read. */
  changed: string[];
  /** Those of the files that were edited, removed or restored in Caremap since then. */
  edited: string[];
  /** Those that are both. */
  conflicts: string[];
  /** Why the files cannot be read now. */
  problem?: Problem;
}

/** What a reload does with edits made in Caremap: it keeps all, none, or those of files that are unchanged on disk. */
export type Edits = 'keep' | 'discard' | 'discard-conflicts';

/** What to link. Folders and files go by the names that `listSourceFiles` or `chooseSources` gave. */
export interface LinkChoice {
  /** The circuit, unless it is to be a new one. */
  id?: Id;
  /** One folder, one file list, a design's sources, or one file of another format. */
  picked: string[];
  includeFolders?: string[];
  top?: string;
  /** The files to take where there is a `FileChoice`. */
  chosen?: string[];
}

/** A module, a macro or a path for which several files would do. */
export interface FileChoice {
  name: string;
  files: string[];
  /** Absent where nothing tells which is meant. */
  chosen?: string;
}

export interface LinkPreview {
  name: string;
  top?: string;
  /** The modules that could be the top, the likeliest first. */
  tops: string[];
  files: string[];
  /** The sources that are no part of the design. */
  leftOut: string[];
  choices: FileChoice[];
  /** The circuit's present files that would be dropped or replaced. */
  lost: string[];
  warnings: string[];
}

export interface RevisionSummary {
  revision: number;
  /** When it was made, in milliseconds since 1970, and by what. Format version 1 kept neither. */
  made?: number;
  cause?: string;
  readable: boolean;
}

/** What a browser may link. Each is named by its path inside `folder`, which for a folder ends in `/`. */
export interface SourceFolder {
  folder: string;
  folders: string[];
  lists: string[];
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
  /** Of a workbook, the sheet that `text` shows. It cannot be edited. */
  sheet?: string;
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

/** How a table is read with some settings. */
export interface TablePreview {
  /** The sheets of a workbook or the tables of a page, and the one that is read. */
  sheets: string[];
  sheet?: string;
  /** Each with its first cells. A role is absent where nothing tells it. */
  columns: { label: string; role?: ColumnRole; cells: string[] }[];
  warnings: Problem[];
  problem?: Problem;
}

/** What a paste holds, unless it has a problem. In its rows, a blank stands for a cell that is to stay as it is. */
export interface Paste extends TablePreview {
  /** Values alone, to go from the selected cell on. */
  block?: string[];
  /** Rows with their inputs and no header, as all the rows of the table that is being edited. */
  rows?: string[];
  /** A table to take that one's place. */
  table?: TruthTable;
}

export interface TruthTable {
  inputs: string[];
  outputs: string[];
  /** All 2^n rows in counting order, the first input highest. A row has a `0`, `1` or `-` for each output. */
  rows: string[];
}
