/** A net that enables or resets a latch. */
export interface LatchControl {
  /** An input, a latch or one of `Ports.controls`. */
  net: string;
  activeHigh: boolean;
}

export interface Latch {
  /** The name of the state, which is the latch's output. */
  name: string;
  /** The name of the net that feeds it, where the file had one. */
  dataName?: string;
  initial: 'zero' | 'one' | 'free' | 'unknown';
  trigger?: 'rising' | 'falling' | 'high' | 'low' | 'asynchronous';
  /** An input, a latch, one of `Ports.controls` or a clock that the logic does not see. */
  clock?: string;
  enable?: LatchControl;
  /** It overrides the enable. */
  reset?: LatchControl & { value: boolean; asynchronous: boolean };
}

/** A port of several bits, as a Verilog source declared it. */
export interface Bus {
  name: string;
  direction: 'input' | 'output';
  /** The range as written: `[left:right]`. */
  left: number;
  right: number;
  signed?: boolean;
  /** Positions in `Ports.inputs` or `Ports.outputs`, from the right end of the range to the left. */
  bits: number[];
}

/** An entry of a Verilog module's port list. */
export interface DeclaredPort {
  name: string;
  direction: 'input' | 'output';
  /** Of a single bit: its position in `Ports.inputs` or `Ports.outputs`. Without it, this is the bus of that name. */
  bit?: number;
}

/**
 * The names around a piece of combinational logic. The logic's inputs are `inputs`, then each latch's state. Its
 * outputs are `outputs`, then each latch's data, then `controls`.
 */
export interface Ports {
  name: string;
  inputs: string[];
  outputs: string[];
  latches: Latch[];
  /** Nets that the logic computes to clock, enable or reset latches. */
  controls: string[];
  buses?: Bus[];
  /** The port list in the source's order, in which inputs and outputs may mix. */
  declared?: DeclaredPort[];
}

export function logicInputNames({ inputs, latches }: Ports): string[] {
  return [...inputs, ...latches.map((latch) => latch.name)];
}

export function logicOutputNames({ outputs, latches, controls }: Ports): string[] {
  return [...outputs, ...latches.map((latch) => latch.dataName ?? `${latch.name}_next`), ...controls];
}
