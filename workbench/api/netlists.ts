import type { Resources } from './designs.ts';

/** Both kinds of multiplexer have the fan-ins [picked by 0, picked by 1, select]. */
export type CellKind = 'constant' | 'lut' | 'and' | 'inverter' | 'mux' | 'dedicated-mux' | 'carry' | 'sum';

/** What the cells of one sort share. */
export interface CellType {
  kind: CellKind;
  /** As on export, such as `SB_LUT4`, `MUXF7` or `LUT3`. */
  name: string;
  /** The input pins in fan-in order. Those past a cell's fan-ins are tied to 0. */
  pins: string[];
  outputPin: string;
  /** Of a LUT: the position among its pins that each fan-in has, where that is not the fan-in's own. */
  places?: number[];
}

export interface BlockPin {
  name: string;
  direction: 'input' | 'output';
  role?: 'clock' | 'enable' | 'reset';
  /** Lowest first. Each is a signal, or text: a constant, or a clock that the logic does not see. */
  bits: (number | string)[];
}

/** A flip-flop or a hard cell, such as a RAM or a PLL. The logic ends at its inputs and begins again at its outputs. */
export interface Block {
  kind: 'latch' | 'hard';
  name: string;
  type: string;
  pins: BlockPin[];
  parameters: Record<string, string>;
  /** Of a flip-flop of a recoded state machine: that machine's register in the source. */
  machine?: string;
  /** What it counts as. A buffer, a constant and a kept wire count as nothing. */
  resource?: keyof Resources;
  /** Whether it is only logic, as another tool's carry cells and buffers are. Cones and paths go on through it. */
  isLogic?: boolean;
  /** Of a carry cell: the bits of a chain that it holds. */
  carryBits?: number;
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

/** The part of the source that a cell or a block comes from. */
export interface Origin {
  /** A position in `NetlistView.modules`. */
  module: number;
  /** Positions in `NetlistView.places`: that of its own operator, then those of the logic that it has absorbed. */
  places: number[];
  /** True for a cell that computes no signal of the source. It counts with the operator in which its inputs meet. */
  approximate: boolean;
}

/** A signal of the source that has no net, and does not lie inside one cell either. */
export interface LostSignal {
  name: string;
  /** `merged`: the logic around it was rewritten. `recoded`: it is a state machine's, and the codes are others now. */
  fate: 'merged' | 'recoded' | 'moved' | 'zero' | 'one' | 'unused';
  /** Of those two, and of a register that retiming has `moved`: the name of the net, the port or the block that it has gone into. */
  into?: string;
}

/** AND gates over a netlist's inputs, numbered as in AIGER. Each gate is a pair of literals in `ands`. */
export interface CareLogic {
  ands: number[];
  /** For each of the netlist's outputs, a literal that is 0 where its value is free. */
  outputs: number[];
}

/**
 * A netlist in columns. Signal i is input i, and signal `inputs.length` + c is the output of cell c. Cells are in
 * topological order.
 */
export interface NetlistView {
  name: string;
  /** The ports, then the latches' states, then the nets that hard cells drive. */
  inputs: string[];
  /** The ports, then the latches' data, then their controls. */
  outputs: string[];
  portInputCount: number;
  portOutputCount: number;
  /** The signal that drives each output. */
  outputSignals: number[];
  types: CellType[];
  /** For each cell, a position in `types`. */
  cellTypes: number[];
  /** Cell c reads the signals `fanins[faninStarts[c]]` to `fanins[faninStarts[c + 1] - 1]`. */
  faninStarts: number[];
  fanins: number[];
  /** For each cell, its function of its fan-ins in hexadecimal: bit r is row r, the first fan-in the row's low bit. */
  tables: string[];
  /** For each signal, its distance from the ports and the flip-flops, in counted cells. */
  levels: number[];
  blocks: Block[];
  /** For each cell, the source's name of its net: with `~` before it for the complement, and empty if it has none. */
  netNames: string[];
  /** For each cell, its net's name in exported Verilog. */
  writtenNames: string[];
  /** For each signal, all of the source's names for it. Runs of earlier releases lack this, `absorbed` and `pinOrigins`. */
  aliases?: string[][];
  /** For each cell, the source's signals that have no net any more because they lie inside it. */
  absorbed?: string[][];
  lost?: LostSignal[];
  /** The vectors whose highest bit has the lowest index, as in `[0:7]`. */
  ascending: string[];
  /** For each cell and then each block, its instance's name in exported Verilog. */
  instanceNames: string[];
  modules: ModuleInstance[];
  places: SourcePlace[];
  origins: Origin[];
  /** For each cell and then each block, a position in `origins`. */
  originOf: number[];
  /** The same for each entry of `fanins`, with only the lines between that fan-in and the cell's output. */
  pinOrigins?: number[];
  /** For each cell and then each block, the logic cells that it takes. On a generic fabric, each counted cell takes one. */
  logicCells: number[];
  /** Absent where the circuit has no don't cares. */
  cares?: CareLogic;
}

/**
 * For each signal of one netlist: twice its match in the other, plus one if that is its complement; or -1. Two signals
 * match if they agree on every input for which the circuit cares about some output.
 */
export interface SignalMatches {
  leftToRight: number[];
  rightToLeft: number[];
  /** False where some matches rest on random simulation alone. */
  exact: boolean;
}
