import type { NamedNetlist } from '../formats/format.ts';
import type { Circuit } from '../network/circuit.ts';
import { netSignals } from '../network/nets.ts';
import type { Origins, SourceMap } from '../network/origins.ts';
import { type HardCell, logicInputNames, type PinBit, type Ports } from '../network/ports.ts';
import { signalFunctions } from '../verify/source-signals.ts';
import { CellSources, type SourceSink } from './cell-sources.ts';
import { foreignStates } from './foreign-states.ts';
import { withOpenedCells } from './opened-cells.ts';
import { OriginTable, type Site } from './origin-table.ts';
import { namesOf, signalNames } from './source-names.ts';

const NO_SINKS = { outputs: [], latches: [], hardCells: [] };

const positionsOf = (names: readonly string[]): Map<PinBit, number> => new Map(names.map((name, at) => [name, at]));

const outputsOf = ({ pins }: HardCell): PinBit[] =>
  pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits : []));

/** Pairs a netlist's ports, latches and hard cells with the source's, by their names. */
class Boundary {
  /** The netlist's ports. Another tool may call a flip-flop's net by any of its names, and here it has the circuit's. */
  readonly ports: Ports;
  /** For each input of the netlist's logic, the inputs of the circuit that it stands for. */
  private readonly paired: number[][];
  private readonly circuit: Ports;
  private readonly given: Ports;
  private readonly source: SourceMap;
  private readonly table: OriginTable;
  /** For each input of the circuit, its net. */
  private readonly inputNets: number[] = [];
  private readonly inputs: Map<PinBit, number>;

  constructor(circuit: Ports, source: SourceMap, given: Ports, table: OriginTable, machines?: Map<string, string[]>) {
    this.circuit = circuit;
    this.given = given;
    this.source = source;
    this.table = table;
    const names = logicInputNames(circuit);
    const positions = positionsOf(names);
    source.nets.forEach((net, at) => {
      const input = net.literal / 2 - 1;
      if (names[input] === undefined) return;
      this.inputNets[input] ??= at;
      for (const name of namesOf(net)) if (!positions.has(name)) positions.set(name, input);
    });
    const hardNets = given.hardNets?.map((name) => names[positions.get(name) ?? -1] ?? name);
    this.ports = given.synthesized ? { ...given, hardNets } : given;
    const recoded = new Map(
      given.recoded?.flatMap(({ source, netlist }) => netlist.latches.map((name) => [name, source.latches])),
    );
    // A flip-flop that retiming has added counts with the one that it comes from.
    const likes = new Map(given.relation?.added.map(({ name, like }) => [name, like]));
    const own = logicInputNames(this.ports).map((name) => likes.get(name) ?? name);
    this.paired = own.map((name) =>
      (recoded.get(name) ?? machines?.get(name) ?? [name]).flatMap((one) => positions.get(one) ?? []),
    );
    this.inputs = positionsOf(logicInputNames(given));
  }

  /** For each input of the netlist's logic, the nets that it stands for. */
  get states(): number[][] {
    return this.paired.map((inputs) => inputs.flatMap((input) => this.inputNets[input] ?? []));
  }

  siteOfInput(name: PinBit): Site | undefined {
    return this.source.nets[this.inputNets[this.paired[this.inputs.get(name) ?? -1]?.[0]]];
  }

  /** A cell that drives nothing of the source still has its name and its `src`. */
  siteOfCell(cell: HardCell): Site {
    const [, file, line] = /^([^|]*):(\d+)$/.exec(cell.attributes.src ?? '') ?? [];
    const own = { instance: this.table.instanceOf(cell.name), ...(file && { file, line: Number(line) }) };
    return outputsOf(cell).flatMap((net) => this.siteOfInput(net) ?? [])[0] ?? own;
  }

  /** Every port and pin that reads the logic. */
  sinks(netlist: NamedNetlist['netlist']): SourceSink[] {
    const { circuit, given } = this;
    const { outputs, latches, hardCells } = this.source.sinks ?? NO_SINKS;
    const [signals, sinks] = [netSignals(given, netlist), [] as SourceSink[]];
    const add = (signal: number | undefined, nets: (number | undefined)[], site: Site = { instance: '' }): void => {
      if (signal !== undefined) sinks.push({ signal, nets: nets.filter((net = -1) => net >= 0) as number[], site });
    };
    // Mapping moves logic between a flip-flop's data, enable and reset, so each pin may stand for any of them.
    const pinsOfLatch = (name: PinBit): number[] =>
      (this.paired[this.inputs.get(name) ?? -1] ?? []).flatMap((input) => latches[input - circuit.inputs.length] ?? []);
    const ports = positionsOf(circuit.outputs);
    given.outputs.forEach((name, at) => add(netlist.outputs[at], [outputs[ports.get(name) ?? -1]]));
    given.latches.forEach(({ name, enable, reset, clock }, at) => {
      const controls = [enable?.net, reset?.net, clock].map((net) => signals.get(net ?? ''));
      for (const signal of [netlist.outputs[given.outputs.length + at], ...controls])
        add(signal, pinsOfLatch(name), this.siteOfInput(name) ?? { instance: this.table.instanceOf(name) });
    });
    const cells = positionsOf((circuit.hardCells ?? []).map(({ name }) => name));
    for (const cell of given.hardCells ?? []) {
      const at = cells.get(cell.name) ?? -1;
      const site = this.siteOfCell(cell);
      for (const { name, direction, bits } of cell.pins) {
        const nets = hardCells[at]?.[circuit.hardCells?.[at].pins.findIndex((pin) => pin.name === name) ?? -1];
        bits.forEach((bit, position) => {
          if (direction !== 'output' && typeof bit === 'string') add(signals.get(bit), [nets?.[position]], site);
        });
      }
    }
    return sinks;
  }
}

/** A netlist with its origins, and with the source's name on each net that still has the value of a named signal. */
export function withOrigins(circuit: Circuit, design: NamedNetlist): Required<NamedNetlist> {
  const { ports, netlist: given } = design;
  const source = circuit.source ?? { nets: [], instances: [] };
  const { nets } = source;
  const table = new OriginTable(circuit.ports.name, source.instances);
  const opened = withOpenedCells(design);
  const { netlist, signals } = opened;
  const states = opened.cells.size > 0 ? foreignStates(circuit, opened) : undefined;
  const boundary = new Boundary(circuit.ports, source, states?.ports ?? opened.ports, table, states?.machines);
  const inputNames = logicInputNames(states?.ports ?? opened.ports);
  const functions = signalFunctions(circuit, boundary.ports, netlist);
  const sources = new CellSources(nets, netlist, functions, boundary.states);
  if (circuit.source) sources.place(boundary.sinks(netlist));

  const originOf = (signal: number, pins = -1): number => {
    const { site, between = [], approximate = false } = sources.found[signal] ?? {};
    const lines = between.filter((one) => one.pins & pins).map(({ net }) => nets[net]);
    return table.of(site ? [site, ...lines] : [], approximate);
  };
  const ofBlock = (name: string, site: Site | undefined): number =>
    table.of([site ?? { instance: table.instanceOf(name) }], false);
  const cells = signals.slice(given.inputCount);
  const names = signalNames(nets, functions);
  // The first name of another tool's flip-flop is the one that ours would have.
  states?.ports.latches.forEach(({ name, inverted }, latch) => {
    const [signal, own] = [ports.inputs.length + latch, inverted ? `~${name}` : name];
    names[signal] = [own, ...names[signal].filter((other) => other !== own)];
  });
  const aliases = signals.map((signal) => names[signal]);
  const placed = new Set(names.flat().map((name) => name.replace(/^~/, '')));
  const isNew = (name: string): boolean => placed.size < placed.add(name).size;
  const origins: Origins = {
    modules: table.modules,
    places: table.places,
    origins: table.origins,
    originOf: [
      ...cells.map((signal) => originOf(signal)),
      ...ports.latches.map(({ name }) => ofBlock(name, boundary.siteOfInput(name))),
      ...(ports.hardCells ?? []).map((cell) => {
        const signal = opened.cells.get(cell) ?? Infinity;
        if (signal < 0 || sources.found[signal]) return originOf(signal);
        return ofBlock(cell.name, boundary.siteOfInput(inputNames[signal]) ?? boundary.siteOfCell(cell));
      }),
    ],
    inputOrigins: logicInputNames(ports).map((name, input) => {
      const signal = signals[input];
      return sources.found[signal] ? originOf(signal) : ofBlock(name, boundary.siteOfInput(inputNames[signal]));
    }),
    pinOrigins: given.cells.flatMap(({ fanins }, cell) => fanins.map((_, pin) => originOf(cells[cell], 1 << pin))),
    aliases,
    absorbed: cells.map((signal) =>
      (sources.found[signal]?.between ?? []).flatMap(({ net }) => namesOf(nets[net])).filter(isNew),
    ),
  };
  return { ports, netlist: given, netNames: aliases.slice(given.inputCount).map(([name = '']) => name), origins };
}
