import type { Fabric } from '../fabric/fabric.ts';
import type { Circuit } from '../network/circuit.ts';
import type { Netlist } from '../network/netlist.ts';
import type { Origins } from '../network/origins.ts';
import type { HardCell, Inference, Ports } from '../network/ports.ts';
import type { Place } from '../support/errors.ts';
import type { Rows } from './rows/rows.ts';

/** A file's name and contents, gzipped or not. */
export interface Source {
  name: string;
  bytes: Uint8Array;
}

/** A file after unpacking. Its text is decoded on first use, with `\n` for every line end. */
export interface SourceFile extends Source {
  readonly text: string;
}

export type ColumnRole = 'input' | 'output' | 'ignore';

export interface ReadOptions {
  /** A format's name, in place of what the extension or the content says. */
  format?: string;
  /** The encoding of text without a byte-order mark, in place of UTF-8. */
  encoding?: string;
  /** Tables: how many of the first columns are inputs. */
  inputs?: number;
  /** Tables: the roles of columns, by their headings. One without a heading of its own is `column 3` or the like. */
  columns?: Record<string, ColumnRole>;
  /** Tables: what an empty cell means, in place of an error. */
  empty?: 'free' | 'zero';
  /** Tables: what the rows that are not listed mean. */
  unlisted?: 'free' | 'zero';
  /** A circuit whose one output is 1 for the inputs that can occur. */
  care?: Source;
  /** BLIF and BENCH: reads a net that nothing drives as 0, with a warning, instead of refusing it. */
  tieUndriven?: boolean;
  /** The module, model or sheet to read. */
  top?: string;
  /** Verilog: values for the top module's parameters. */
  parameters?: Record<string, string>;
  /** Verilog: preprocessor macros. */
  defines?: Record<string, string>;
  /** Verilog: slang or Yosys's own reader, in place of trying first the one that suits the files' extensions. */
  reader?: 'slang' | 'yosys';
  /** Verilog and Yosys JSON: the family to read the design for. Without one, only black boxes are hard cells. */
  inference?: Inference;
  /** Verilog and Yosys JSON: the specification's hard cells by name. In a netlist they stay so, even if their logic is known. */
  hardCells?: ReadonlyMap<string, HardCell>;
  /** Verilog, with `inference`: gives the netlist of Yosys's own flow for the family, in place of the design. */
  yosysFlow?: boolean;
  /** Stops Yosys. */
  signal?: AbortSignal;
  /** Verilog: hears of each step of the reading as it begins, with the share that is done. */
  onReadProgress?: (fraction: number, stage: string) => void;
  /** The longest that Yosys may take. */
  readSeconds?: number;
  /** Verilog: finds a file that another one includes or loads. `includedBy` is empty for the working folder. */
  findInclude?: (path: string, includedBy: string) => Source | undefined;
  /** Verilog: the files that may define a module which the sources lack, in the order to try them. */
  findLibraries?: (module: string) => Source[];
  /** VHDL: runs GHDL in a folder that holds some files, and gives all that it printed. */
  runGhdl?: (
    words: readonly string[],
    files: Readonly<Record<string, string | Uint8Array>>,
    limits: { signal?: AbortSignal; seconds?: number },
  ) => Promise<{ lines: string[]; hasFailed: boolean }>;
}

export type Warn = (cause: string, place?: Place) => void;

export interface ReadContext {
  options: ReadOptions;
  warn: Warn;
  /** Verilog: adds the RTLIL of the design's other sources to Yosys's files, and gives their names there. */
  elaborated?: (add: (path: string, text: string) => string) => string[];
}

export interface NamedNetlist {
  ports: Ports;
  netlist: Netlist;
  /** For each cell, the source's name for its net, with `~` before a complement. It is empty where there is none. */
  netNames?: readonly string[];
  origins?: Origins;
}

export interface MappedDesign extends NamedNetlist {
  fabric: Fabric;
  /** Whether the ports get the I/O buffers that the fabric has. They do in JSON unless this says otherwise. */
  ioBuffers?: boolean;
}

/** It gets one file unless its format takes several. An `InputError` that names no file is given the first. */
export type FormatReader<Result> = (files: readonly SourceFile[], context: ReadContext) => Result | Promise<Result>;

export type Writer<Design> = (design: Design, warn: Warn) => string | Uint8Array;

/** Each reader and writer is loaded only when it is used. */
export interface Format {
  name: string;
  summary: string;
  /** With their dots. The first is the one to write. */
  extensions: readonly string[];
  severalFiles?: boolean;
  readCircuit?: () => Promise<FormatReader<Circuit>>;
  /** Where there is none, the circuit's AND gates are its netlist. */
  readNetlist?: () => Promise<FormatReader<NamedNetlist>>;
  readRows?: () => Promise<FormatReader<Rows>>;
  /** Where there is none, the circuit is written as a netlist of AND gates, without its don't cares. */
  writeCircuit?: () => Promise<Writer<Circuit>>;
  /** Where there is none, the netlist's function is written as a circuit. */
  writeNetlist?: () => Promise<Writer<MappedDesign>>;
}
