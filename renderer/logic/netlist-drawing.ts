import type { Drawing, DrawingEdge, DrawingNode } from '../graph/drawing.ts';
import { busLabel, busName, localName } from './buses.ts';
import { isNegativeIn } from './formula.ts';
import type { Hierarchy } from './hierarchy.ts';
import { layersOf } from './layers.ts';
import { type NetlistGraph, type Node, pinSignals } from './netlist-graph.ts';
import { type DrawnSymbol, type SymbolOptions, symbolsOf } from './symbols.ts';
import { counted, shortened } from './text.ts';

/** Up to so many layers, ports line up at the two sides. In deeper drawings they stand beside their cells. */
const MOST_LAYERS_FOR_ALIGNED_PORTS = 8;
const LONGEST_NET_AT_A_PIN = 16;
/** A box's further nets share its last pin. */
const MOST_PINS_OF_A_BOX = 9;

export interface SchematicOptions extends SymbolOptions {
  /** Whether LUTs and boxes show their pins. Blocks always do. */
  pinLabels: boolean;
}

/** A drawing of a netlist, with what each of its parts stands for. */
export interface Schematic extends Drawing {
  /** The nodes of each symbol, by its id. */
  members: Map<number, Node[]>;
  /** The id of the symbol that shows each node. */
  shownIn: Map<Node, number>;
  /** For each edge, its signals, each with the node that reads it. */
  wires: Connection[][];
}

export interface Connection {
  signal: Node;
  reader: Node;
}

/** What arrives at one pin of a symbol, or leaves by it. */
interface Pin {
  name: string;
  connections: Connection[];
}

/** The part of a netlist that these nodes make. */
export function netlistDrawing(hierarchy: Hierarchy, drawn: ReadonlySet<Node>, options: SchematicOptions): Schematic {
  const { graph } = hierarchy;
  const symbols = symbolsOf(hierarchy, drawn, options);
  const positions = new Map(symbols.flatMap(({ members }, position) => members.map((node) => [node, position])));
  const sourceOf = ({ signal }: Connection): number | undefined => positions.get(graph.shownAs(signal));
  // A block that is there only for its outputs has its inputs named, not wired.
  const isWired = (connection: Connection, target: number): boolean =>
    drawn.has(connection.reader) && (sourceOf(connection) ?? target) !== target;

  const pinsOfBox = (connections: Connection[]): Pin[] =>
    options.pinLabels ? boxPins(graph, connections) : [{ name: '', connections }];

  const inputs = symbols.map((symbol, target) => {
    if (!symbol.fold) return inputPins(graph, symbol);
    const all = symbol.members.flatMap((reader) => graph.fanins(reader).map((signal) => ({ signal, reader })));
    return pinsOfBox(all.filter((connection) => isWired(connection, target)));
  });
  const leaving = symbols.map((): Connection[] => []);
  inputs.forEach((pins, target) => {
    for (const connection of pins.flatMap(({ connections }) => connections)) {
      if (isWired(connection, target)) leaving[sourceOf(connection) as number].push(connection);
    }
  });
  const outputs = symbols.map((symbol, at) => (symbol.fold ? pinsOfBox(leaving[at]) : outputPins(graph, symbol)));
  const leavesBy = new Map(
    outputs.flatMap((pins) => pins.flatMap(({ connections }, pin) => connections.map(({ signal }) => [signal, pin]))),
  );

  const wires = new Map<string, { edge: DrawingEdge; connections: Connection[] }>();
  const nodes = symbols.map((symbol, target): DrawingNode => {
    const { id, kind, members } = symbol;
    const pinNames = inputs[target].map(({ name, connections }, toPin) => {
      const wired = connections.filter((connection) => isWired(connection, target));
      for (const connection of wired) {
        const [source, fromPin] = [sourceOf(connection) as number, leavesBy.get(connection.signal) ?? 0];
        const key = `${source} ${fromPin} ${target} ${toPin}`;
        const complemented = kind === 'and' && isNegativeIn(graph.table(id), inputs[target].length, toPin);
        const dashed = (kind === 'mux' || kind === 'dedicated-mux') && toPin === inputs[target].length - 1;
        if (!wires.has(key))
          wires.set(key, { edge: { source, target, fromPin, toPin, complemented, dashed }, connections: [] });
        wires.get(key)?.connections.push(connection);
      }
      // A wire from a bus does not show which bit it carries.
      const isBit = wired.length === 1 && !symbol.fold && symbols[sourceOf(wired[0]) as number].members.length > 1;
      const isClear = connections.length === 0 || (wired.length > 0 && !isBit);
      return isClear ? name : `${name} ‹ ${netsAt(graph, connections)}`;
    });
    const isMissing = (connection: Connection): boolean =>
      !drawn.has(connection.reader) || sourceOf(connection) === undefined;
    const folded = !symbol.fold && inputs[target].some(({ connections }) => connections.some(isMissing));
    const hasPins =
      symbol.fold || graph.block(members[0]) || (options.pinLabels && ['lut', 'carry', 'sum'].includes(kind));
    const pins = hasPins ? { inputs: pinNames, outputs: outputs[target].map(({ name }) => name) } : undefined;
    return { id, kind, layer: 0, folded, pins, ...labelsOf(hierarchy, symbol) };
  });

  const edges = [...wires.values()].map(({ edge, connections }) => ({
    ...edge,
    bits: new Set(connections.map(({ signal }) => signal)).size,
  }));
  assignLayers(nodes, edges);
  return {
    direction: 'right',
    nodes,
    edges,
    members: new Map(symbols.map(({ id, members }) => [id, members])),
    shownIn: new Map([...positions].map(([node, position]) => [node, symbols[position].id])),
    wires: [...wires.values()].map(({ connections }) => connections),
  };
}

function labelsOf(
  hierarchy: Hierarchy,
  { kind, members, fold }: DrawnSymbol,
): Pick<DrawingNode, 'label' | 'detail' | 'tooltip'> {
  const { graph } = hierarchy;
  if (fold) {
    const tooltip = hierarchy.title(fold.module);
    return {
      label: localName(tooltip),
      detail: `${fold.own ? 'own logic, ' : ''}${counted(members.length, 'cell')}`,
      tooltip,
    };
  }
  if (kind === 'constant') return { label: `${graph.table(members[0]) & 1n}` };
  const tooltip = busLabel(
    members.map((node) => graph.name(node)),
    graph.view.ascending,
  );
  const isPort = kind === 'input' || kind === 'output';
  return {
    label: kind === 'inverter' ? '' : isPort ? tooltip : localName(tooltip),
    detail: graph.block(members[0])?.type,
    tooltip,
  };
}

function netsAt(graph: NetlistGraph, connections: readonly Connection[]): string {
  const names = [...new Set(connections.map(({ signal }) => signal))].map((signal) =>
    graph.kind(signal) === 'constant' ? `${graph.table(signal) & 1n}` : graph.name(signal),
  );
  const isBus = new Set(names.map(busName)).size === 1;
  return isBus
    ? shortened(localName(busLabel(names, graph.view.ascending)), LONGEST_NET_AT_A_PIN)
    : counted(names.length, 'net');
}

/** The pins of a cell, of a port, or of a block. The bits of a bus share theirs. */
function inputPins(graph: NetlistGraph, { members }: DrawnSymbol): Pin[] {
  const block = graph.block(members[0]);
  if (!block) {
    const names = graph.cellType(members[0])?.pins;
    return graph.fanins(members[0]).map((_, pin) => ({
      name: names?.[pin] ?? '',
      connections: members.map((reader) => ({ signal: graph.fanins(reader)[pin], reader })),
    }));
  }
  return blockPins(graph, members, 'input');
}

function outputPins(graph: NetlistGraph, { members }: DrawnSymbol): Pin[] {
  if (graph.block(members[0])) return blockPins(graph, members, 'output');
  return [{ name: graph.cellType(members[0])?.outputPin ?? '', connections: [] }];
}

/** A pin that is only tied to constants is left out. One on a clock that the logic does not see names that clock. */
function blockPins(graph: NetlistGraph, members: readonly Node[], side: 'input' | 'output'): Pin[] {
  return (graph.block(members[0])?.pins ?? []).flatMap(({ name, direction, role, bits }, at) => {
    const connections = members.flatMap((reader) => {
      const pin = graph.block(reader)?.pins[at];
      return (pin ? pinSignals(pin) : []).map((signal) => ({ signal, reader }));
    });
    if (direction !== side || (connections.length === 0 && role !== 'clock')) return [];
    const label = `${role === 'clock' ? '>' : ''}${name}`;
    return { name: connections.length > 0 ? label : `${label} ‹ ${bits[0]}`, connections };
  });
}

/** A box has a pin for each of its widest buses, and one for all other nets. */
function boxPins(graph: NetlistGraph, connections: readonly Connection[]): Pin[] {
  const buses = new Map<string, Connection[]>();
  for (const connection of connections) {
    const { signal } = connection;
    const isNamed = signal < graph.firstCell || graph.view.netNames[signal - graph.firstCell];
    const bus = isNamed ? busName(graph.name(signal)) : '';
    if (!buses.has(bus)) buses.set(bus, []);
    buses.get(bus)?.push(connection);
  }
  const width = (bus: Connection[]): number => new Set(bus.map(({ signal }) => signal)).size;
  const named = [...buses].flatMap(([name, bus]) => (name ? [bus] : [])).sort((a, b) => width(b) - width(a));
  const others = named
    .splice(MOST_PINS_OF_A_BOX - 1)
    .flat()
    .concat(buses.get('') ?? []);
  const pins = named.map((bus) => ({ name: netsAt(graph, bus), connections: bus }));
  return others.length > 0 ? [...pins, { name: counted(width(others), 'net'), connections: others }] : pins;
}

function assignLayers(nodes: DrawingNode[], edges: readonly DrawingEdge[]): void {
  const fanins = nodes.map(() => new Set<number>());
  for (const { source, target } of edges) fanins[target].add(source);
  const holdsState = (node: number): boolean => ['latch', 'hard', 'module'].includes(nodes[node].kind);
  const layers = layersOf(
    fanins.map((sources) => [...sources]),
    holdsState,
  );

  // What nothing in the drawing feeds moves up to its first reader, which spares a long wire.
  const firstReader = new Map<number, number>();
  for (const { source, target } of edges) {
    if (fanins[source].size === 0)
      firstReader.set(source, Math.min(firstReader.get(source) ?? Infinity, layers[target]));
  }
  for (const [source, layer] of firstReader) layers[source] = layer - 1;
  const last = layers.reduce((most, layer) => Math.max(most, layer), 0);
  const aligned: Partial<Record<string, number>> =
    last > MOST_LAYERS_FOR_ALIGNED_PORTS ? {} : { input: 0, output: last };
  nodes.forEach((node, at) => (node.layer = aligned[node.kind] ?? layers[at]));
}
