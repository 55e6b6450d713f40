import type { Word } from '../network/words.ts';

/** A net's number, or a constant. */
export type DspBit = number | '0' | '1';

export type Operand = Word<DspBit>;

/** One of a family's multiplier primitives. Each pair of widths gives the wider operand first. */
export interface Multiplier {
  type: string;
  widths: [number, number];
  /** Narrower operands go to the next primitive, or to logic. */
  leastWidths: [number, number];
  outputWidth: number;
}

/** The registers of a DSP block, from its inputs to its output. */
export type DspStage = 'a' | 'b' | 'addend' | 'product' | 'result';

/** A register's controls, which are active high. The reset is synchronous, clears the register and overrides the enable. */
export interface DspControls {
  enable: DspBit;
  reset: DspBit;
}

/** What one DSP block is to do. It gives `a * b`, or adds that to the addend or takes it from the addend. */
export interface DspUse {
  multiplier: Multiplier;
  a: Operand;
  b: Operand;
  addend?: Operand;
  subtracts?: boolean;
  /** Whether the addend is the block's own result register, in which case `addend` is absent. */
  accumulates?: boolean;
  /** Of all its registers, which take the rising edge. */
  clock?: DspBit;
  registers: Partial<Record<DspStage, DspControls>>;
  output: DspBit[];
}

/** Makes the gates that a primitive's control pins need. */
export interface GateMaker {
  not(bit: DspBit): DspBit;
  or(a: DspBit, b: DspBit): DspBit;
}

export interface DspPrimitive {
  /** As Yosys's JSON spells them. */
  parameters: Record<string, string>;
  inputs: Record<string, DspBit[]>;
  outputs: Record<string, DspBit[]>;
}

/** A family's DSP blocks. The least widths are those of Yosys's flow for the family. */
export interface Dsp {
  /** Whether Yosys's flow uses them unless it is told not to. */
  byDefault: boolean;
  /** The largest first. */
  multipliers: Multiplier[];
  leastProductWidth: number;
  /** Whether an unsigned operand needs a 0 above it. */
  signedOnly?: boolean;
  /** Whether the block adds to its product, at the width of its output. */
  hasAdder?: boolean;
  /** Whether the block can be so used, now that it has been given one more register. Without this it takes none. */
  takesRegister?(use: DspUse, stage: DspStage, startsAtZero: boolean): boolean;
  primitive(use: DspUse, gates: GateMaker): DspPrimitive;
}

/** A constant for a pin, written highest bit first. */
export function constant(digits: string): DspBit[] {
  return [...digits].reverse() as DspBit[];
}

export const flag = (value: unknown): '0' | '1' => (value ? '1' : '0');
