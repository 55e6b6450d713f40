// Finds the part of the source that each cell of a netlist stands for. Flip-flops, hard cells and adders keep their
// identity through mapping, and so does every pin that reads the logic. The LUTs between them are placed by going back
// from those pins through the netlist and the source together.
import type { Netlist, Signal } from '../network/netlist.ts';
import type { SourceNet } from '../network/origins.ts';
import { groupBy, range } from '../support/arrays.ts';
import type { SignalFunctions } from '../verify/source-signals.ts';
import type { Site } from './origin-table.ts';
import { type Between, SourceCone } from './source-cone.ts';

/** A LUT may repeat logic that other cells compute. To find its fan-ins, a cone passes so many layers of those. */
const MOST_REPEATED_LAYERS = 3;

/** A port or a pin that reads a signal, with the nets that it reads in the source. */
export interface SourceSink {
  signal: Signal;
  nets: number[];
  site: Site;
}

export interface CellSource {
  /** That of the operator which the cell is a part of. */
  site: Site;
  between: Between[];
  approximate: boolean;
}

export class CellSources {
  /** By signal. Inputs and constants have none. */
  readonly found: (CellSource | undefined)[] = [];
  private readonly nets: readonly SourceNet[];
  private readonly netlist: Netlist;
  private readonly functions: SignalFunctions;
  private readonly cone: SourceCone;
  /** For each signal, the nets that have its value or the complement. */
  private readonly equals: number[][];
  /** For each signal, the nets that it stands for without having their value. */
  private readonly homes: number[][];
  /** Marks the nets that some signal has the value of, and those that cells of carry chains were built for. */
  private readonly survives: Uint8Array;
  private readonly isInChain: Uint8Array;
  /** For each signal, the output of an adder that its cell was built for. */
  private readonly adders: (number | undefined)[] = [];
  /** The cells that have the value of a net and are read by cells that have been placed. */
  private readonly pending: SourceSink[] = [];

  /** `states` gives, for each input that stores a register in other codes, the nets of that register. */
  constructor(nets: readonly SourceNet[], netlist: Netlist, functions: SignalFunctions, states: number[][]) {
    const { ofNet, ofSignal } = functions;
    this.nets = nets;
    this.netlist = netlist;
    this.functions = functions;
    this.cone = new SourceCone(nets);
    const byFunction = groupBy(range(nets.length), (net) => ofNet[net] >> 1);
    byFunction.delete(0);
    this.equals = ofSignal.map((value) => byFunction.get(value >> 1) ?? []);
    this.homes = ofSignal.map((_, signal) => states[signal] ?? []);
    this.survives = new Uint8Array(nets.length);
    this.isInChain = new Uint8Array(nets.length);
    // A cone passes an inverter, which a LUT takes in at no cost.
    for (const net of this.equals.flat()) this.survives[net] = Number(this.beforeInverter(net) === undefined);
    const byAdder = new Map(nets.map(({ adder }, net) => [adder, net]));
    netlist.cells.forEach(({ adder, kind }, cell) => {
      const signal = netlist.inputCount + cell;
      const net = adder === undefined ? undefined : (byAdder.get(adder) ?? byAdder.get(adder ^ 1));
      if (net === undefined) return;
      this.adders[signal] = net;
      // The LUT of a sum may have taken in the logic after it, and then no longer has the sum's value.
      if (kind === 'lut' && !this.equals[signal].includes(net)) return;
      this.isInChain[net] = 1;
      this.homes[signal] = [net];
    });
  }

  /** Places all the cells that some sinks depend on. */
  place(sinks: readonly SourceSink[]): void {
    const chains = this.adders.flatMap((net = -1, signal): SourceSink[] =>
      this.homes[signal][0] === net ? [{ signal, nets: [net], site: this.nets[net] }] : [],
    );
    for (const sink of [...chains, ...sinks].sort((a, b) => a.signal - b.signal)) this.placeBehind(sink);
    for (let sink = this.pending.pop(); sink; sink = this.pending.pop()) this.placeBehind(sink);
  }

  /** Places a sink's cell, and the cells behind it up to those that have the value of a net. */
  private placeBehind({ signal: root, nets: goals, site }: SourceSink): void {
    if (!this.isOpen(root)) return;
    const { cone, equals, homes, nets, isInChain, survives } = this;
    const isChain = homes[root].length > 0;
    const own = isChain ? homes[root] : equals[root];
    const stops = (net: number): boolean => (isInChain[net] | survives[net]) === 1 && !own.includes(net);
    cone.reset(goals, stops);
    if (own.length > 0 && !own.some((net) => cone.has(net))) cone.reset([this.likeliest(own)], stops);
    const output = own.findLast((net) => cone.has(net));

    const { cells, leaves } = this.groupOf(root, isChain);
    const sought = leaves.map((leaf) => this.netsOf(leaf)).filter(({ length }) => length > 0);
    const ends = new Set(sought.flat());
    for (let layer = 0; layer < MOST_REPEATED_LAYERS; layer++) {
      if (isChain || sought.every((one) => one.some((net) => cone.has(net)))) break;
      cone.extend((net) => !ends.has(net) && !isInChain[net], stops);
    }

    const nearest = output ?? goals[0];
    for (const signal of cells) {
      const fanins = this.faninsOf(signal).map((fanin) => this.netsOf(fanin));
      const isKnown = signal === root && output !== undefined;
      const between = cone.between(fanins, isKnown ? output : undefined);
      const home = isKnown ? this.beforeInverters(output) : (between[0]?.net ?? nearest);
      if (!isKnown && home !== undefined) homes[signal] = [home];
      const approximate = signal !== root || home === undefined;
      this.found[signal] = { site: nets[this.adders[signal] ?? home] ?? site, between, approximate };
    }
    for (const signal of leaves.filter((leaf) => this.isOpen(leaf)))
      this.pending.push({ signal, nets: equals[signal].filter((net) => cone.has(net)), site });
  }

  /** A root with the cells behind it that have no net of their own, in topological order, and the signals that they read. */
  private groupOf(root: Signal, isChain: boolean): { cells: Signal[]; leaves: Signal[] } {
    const { cone, equals, functions } = this;
    const [cells, leaves, seen] = [[root], [] as Signal[], new Set([root])];
    const isCopy = (signal: Signal): boolean =>
      this.faninsOf(signal).some((fanin) => functions.ofSignal[fanin] >> 1 === functions.ofSignal[signal] >> 1);
    for (const cell of cells) {
      for (const fanin of this.faninsOf(cell)) {
        if (seen.size === seen.add(fanin).size) continue;
        // The LUT before a carry chain may compute by chance what another operator does, such as the XOR of the operands.
        const hasNet = isChain && cell === root ? equals[fanin].some((net) => cone.has(net)) : equals[fanin].length > 0;
        (this.isOpen(fanin) && (!hasNet || isCopy(fanin)) ? cells : leaves).push(fanin);
      }
    }
    return { cells: cells.sort((a, b) => a - b), leaves };
  }

  private isOpen(signal: Signal): boolean {
    const cell = this.netlist.cells[signal - this.netlist.inputCount];
    return cell !== undefined && cell.kind !== 'constant' && !this.found[signal];
  }

  private faninsOf(signal: Signal): Signal[] {
    return this.netlist.cells[signal - this.netlist.inputCount].fanins;
  }

  private netsOf(signal: Signal): number[] {
    return this.homes[signal].concat(this.equals[signal]);
  }

  /** Of several nets with one value, one that no carry chain stands for already. */
  private likeliest(nets: readonly number[]): number {
    return nets.find((net) => !this.isInChain[net]) ?? nets[0];
  }

  /** The fan-in of a net that has the net's own value, or the complement. */
  private beforeInverter(net: number): number | undefined {
    const { ofNet } = this.functions;
    return this.nets[net].fanins?.find((fanin) => ofNet[fanin] >> 1 === ofNet[net] >> 1 && ofNet[net] > 1);
  }

  /** The gate that does the work for a net. An inverter of a flip-flop or a port is such a gate itself. */
  private beforeInverters(net: number): number {
    for (let before = this.beforeInverter(net); before !== undefined; before = this.beforeInverter(net)) {
      if (!this.nets[before].fanins) break;
      net = before;
    }
    return net;
  }
}
