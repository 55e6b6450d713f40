import { type Table, tableBit, tableFromRows } from '../../logic/table.ts';
import { type CellKind, MUX_TABLE } from '../../network/netlist.ts';
import type { Latch } from '../../network/ports.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { quoted } from '../../support/text.ts';
import { bitsOf, type JsonBit, type JsonCell, type JsonValues, nameOfKey } from '../yosys-json.ts';

/** One bit of a module. The first four are the constants. */
export type Net = number;

export const [ZERO, ONE, UNKNOWN, FLOATING] = [0, 1, 2, 3];

/**
 * One bit of logic: a cell with its table, or
 * - `wire`: its one input.
 * - `select`: a `case`. The inputs are the default, then a condition and a value for each branch.
 * - `known`: whether its input is not x.
 * - `boundary`: its one input, across a port of a module that is to stay apart.
 */
export interface Gate {
  kind: CellKind | 'wire' | 'select' | 'known' | 'boundary';
  inputs: Net[];
  table: Table;
  /** Of a `select`: its source promises that no two conditions hold at once. */
  unique?: boolean;
  /** Of a `boundary`: it only keeps an adder's operand on one net, and is no port of a module. */
  isOperand?: boolean;
  tier?: number;
  inLatch?: boolean;
}

export interface Control {
  net: Net;
  activeHigh: boolean;
}

/** One bit of state. */
export interface Register {
  state: Net;
  data: Net;
  trigger: NonNullable<Latch['trigger']>;
  /** Absent where a formal model has one clock for all. */
  clock?: Net;
  enable?: Control;
  reset?: Control & { value: boolean; asynchronous: boolean; needsEnable?: boolean };
  /** Absent where the state's wire has it, if anything does. */
  initial?: boolean;
  cell: CellView;
}

/** A cell's gates are made only for the bits that something reads. */
export type Driver = 'input' | 'hard' | Register | Gate | (() => Gate);

export const TABLES = {
  buffer: 0b10n,
  not: 0b01n,
  and: 0b1000n,
  or: 0b1110n,
  xor: 0b0110n,
  xnor: 0b1001n,
  majority: 0xe8n,
  xor3: 0x96n,
} as const;

export const wire = (net: Net): Gate => ({ kind: 'wire', inputs: [net], table: TABLES.buffer });
export const inverter = (net: Net): Gate => ({ kind: 'inverter', inputs: [net], table: TABLES.not });
export const lut = (table: Table, inputs: Net[]): Gate => {
  return { kind: table === TABLES.and && inputs.length === 2 ? 'and' : 'lut', inputs, table };
};
export const mux = (select: Net, whenOne: Net, whenZero: Net): Gate => {
  return { kind: 'mux', inputs: [whenZero, whenOne, select], table: MUX_TABLE };
};

/** The positions of a gate's pins that are not tied to a constant. */
export function untiedPins({ inputs }: Gate): number[] {
  return inputs.flatMap((net, pin) => (net === ZERO || net === ONE ? [] : [pin]));
}

/** A gate without the pins that are tied to a constant. */
export function withoutTiedPins(gate: Gate): Gate {
  const { inputs, table } = gate;
  const pins = untiedPins(gate);
  if (pins.length === inputs.length) return gate;
  const tiedRow = inputs.reduce((row, net, pin) => (net === ONE ? row | (1 << pin) : row), 0);
  const fullRow = (row: number): number => pins.reduce((full, pin, at) => full | (((row >> at) & 1) << pin), tiedRow);
  const reduced = tableFromRows(pins.length, (row) => tableBit(table, fullRow(row)));
  return { ...gate, inputs: pins.map((pin) => inputs[pin]), table: reduced };
}

/** The nets of a flat module, each with its driver. */
export class GateGraph {
  readonly drivers: (Driver | undefined)[] = [undefined, undefined, undefined, undefined];
  /** For each net that is the output of a cell, that cell. */
  readonly cells: (CellView | undefined)[] = [];
  /** Whether any net may be z. */
  hasFloating = false;
  avoidsChains = false;
  private readonly nets = new Map<JsonBit, Net>([
    ['0', ZERO],
    ['1', ONE],
    ['x', UNKNOWN],
    ['z', FLOATING],
  ]);

  net(bit: JsonBit): Net {
    this.hasFloating ||= bit === 'z';
    let net = this.nets.get(bit);
    if (net === undefined) this.nets.set(bit, (net = this.add(undefined)));
    return net;
  }

  /** A new net. */
  add(driver: Driver | undefined): Net {
    checkLimit(this.drivers.length, LIMITS.gates, 'nets');
    return this.drivers.push(driver) - 1;
  }

  gate(net: Net): Gate | undefined {
    let driver = this.drivers[net];
    if (typeof driver === 'function') driver = this.drivers[net] = driver();
    return typeof driver === 'object' && 'kind' in driver ? driver : undefined;
  }

  /** The net that another is a mere copy of. */
  beforeWires(net: Net, kinds: readonly Gate['kind'][] = ['wire']): Net {
    const passed = new Set<Net>();
    for (let gate = this.gate(net); gate && kinds.includes(gate.kind) && !passed.has(net); gate = this.gate(net)) {
      passed.add(net);
      [net] = gate.inputs;
    }
    return net;
  }

  register(net: Net): Register | undefined {
    const driver = this.drivers[net];
    return typeof driver === 'object' && 'state' in driver ? driver : undefined;
  }

  /** A balanced tree of one associative operator. */
  reduce(table: Table, nets: readonly Net[], from = 0, to: number = nets.length): Net {
    if (to - from <= 1) return to > from ? nets[from] : table === TABLES.and ? ONE : ZERO;
    const middle = (from + to) >> 1;
    return this.add(lut(table, [this.reduce(table, nets, from, middle), this.reduce(table, nets, middle, to)]));
  }
}

/** A cell of a JSON module, with its pins as nets. */
export class CellView {
  readonly name: string;
  readonly type: string;
  readonly parameters: JsonValues;
  readonly attributes: JsonValues;
  readonly place: Place;
  readonly graph: GateGraph;
  private readonly pins = new Map<string, Net[]>();

  constructor(
    key: string,
    { type, parameters = {}, attributes = {}, connections }: JsonCell,
    place: Place,
    graph: GateGraph,
  ) {
    this.name = nameOfKey(key);
    this.type = type;
    this.parameters = parameters;
    this.attributes = attributes;
    this.place = place;
    this.graph = graph;
    graph.hasFloating ||= /^\$(tribuf|_TBUF_)$/.test(type);
    for (const [pin, bits] of Object.entries(connections)) {
      if (bits.length > 0)
        this.pins.set(
          pin,
          bits.map((bit) => graph.net(bit)),
        );
    }
  }

  /** The places in the source that it comes from. */
  get sources(): string[] {
    return String(this.attributes.src ?? '').split('|');
  }

  get connected(): string[] {
    return [...this.pins.keys()];
  }

  bus(pin: string): Net[] {
    return this.pins.get(pin) ?? [];
  }

  /** One bit of a pin. Without a fallback it has to be there. */
  bit(pin: string, position = 0, fallback?: Net): Net {
    const net = this.bus(pin)[position] ?? fallback;
    if (net === undefined) throw this.error(`has too few bits on its pin ${pin}`);
    return net;
  }

  /** One bit of a parameter, with x as 0. */
  flag(parameter: string, position = 0): boolean {
    const value = this.parameters[parameter];
    return typeof value === 'string' ? value.at(-1 - position) === '1' : bitsOf(value)[position] === '1';
  }

  /** A parameter as the table of a LUT, with x as 0. */
  table(parameter: string, variables: number): Table {
    const value = this.parameters[parameter] ?? 0;
    const rows = bitsOf(value).slice(0, 2 ** variables);
    if (rows.length === 0) throw this.error(`needs a number for its parameter ${parameter}`);
    return BigInt(`0b${rows.reverse().join('').replace(/[xz]/g, '0')}`);
  }

  error(cause: string): InputError {
    return new InputError(`the cell ${quoted(this.name)} of type ${quoted(this.type)} ${cause}`, this.place);
  }
}
