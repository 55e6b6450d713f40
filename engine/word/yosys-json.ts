import type { WordBit } from '../network/words.ts';

/** On a `unique` statement, which the frontends pass on just as they do a `parallel_case`. */
export const UNIQUE_MARK = 'caremap_unique';

/** On a wire that takes 0 in place of x. */
export const TWO_STATE_MARK = 'caremap_two_state';

export type JsonBit = WordBit;

/** Numbers are written as strings of bits, highest first. A text that looks like one has a blank added. */
export type JsonValues = Record<string, string | number>;

export interface JsonWire {
  /** From the right end of the range to the left. */
  bits: JsonBit[];
  /** The lower end of the range. */
  offset?: number;
  /** 1 where the range ascends, as `[0:7]` does. */
  upto?: number;
  signed?: number;
  hide_name?: number;
  attributes?: JsonValues;
}

export interface JsonPort extends JsonWire {
  direction: 'input' | 'output' | 'inout';
}

export interface JsonCell {
  type: string;
  hide_name?: number;
  parameters?: JsonValues;
  attributes?: JsonValues;
  port_directions?: Record<string, string>;
  connections: Record<string, JsonBit[]>;
}

export interface JsonModule {
  attributes?: JsonValues;
  ports: Record<string, JsonPort>;
  cells?: Record<string, JsonCell>;
  parameter_default_values?: JsonValues;
  memories?: Record<string, { size?: number; attributes?: JsonValues }>;
  netnames?: Record<string, JsonWire>;
}

/** What Yosys's `write_json` writes, as far as we use it. */
export interface JsonDesign {
  creator?: string;
  modules: Record<string, JsonModule>;
}

/** Yosys marks a user's name with a backslash where it could pass for a number or for a name of Yosys's own. */
export function jsonKey(name: string): string {
  return /^[\d$\\]/.test(name) ? `\\${name}` : name;
}

export function nameOfKey(key: string): string {
  return key.replace(/^\\/, '');
}

export function jsonText(text: string): string {
  return /^[01xz]* *$/.test(text) ? `${text} ` : text;
}

/** The bits of a parameter or an attribute, lowest first. There are none in a text. */
export function bitsOf(value: string | number | undefined): string[] {
  const digits = typeof value === 'number' ? (value >>> 0).toString(2).padStart(32, '0') : (value ?? '');
  return /^[01xz]+$/.test(digits) ? [...digits].reverse() : [];
}

export function isSet(value: string | number | undefined): boolean {
  return bitsOf(value).includes('1');
}

/** The index that the source gives to a wire's bit. */
export function bitIndex({ bits, offset = 0, upto }: JsonWire, position: number): number {
  return offset + (upto ? bits.length - 1 - position : position);
}
