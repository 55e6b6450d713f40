import type { FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { primitiveOf, tableLiteral } from '../../../fabric/primitives.ts';
import type { Circuit } from '../../../network/circuit.ts';
import { type Cell, MUX_TABLE, type Signal } from '../../../network/netlist.ts';
import { KEPT_WIRE, type LatchControl, TRISTATE, type Values } from '../../../network/ports.ts';
import type { Instance } from '../../../targets/rules.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import { ATTRIBUTES, EXPORT_HEADING } from '../attributes.ts';
import { lutFunction } from '../lut-function.ts';
import { checkedStructureOf } from './check.ts';
import { identifier } from './identifiers.ts';
import { busIndex, type ModulePort } from './module-ports.ts';
import { asVendorCell, constantDigit, designOfCircuit, isInChain, type Register, registerPins } from './structure.ts';
import { verilogValue } from './values.ts';

/** The tables of an AND gate, by the one row on which it is 1. */
const AND_TABLES = [1n, 2n, 4n, 8n];

export function writeVerilogCircuit(circuit: Circuit, warn: Warn): string {
  return writeVerilogNetlist(designOfCircuit(circuit), warn);
}

export function writeVerilogNetlist(design: MappedDesign, warn: Warn): string {
  const structure = checkedStructureOf(design, 'verilog', warn);
  const { name, attributes, fabric, ports, netlist, registers, instances, wires, cellNets, cellNames, names } =
    structure;
  const nets: string[] = [];
  const inputs = ports.filter(({ direction }) => direction !== 'output');
  for (const port of inputs) port.signals.forEach((signal, position) => (nets[signal] = portBit(port, position)));
  for (const register of registers) nets[register.state] = identifier(register.name);

  const lines = [
    `${EXPORT_HEADING} for the fabric ${fabric.name}.`,
    `${attributeList(attributes)}module ${identifier(name)} (`,
    ports.map(portDeclaration).join(',\n'),
    ');',
  ];
  for (const register of registers) lines.push(stateDeclaration(register));
  for (const [signal, wire] of wires) lines.push(`  wire ${(nets[signal] = identifier(wire))};`);
  const functions = new Map<number, string>();
  const lutNamed = (pins: number): string => {
    const name = functions.get(pins) ?? names.claim(`lut${pins}`);
    functions.set(pins, name);
    return name;
  };
  const firstCell = lines.length;
  netlist.cells.forEach((cell, index) => {
    const signal = netlist.inputCount + index;
    if (cell.kind === 'constant') return void (nets[signal] = `1'b${constantDigit(cell)}`);
    const net = (nets[signal] = identifier(cellNets[index]));
    if (isInChain(cell, fabric)) return void lines.push(`  wire ${net};`);
    const vendorCell = asVendorCell(cell, fabric);
    const source = structure.lines.ofCell(signal);
    if (!vendorCell)
      return void lines.push(`  ${attributeList(source)}wire ${net} = ${expression(cell, nets, lutNamed)};`);
    const { name: type, inputs: pins, output, init } = primitiveOf(vendorCell, fabric);
    const connections = pins.map(({ pin, signal: from }): Binding => [pin, from === undefined ? "1'b0" : nets[from]]);
    const parameters: Binding[] = init ? [[init.parameter, init.literal]] : [];
    lines.push(`  wire ${net};`, instance(type, parameters, cellNames[index], [...connections, [output, net]], source));
  });
  lines.splice(firstCell, 0, ...Array.from(functions, ([pins, name]) => lutFunction(name, pins)));
  for (const [alias, signal] of structure.aliases) lines.push(`  wire ${identifier(alias)} = ${nets[signal]};`);
  // A reader would drop a branch on a literal, and with it a register that is never written. So those get wires.
  const controls = registers.flatMap(({ primitive, clock, enable, reset }) =>
    primitive ? [] : [clock, enable, reset],
  );
  for (const signal of new Set(controls)) {
    if (signal === undefined || netlist.cells[signal - netlist.inputCount]?.kind !== 'constant') continue;
    const wire = identifier(names.claim('tied'));
    lines.push(`  wire ${wire} = ${nets[signal]};`);
    nets[signal] = wire;
  }
  for (const register of registers) {
    const [{ primitive }, source] = [register, structure.lines.ofCell(register.state)];
    lines.push(
      primitive ? flipFlop(register, primitive, source, nets) : `  ${attributeList(source)}${always(register, nets)}`,
    );
  }
  for (const cell of instances) lines.push(hardCell(cell, nets));
  for (const port of ports) {
    if (port.direction !== 'output') continue;
    port.signals.forEach((signal, position) => lines.push(`  assign ${portBit(port, position)} = ${nets[signal]};`));
  }
  const { record } = design.ports;
  // Icarus Verilog cannot read a comment of more than 16,000 characters.
  lines.push('endmodule', ...(record?.match(/.{1,4000}/g) ?? []).map((part) => `// ${ATTRIBUTES.record} ${part}`), '');
  return lines.join('\n');
}

function attributeList(attributes: Values = {}): string {
  const entries = Object.entries(attributes).map(([name, value]) => `${identifier(name)} = ${verilogValue(value)}`);
  return entries.length > 0 ? `(* ${entries.join(', ')} *) ` : '';
}

function portDeclaration({ name, direction, bus, attributes }: ModulePort): string {
  const range = bus ? `${bus.signed ? 'signed ' : ''}[${bus.left}:${bus.right}] ` : '';
  return `  ${attributeList(attributes)}${direction} wire ${range}${identifier(name)}`;
}

function portBit({ name, bus }: ModulePort, position: number): string {
  return bus ? `${identifier(name)}[${busIndex(bus, position)}]` : identifier(name);
}

function stateDeclaration({ latch, primitive, name, attributes }: Register): string {
  const declaration = `  ${attributeList(attributes)}${primitive ? 'wire' : 'reg'} ${identifier(name)}`;
  const initial = { zero: " = 1'b0", one: " = 1'b1", free: '', unknown: '' }[latch.initial];
  return `${declaration}${primitive ? '' : initial};`;
}

function expression(
  { kind, fanins, table }: Cell,
  nets: readonly string[],
  lutNamed: (pins: number) => string,
): string {
  const operands = fanins.map((fanin) => nets[fanin]);
  if (fanins.length === 0) return `1'b${table}`;
  if (kind === 'inverter') return `~${operands[0]}`;
  if (kind === 'and' && fanins.length === 2 && AND_TABLES.includes(table)) {
    return operands
      .map((operand, pin) => ((AND_TABLES.indexOf(table) >> pin) & 1 ? operand : `~${operand}`))
      .join(' & ');
  }
  if (kind !== 'lut' && table === MUX_TABLE) return `${operands[2]} ? ${operands[1]} : ${operands[0]}`;
  return `${lutNamed(fanins.length)}(${tableLiteral(table, fanins.length)}, {${operands.reverse().join(', ')}})`;
}

type Binding = [name: string, value: string];

function instance(
  type: string,
  parameters: Binding[],
  name: string,
  connections: Binding[],
  attributes?: Values,
): string {
  const list = (bindings: Binding[]): string =>
    bindings.map(([to, value]) => `.${identifier(to)}(${value})`).join(', ');
  return `  ${attributeList(attributes)}${identifier(type)} ${parameters.length > 0 ? `#(${list(parameters)}) ` : ''}${identifier(name)} (${list(connections)});`;
}

function hardCell({ type, name, parameters, attributes, pins }: Instance, nets: readonly string[]): string {
  const connections = pins.map(({ name: pin, bits }): Binding => {
    const parts = bits.map((bit) => (typeof bit === 'number' ? nets[bit] : `1'b${bit}`)).reverse();
    return [pin, parts.length > 1 ? `{${parts.join(', ')}}` : parts[0]];
  });
  const { A: data, E: enable, T: disable, Y: pad } = Object.fromEntries(connections);
  if (type === TRISTATE)
    return `  assign ${pad} = ${enable ? `${enable} ? ${data} : 1'bz` : `${disable} ? 1'bz : ${data}`};`;
  if (type === KEPT_WIRE)
    return `  ${attributeList(attributes)}wire [${pins[0].bits.length - 1}:0] ${identifier(name)} = ${data};`;
  const values = Object.entries(parameters).map(([parameter, value]): Binding => [parameter, verilogValue(value)]);
  return instance(type, values, name, connections, attributes);
}

function flipFlop(register: Register, primitive: FlipFlopPrimitive, source: Values, nets: readonly string[]): string {
  const parameters = Object.entries(primitive.parameters ?? {}).map(([parameter, value]): Binding => {
    return [parameter, typeof value === 'string' ? `"${value}"` : `1'b${value}`];
  });
  const pins = registerPins(register, primitive).map(([pin, signal]): Binding => [pin, nets[signal]]);
  return instance(primitive.name, parameters, register.instance, [...pins, [primitive.output, nets[register.state]]], {
    ...register.latch.attributes,
    ...source,
  });
}

function always(register: Register, nets: readonly string[]): string {
  const { trigger = 'rising', enable, reset } = register.latch;
  const state = nets[register.state];
  const test = (signal: Signal, activeHigh: boolean): string => `if (${activeHigh ? '' : '!'}${nets[signal]}) `;
  const edge = (signal: Signal, rises: boolean): string => `${rises ? 'posedge' : 'negedge'} ${nets[signal]}`;
  const guard = (control: LatchControl | undefined, signal: Signal | undefined): string =>
    control && signal !== undefined ? test(signal, control.activeHigh) : '';
  const resetting = reset ? `${guard(reset, register.reset)}${state} <= 1'b${Number(reset.value)}; else ` : '';
  const loading = `${guard(enable, register.enable)}${state} <= ${nets[register.data]};`;
  if (trigger === 'high' || trigger === 'low') {
    return `always @* ${resetting}${test(register.clock, trigger === 'high')}${loading}`;
  }
  const events = [edge(register.clock, trigger === 'rising')];
  if (reset?.asynchronous && register.reset !== undefined) events.push(edge(register.reset, reset.activeHigh));
  return `always @(${events.join(' or ')}) ${resetting}${loading}`;
}
