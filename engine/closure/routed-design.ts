import type { NamedNetlist } from '../formats/format.ts';
import type { Signal } from '../network/netlist.ts';
import { netSignals, readerCounts } from '../network/nets.ts';
import type { Floor } from '../targets/floor.ts';
import { type Arc, type Endpoint, sorted, type TimingGraph } from '../timing/graph.ts';
import { type PackedCell, type PackedDesign, type Spot, spotOf } from './packed-design.ts';
import type { PinGraph } from './pin-graph.ts';

export interface RoutedEndpoint extends Endpoint {
  /** The position of its packed cell. */
  cell: number;
}

/** What placing and routing made of a netlist, by the netlist's own signals. */
export interface RoutedDesign {
  /** With the routed delays. A signal that the packer has hidden inside a cell has no arcs, and paths skip it. */
  graph: Omit<TimingGraph, 'endpoints'> & { endpoints: RoutedEndpoint[] };
  /** For each packed cell, the signals that it computes. */
  signals: Signal[][];
  /** For each signal, where it is computed. */
  spots: (Spot | undefined)[];
}

/** Keeps the longest arc from each signal. */
function longest(arcs: readonly Arc[]): Arc[] {
  const delays = new Map<Signal, number>();
  for (const { from, delay } of arcs) delays.set(from, Math.max(delay, delays.get(from) ?? -Infinity));
  return Array.from(delays, ([from, delay]) => ({ from, delay }));
}

export function routedDesign(
  { ports, netlist }: NamedNetlist,
  packed: PackedDesign,
  pins: PinGraph,
  floor: Floor | undefined,
): RoutedDesign {
  const readers = readerCounts(ports, netlist);
  const signals = packed.cells.map((cell) => packed.signalsOf(cell).filter((signal) => signal < readers.length));
  const onNets = new Set(signals.flat());
  const signalAt = (pin: number): Signal | undefined => {
    const { cell, name, net } = pins.pins[pin];
    const { signal } = packed.netOf(net);
    return name in packed.cells[cell].outputs && onNets.has(signal ?? -1) ? signal : undefined;
  };

  const arcs = Array.from(readers, (): Arc[] => []);
  const sources: Arc[][] = [];
  for (const pin of pins.order) {
    const signal = signalAt(pin);
    const ways = pins.arcs[pin].flatMap((arc) =>
      sources[arc.from].map(({ from, delay }) => ({ from, delay: delay + arc.delay })),
    );
    sources[pin] = signal === undefined ? longest(ways) : [{ from: signal, delay: 0 }];
    if (signal !== undefined) arcs[signal] = longest(ways);
  }
  const launches = pins.launches.flatMap((launch) => {
    const signal = signalAt(launch.signal);
    return signal === undefined ? [] : { ...launch, signal };
  });

  const nets = netSignals(ports, netlist);
  const latchIn = (cell: number): number | undefined =>
    signals[cell].map((signal) => signal - ports.inputs.length).find((latch) => ports.latches[latch]);
  const dataOf = (latch: number): Signal => netlist.outputs[ports.outputs.length + latch];
  // A LUT that shares a cell with its flip-flop has no net, and its delay is a part of the set-up time.
  const isHidden = (signal: Signal): boolean => signal >= netlist.inputCount && !onNets.has(signal);
  const endpoints = new Map<string, RoutedEndpoint>();
  const end = (endpoint: RoutedEndpoint): void => {
    const key = `${endpoint.name} ${endpoint.from}`;
    if (endpoint.delay >= (endpoints.get(key)?.delay ?? -Infinity)) endpoints.set(key, endpoint);
  };
  for (const { from: pin, delay: setup, edge } of pins.endpoints) {
    const { cell, name: pinName } = pins.pins[pin];
    const latch = latchIn(cell);
    const isControl = Object.values(floor?.controlPins ?? {}).includes(pinName);
    for (const { from, delay: way } of sources[pin]) {
      const delay = way + setup;
      if (latch === undefined) {
        end({ name: hardPinName(ports.hardCells ?? [], packed.cells[cell], pinName), from, delay, edge, cell });
        continue;
      }
      const [{ name, enable }, data] = [ports.latches[latch], dataOf(latch)];
      if (!isControl && floor && isHidden(data)) {
        arcs[data] = longest([...arcs[data], { from, delay }]);
        end({ name, from: data, delay: 0, edge, cell, latch, role: 'data' });
      } else if (!isControl && from === data) end({ name, from, delay, edge, cell, latch, role: 'data' });
      else {
        const role = (floor ? pinName === floor.controlPins.enable : from === nets.get(enable?.net ?? ''))
          ? 'enable'
          : 'reset';
        end({ name: `${name} (${role})`, from, delay, edge, cell, latch, role });
      }
    }
  }

  const spots: RoutedDesign['spots'] = Array.from(readers, () => undefined);
  packed.cells.forEach(({ site }, cell) => {
    const latch = latchIn(cell);
    if (
      latch !== undefined &&
      isHidden(dataOf(latch)) &&
      netlist.cells[dataOf(latch) - netlist.inputCount].kind === 'lut'
    )
      signals[cell].push(dataOf(latch));
    for (const signal of signals[cell]) spots[signal] = spotOf(site, floor);
  });
  return { graph: { arcs, launches, endpoints: [...endpoints.values()], readers, ...sorted(arcs) }, signals, spots };
}

/** The packer adds to the name of a hard cell, and respells the bits of its buses. */
export function hardCellOf<Cell extends { name: string }>(
  hardCells: readonly Cell[],
  { name }: PackedCell,
): Cell | undefined {
  return hardCells.find((cell) => name.startsWith(cell.name) && /^($|\$|_[A-Z]+$)/.test(name.slice(cell.name.length)));
}

function hardPinName(hardCells: readonly { name: string }[], cell: PackedCell, pin: string): string {
  return `${(hardCellOf(hardCells, cell) ?? cell).name}.${pin.replace(/_(\d+)$/, '[$1]')}`;
}
