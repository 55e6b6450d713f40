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
}

/**
 * A netlist in columns. Signal i is input i, and signal `inputs.length` + c is the output of cell c. Cells are in
 * topological order.
 */
export interface NetlistView {
  name: string;
  /** The ports, then the latches' states. */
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
  /** For each signal, its distance from the inputs in counted cells. */
  levels: number[];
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
