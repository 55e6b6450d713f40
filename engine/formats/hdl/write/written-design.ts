// The last form of a design: the same kind of module that the passes on words work on, now of the fabric's cells. Both the JSON
// and the Verilog are printed from it.
import type { Fabric } from '../../../fabric/fabric.ts';
import { type WiredLatch, wiredLatches } from '../../../fabric/latch-cells.ts';
import type { CellKind, Netlist, Signal } from '../../../network/netlist.ts';
import { netSignals } from '../../../network/nets.ts';
import { KEPT_WIRE, logicInputNames, type Ports, type Values } from '../../../network/ports.ts';
import { connected, type Connection, type Primitive } from '../../../targets/primitive.ts';
import type { Instance } from '../../../targets/rules.ts';
import { FABRICS } from '../../../targets/fabrics.ts';
import { carryPrimitives, targetNamed } from '../../../targets/targets.ts';
import type { JsonModule } from '../../../word/yosys-json.ts';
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
import { constantDigit } from './circuit-gates.ts';
import { legalName } from './identifiers.ts';
import { flag, logicInstance, registerInstance } from './instances.ts';
import { withIoBuffers } from './io-buffers.ts';
import { moduleOf, type NamedNet } from './module.ts';
import { modulePorts } from './module-ports.ts';
import { cellStems, sourceNamesOf } from './signal-names.ts';
import { SourceLines } from './source-lines.ts';

export interface WrittenDesign {
  name: string;
  module: JsonModule;
  /** The module's cells, on the netlist's signals. Nets that the logic does not see are signals after those. */
  instances: Instance[];
  /** For each latch, its instance and the signal that clocks it, which may be a buffer's. */
  registers: { instance: Instance; clock: Signal }[];
  hasBuffers: boolean;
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

/** The cells of the logic and their nets. The source's names that no port or register has taken become those of the nets. */
function logicOf(
  design: MappedDesign,
  stems: readonly string[],
  names: NamePool,
  lines: SourceLines,
): { instances: Instance[]; wires: NamedNet[]; aliases: NamedNet[] } {
  const { inputCount, cells } = design.netlist;
  const sourceNames = sourceNamesOf(design);
  const [cellNets, instances, wires, aliases]: [string[], Instance[], NamedNet[], NamedNet[]] = [[], [], [], []];
  for (let signal = 0; signal < inputCount + cells.length; signal++) {
    const own = sourceNames(signal).flatMap((name) => (names.has(legalName(name)) ? [] : names.claim(legalName(name))));
    if (signal >= inputCount && own.length > 0) cellNets[signal - inputCount] = own.shift() ?? '';
    for (const name of own) aliases.push({ name, signal });
  }
  cells.forEach((cell, index) => {
    const [stem, signal] = [stems[index], inputCount + index];
    if (cell.kind === 'constant') return;
    const net = cellNets[index] ?? names.claim(names.has(stem) ? `${stem}$net` : stem);
    wires.push({ name: net, signal, attributes: lines.ofNet(signal) });
    // A carry and a sum are written as parts of one carry cell.
    if (design.fabric.carry !== undefined && (cell.kind === 'carry' || cell.kind === 'sum')) return;
    const name = names.claim(`${stem}$${CELL_SUFFIXES[cell.kind] ?? 'gate'}`);
    instances.push({ ...logicInstance(cell, signal, design.fabric), name, attributes: lines.ofCell(signal) });
  });
  return { instances, wires, aliases };
}

/** A latch's cell, and the net that has its state. */
function flipFlopOf(
  { ports, fabric }: MappedDesign,
  register: WiredLatch & { name: string; net: string; clock: Signal },
  signal: Signal,
  lines: SourceLines,
): { instance: Instance; wire: NamedNet; clock: Signal } {
  const { name, net, latch, clock, primitive } = register;
  const hasInit = !primitive && (latch.initial === 'zero' || latch.initial === 'one');
  const attributes = {
    ...textAttribute(ATTRIBUTES.state, latch.name),
    ...(latch.inverted && { [ATTRIBUTES.inverted]: 'yes' }),
    ...lines.ofNet(signal),
    ...(hasInit && { init: flag(latch.initial === 'one') }),
  };
  const cell = registerInstance(register, signal, ports, fabric);
  const instance = { ...cell, name, attributes: { ...latch.attributes, ...lines.ofCell(signal) } };
  return { instance, wire: { name: net, signal, attributes }, clock };
}

/** The signals of the netlist's own cells that an instance drives. */
function drivenCells({ pins }: Primitive, { inputCount }: Netlist): number[] {
  const bits = pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits : []));
  return bits.flatMap((bit) => (typeof bit === 'number' ? [bit - inputCount] : [])).sort((a, b) => a - b);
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

export function writtenDesign(design: MappedDesign, format: 'verilog' | 'json', warn: Warn): WrittenDesign {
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

  const registers = latches.map((wired) => {
    const { name, inverted, clock } = wired.latch;
    const suffix = inverted ? '_inverted' : outputNames.has(name) ? '_reg' : '';
    return {
      ...wired,
      net: names.claim(legalName(name.replace(/(\[\d+\])?$/, `${suffix}$&`))),
      name: names.claim(legalName(`${name}$ff`)),
      clock: wired.clock ?? outsideClock(clock),
    };
  });
  const newSignal = (): Signal => signalCount++;
  const chains = carryPrimitives(netlist, fabric).map((cell) => {
    return { ...cell, name: `${stems[drivenCells(cell, netlist)[0]] ?? 'carry'}$chain`, attributes: {} };
  });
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
  const logic = logicOf(design, stems, names, lines);
  const flipFlops = registers.map((register, index) =>
    flipFlopOf(design, register, ports.inputs.length + index, lines),
  );
  instances = logic.instances.concat(
    flipFlops.map(({ instance }) => instance),
    instances,
  );
  const otherWires = Array.from(wires, ([signal, name]) => ({ name, signal, attributes: lines.ofNet(signal) }));
  const withConstants = (bit: Connection): Connection => {
    const isCell = typeof bit === 'number' && bit >= netlist.inputCount;
    const cell = isCell ? netlist.cells[bit - netlist.inputCount] : undefined;
    return cell?.kind === 'constant' ? constantDigit(cell) : bit;
  };
  for (const { pins } of instances) for (const pin of pins) pin.bits = pin.bits.map(withConstants);
  const parts = {
    attributes: moduleAttributes(ports, fabric),
    ports: written,
    instances,
    wires: logic.wires.concat(
      flipFlops.map(({ wire }) => wire),
      otherWires,
      logic.aliases,
    ),
  };
  const module = moduleOf(parts, withConstants);
  return { name: moduleName(ports.name, fabric), module, instances, registers: flipFlops, hasBuffers };
}
