import type { Signal } from '../../network/netlist.ts';
import { groupBy } from '../../support/arrays.ts';
import { levelDelay } from '../../timing/delays.ts';
import type { Endpoint, Launch } from '../../timing/graph.ts';
import { type Goal, SHARPNESS } from '../goal.ts';
import { isLogic } from '../retiming/editor.ts';
import type { Lut, PathNetwork } from './path-network.ts';

/** A signal with a smaller share of the critical paths passes none on. */
const LEAST_SHARE = 1e-5;

/** The paths that begin at one edge of a clock, and end at that clock. */
interface Domain {
  launches: Launch[];
  /** Each with the period that its paths need for each picosecond of theirs. */
  ends: { endpoint: number; scale: number }[];
  arrivals: Float64Array;
  period: number;
}

/** The timing of a network that is being changed. All times are in picoseconds. */
export class PathTimes {
  /** Those that have gone are undefined. */
  readonly endpoints: (Endpoint | undefined)[];
  /** The delays of a LUT's pins, the fastest first. */
  readonly pins: number[];
  /** The delay of one level of LUTs. */
  readonly level: number;
  period: number;
  /** As `Goal.softPeriod`. */
  softPeriod = 0;
  /** When each signal settles, on the clock that is worst off. What that does not launch comes a period sooner. */
  arrivals: Float64Array = new Float64Array();
  /** The share of that clock's critical paths that pass each signal, and that end at each endpoint. */
  shares = new Float64Array();
  readonly endShares: Float64Array;
  order: Signal[] = [];
  private readonly network: PathNetwork;
  private readonly domains: Domain[];
  private readonly times: number[] = [];
  /** For each signal, the delay of its wire to a LUT, and the number of readers that this was worked out for. */
  private readonly wires: number[] = [];
  private readonly wireReaders: number[] = [];

  constructor(network: PathNetwork, goal: Goal) {
    const { launches, endpoints } = network.graph;
    this.network = network;
    this.pins = goal.delays.lutPins.toReversed();
    this.level = levelDelay(goal.delays, network.design.netlist.cells.length);
    this.endpoints = endpoints.map((end) =>
      end.role === 'data' ? { ...end, from: network.dataOf(end.latch ?? 0) } : end,
    );
    this.period = network.firstPeriod;
    this.endShares = new Float64Array(endpoints.length);
    const clocked = launches.filter(({ edge }) => edge);
    this.domains = [...groupBy(clocked, ({ edge }) => `${edge?.falling} ${edge?.clock}`).values()].map((own) => {
      const { clock = '', falling } = own[0].edge ?? {};
      const ends = endpoints.flatMap(({ edge }, endpoint) =>
        edge?.clock === clock ? { endpoint, scale: (edge.falling === falling ? 1 : 2) / goal.shareOf(clock) } : [],
      );
      return { launches: own, ends, arrivals: this.arrivals, period: 0 };
    });
    this.update();
  }

  wire(signal: Signal): number {
    const readers = Math.max(1, this.network.readers[signal]);
    if (this.wireReaders[signal] !== readers) {
      this.wires[signal] = this.network.graph.wireToLut(signal, (this.wireReaders[signal] = readers));
    }
    return this.wires[signal];
  }

  /** When a signal would settle. One that was not timed is a LUT, which nothing read then. */
  arrivalOf(signal: Signal): number {
    const known = this.arrivals[signal];
    if (known < Infinity) return known;
    const lut = this.network.lutOf(signal);
    if (!lut) return this.period;
    return lut.inLatch ? this.arrivalOf(lut.fanins[0]) : this.arrivalAfter(lut);
  }

  arrivalAfter({ fanins }: Lut): number {
    const times = fanins.map((fanin) => this.arrivalOf(fanin) + this.wire(fanin)).sort((a, b) => b - a);
    return times.reduce((latest, time, at) => Math.max(latest, time + this.pins[at]), -this.period);
  }

  /** Times the network as it is now. */
  update(): void {
    const { endpoints, network, wires, wireReaders } = this;
    for (const list of [wires, wireReaders]) while (list.length < network.cells.length) list.push(0);
    this.order = network.postOrder(endpoints.flatMap((end) => (end?.edge ? end.from : [])));
    let worst: Domain | undefined;
    for (const domain of this.domains) {
      this.time(domain);
      if (!worst || domain.period > worst.period) worst = domain;
    }
    this.shares = new Float64Array(network.cells.length);
    if (!worst || worst.period <= 0) return;
    ({ period: this.period, arrivals: this.arrivals } = worst);
    this.share(worst);
  }

  private time(domain: Domain): void {
    const { network, endpoints, pins, times } = this;
    const arrivals = (domain.arrivals = new Float64Array(network.cells.length).fill(Infinity));
    const early = -this.period;
    for (const signal of this.order) arrivals[signal] = early;
    for (const { signal, delay } of domain.launches) arrivals[signal] = delay;
    for (const signal of this.order) {
      const cell = network.cells[signal];
      let latest = arrivals[signal];
      if (isLogic(cell)) {
        const { fanins } = cell;
        for (let pin = 0; pin < fanins.length; pin++) {
          const time = arrivals[fanins[pin]] + this.wire(fanins[pin]);
          let at = pin;
          for (; at > 0 && times[at - 1] < time; at--) times[at] = times[at - 1];
          times[at] = time;
        }
        for (let at = 0; at < fanins.length; at++) latest = Math.max(latest, times[at] + pins[at]);
      } else for (const { from, delay } of network.arcsTo(signal)) latest = Math.max(latest, arrivals[from] + delay);
      arrivals[signal] = latest;
    }
    domain.period = 0;
    for (const { endpoint, scale } of domain.ends) {
      const end = endpoints[endpoint];
      if (end) domain.period = Math.max(domain.period, scale * (arrivals[end.from] + end.delay));
    }
  }

  /** Each endpoint gets a share by how late it is, and each signal hands its own on to its fan-ins in the same way. */
  private share({ ends, arrivals, period }: Domain): void {
    const { network, endpoints, endShares, shares, order } = this;
    const weightOf = (time: number): number => Math.exp((SHARPNESS * time) / period);
    let sum = 0;
    endShares.fill(0);
    for (const { endpoint, scale } of ends) {
      const end = endpoints[endpoint];
      if (end) sum += endShares[endpoint] = weightOf(scale * (arrivals[end.from] + end.delay) - period);
    }
    this.softPeriod = period * (1 + Math.log(sum) / SHARPNESS);
    for (const { endpoint } of ends) shares[endpoints[endpoint]?.from ?? 0] += endShares[endpoint] /= sum;
    for (let at = order.length - 1; at >= 0; at--) {
      const signal = order[at];
      if (shares[signal] < LEAST_SHARE) continue;
      const cell = network.cells[signal];
      const arcs = isLogic(cell)
        ? cell.fanins.map((from) => ({ from, delay: this.wire(from) }))
        : network.arcsTo(signal);
      const weights = arcs.map(({ from, delay }) => weightOf(arrivals[from] + delay - arrivals[signal]));
      const whole = weights.reduce((all, weight) => all + weight, 0);
      arcs.forEach(({ from }, pin) => (shares[from] += (shares[signal] * weights[pin]) / whole));
    }
  }
}
