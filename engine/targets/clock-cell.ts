import type { HardCell } from '../network/ports.ts';

/** What a PLL, a divider, a buffer or an oscillator makes of the clock on its input. Frequencies are in MHz. */
export interface ClockRelation {
  /** Absent in an oscillator. */
  input?: RegExp;
  /** By pin: the frequency as a multiple of the input's, or in an oscillator as it is. An unknown one is left out. */
  outputs: Record<string, number>;
  /** Of a PLL: the input frequency that its own parameters state, and those at which it can lock. */
  statedInput?: number;
  lockRange?: [number, number];
}

export interface ClockCell {
  types: RegExp;
  /** Undefined where the parameters do not tell. */
  relation(cell: HardCell): ClockRelation | undefined;
}

/** A buffer or a gate, which passes its clock on. */
export function passing(types: RegExp, input: RegExp, ...outputs: string[]): ClockCell {
  return { types, relation: () => ({ input, outputs: Object.fromEntries(outputs.map((pin) => [pin, 1])) }) };
}

/** The input frequencies that put a PLL's oscillator, which runs at `factor` times the input, within its range. */
export function lockRange(factor: number, least: number, most: number): [number, number] {
  return [least / factor, most / factor];
}
