/** Twice a node's number, plus one for its complement. Node 0 is the constant 0, then come the variables, then the gates. */
type Literal = number;

/** A variable that the user drives: a port, a clock that is none, or an output of a cell that Caremap has no model of. */
export interface ModelInput {
  name: string;
  literal: Literal;
  isClock: boolean;
  /** Of an asynchronous reset: its value while it is active. */
  resetsAt?: 0 | 1;
  /** Of a cell's output: that cell's name and type. */
  cell?: { name: string; type: string };
}

/** Its enable and its synchronous reset are a part of `data`. */
export interface ModelFlipFlop {
  state: Literal;
  data: Literal;
  /** It takes the data as this rises. One that `isTransparent` follows the data while this is 1. */
  clock: Literal;
  isTransparent?: boolean;
  reset?: { active: Literal; value: 0 | 1 };
  /** Absent where the state is unknown at power-up. */
  initial?: 0 | 1;
}

/** A row of bits. A port's word at an address begins at that address times the port's width. Buses are lowest bit first. */
export interface ModelMemory {
  /** A `0`, `1` or `x` for each bit. */
  initial: string;
  writes: { clock: Literal; address: Literal[]; data: Literal[]; enables: Literal[] }[];
  /** These need no clock. Their data are variables. */
  reads: { address: Literal[]; data: Literal[] }[];
}

/** Some bits of a register of the source, and the flip-flops that hold them. A bit that never changes has none. */
export interface StoredBits {
  names: string[];
  /** Positions in `flipFlops`. */
  flipFlops: number[];
  /** Each value that the bits can have, and what the flip-flops then hold: a `0` or `1` for each in turn. */
  codes: [source: string, stored: string][];
}

/** A design as AND gates, flip-flops and memories. A variable that none of these drives is unknown. */
export interface SimulationModel {
  variables: number;
  /** Each gate is a pair of literals, and reads only the nodes before it. */
  ands: Literal[];
  inputs: ModelInput[];
  outputs: string[];
  flipFlops: ModelFlipFlop[];
  memories: ModelMemory[];
  registers: StoredBits[];
  /** Every named bit but those of `registers`. A port that can be z has a second literal, which is 1 while it is. */
  signals: [name: string, value: Literal, released?: Literal][];
  /** The vectors whose highest bit has the lowest index, as in `[0:7]`. */
  ascending: string[];
}

export interface NetlistModel extends SimulationModel {
  /** For each signal of the run's `NetlistView`. */
  literals: Literal[];
  /** The bits of registers that retiming has moved. Those that the netlist's flip-flops still tell are among `signals`. */
  moved: string[];
}
