import { freedomsBySignal } from '../design/retiming/editor.ts';
import type { Freedom, Freedoms } from '../design/retiming/movable.ts';
import type { LutDelays } from '../design/shortening/late-decomposition.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { fullySpecified } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import { type Cell, markUsed, type Signal } from '../network/netlist.ts';
import type { Ports } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import { arrivalsAfter } from '../timing/analysis.ts';
import { type Arc, type Launch, sorted } from '../timing/graph.ts';
import { sensitivitiesOf } from '../verify/sensitive-pins.ts';
import type { Wish } from './first-layout.ts';
import type { Spot } from './packed-design.ts';
import type { RoutedDesign, RoutedEndpoint } from './routed-design.ts';
import type { WireModel } from './wire-model.ts';

/** When a signal settles that no clock launches. As in nextpnr, a path from a port makes no demand. */
const UNTIMED = -1e5;

/**
 * A netlist that is being changed, with the place of each cell and the delay of each connection: as routed, or as
 * predicted for a new one. New cells come last, so the cells are in no topological order.
 */
export class PlacedNetlist {
  readonly inputCount: number;
  readonly model: WireModel;
  readonly lutDelays: LutDelays;
  readonly ports: Ports;
  /** What may be done with each flip-flop, by its signal. */
  readonly freedoms: ReadonlyMap<Signal, Freedom>;
  /** The LUTs that are to get a flip-flop on their output, in place of those that they read. */
  flipFlops: Signal[] = [];
  cells: Cell[];
  outputs: Signal[];
  arcs: Arc[][];
  launches: Launch[];
  endpoints: RoutedEndpoint[];
  spots: (Wish | undefined)[];
  /** The signals that have to stay as they are: those in carry chains, and those that must not glitch. */
  private readonly frozen: ReadonlySet<Signal>;

  /** `inChains` has the signals of the cells that the packer put into carry chains. */
  constructor(
    { ports, netlist }: NamedNetlist,
    { graph, spots }: RoutedDesign,
    inChains: Iterable<Signal>,
    model: WireModel,
    freedoms: Freedoms,
  ) {
    this.freedoms = freedomsBySignal({ ports, netlist }, freedoms);
    [this.ports, this.model, this.inputCount] = [ports, model, netlist.inputCount];
    [this.cells, this.outputs, this.spots] = [[...netlist.cells], [...netlist.outputs], [...spots]];
    [this.arcs, this.launches, this.endpoints] = [[...graph.arcs], [...graph.launches], [...graph.endpoints]];
    const pins = model.lutPins.map((delay, pin) => delay + model.pinChange(pin, pin));
    this.lutDelays = { pins: pins.reverse(), wire: model.between(1, 0) };
    const sensitivities = sensitivitiesOf({ ...fullySpecified(netlistToAig(netlist)), ports });
    const steady = markUsed({ ...netlist, outputs: netlist.outputs.filter((_, output) => sensitivities[output]) });
    this.frozen = new Set([...inChains, ...range(steady.length).filter((signal) => steady[signal])]);
  }

  /** One that later changes leave alone. */
  copy(): this {
    const { cells, outputs, arcs, launches, endpoints, spots } = this;
    const lists = Object.entries({ cells, outputs, arcs, launches, endpoints, spots }).map(([name, list]) => [
      name,
      [...list],
    ]);
    return Object.assign(Object.create(PlacedNetlist.prototype) as this, this, Object.fromEntries(lists));
  }

  cellOf(signal: Signal): Cell | undefined {
    return signal < this.inputCount ? undefined : this.cells[signal - this.inputCount];
  }

  /** The LUT that drives a signal, if it may be copied or built otherwise. */
  freeLutOf(signal: Signal): Cell | undefined {
    const cell = this.cellOf(signal);
    if (
      cell?.kind !== 'lut' ||
      cell.inLatch ||
      this.frozen.has(signal) ||
      this.flipFlops.includes(signal) ||
      !this.spots[signal]
    )
      return undefined;
    return cell.fanins.some((fanin) => this.cellOf(fanin)?.kind === 'carry') ? undefined : cell;
  }

  /** The predicted delay from where a signal is computed. */
  wire(signal: Signal, to: Spot): number {
    const { x, y } = this.spots[signal] ?? to;
    return Math.max(this.lutDelays.wire, this.model.between(x - to.x, y - to.y));
  }

  /** Makes a signal that of a LUT, or adds one. `arrivals` says which of its inputs get the fast pins, and gains its own. */
  putLut(lut: Pick<Cell, 'fanins' | 'table'>, spot: Spot, arrivals: number[], signal = this.arcs.length): Signal {
    const ways = lut.fanins.map((from) => ({ from, delay: this.wire(from, spot) }));
    ways.sort((a, b) => arrivals[b.from] + b.delay - arrivals[a.from] - a.delay);
    this.cells[signal - this.inputCount] = { kind: 'lut', fanins: lut.fanins, table: lut.table };
    this.arcs[signal] = ways.map(({ from, delay }, at) => ({ from, delay: delay + this.lutDelays.pins[at] }));
    this.spots[signal] ??= { ...spot, isNew: true };
    arrivals[signal] = Math.max(...this.arcs[signal].map(({ from, delay }) => arrivals[from] + delay));
    return signal;
  }

  /** Makes a LUT's output that of a flip-flop, with the endpoints of its pins. */
  putFlipFlop(signal: Signal, like: Launch, endpoints: readonly RoutedEndpoint[]): void {
    this.flipFlops = [...this.flipFlops, signal];
    this.arcs[signal] = [];
    this.launches.push({ ...like, signal });
    this.endpoints.push(...endpoints);
  }

  /** Has each LUT that reads a signal read its copy instead, where that is nearer. */
  shareReaders(signal: Signal, copy: Signal, arrivals: number[]): void {
    this.cells.forEach(({ fanins, table }, cell) => {
      const reader = this.inputCount + cell;
      const spot = fanins.includes(signal) && reader !== copy && this.freeLutOf(reader) && this.spots[reader];
      if (!spot || arrivals[copy] + this.wire(copy, spot) >= arrivals[signal] + this.wire(signal, spot)) return;
      this.putLut({ fanins: fanins.map((fanin) => (fanin === signal ? copy : fanin)), table }, spot, arrivals, reader);
    });
  }

  latestInput(signal: Signal, arrivals: readonly number[]): Signal {
    return this.arcs[signal].reduce((a, b) => (arrivals[b.from] + b.delay > arrivals[a.from] + a.delay ? b : a)).from;
  }

  get graph(): RoutedDesign['graph'] {
    const { arcs, launches, endpoints } = this;
    return { arcs, launches, endpoints, readers: new Int32Array(), ...sorted(arcs) };
  }

  arrivalsIn(graph: RoutedDesign['graph']): number[] {
    return Array.from(arrivalsAfter(graph, graph.launches), (arrival) => Math.max(UNTIMED, arrival));
  }

  /** For each signal, how many outputs and cells in use read it. */
  readers(): Int32Array {
    const counts = new Int32Array(this.arcs.length);
    const stack = [...this.outputs];
    for (let signal = stack.pop(); signal !== undefined; signal = stack.pop())
      if (counts[signal]++ === 0) stack.push(...(this.cellOf(signal)?.fanins ?? []));
    return counts;
  }

  /** The netlist in topological order and without unused cells, with the place that is wished for each signal. */
  finish(): { design: NamedNetlist; wishes: (Wish | undefined)[]; flipFlops: Signal[] } {
    const { inputCount } = this;
    const readers = this.readers();
    const { order } = sorted(
      this.arcs.map((_, signal) => this.cellOf(signal)?.fanins.map((from) => ({ from, delay: 0 })) ?? []),
    );
    const kept = [...range(inputCount), ...order.filter((signal) => signal >= inputCount && readers[signal] > 0)];
    const renamed = new Int32Array(readers.length);
    kept.forEach((signal, at) => (renamed[signal] = at));
    const cells = kept.slice(inputCount).map((signal) => {
      const cell = this.cells[signal - inputCount];
      return { ...cell, fanins: cell.fanins.map((fanin) => renamed[fanin]) };
    });
    const netlist = { inputCount, cells, outputs: this.outputs.map((signal) => renamed[signal]) };
    const flipFlops = this.flipFlops.flatMap((signal) => (readers[signal] > 0 ? renamed[signal] : []));
    return { design: { ports: this.ports, netlist }, wishes: kept.map((signal) => this.spots[signal]), flipFlops };
  }
}
