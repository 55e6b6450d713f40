import type { Connection } from '../../../targets/primitive.ts';
import type { Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { ATTRIBUTES } from '../attributes.ts';
import { primitiveOf } from '../../../fabric/primitives.ts';
import type { Table } from '../../../logic/table.ts';
import type { Circuit } from '../../../network/circuit.ts';
import { type Cell, MUX_TABLE, type Signal } from '../../../network/netlist.ts';
import { KEPT_WIRE } from '../../../network/ports.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import {
  type JsonBit,
  type JsonCell,
  jsonKey,
  type JsonPort,
  jsonText,
  type JsonValues,
  type JsonWire,
} from '../../../word/yosys-json.ts';
import { checkedStructureOf } from './check.ts';
import type { ModulePort } from './module-ports.ts';
import { asVendorCell, constantDigit, designOfCircuit, isInChain, type Register, registerPins } from './structure.ts';

/** Yosys leaves the numbers 0 and 1 unused, so that they are not taken for constants. */
export const FIRST_NET = 2;

type BitOf = (signal: Connection | undefined) => JsonBit;
type Pins = Record<string, JsonBit[]>;

const binary = (value: Table | number, width: number): string => value.toString(2).padStart(width, '0');
const integer = (value: number): string => binary(value, 32);
const flag = (value: boolean): string => (value ? '1' : '0');

export function writeJsonCircuit(circuit: Circuit, warn: Warn): string {
  return writeJsonNetlist(designOfCircuit(circuit), warn);
}

export function writeJsonNetlist(design: MappedDesign, warn: Warn): string {
  const structure = checkedStructureOf(design, 'json', warn);
  const { name, attributes, fabric, ports, netlist, registers, cellNets, cellNames, lines } = structure;
  const bitOf: BitOf = (signal) => {
    if (typeof signal !== 'number') return signal === 'open' ? 'x' : (signal ?? '0');
    const cell = signal < netlist.inputCount ? undefined : netlist.cells[signal - netlist.inputCount];
    return cell?.kind === 'constant' ? constantDigit(cell) : FIRST_NET + signal;
  };
  const cells: [string, JsonCell][] = [];
  const wires = ports.map((port): [string, JsonWire] => {
    const single = port.bus?.bits.length === 1 && { single_bit_vector: integer(1) };
    return [port.name, { hide_name: 0, ...wireOf(port, bitOf), attributes: { ...port.attributes, ...single } }];
  });
  netlist.cells.forEach((cell, index) => {
    if (cell.kind === 'constant') return;
    const signal = netlist.inputCount + index;
    const output = bitOf(signal);
    if (!isInChain(cell, fabric))
      cells.push([cellNames[index], { ...logicCell(cell, output, fabric, bitOf), attributes: lines.ofCell(signal) }]);
    wires.push([cellNets[index], { hide_name: 0, bits: [output], attributes: lines.ofNet(signal) }]);
  });
  registers.forEach((register) => {
    const { primitive, latch, state } = register;
    const cell = primitive ? flipFlopCell(register, primitive, bitOf) : genericRegister(register, bitOf);
    cells.push([register.instance, { ...cell, attributes: { ...latch.attributes, ...lines.ofCell(state) } }]);
    const hasInit = !primitive && (latch.initial === 'zero' || latch.initial === 'one');
    const own = {
      ...register.attributes,
      ...lines.ofNet(state),
      ...(hasInit && { init: flag(latch.initial === 'one') }),
    };
    wires.push([register.name, { hide_name: 0, bits: [bitOf(state)], attributes: own }]);
  });
  for (const [signal, wire] of structure.wires)
    wires.push([wire, { hide_name: 0, bits: [bitOf(signal)], attributes: lines.ofNet(signal) }]);
  for (const [alias, signal] of structure.aliases) wires.push([alias, { hide_name: 0, bits: [bitOf(signal)] }]);
  for (const { name: instance, type, parameters, attributes, pins } of structure.instances) {
    const connections = Object.fromEntries(pins.map((pin) => [pin.name, pin.bits.map(bitOf)]));
    const directions = Object.fromEntries(pins.map((pin) => [pin.name, pin.direction]));
    if (type === KEPT_WIRE) wires.push([instance, { hide_name: 0, bits: connections.A, attributes }]);
    else
      cells.push([instance, { hide_name: 0, type, parameters, attributes, port_directions: directions, connections }]);
  }
  const header = ports.map((port): [string, JsonPort] => [
    port.name,
    { direction: port.direction, ...wireOf(port, bitOf) },
  ]);
  return [
    '{',
    '  "creator": "Caremap",',
    '  "modules": {',
    `    ${JSON.stringify(jsonKey(name))}: {`,
    `      "attributes": ${JSON.stringify({ top: integer(1), ...attributes, [ATTRIBUTES.record]: design.ports.record })},`,
    [section('ports', header), section('cells', cells), section('netnames', wires)].join(',\n'),
    '    }',
    '  }',
    '}',
    '',
  ].join('\n');
}

/** An entry to a line. */
function section(title: string, entries: [string, object][]): string {
  const lines = entries.map(([name, value]) => `\n        ${JSON.stringify(jsonKey(name))}: ${JSON.stringify(value)}`);
  return `      "${title}": {${lines.join(',')}\n      }`;
}

function wireOf({ bus, signals }: ModulePort, bitOf: BitOf): JsonWire {
  const offset = bus ? Math.min(bus.left, bus.right) : 0;
  return {
    ...(offset !== 0 && { offset }),
    ...(bus && bus.left < bus.right && { upto: 1 }),
    ...(bus?.signed && { signed: 1 }),
    bits: signals.map(bitOf),
  };
}

function jsonCell(type: string, parameters: JsonValues, inputs: Pins, outputPin: string, output: JsonBit): JsonCell {
  const directions = Object.fromEntries(Object.keys(inputs).map((pin) => [pin, 'input']));
  return {
    hide_name: 0,
    type,
    parameters,
    attributes: {},
    port_directions: { ...directions, [outputPin]: 'output' },
    connections: { ...inputs, [outputPin]: [output] },
  };
}

function logicCell(cell: Cell, output: JsonBit, fabric: Fabric, bitOf: BitOf): JsonCell {
  const vendorCell = asVendorCell(cell, fabric);
  if (vendorCell) {
    const { name, inputs, output: pin, init } = primitiveOf(vendorCell, fabric);
    const parameters = init ? { [init.parameter]: binary(init.table, 2 ** inputs.length) } : {};
    const pins = Object.fromEntries(inputs.map((input) => [input.pin, [bitOf(input.signal)]]));
    return jsonCell(name, parameters, pins, pin, output);
  }
  const bits = cell.fanins.length > 0 ? cell.fanins.map(bitOf) : [bitOf(undefined)];
  if (cell.kind === 'inverter') return jsonCell('$_NOT_', {}, { A: bits }, 'Y', output);
  if (cell.kind !== 'lut' && cell.table === MUX_TABLE) {
    return jsonCell('$_MUX_', {}, { A: [bits[0]], B: [bits[1]], S: [bits[2]] }, 'Y', output);
  }
  const parameters = { WIDTH: integer(bits.length), LUT: binary(cell.table, 2 ** bits.length) };
  return jsonCell('$lut', parameters, { A: bits }, 'Y', output);
}

function flipFlopCell(register: Register, primitive: FlipFlopPrimitive, bitOf: BitOf): JsonCell {
  const parameters = Object.entries(primitive.parameters ?? {}).map(([name, value]) => {
    return [name, typeof value === 'string' ? jsonText(value) : String(value)];
  });
  const pins = Object.fromEntries(registerPins(register, primitive).map(([pin, signal]) => [pin, [bitOf(signal)]]));
  return jsonCell(primitive.name, Object.fromEntries(parameters), pins, primitive.output, bitOf(register.state));
}

/** One of Yosys's own: `$dff`, `$sdffe`, `$adlatch` and their kin. */
function genericRegister(register: Register, bitOf: BitOf): JsonCell {
  const { trigger = 'rising', enable, reset } = register.latch;
  const parameters: JsonValues = { WIDTH: integer(1) };
  const pins: Pins = { D: [bitOf(register.data)] };
  const connect = (pin: string, signal: Signal | undefined, activeHigh: boolean): void => {
    pins[pin] = [bitOf(signal)];
    parameters[`${pin}_POLARITY`] = flag(activeHigh);
  };
  const isLevel = trigger === 'high' || trigger === 'low';
  connect(isLevel ? 'EN' : 'CLK', register.clock, trigger === 'rising' || trigger === 'high');
  if (enable) connect('EN', register.enable, enable.activeHigh);
  const resetKind = reset ? (reset.asynchronous ? 'a' : 's') : '';
  if (reset) {
    const pin = `${resetKind.toUpperCase()}RST`;
    connect(pin, register.reset, reset.activeHigh);
    parameters[`${pin}_VALUE`] = flag(reset.value);
  }
  const type = `$${resetKind}${isLevel ? 'dlatch' : 'dff'}${enable ? 'e' : ''}`;
  return jsonCell(type, parameters, pins, 'Q', bitOf(register.state));
}
