import type { Fabric, FlipFlopPrimitive } from '../../../fabric/fabric.ts';
import { fabricNamed, FABRICS } from '../../../targets/fabrics.ts';
import { type WiredLatch, wiredLatches } from '../../../fabric/latch-cells.ts';
import { TRUE } from '../../../network/aig.ts';
import type { Circuit } from '../../../network/circuit.ts';
import { aigToNetlist } from '../../../network/convert.ts';
import { type Cell, type CellKind, MUX_TABLE, type Netlist, type Signal } from '../../../network/netlist.ts';
import { netSignals } from '../../../network/nets.ts';
import { isOn, KEPT_WIRE, type Latch, logicInputNames, type Ports, type Values } from '../../../network/ports.ts';
import { connected, type Connection, type Primitive } from '../../../targets/primitive.ts';
import type { Instance } from '../../../targets/rules.ts';
import { carryPrimitives, targetNamed } from '../../../targets/targets.ts';
import type { MappedDesign, Warn } from '../../format.ts';
import type { NamePool } from '../../names.ts';
import { quoted } from '../../../support/text.ts';
import { clockBuffers } from './clock-buffers.ts';
import {
  ATTRIBUTES,
  encodeInference,
  encodeRecoded,
  encodeRelation,
  encodeRemoved,
  originalName,
  textAttribute,
} from '../attributes.ts';
import { legalName } from './identifiers.ts';
import { withIoBuffers } from './io-buffers.ts';
import { type ModulePort, modulePorts } from './module-ports.ts';
import { cellStems, sourceNamesOf } from './signal-names.ts';
import { SourceLines } from './source-lines.ts';

export interface Register extends WiredLatch {
  /** The name and the attributes of the wire that it drives. */
  name: string;
  attributes: Values;
  /** The name of its cell. */
  instance: string;
  state: Signal;
  clock: Signal;
}

/** A module as both Verilog and Yosys JSON have it. Nets that the logic does not see are signals after the cells'. */
export interface Structure {
  name: string;
  attributes: Values;
  fabric: Fabric;
  ports: ModulePort[];
  netlist: Netlist;
  registers: Register[];
  /** The cells that are neither LUTs, multiplexers nor flip-flops. */
  instances: Instance[];
  hasBuffers: boolean;
  /** The name of each signal that no cell of the netlist, flip-flop or port drives. */
  wires: Map<Signal, string>;
  /** For each cell but a constant, the name of its net, and that of its instance or of the carry cell that it is in. */
  cellNets: string[];
  cellNames: string[];
  /** The source's further names for signals. */
  aliases: [name: string, signal: Signal][];
  lines: SourceLines;
  /** For the names of wires and instances. */
  names: NamePool;
}

/** The constant x. */
const UNKNOWN: Cell & { unknown: true } = { kind: 'constant', fanins: [], table: 0n, unknown: true };

export function constantDigit(cell: Cell): '0' | '1' | 'x' {
  return 'unknown' in cell ? 'x' : cell.table ? '1' : '0';
}

/** A circuit as gates, with a multiplexer before each output that gives x where it is free. */
export function designOfCircuit({ aig, values, cares, ports }: Circuit): MappedDesign {
  const partial = cares.flatMap((care, output) => (care === TRUE ? [] : [output]));
  const roots = values.concat(partial.map((output) => cares[output]));
  const { inputCount, cells, outputs } = aigToNetlist({ aig, outputs: roots });
  const careSignals = outputs.splice(values.length);
  const unknown = inputCount + cells.push(UNKNOWN) - 1;
  partial.forEach((output, index) => {
    cells.push({ kind: 'mux', fanins: [unknown, outputs[output], careSignals[index]], table: MUX_TABLE });
    outputs[output] = inputCount + cells.length - 1;
  });
  return { ports, netlist: { inputCount, cells, outputs }, fabric: fabricNamed('aig') };
}

function moduleName(name: string, { luts = [], muxes = [], flipFlops = [] }: Fabric): string {
  const legal = legalName(name || 'top');
  return [...luts, ...muxes, ...flipFlops].some((cell) => cell.name === legal) ? `${legal}_top` : legal;
}

function moduleAttributes({ inference, removed, recoded, relation }: Ports, fabric: Fabric): Values {
  const ownCells = (fabric.luts ?? fabric.flipFlops) && FABRICS.every(({ name }) => name !== fabric.name);
  return {
    ...(ownCells && textAttribute(ATTRIBUTES.fabric, JSON.stringify(fabric))),
    ...(inference && textAttribute(ATTRIBUTES.inference, encodeInference(inference))),
    ...(removed?.length && textAttribute(ATTRIBUTES.removed, encodeRemoved(removed))),
    ...(recoded && textAttribute(ATTRIBUTES.recoded, encodeRecoded(recoded))),
    ...(relation && textAttribute(ATTRIBUTES.relation, encodeRelation(relation))),
  };
}

/** The hard cells with their pins on signals, and those signals that are on a pin for the package. */
function hardCellsOf(ports: Ports, signalOf: (net: string) => Signal): { cells: Instance[]; onPads: Set<Connection> } {
  const onPads = new Set<Connection>();
  const cells = (ports.hardCells ?? []).map((cell) => {
    const written = { ...connected(cell, signalOf), isGiven: true };
    for (const { bits, pad } of written.pins) if (pad) for (const bit of bits) onPads.add(bit);
    return written;
  });
  return { cells, onPads };
}

const CELL_SUFFIXES: Partial<Record<CellKind, string>> = { lut: 'lut', mux: 'mux', 'dedicated-mux': 'mux' };

/** Names the nets and the cells of the logic. The source's names that no port or register has taken become its nets'. */
function logicNames(
  design: MappedDesign,
  stems: readonly string[],
  names: NamePool,
): Pick<Structure, 'cellNets' | 'cellNames' | 'aliases'> {
  const { inputCount, cells } = design.netlist;
  const sourceNames = sourceNamesOf(design);
  const [cellNets, cellNames, aliases]: [string[], string[], Structure['aliases']] = [[], [], []];
  for (let signal = 0; signal < inputCount + cells.length; signal++) {
    const own = sourceNames(signal).flatMap((name) => (names.has(legalName(name)) ? [] : names.claim(legalName(name))));
    if (signal >= inputCount && own.length > 0) cellNets[signal - inputCount] = own.shift() ?? '';
    for (const name of own) aliases.push([name, signal]);
  }
  cells.forEach((cell, index) => {
    const stem = stems[index];
    if (cell.kind === 'constant') return;
    cellNets[index] ??= names.claim(names.has(stem) ? `${stem}$net` : stem);
    if (!isInChain(cell, design.fabric))
      cellNames[index] = names.claim(`${stem}$${CELL_SUFFIXES[cell.kind] ?? 'gate'}`);
  });
  return { cellNets, cellNames, aliases };
}

/** The signals of the netlist's own cells that an instance drives. */
function drivenCells({ pins }: Primitive, { inputCount }: Netlist): number[] {
  const bits = pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits : []));
  return bits.flatMap((bit) => (typeof bit === 'number' ? [bit - inputCount] : [])).sort((a, b) => a - b);
}

/** A flip-flop's cell, set to obey the design's global reset if it has one. */
function withGlobalReset(primitive: FlipFlopPrimitive, latch: Latch, ports: Ports, fabric: Fabric): FlipFlopPrimitive {
  const reset = targetNamed(fabric.name)?.globalReset;
  if (!reset || isOn(latch.attributes?.[reset.exemption])) return primitive;
  if (!ports.hardCells?.some(({ type }) => reset.cells.test(type))) return primitive;
  return { ...primitive, parameters: { ...primitive.parameters, [reset.parameter]: reset.enabled } };
}

/** An instance's pins without those that are open, unless the packer looks for them. An open output gets a net. */
function listedPinsOf({ type, pins }: Instance, fabric: Fabric, newSignal: () => Signal): Instance['pins'] {
  const used = pins.filter(({ bits }) => bits.some((bit) => bit !== 'open'));
  const { inputs = [], outputs = [] } = targetNamed(fabric.name)?.listedPins?.[type] ?? {};
  const unused: Instance['pins'] = [
    ...inputs.map((name) => ({ name, direction: 'input' as const, bits: ['0' as const] })),
    ...outputs.map((name) => ({ name, direction: 'output' as const, bits: ['open' as const] })),
  ];
  return [...used, ...unused.filter(({ name }) => !used.some((pin) => pin.name === name))].map((pin) => ({
    ...pin,
    bits: pin.bits.map((bit) => (bit === 'open' ? newSignal() : bit)),
  }));
}

export function structureOf(design: MappedDesign, format: 'verilog' | 'json', warn: Warn): Structure {
  const { ports, netlist: mapped, fabric, ioBuffers } = design;
  const [stems, lines] = [cellStems(design).map(legalName), new SourceLines(design)];
  const { netlist, latches } = wiredLatches(ports, mapped, fabric);
  const { written, names } = modulePorts(ports, netlist.outputs, format === 'json', warn);
  const outputNames = new Set(ports.outputs);

  const wires = new Map<Signal, string>();
  let signalCount = netlist.inputCount + netlist.cells.length;
  const clocks = new Map<string | undefined, Signal>();
  const outsideClock = (given: string | undefined): Signal => {
    const signal = clocks.get(given) ?? signalCount++;
    if (clocks.has(given)) return signal;
    clocks.set(given, signal);
    const name = names.claim(legalName(given ?? 'clock'));
    const attributes: Values = { [ATTRIBUTES.clock]: given === undefined ? 'global' : 'named' };
    if (given === undefined) warn(`the latches name no clock, so the module has one more input, ${quoted(name)}`);
    else if (name !== given) Object.assign(attributes, originalName(given));
    written.push({ name, direction: 'input', signals: [signal], attributes });
    return signal;
  };

  const inputNames = logicInputNames(ports);
  const nets = netSignals(ports, netlist);
  const hard = hardCellsOf(ports, (net) => nets.get(net) ?? 0);
  for (const cell of hard.cells) {
    const { name } = cell;
    cell.name = names.claim(legalName(name));
    if (cell.name !== name || cell.type === KEPT_WIRE) cell.attributes = { ...cell.attributes, ...originalName(name) };
  }

  const registers = latches.map((wired, index): Register => {
    const { latch, primitive } = wired;
    const { inverted } = latch;
    const suffix = inverted ? '_inverted' : outputNames.has(latch.name) ? '_reg' : '';
    return {
      ...wired,
      primitive: primitive && withGlobalReset(primitive, latch, ports, fabric),
      name: names.claim(legalName(latch.name.replace(/(\[\d+\])?$/, `${suffix}$&`))),
      instance: names.claim(legalName(`${latch.name}$ff`)),
      attributes: {
        ...textAttribute(ATTRIBUTES.state, latch.name),
        ...(inverted && { [ATTRIBUTES.inverted]: 'yes' }),
      },
      state: ports.inputs.length + index,
      clock: wired.clock ?? outsideClock(latch.clock),
    };
  });
  const newSignal = (): Signal => signalCount++;
  const inChains = carryPrimitives(netlist, fabric).map((cell) => {
    const driven = drivenCells(cell, netlist);
    return { driven, instance: { ...cell, name: `${stems[driven[0]] ?? 'carry'}$chain`, attributes: {} } };
  });
  const chains = inChains.map(({ instance }) => instance);
  let instances: Instance[] = [...hard.cells, ...chains];
  const hasBuffers = ioBuffers ?? (format === 'json' && !ports.synthesized);
  if (fabric.buffers && hasBuffers) {
    instances = withIoBuffers(instances, written, fabric.buffers, { onPads: hard.onPads, newSignal });
    const bufferedSignal = (clock: Signal): Signal | undefined => {
      if (netlist.cells[clock - netlist.inputCount]?.kind === 'constant') return undefined;
      const signal = newSignal();
      wires.set(signal, names.claim(legalName(`${inputNames[clock] ?? 'clock'}_buffered`)));
      return signal;
    };
    instances.push(...clockBuffers(registers, instances, fabric, bufferedSignal));
  }
  const named = new Set<Instance>(hard.cells);
  const onPorts = new Set(written.flatMap(({ direction, signals }) => (direction === 'output' ? [] : signals)));
  const isLatch = (signal: Signal): boolean =>
    signal >= ports.inputs.length && signal < ports.inputs.length + registers.length;
  const drivers = new Map<Connection, string>();
  for (const cell of instances) {
    if (!named.has(cell)) cell.name = names.claim(cell.name);
    if (cell.type !== KEPT_WIRE) cell.attributes = { ...lines.ofInstance(cell), ...cell.attributes };
    cell.pins = listedPinsOf(cell, fabric, newSignal);
    for (const { name, direction, bits } of cell.pins) {
      bits.forEach((bit, at) => {
        if (direction !== 'input') drivers.set(bit, `${cell.name}$${name}${bits.length > 1 ? at : ''}`);
      });
    }
  }
  for (let signal = 0; signal < signalCount; signal++) {
    const isCell = signal >= netlist.inputCount && signal < netlist.inputCount + netlist.cells.length;
    if (!isCell && !isLatch(signal) && !onPorts.has(signal) && !wires.has(signal))
      wires.set(signal, names.claim(legalName(inputNames[signal] ?? drivers.get(signal) ?? 'unused')));
  }
  const logic = logicNames(design, stems, names);
  for (const { driven, instance } of inChains) for (const cell of driven) logic.cellNames[cell] = instance.name;
  const module = { name: moduleName(ports.name, fabric), attributes: moduleAttributes(ports, fabric) };
  return {
    ...module,
    fabric,
    ports: written,
    netlist,
    registers,
    instances,
    hasBuffers,
    wires,
    ...logic,
    lines,
    names,
  };
}

/** Whether a cell is written as a part of one of the structure's instances. */
export function isInChain({ kind }: Cell, { carry }: Fabric): boolean {
  return carry !== undefined && (kind === 'carry' || kind === 'sum');
}

/** A flip-flop's input pins with their signals. */
export function registerPins(register: Register, primitive: FlipFlopPrimitive): [string, Signal][] {
  const pins: [string, Signal][] = [[primitive.clock, register.clock]];
  if (primitive.enable && register.enable !== undefined) pins.push([primitive.enable.pin, register.enable]);
  if (primitive.reset && register.reset !== undefined) pins.push([primitive.reset.pin, register.reset]);
  return [...pins, [primitive.data, register.data]];
}

/** The cell as one of the fabric's primitives, where it has such. */
export function asVendorCell(cell: Cell, { luts, muxes = [] }: Fabric): Cell | undefined {
  if (!luts) return undefined;
  return cell.kind === 'dedicated-mux' && muxes[cell.tier ?? 0] ? cell : { ...cell, kind: 'lut' };
}
