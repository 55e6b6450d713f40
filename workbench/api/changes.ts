/** The worst estimated path through the logic of one line of the source. */
export interface LineSlack {
  /** A position in `NetlistView.places`. */
  place: number;
  /** In nanoseconds, against its clock's target. Where that has none, against the clock's worst path. */
  slack: number;
  /** Absent in logic without a clocked path. */
  clock?: string;
}

/** A function of some signals, each of which is named as the source has it. */
export interface Condition {
  names: string[];
  /** In hexadecimal, with the first name as the row's low bit. Absent where it reads too many signals for that. */
  table?: string;
}

/** Codes are strings of 0s and 1s, highest bit first. */
export interface MachineState {
  /** That of the constant that the source has for it. */
  name?: string;
  source: string;
  /** What the netlist's flip-flops hold. Absent where that is not known. */
  netlist?: string;
}

/** A state machine of the source, with what a run made of it. States are positions in `states`. */
export interface StateGraph {
  register: string;
  file?: string;
  line?: number;
  /** Those that can be reached if all other signals may have any value. */
  states: MachineState[];
  /** Those that are taken while no reset is active. */
  transitions: { from: number; to: number; condition: Condition }[];
  resets: { to: number; signals: string[] }[];
  /** The state at power-up, if the source has one. */
  initial?: number;
  /** The netlist's flip-flops, in the order of a code's digits. */
  flipFlops: string[];
  isRecoded: boolean;
  /** The netlist's codes that no state has: how many, and all of them as few cubes, with `-` for either value. */
  unused?: { count: string; cubes?: string[]; areFree: boolean };
}
