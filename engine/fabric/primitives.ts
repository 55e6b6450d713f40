import { compose, type Table, variableTable } from '../logic/table.ts';
import type { Cell, Signal } from '../network/netlist.ts';
import type { Fabric, LutPrimitive } from './fabric.ts';

/** A cell under the fabric's names. */
interface NamedCell {
  name: string;
  /** A pin without a signal is tied to 0. */
  inputs: { pin: string; signal?: Signal }[];
  output: string;
  /** Of a LUT: its table over all its pins, and that as a Verilog literal. */
  init?: { parameter: string; table: Table; literal: string };
}

/** A table as a Verilog literal with all its bits, such as `16'hAAAA`. */
export function tableLiteral(table: Table, variables: number): string {
  const rows = 2 ** variables;
  const digits = table.toString(16).toUpperCase();
  return `${rows}'h${digits.padStart(Math.ceil(rows / 4), '0')}`;
}

export function lutFor({ luts }: Fabric, size: number): LutPrimitive {
  const lut = luts?.find(({ inputs }) => inputs.length >= size);
  const pins = (): string[] => Array.from({ length: size }, (_, pin) => `I${pin}`);
  return lut ?? { name: `LUT${size}`, inputs: pins(), output: 'O', parameter: 'INIT' };
}

export function primitiveOf({ kind, fanins, table, tier = 0, pins: places }: Cell, fabric: Fabric): NamedCell {
  const wired = (name: string, pins: string[], output = 'O'): NamedCell => {
    return { name, inputs: pins.map((pin, index) => ({ pin, signal: fanins[index] })), output };
  };
  switch (kind) {
    case 'constant':
      return wired(table ? 'VCC' : 'GND', []);
    case 'inverter':
      return wired('NOT', ['I0']);
    case 'and':
      return wired('AND', ['I0', 'I1']);
    case 'mux':
      return wired('MUX', ['I0', 'I1', 'S']);
    case 'dedicated-mux': {
      const mux = fabric.muxes?.[tier];
      if (!mux) return wired('MUX', ['I0', 'I1', 'S']);
      return wired(mux.name, [mux.whenZero, mux.whenOne, mux.select], mux.output);
    }
    case 'carry':
    case 'sum':
      return wired(fabric.carry ?? kind.toUpperCase(), ['A', 'B', 'CI'], kind === 'sum' ? 'S' : 'CO');
    case 'lut': {
      const pins = places ?? fanins.map((_, pin) => pin);
      const { name, inputs, output, parameter } = lutFor(fabric, Math.max(-1, ...pins) + 1);
      // The table repeats over the unused pins, so their value does not matter.
      const full = compose(
        table,
        pins.map((pin) => variableTable(pin, inputs.length)),
        inputs.length,
      );
      const init = { parameter, table: full, literal: tableLiteral(full, inputs.length) };
      return { name, inputs: inputs.map((pin, at) => ({ pin, signal: fanins[pins.indexOf(at)] })), output, init };
    }
  }
}
