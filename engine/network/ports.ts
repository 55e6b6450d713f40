/** A net that enables or resets a latch. */
export interface LatchControl {
  /** One of the logic's inputs, or one of `Ports.controls`. */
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
  /** It overrides the enable, unless it `needsEnable`. */
  reset?: LatchControl & { value: boolean; asynchronous: boolean; needsEnable?: boolean };
  /** In a netlist: the latch stores the complement of the source's state. All other fields describe what is stored. */
  inverted?: boolean;
  /** Those that the source gave its register, such as `ASYNC_REG`. */
  attributes?: Values;
}

/** A latch of the source that a netlist does without. */
export interface RemovedLatch {
  name: string;
  /** It is always 0 or 1, or always equal or opposite to the latch `other`, nothing depends on it, or retiming has moved it. */
  reason: (typeof REMOVAL_REASONS)[number];
  other?: string;
}

export const REMOVAL_REASONS = ['zero', 'one', 'equal', 'opposite', 'unused', 'moved'] as const;

/** A register's latches, and the code of each of its states: a string of 0s and 1s, one for each latch. */
export interface StateCodes {
  latches: string[];
  codes: string[];
}

/** A register that a netlist stores in other latches than its source does. Both list the states in the same order. */
export interface Recoding {
  name: string;
  source: StateCodes;
  netlist: StateCodes;
}

/**
 * What holds in every cycle between a netlist's latches and its source's, after any recoding. The functions are literals
 * of one AIG, numbered as in AIGER: the constant, the `variables`, which name latches, and the ANDs, each a pair in `ands`.
 */
export interface StateRelation {
  variables: string[];
  ands: number[];
  /**
   * The latches that only the netlist has, each with the clock and the asynchronous reset of the source's latch `like`. One
   * that has been moved forward or copied has a `value`, which reads the source's latches. `levels` counts the LUTs in a
   * row that it was moved across, for reports alone.
   */
  added: { name: string; like: string; value?: number; levels?: number }[];
  /** The source's latches that have been moved backward. Their values read the netlist's latches. */
  moved: { name: string; value: number }[];
  /** Functions of the source's latches that are always 1. The netlist is right only where they are. */
  invariants: number[];
}

/** Parameters or attributes, as Yosys's JSON spells them: a number is a string of bits, highest first. */
export type Values = Record<string, string>;

/** The name of a net, a constant, or null where nothing is connected or any value will do. */
export type PinBit = string | 0 | 1 | null;

export interface HardPin {
  name: string;
  direction: 'input' | 'output' | 'inout';
  /** Lowest first. An input reads any input of the logic or a control. Other pins are on a hard net or an input. */
  bits: PinBit[];
  /** Whether it is meant for a pin of the package, which then needs no other I/O buffer. */
  pad?: boolean;
  /** Of an input: whether nothing drives it. A primitive then has a default, so that is not the same as x. */
  open?: boolean;
}

/** A cell that passes through mapping as it is: a RAM, an I/O buffer, a PLL, a black box. */
export interface HardCell {
  name: string;
  type: string;
  parameters: Values;
  attributes: Values;
  pins: HardPin[];
}

/** A tri-state driver. It drives Y with A while E is 1, or, if it has the pin T instead, while T is 0. */
export const TRISTATE = '$_TBUF_';

/** Stands for a wire of the cell's name that the source marks `keep`. Its one pin, A, reads the wire. */
export const KEPT_WIRE = '$keep';

export const FAMILIES = ['ice40', 'ecp5', 'xilinx7', 'gowin'] as const;

export type Family = (typeof FAMILIES)[number];

/** What a pass on a design's words chooses for: fewer cells, the least cells times period, a faster clock, or no change. */
export const AIMS = ['area', 'balanced', 'speed', 'off'] as const;

export type Aim = (typeof AIMS)[number];

/** By the passes' names. A pass that is not named is `balanced`. */
export type Aims = Record<string, Aim>;

/** What is made of a design's memories, arithmetic and state machines before its logic is mapped. */
export interface Inference {
  family: Family;
  blockRam: boolean;
  lutRam: boolean;
  carry: boolean;
  dsp: boolean;
  spram?: boolean;
  /** The chip whose numbers of blocks are kept to. */
  device?: string;
  fsm: boolean;
  /** Whether flip-flops that are equal, constant or unused are removed. */
  merge: boolean;
  aims?: Aims;
}

/** The same reading with other aims. Those that are `balanced` go unsaid, and so do all but those of some `passes`. */
export function withAims(inference: Inference, given: Aims, passes = Object.keys(given)): Inference {
  const result = { ...inference };
  const aims = Object.entries(given).filter(([pass, aim]) => aim !== 'balanced' && passes.includes(pass));
  delete result.aims;
  return aims.length > 0 ? { ...result, aims: Object.fromEntries(aims) } : result;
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
  /** Whether hard cells drive this input too. */
  inout?: boolean;
  attributes?: Values;
}

/**
 * The names around a piece of combinational logic. The logic's inputs are `inputs`, then each latch's state, then
 * `hardNets`. Its outputs are `outputs`, then each latch's data, then `controls`.
 */
export interface Ports {
  name: string;
  inputs: string[];
  outputs: string[];
  latches: Latch[];
  /** Nets that the logic computes for hard cells, or to clock, enable or reset latches. */
  controls: string[];
  hardCells?: HardCell[];
  /** Nets that hard cells drive. */
  hardNets?: string[];
  /** Removal comes after recoding, so it may name the latches of the new codes. */
  removed?: RemovedLatch[];
  /** The source's names for each net that is a clock or leads to one, those in the top module first. */
  clockNames?: { net: string; names: string[] }[];
  recoded?: Recoding[];
  relation?: StateRelation;
  /** Of a netlist: how its logic was mapped, encoded, for a later run to go on from. */
  record?: string;
  /** How the source was read, where that was for a family. */
  inference?: Inference;
  /** Whether the source was a finished netlist of that family, of which only the LUTs may change. */
  synthesized?: boolean;
  buses?: Bus[];
  /** The port list in the source's order, in which inputs and outputs may mix. */
  declared?: DeclaredPort[];
}

/** The register of which a latch is one bit. */
export function registerOf(latch: string): string {
  return latch.replace(/\[-?\d+\]$/, '');
}

/** The nets on a latch's clock, enable and reset. */
export function controlsOf({ clock, enable, reset }: Latch): string[] {
  return [clock, enable?.net, reset?.net].filter((net) => net !== undefined);
}

export function logicInputNames({ inputs, latches, hardNets = [] }: Ports): string[] {
  return [...inputs, ...latches.map((latch) => latch.name), ...hardNets];
}

export function logicOutputNames({ outputs, latches, controls }: Ports): string[] {
  return [...outputs, ...latches.map((latch) => latch.dataName ?? `${latch.name}_next`), ...controls];
}

/** The ports whose highest bit has the lowest index, as in `[0:7]`. */
export function ascendingPorts({ buses = [] }: Ports): string[] {
  return buses.filter(({ left, right }) => left < right).map(({ name }) => name);
}

const KEEPING_ATTRIBUTES = /^(keep|async_reg|dont_touch|syn_keep|syn_preserve|syn_useioff|nogsr)$/i;

/** Whether an attribute is given, and does not say no. */
export function isOn(value: string | number | undefined): boolean {
  return value !== undefined && !/^(0+|false|no) *$/i.test(String(value));
}

/** Whether attributes ask that a register, a wire or a cell be left as it is. */
export function isKept(attributes: Readonly<Record<string, string | number>> = {}): boolean {
  return Object.entries(attributes).some(([name, value]) => KEEPING_ATTRIBUTES.test(name) && isOn(value));
}

/** Whether attributes ask that a register recover from the codes that it never has, as the vendors spell that. */
export function isSafe(attributes: Readonly<Record<string, string | number>> = {}): boolean {
  return Object.entries(attributes).some(([name, value]) =>
    /_encoding$/i.test(name)
      ? /safe/i.test(String(value))
      : /^(fsm_safe_state|syn_safe_case|safe_recovery_state|safe_implementation)$/i.test(name) && isOn(value),
  );
}

/** Whether a register is to lie in the I/O block of its pin, where no LUT can do the work of its enable or reset. */
export function isInIoBlock({ attributes = {} }: Latch): boolean {
  return isOn(attributes.syn_useioff) || isOn(attributes.IOB);
}

/** The nets on the pins of hard cells that are not outputs. */
export function netsReadByHardCells({ hardCells = [] }: Ports): Set<string> {
  const bits = hardCells.flatMap(({ pins }) =>
    pins.flatMap(({ direction, bits }) => (direction === 'output' ? [] : bits)),
  );
  return new Set(bits.filter((bit) => typeof bit === 'string'));
}
