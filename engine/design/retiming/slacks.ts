import type { NamedNetlist } from '../../formats/format.ts';
import type { Cell, Signal } from '../../network/netlist.ts';
import { arrivalsAfter } from '../../timing/analysis.ts';
import { levelDelay } from '../../timing/delays.ts';
import type { Goal, Timed } from '../goal.ts';
import { withLateSignalsOnFastPins } from '../pack.ts';
import type { Placed } from './editor.ts';

/** A design's timing as retiming asks about it. All times are in picoseconds. */
export class Slacks {
  readonly design: NamedNetlist;
  readonly goal: Goal;
  readonly timed: Timed;
  /** The delay of one level of LUTs. */
  readonly level: number;
  /** When each signal settles after a clock edge, or -Infinity if it depends on no flip-flop. */
  readonly arrivals: Float64Array;
  /** For each signal, the cells that read it. */
  readonly readers: Signal[][];
  /** For each endpoint of the timing graph that is a latch's data: the latch's signal. */
  readonly latchAt: (Signal | undefined)[];

  constructor(design: NamedNetlist, goal: Goal) {
    const { ports, netlist } = (this.design = design);
    this.goal = goal;
    this.timed = goal.time({ ports, netlist: withLateSignalsOnFastPins(ports, netlist, goal) }, true);
    const { graph } = this.timed;
    this.level = levelDelay(goal.delays, netlist.cells.length);
    this.arrivals = arrivalsAfter(
      graph,
      graph.launches.filter(({ edge }) => edge),
    );
    this.readers = graph.arcs.map(() => []);
    netlist.cells.forEach(({ fanins }, at) =>
      fanins.forEach((fanin) => this.readers[fanin].push(netlist.inputCount + at)),
    );
    const latches = new Map(ports.latches.map(({ name }, at) => [name, ports.inputs.length + at]));
    this.latchAt = graph.endpoints.map(({ name, edge }) => edge && latches.get(name));
  }

  cellOf(signal: Signal): Placed | undefined {
    return this.design.netlist.cells[signal - this.design.netlist.inputCount];
  }

  /** The period that a flip-flop's clock may take, when the design's is `period`. */
  periodOf(latch: Signal, period: number): number {
    const { inputs, latches } = this.design.ports;
    return period * this.goal.shareOf(latches[latch - inputs.length].clock ?? '');
  }

  /** The set-up time of a new flip-flop on a cell, with the wire if it cannot lie beside it. */
  setupAfter(cell: Cell | undefined): number {
    const { setup, setupFromWire, wire, carryOut } = this.goal.delays;
    if (cell?.inLatch) return this.setupAfter(this.cellOf(cell.fanins[0]));
    if (cell?.kind === 'lut' || cell?.kind === 'sum') return setup;
    return (cell?.kind === 'carry' ? carryOut : 0) + wire + setupFromWire;
  }

  /** For each endpoint, the time by which its signal has to settle. A path to a port may grow to one period. */
  deadlines(period: number): number[] {
    const { graph, demands } = this.timed;
    return graph.endpoints.map(({ from, delay, edge }, at) => {
      const demand = demands[at];
      if (!demand) return Math.max(this.arrivals[from], period - delay);
      return this.arrivals[from] + (period * this.goal.shareOf(edge?.clock ?? '') - demand.period) * demand.share;
    });
  }

  /** The latest time for each signal at which the endpoints meet their deadlines. */
  required(deadlines: readonly number[]): Float64Array {
    const { arcs, order, endpoints } = this.timed.graph;
    const latest = new Float64Array(arcs.length).fill(Infinity);
    endpoints.forEach(({ from }, at) => (latest[from] = Math.min(latest[from], deadlines[at])));
    for (let at = order.length - 1; at >= 0; at--)
      for (const { from, delay } of arcs[order[at]]) latest[from] = Math.min(latest[from], latest[order[at]] - delay);
    return latest;
  }

  /** Whether a flip-flop takes a cell that no LUT pays for. */
  isBare(latch: Signal): boolean {
    const data = this.dataOf(latch);
    return this.cellOf(data)?.kind !== 'lut' || this.timed.graph.readers[data] > 1;
  }

  dataOf(latch: Signal): Signal {
    const { ports, netlist } = this.design;
    return netlist.outputs[ports.outputs.length + latch - ports.inputs.length];
  }
}
