import type { Fabric } from '../../../fabric/fabric.ts';
import { tableLiteral } from '../../../fabric/primitives.ts';
import type { Circuit } from '../../../network/circuit.ts';
import { TRISTATE } from '../../../network/ports.ts';
import { isRegisterType } from '../../../word/gates/register-cells.ts';
import {
  bitIndex,
  isSet,
  type JsonBit,
  type JsonCell,
  type JsonModule,
  type JsonValues,
  type JsonWire,
  nameOfKey,
} from '../../../word/yosys-json.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import { NamePool } from '../../names.ts';
import { ATTRIBUTES, EXPORT_HEADING } from '../attributes.ts';
import { lutFunction } from '../lut-function.ts';
import { checkedDesign } from './check.ts';
import { designOfCircuit } from './circuit-gates.ts';
import { identifier } from './identifiers.ts';
import { declaredNets, isBus } from './module.ts';
import { verilogValue } from './values.ts';

/** Yosys's cells that are written as an expression, which also declares their net. */
const GATES = ['$lut', '$_NOT_', '$_MUX_'];
/** The tables of an AND gate, by the one row on which it is 1. */
const AND_TABLES = ['0001', '0010', '0100', '1000'];

export function writeVerilogCircuit(circuit: Circuit, warn: Warn): string {
  return writeVerilogNetlist(designOfCircuit(circuit), warn);
}

export function writeVerilogNetlist(design: MappedDesign, warn: Warn): string {
  const { name, module } = checkedDesign(design, 'verilog', warn);
  const printer = new Printer(module, design.fabric);
  // Icarus Verilog cannot read a comment of more than 16,000 characters.
  const record = design.ports.record?.match(/.{1,4000}/g) ?? [];
  return [
    `${EXPORT_HEADING} for the fabric ${design.fabric.name}.`,
    `${attributeList(module.attributes)}module ${identifier(name)} (`,
    printer.ports().join(',\n'),
    ');',
    ...printer.body(),
    'endmodule',
    ...record.map((part) => `// ${ATTRIBUTES.record} ${part}`),
    '',
  ].join('\n');
}

class Printer {
  private readonly module: JsonModule;
  private readonly wires: Record<string, JsonWire>;
  private readonly cells: [key: string, cell: JsonCell][];
  private readonly fabric: Fabric;
  private readonly nets: ReturnType<typeof declaredNets>;
  private readonly names: NamePool;
  /** The names of the functions for LUTs, by their pins, and of the wires for constants. */
  private readonly functions = new Map<number, string>();
  private readonly tied = new Map<JsonBit, string>();

  constructor(module: JsonModule, fabric: Fabric) {
    const { netnames = {}, cells = {} } = (this.module = module);
    [this.wires, this.cells, this.fabric] = [netnames, Object.entries(cells), fabric];
    this.nets = declaredNets(module);
    this.names = new NamePool(Object.keys(netnames).concat(Object.keys(cells)));
  }

  ports(): string[] {
    return Object.entries(this.module.ports).map(([key, { direction }]) => {
      const wire = this.wires[key];
      return `  ${attributeList(wire.attributes, 'single_bit_vector')}${direction} wire ${rangeOf(wire)}${named(key)}`;
    });
  }

  /** Each net is declared before anything reads it. */
  body(): string[] {
    const { module, wires, cells, nets } = this;
    const gates = cells.filter(([, { type }]) => GATES.includes(type));
    const expressions = gates.map(([, cell]) => this.gate(cell));
    const others = cells.flatMap(([key, cell]) => (GATES.includes(cell.type) ? [] : this.cell(key, cell)));
    const computed = new Set(gates.map(([, { connections }]) => connections.Y[0]));
    const stored = new Set(cells.flatMap(([, cell]) => (isRegisterType(cell.type) ? cell.connections.Q : [])));
    const [declarations, aliases, outputs] = [[], [], []] as string[][];
    for (const [key, wire] of Object.entries(wires)) {
      const { bits, attributes = {} } = wire;
      if (Object.hasOwn(module.ports, key)) {
        if (module.ports[key].direction !== 'output') continue;
        const index = (at: number): string => (isBus(wire) ? `[${bitIndex(wire, at)}]` : '');
        bits.forEach((bit, at) => outputs.push(`  assign ${named(key)}${index(at)} = ${this.signal([bit])};`));
      } else if (nets.get(bits[0])?.name !== nameOfKey(key)) {
        aliases.push(`  ${attributeList(attributes)}wire ${rangeOf(wire)}${named(key)} = ${this.signal(bits)};`);
      } else if (!computed.has(bits[0])) {
        const initial = 'init' in attributes ? ` = 1'b${attributes.init}` : '';
        const kind = stored.has(bits[0]) ? 'reg' : 'wire';
        declarations.push(`  ${attributeList(attributes, 'src', 'init')}${kind} ${named(key)}${initial};`);
      }
    }
    const functions = Array.from(this.functions, ([pins, name]) => lutFunction(name, pins));
    const tied = Array.from(this.tied, ([digit, name]) => `  wire ${name} = 1'b${digit};`);
    return declarations.concat(functions, expressions, aliases, tied, others, outputs);
  }

  private signal(bits: readonly JsonBit[]): string {
    const parts = bits.map((bit) => {
      const net = this.nets.get(bit);
      return net ? identifier(net.name) + (net.index === undefined ? '' : `[${net.index}]`) : `1'b${bit}`;
    });
    return parts.length > 1 ? `{${parts.reverse().join(', ')}}` : parts[0];
  }

  private gate({ type, parameters = {}, attributes, connections }: JsonCell): string {
    const [A, B, S, Y] = ['A', 'B', 'S', 'Y'].map((pin) => connections[pin]?.map((bit) => this.signal([bit])));
    const start = `  ${attributeList(attributes)}wire ${Y[0]} = `;
    if (type === '$_NOT_') return `${start}~${A[0]};`;
    if (type === '$_MUX_') return `${start}${S[0]} ? ${B[0]} : ${A[0]};`;
    const row = this.fabric.cell === 'and' ? AND_TABLES.indexOf(String(parameters.LUT)) : -1;
    if (row >= 0)
      return `${start}${A.map((operand, pin) => ((row >> pin) & 1 ? operand : `~${operand}`)).join(' & ')};`;
    const name = this.functions.get(A.length) ?? this.names.claim(`lut${A.length}`);
    this.functions.set(A.length, name);
    return `${start}${name}(${tableLiteral(BigInt(`0b${parameters.LUT}`), A.length)}, {${A.reverse().join(', ')}});`;
  }

  private cell(key: string, cell: JsonCell): string {
    const { type, parameters = {}, attributes, connections } = cell;
    if (isRegisterType(type)) return `  ${attributeList({ src: attributes?.src })}${this.always(cell)}`;
    const pins = Object.entries(connections).map(([pin, bits]) => [pin, this.signal(bits)]);
    if (type === TRISTATE) {
      const { A: data, E: enable, T: disable, Y: pad } = Object.fromEntries(pins);
      return `  assign ${pad} = ${enable ? `${enable} ? ${data} : 1'bz` : `${disable} ? 1'bz : ${data}`};`;
    }
    const size = this.fabric.luts?.find(({ name }) => name === type)?.inputs.length ?? NaN;
    const values = Object.entries(parameters).map(([name, value]) => {
      const isTable = String(value).length === 2 ** size && /^[01]+$/.test(String(value));
      return [name, isTable ? tableLiteral(BigInt(`0b${value}`), size) : verilogValue(String(value))];
    });
    const list = (bindings: string[][]): string =>
      bindings.map(([to, value]) => `.${identifier(to)}(${value})`).join(', ');
    return `  ${attributeList(attributes)}${identifier(type)} ${values.length > 0 ? `#(${list(values)}) ` : ''}${named(key)} (${list(pins)});`;
  }

  private always({ parameters = {}, connections }: JsonCell): string {
    const [state, data] = [this.signal(connections.Q), this.signal(connections.D)];
    const isHigh = (pin: string): boolean => isSet(parameters[`${pin}_POLARITY`]);
    const test = (pin: string): string => `if (${isHigh(pin) ? '' : '!'}${this.control(connections[pin])}) `;
    const edge = (pin: string): string => `${isHigh(pin) ? 'posedge' : 'negedge'} ${this.control(connections[pin])}`;
    const reset = ['ARST', 'SRST'].find((pin) => pin in connections);
    const resetting = reset ? `${test(reset)}${state} <= 1'b${parameters[`${reset}_VALUE`]}; else ` : '';
    const events = ['CLK', 'ARST'].filter((pin) => pin in connections);
    const trigger = connections.CLK ? `(${events.map(edge).join(' or ')})` : '*';
    return `always @${trigger} ${resetting}${connections.EN ? test('EN') : ''}${state} <= ${data};`;
  }

  /** A reader would drop a branch on a literal, and with it a register that is never written. So a constant gets a wire. */
  private control([bit]: readonly JsonBit[]): string {
    if (typeof bit === 'number') return this.signal([bit]);
    if (!this.tied.has(bit)) this.tied.set(bit, this.names.claim('tied'));
    return this.tied.get(bit) as string;
  }
}

function named(key: string): string {
  return identifier(nameOfKey(key));
}

function rangeOf(wire: JsonWire): string {
  return isBus(wire)
    ? `${wire.signed ? 'signed ' : ''}[${bitIndex(wire, wire.bits.length - 1)}:${bitIndex(wire, 0)}] `
    : '';
}

function attributeList(attributes: Partial<JsonValues> = {}, ...omitted: string[]): string {
  const entries = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined || omitted.includes(name) ? [] : `${identifier(name)} = ${verilogValue(String(value))}`,
  );
  return entries.length > 0 ? `(* ${entries.join(', ')} *) ` : '';
}
