import type { Place } from '../support/errors.ts';
import type { Literal } from './aig.ts';

/** A net of a Verilog source. Its place is that of the operator that drives it, or else that of its declaration. */
export interface SourceNet extends Place {
  /** Its value in the circuit. It is 0 where the circuit has no gate for it. */
  literal: Literal;
  /** 0 where the source leaves it x. Absent for a net that is never x, or where the circuit has no gate for that. */
  care?: Literal;
  name?: string;
  /** Its other names. */
  aliases?: string[];
  /** The path of the instance that it is in, such as `cpu.alu`. It is empty in the top module. */
  instance: string;
  /** The positions of the nets that its gate reads, all of which come before it. */
  fanins?: number[];
  /** Of an output of an adder: as `Cell.adder`. */
  adder?: number;
}

/** A Verilog source as a graph of one-bit nets, before any optimisation of its gates. */
export interface SourceMap {
  nets: SourceNet[];
  instances: { path: string; module: string }[];
  /** The vectors whose highest bit has the lowest index, as in `[0:7]`. */
  ascending?: string[];
  /** The named bits that have no net: those that never change, and those that nothing reads. */
  constants?: Record<string, boolean>;
  unused?: string[];
  /** The positions of the nets that the circuit's ports read, with -1 for a constant. Earlier releases stored none. */
  sinks?: {
    outputs: number[];
    /** For each latch: its data, enable, reset and clock. */
    latches: number[][];
    /** For each pin of each hard cell, its bits. */
    hardCells: number[][][];
  };
}

/** An instance in the source's hierarchy. */
export interface ModuleInstance {
  /** Such as `cpu.alu`. The top's is empty. */
  path: string;
  module: string;
  /** A position in the same list, before this one. The top has -1. */
  parent: number;
}

export interface SourcePlace {
  file: string;
  line: number;
}

/** The part of the source that a cell or a net comes from. */
export interface Origin {
  /** A position in `Origins.modules`. */
  module: number;
  /** Positions in `Origins.places`: that of its own operator, then those of the logic that it has absorbed. */
  places: number[];
  /** True for a cell that computes no signal of the source. It counts with the operator in which its inputs meet. */
  approximate: boolean;
}

/** Where each part of a netlist comes from. Runs of earlier releases lack the optional fields. */
export interface Origins {
  /** In depth-first order, with the top first. */
  modules: ModuleInstance[];
  places: SourcePlace[];
  origins: Origin[];
  /** For each cell, then each latch, then each hard cell: a position in `origins`. */
  originOf: number[];
  /** The same for each input of the logic. */
  inputOrigins?: number[];
  /** The same for each fan-in of each cell in turn, with only the lines between that fan-in and the cell's output. */
  pinOrigins?: number[];
  /** For each signal, all of the source's names for it, with `~` before those of its complement. */
  aliases?: string[][];
  /** For each cell, the source's signals that have no net any more because they lie inside it. */
  absorbed?: string[][];
}

/** The innermost of some instances that a hierarchical name lies in. */
export function instanceOfName(name: string, paths: { has(path: string): boolean }): string | undefined {
  for (let end = name.lastIndexOf('.'); end > 0; end = name.lastIndexOf('.', end - 1))
    if (paths.has(name.slice(0, end))) return name.slice(0, end);
  return undefined;
}
