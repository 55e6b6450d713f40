/** A vendor's LUT. Its output is `parameter[index]`, and the first input is the index's low bit. */
export interface LutPrimitive {
  name: string;
  inputs: string[];
  output: string;
  parameter: string;
}

/** A dedicated 2:1 multiplexer, by the names of its pins. */
interface MuxPrimitive {
  name: string;
  whenZero: string;
  whenOne: string;
  select: string;
  output: string;
}

export interface ControlPin {
  pin: string;
  activeHigh: boolean;
}

export interface ResetPin extends ControlPin {
  value: boolean;
  asynchronous: boolean;
  /** Whether the reset acts only while the flip-flop is enabled. Otherwise it overrides the enable. */
  needsEnable?: boolean;
}

/** One configuration of a vendor's flip-flop or level-sensitive latch. */
export interface FlipFlopPrimitive {
  name: string;
  trigger: 'rising' | 'falling' | 'high' | 'low';
  clock: string;
  data: string;
  output: string;
  /** The state at power-up. */
  initial: boolean;
  enable?: ControlPin;
  reset?: ResetPin;
  /** What selects this configuration: strings or single bits. Of the rows of one name, the defaults come first. */
  parameters?: Record<string, string | 0 | 1>;
}

/** The cells that a family's placer wants on the ports. Their pins are I, O and, for an `inout`, IO. */
export interface IoBuffers {
  input: string;
  output: string;
  tristate: string;
  inout: string;
  /** The pin that makes the last two let go of the pad while it is 1. */
  disable: string;
  /** Goes after the input buffer of a clock. */
  clock?: string;
}

/** What a netlist is made of. It is plain data. */
export interface Fabric {
  name: string;
  summary: string;
  /** The kind of cell that is counted. */
  cell: 'lut' | 'mux' | 'and';
  /** The most inputs that one cell has. */
  lutSize: number;
  /** Smallest first. A fabric without them is generic, and is written as plain expressions. */
  luts?: LutPrimitive[];
  /**
   * The dedicated multiplexers by tier. Each data pin needs a driver of its own from the tier below, which for tier 0
   * is a LUT.
   */
  muxes?: MuxPrimitive[];
  /** A fabric without them has its latches written as `always` blocks. */
  flipFlops?: FlipFlopPrimitive[];
  /** The cell of its carry chains. */
  carry?: string;
  /**
   * Whether a LUT, a flip-flop and a carry share a logic cell that has one output. A flip-flop then takes a LUT that
   * nothing else can read, and an adder's sum is a LUT that reads the chain on its last pin.
   */
  hasLogicCells?: boolean;
  buffers?: IoBuffers;
}
