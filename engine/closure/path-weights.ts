import { groupBy } from '../support/arrays.ts';
import type { ClockEdge, Endpoint, Launch } from '../timing/graph.ts';
import type { PinGraph } from './pin-graph.ts';
import type { Periods } from './slacks.ts';

/** The paths that one edge of one clock launches and the same clock takes in, as arcs in topological order. */
interface Domain {
  edge: ClockEdge;
  launches: Launch[];
  endpoints: Endpoint[];
  froms: Int32Array;
  tos: Int32Array;
  /** For each arc, its position among the wires, or -1 inside a cell. */
  wires: Int32Array;
  /** For each arc inside a cell, its delay. */
  delays: Float64Array;
  /** The exponentials of the fixed part of each arc's delay, and of the whole. */
  fixedFactors: Float64Array;
  factors: Float64Array;
  launchFactors: Float64Array;
  endFactors: Float64Array;
}

/**
 * A smooth stand-in for the worst slack: the sum over all paths of exp(−slack / softness). Two passes over the graph
 * give that sum, and each wire's share in it, without listing the paths (Kong, "A novel net weighting algorithm for
 * timing-driven placement").
 */
export class PathWeights {
  /** For each wire, what the sum gains for each unit of exp(delay / softness) of its movable part. */
  readonly slopes: Float64Array;
  private readonly domains: Domain[];
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(graph: PinGraph) {
    const { arcs, order, wires } = graph;
    this.slopes = new Float64Array(wires.length);
    [this.before, this.after] = [0, 0].map(() => new Float64Array(arcs.length));
    const positions = new Map<object, number>(wires.map((wire, at) => [wire, at]));
    const groups = groupBy(graph.launches, ({ edge }) => `${edge?.falling} ${edge?.clock}`);
    this.domains = [...groups.values()].map((launches) => {
      const edge = launches[0].edge as ClockEdge;
      const endpoints = graph.endpoints.filter((endpoint) => endpoint.edge?.clock === edge.clock);
      const [isLaunched, isTaken] = [0, 0].map(() => new Uint8Array(arcs.length));
      for (const { signal } of launches) isLaunched[signal] = 1;
      for (const { from } of endpoints) isTaken[from] = 1;
      for (const pin of order) for (const { from } of arcs[pin]) isLaunched[pin] |= isLaunched[from];
      for (let at = order.length - 1; at >= 0; at--)
        for (const { from } of arcs[order[at]]) isTaken[from] |= isTaken[order[at]];
      const own = order.flatMap((to) =>
        isTaken[to]
          ? arcs[to].flatMap((arc) => (isLaunched[arc.from] ? { arc, to, wire: positions.get(arc) ?? -1 } : []))
          : [],
      );
      return {
        edge,
        launches,
        endpoints,
        froms: Int32Array.from(own, ({ arc }) => arc.from),
        tos: Int32Array.from(own, ({ to }) => to),
        wires: Int32Array.from(own, ({ wire }) => wire),
        delays: Float64Array.from(own, ({ arc }) => arc.delay),
        fixedFactors: new Float64Array(own.length),
        factors: new Float64Array(own.length),
        launchFactors: new Float64Array(launches.length),
        endFactors: new Float64Array(endpoints.length),
      };
    });
  }

  /** Slack is counted against the periods `allowed`. `fixed` has the part of each wire's delay that its length does not change. */
  soften(softness: number, allowed: Periods, fixed: Float64Array): void {
    for (const domain of this.domains) {
      const { edge, delays, wires, fixedFactors, launchFactors, endFactors } = domain;
      delays.forEach(
        (delay, at) => (fixedFactors[at] = Math.exp((wires[at] < 0 ? delay : fixed[wires[at]]) / softness)),
      );
      domain.launches.forEach(({ delay }, at) => (launchFactors[at] = Math.exp(delay / softness)));
      const period = allowed(edge.clock);
      domain.endpoints.forEach(({ delay, edge: end }, at) => {
        endFactors[at] = Math.exp((delay - (end?.falling === edge.falling ? period : period / 2)) / softness);
      });
    }
  }

  /** Takes exp(delay / softness) of each wire's movable part. Gives the sum, and sets the slopes. */
  update(wireFactors: Float64Array): number {
    const { before, after, slopes } = this;
    let sum = 0;
    slopes.fill(0);
    for (const { launches, endpoints, froms, tos, wires, fixedFactors, factors, launchFactors, endFactors } of this
      .domains) {
      before.fill(0);
      after.fill(0);
      for (let at = 0; at < launches.length; at++) before[launches[at].signal] += launchFactors[at];
      for (let arc = 0; arc < froms.length; arc++) {
        factors[arc] = wires[arc] < 0 ? fixedFactors[arc] : fixedFactors[arc] * wireFactors[wires[arc]];
        before[tos[arc]] += before[froms[arc]] * factors[arc];
      }
      for (let at = 0; at < endpoints.length; at++) {
        after[endpoints[at].from] += endFactors[at];
        sum += before[endpoints[at].from] * endFactors[at];
      }
      for (let arc = froms.length - 1; arc >= 0; arc--) {
        after[froms[arc]] += factors[arc] * after[tos[arc]];
        if (wires[arc] >= 0) slopes[wires[arc]] += before[froms[arc]] * fixedFactors[arc] * after[tos[arc]];
      }
    }
    return sum;
  }
}
