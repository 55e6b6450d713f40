import type { NamedNetlist } from '../../engine/formats/format.ts';
import type { Circuit, SourceNet } from '../../engine/network/circuit.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import type { SignalFunctions } from '../../engine/verify/source-signals.ts';
import type { ModuleInstance, NetlistView, Origin, SourcePlace } from '../api.ts';

/** A gate of the source counts towards at most so many cells, which keeps the whole linear. */
const MOST_CELLS_OF_A_GATE = 6;
const MOST_PLACES = 32;

export type Origins = Pick<NetlistView, 'modules' | 'places' | 'origins' | 'originOf'>;

/** The instances in depth-first order, with the top first. */
export function moduleTree({ source, ports }: Pick<Circuit, 'source' | 'ports'>): ModuleInstance[] {
  const modules: ModuleInstance[] = [{ path: '', module: ports.name, parent: -1 }];
  const key = ({ path }: { path: string }): string => path.replaceAll('.', '\0');
  for (const { path, module } of [...(source?.instances ?? [])].sort((a, b) => (key(a) < key(b) ? -1 : 1))) {
    modules.push({ path, module, parent: moduleOfName(modules, path) });
  }
  return modules;
}

/** The innermost instance that a hierarchical name lies in. */
function moduleOfName(modules: readonly ModuleInstance[], name: string): number {
  return Math.max(
    0,
    modules.findLastIndex(({ path }) => name.startsWith(`${path}.`)),
  );
}

/** Numbers the places and the origins as they come. */
class OriginTable {
  readonly modules: ModuleInstance[];
  readonly places: SourcePlace[] = [];
  readonly origins: Origin[] = [];
  private readonly modulesByPath: Map<string, number>;
  private readonly positions = new Map<string, number>();

  constructor(modules: ModuleInstance[]) {
    this.modules = modules;
    this.modulesByPath = new Map(modules.map(({ path }, module) => [path, module]));
  }

  /** The first net decides the module. Where that names none, the name does. */
  of(nets: readonly SourceNet[], approximate: boolean, name = ''): number {
    const places = nets.flatMap(({ file, line }) =>
      file === undefined || line === undefined ? [] : this.numbered(this.places, { file, line }),
    );
    const module = this.modulesByPath.get(nets[0]?.instance) || moduleOfName(this.modules, name);
    return this.numbered(this.origins, { module, places: [...new Set(places)].slice(0, MOST_PLACES), approximate });
  }

  near(origin: number): number {
    return this.numbered(this.origins, { ...this.origins[origin], approximate: true });
  }

  private numbered<T>(list: T[], entry: T): number {
    const key = JSON.stringify(entry);
    const position = this.positions.get(key) ?? list.push(entry) - 1;
    this.positions.set(key, position);
    return position;
  }
}

/** Finds the nets of the source that a cell has absorbed: those from its own back to the ones that other cells compute. */
class SourceRegions {
  private readonly circuit: Circuit;
  private readonly netsAt = new Map<number, SourceNet[]>();
  /** For a node inside an operator, which is no net itself, the net that the operator drives. */
  private readonly enclosing: (SourceNet | undefined)[] = [];
  private readonly survives: boolean[];
  private readonly visits: Uint8Array;

  constructor(circuit: Circuit, { ofNode, ofSignal }: SignalFunctions) {
    const { aig, source } = circuit;
    this.circuit = circuit;
    this.visits = new Uint8Array(aig.nodeCount);
    const computed = new Set(ofSignal.map((value) => value >> 1));
    this.survives = ofNode.map((value) => computed.has(value >> 1));
    for (const net of source?.nets ?? []) this.netsAt.set(net.literal >> 1, [...this.nets(net.literal >> 1), net]);
    for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
      const net = (this.enclosing[node] = this.nets(node)[0] ?? this.enclosing[node]);
      if (net) this.enclosing[aig.fanin0[node] >> 1] = this.enclosing[aig.fanin1[node] >> 1] = net;
    }
  }

  nets(node: number): SourceNet[] {
    return this.netsAt.get(node) ?? [];
  }

  /** Nearest first. */
  behind(roots: readonly number[]): SourceNet[] {
    const { aig } = this.circuit;
    const region = new Set(roots.filter((root) => aig.isAnd(root)));
    for (const node of region) {
      for (const fanin of [aig.fanin0[node] >> 1, aig.fanin1[node] >> 1]) {
        if (
          !aig.isAnd(fanin) ||
          this.survives[fanin] ||
          region.has(fanin) ||
          this.visits[fanin] >= MOST_CELLS_OF_A_GATE
        )
          continue;
        this.visits[fanin]++;
        region.add(fanin);
      }
    }
    const own = roots.flatMap((root) => (this.nets(root).length > 0 ? this.nets(root) : (this.enclosing[root] ?? [])));
    return own.concat([...region].flatMap((node) => this.nets(node)));
  }
}

/**
 * Says where each cell, flip-flop and hard cell comes from. A cell that computes a node of the circuit has that node's
 * lines. Any other has, as an approximation, those of the logic that it feeds.
 */
export function traceOrigins(circuit: Circuit, { ports, netlist }: NamedNetlist, functions: SignalFunctions): Origins {
  const table = new OriginTable(moduleTree(circuit));
  const regions = new SourceRegions(circuit, functions);
  const { inputCount, cells, outputs } = netlist;
  const inputNodes = new Map(logicInputNames(circuit.ports).map((name, input) => [name, input + 1]));
  const values = new Map(logicOutputNames(circuit.ports).map((name, output) => [name, circuit.values[output] >> 1]));
  // Another tool names a register that drives a port after the port.
  const inputNames = logicInputNames(ports);
  logicOutputNames(ports).forEach((name, output) => {
    const [input, node] = [inputNames[outputs[output]], values.get(name)];
    if (input !== undefined && node !== undefined && !inputNodes.has(input)) inputNodes.set(input, node);
  });
  const netsByPlace = new Map(circuit.source?.nets.map((net) => [`${net.file}:${net.line}`, net]));
  const ofBlock = (name: string, driven: readonly unknown[], place = ''): number => {
    const nets = driven.flatMap((net) => regions.nets(inputNodes.get(net as string) ?? -1));
    // A cell that the other tool has renamed still says which line it comes from.
    const neighbour = nets.length === 0 ? netsByPlace.get(place) : undefined;
    if (neighbour) return table.of([neighbour], true);
    return table.of(nets.slice(0, 1), nets.length === 0 && circuit.source !== undefined, name);
  };
  const blocks = [
    ...ports.latches.map(({ name }) => ofBlock(name, [name])),
    ...(ports.hardCells ?? []).map(({ name, pins, attributes }) =>
      ofBlock(
        name,
        pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits : [])),
        attributes?.src?.toString(),
      ),
    ),
  ];

  const nodesOf = new Map<number, number[]>();
  functions.ofNode.forEach((value, node) => {
    if (value > 1) nodesOf.set(value >> 1, [...(nodesOf.get(value >> 1) ?? []).slice(0, MOST_CELLS_OF_A_GATE), node]);
  });
  const ofSignal: (number | undefined)[] = [];
  cells.forEach((_, cell) => {
    const nets = regions.behind(nodesOf.get(functions.ofSignal[inputCount + cell] >> 1) ?? []);
    if (nets.length > 0) ofSignal[inputCount + cell] = table.of(nets, false);
  });

  // An output may differ from the source's where it is free, or after a change of flip-flop.
  const readers = readersOfControls(ports);
  logicOutputNames(ports).forEach((name, output) => {
    if (outputs[output] < inputCount || ofSignal[outputs[output]] !== undefined) return;
    const nets = regions.behind(values.has(name) ? [values.get(name) as number] : []);
    const latch = output - ports.outputs.length;
    const block = blocks[latch < ports.latches.length ? latch : (readers.get(name) ?? -1)];
    if (nets.length > 0) ofSignal[outputs[output]] = table.of(nets, true);
    else if (block !== undefined) ofSignal[outputs[output]] = table.near(block);
  });
  const unknown = table.of([], circuit.source !== undefined);
  // Going backwards, each cell hands its origin to its fan-ins, and the reader nearest to a fan-in has the last word.
  const inherited: (number | undefined)[] = [];
  for (let cell = cells.length - 1; cell >= 0; cell--) {
    const origin = (ofSignal[inputCount + cell] ??= inherited[inputCount + cell]);
    if (origin !== undefined)
      for (const fanin of cells[cell].fanins) if (ofSignal[fanin] === undefined) inherited[fanin] = table.near(origin);
  }
  const originOf = [...cells.map((_, cell) => ofSignal[inputCount + cell] ?? unknown), ...blocks];
  return { modules: table.modules, places: table.places, origins: table.origins, originOf };
}

/** For each net that a flip-flop or a hard cell reads, the position of one such among them all. */
function readersOfControls({ latches, hardCells = [] }: NamedNetlist['ports']): Map<unknown, number> {
  const read = [
    ...latches.map(({ clock, enable, reset }) => [clock, enable?.net, reset?.net]),
    ...hardCells.map(({ pins }) => pins.flatMap(({ bits }) => bits)),
  ];
  return new Map(read.flatMap((nets, block) => nets.map((net) => [net, block] as const)));
}
