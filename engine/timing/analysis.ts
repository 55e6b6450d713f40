import type { ClockEdge, Launch, TimingGraph } from './graph.ts';

/** When each signal settles after some launches, or -Infinity where none of them reaches it. */
export function arrivalsAfter({ arcs, order }: TimingGraph, launches: readonly Launch[]): Float64Array {
  const arrivals = new Float64Array(arcs.length).fill(-Infinity);
  for (const { signal, delay } of launches) arrivals[signal] = delay;
  for (const signal of order) {
    for (const { from, delay } of arcs[signal]) arrivals[signal] = Math.max(arrivals[signal], arrivals[from] + delay);
  }
  return arrivals;
}

/** The slowest path to an endpoint from the flip-flops of its own clock. */
export interface Demand {
  /** The shortest period that allows for it. */
  period: number;
  /** The share of the period that it has: a half where it starts on the clock's other edge. */
  share: number;
  arrivals: Float64Array;
}

export interface Analysis {
  /** For each endpoint. As in nextpnr, paths from ports, to ports and between two clocks make no demand. */
  demands: (Demand | undefined)[];
  /** The shortest period of each clock that has a path. */
  periods: Map<string, number>;
}

export function analyze(graph: TimingGraph): Analysis {
  const groups = new Map<string, { edge: ClockEdge; launches: Launch[] }>();
  for (const launch of graph.launches) {
    const { edge } = launch;
    if (!edge) continue;
    const key = `${edge.falling} ${edge.clock}`;
    const group = groups.get(key) ?? { edge, launches: [] };
    groups.set(key, group);
    group.launches.push(launch);
  }
  const demands: Analysis['demands'] = graph.endpoints.map(() => undefined);
  const periods = new Map<string, number>();
  for (const { edge: start, launches } of groups.values()) {
    const arrivals = arrivalsAfter(graph, launches);
    graph.endpoints.forEach(({ from, delay, edge }, index) => {
      if (edge?.clock !== start.clock) return;
      const share = edge.falling === start.falling ? 1 : 0.5;
      const period = (arrivals[from] + delay) / share;
      if (period > (demands[index]?.period ?? -1)) demands[index] = { period, share, arrivals };
      if (period > (periods.get(edge.clock) ?? -1)) periods.set(edge.clock, period);
    });
  }
  return { demands, periods };
}

/** The same graph with every path under one clock, for logic that has none, or where levels are counted. */
export function underOneClock<Graph extends TimingGraph>(graph: Graph, clock: string): Graph {
  const edge = { clock, falling: false };
  return {
    ...graph,
    launches: graph.launches.map((launch) => ({ ...launch, edge })),
    endpoints: graph.endpoints.map((endpoint) => ({ ...endpoint, edge })),
  };
}
