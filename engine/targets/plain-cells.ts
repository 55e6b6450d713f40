// Another tool's netlist, and a source that instantiates primitives, have gates and flip-flops among their hard cells.
import type { FlipFlopPrimitive } from '../fabric/fabric.ts';
import type { Table } from '../logic/table.ts';
import { type CellKind, MUX_TABLE } from '../network/netlist.ts';
import type { HardCell } from '../network/ports.ts';
import { type PinAt, tableOfBit } from './chains.ts';
import { textOf } from './parameters.ts';
import type { Target } from './target.ts';

/** One gate inside a hard cell. Each input is a pin, or the position of an earlier gate of the same cell. */
export interface InnerGate {
  /** A `buffer` is one of a port or a clock, and takes no place among the logic. */
  kind: CellKind | 'buffer';
  inputs: (PinAt | number)[];
  table: Table;
  output?: PinAt;
}

/** The cells that Yosys's netlists have beside their LUTs, in every family that has them. */
const HELPERS = new Map<string, Omit<InnerGate, 'output'>>([
  ['GND', { kind: 'constant', inputs: [], table: 0n }],
  ['VCC', { kind: 'constant', inputs: [], table: 1n }],
  ['INV', { kind: 'lut', inputs: [['I']], table: 0b01n }],
]);

/** The gates of a cell that is only logic. */
export function gatesOf({ type, parameters, pins }: HardCell, { fabric, chains }: Target): InnerGate[] | undefined {
  const { luts = [], muxes = [], buffers } = fabric;
  const table = (name: string, inputs: number): Table =>
    BigInt(`0b0${(parameters[name] ?? '').slice(-(2 ** inputs)).replace(/[^1]/g, '0')}`);
  const onPins = (...names: string[]): PinAt[] => names.map((name) => [name]);
  const lut = luts.find(({ name }) => name === type);
  if (lut) {
    const { inputs, parameter, output } = lut;
    return [{ kind: 'lut', inputs: onPins(...inputs), table: table(parameter, inputs.length), output: [output] }];
  }
  const mux = muxes.find(({ name }) => name === type);
  if (mux) {
    const inputs = onPins(mux.whenZero, mux.whenOne, mux.select);
    return [{ kind: 'dedicated-mux', inputs, table: MUX_TABLE, output: [mux.output] }];
  }
  if ([buffers?.input, buffers?.output, buffers?.clock].includes(type))
    return [{ kind: 'buffer', inputs: onPins('I'), table: 0b10n, output: ['O'] }];
  const [helper, output] = [HELPERS.get(type), pins.find(({ direction }) => direction === 'output')];
  if (helper && output) return [{ ...helper, output: [output.name] }];

  const carried = chains.carryIn.find((pin) => pins.some(({ name, bits }) => name === pin && bits[0]));
  const bits = type === fabric.carry ? chains.bitsOf({ table, parameters }) : undefined;
  return bits?.flatMap((bit, at): InnerGate[] => {
    const inputs = [...bit.inputs, at === 0 ? ([carried ?? chains.carryIn[0]] as PinAt) : 2 * at - 1];
    return (['sum', 'carry'] as const).map((kind) => ({
      kind,
      inputs,
      table: tableOfBit(bit, kind),
      output: bit[kind],
    }));
  });
}

/** The configuration of the fabric's flip-flops that a cell has, if it is one. */
export function flipFlopOf(cell: HardCell, { fabric, globalReset }: Target): FlipFlopPrimitive | undefined {
  const fits = ({ name, parameters = {} }: FlipFlopPrimitive): boolean =>
    name === cell.type &&
    Object.keys(cell.parameters).every((parameter) => {
      const [given, wanted] = [textOf(cell, parameter), parameters[parameter] ?? 0];
      if (parameter === globalReset?.parameter) return true;
      return typeof wanted === 'string' ? given === wanted : given.endsWith('x') || given.endsWith(`${wanted}`);
    });
  return fabric.flipFlops?.find(fits);
}
