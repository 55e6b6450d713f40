import type { Signal } from '../network/netlist.ts';
import { analyze, type Demand, underOneClock } from './analysis.ts';
import { familyDelays } from './delays.ts';
import { type Endpoint, type TimedDesign, type TimingGraph, timingGraph } from './graph.ts';

/** Times here are in nanoseconds. */
export interface Hop {
  signal: Signal;
  /** Of the wire to the signal's cell and that cell. In the first hop: from the clock to the signal. */
  delay: number;
  arrival: number;
  fanout: number;
}

export interface TimingPath {
  /** The name of the flip-flop, pin or port. */
  end: string;
  hops: Hop[];
  /** Of the last wire, with the set-up time. */
  setup: number;
  /** The shortest period that allows for the path. That is twice its delay where it runs between a clock's two edges. */
  period: number;
}

export interface ClockTiming {
  /** Absent in logic without a clocked path, whose paths from inputs to outputs are timed instead. */
  clock?: string;
  period: number;
  /** The worst first, one for each endpoint. */
  paths: TimingPath[];
  /** The period that each endpoint needs, the longest first. */
  endpointPeriods: number[];
}

const PICOSECONDS = 1000;

function pathTo(
  graph: TimingGraph,
  { name, from, delay }: Endpoint,
  { arrivals, period }: Demand,
  scale: number,
): TimingPath {
  const hops: Hop[] = [];
  for (let signal: Signal | undefined = from; signal !== undefined;) {
    const arrival: number = arrivals[signal];
    const before: Signal | undefined = graph.arcs[signal].find(
      (arc) => arrivals[arc.from] + arc.delay === arrival,
    )?.from;
    hops.unshift({
      signal,
      delay: scale * (arrival - (before === undefined ? 0 : arrivals[before])),
      arrival: scale * arrival,
      fanout: graph.readers[signal],
    });
    signal = before;
  }
  return { end: name, hops, setup: scale * delay, period: scale * period };
}

/**
 * Estimates each clock's period, the slowest clock first. `slowness` is the device's. Undefined for a fabric that has
 * no delay model.
 */
export function timingOf(design: TimedDesign, pathCount: number, slowness = 1): ClockTiming[] | undefined {
  const delays = familyDelays(design.fabric);
  return delays && clockTimings(timingGraph(design, delays), pathCount, slowness);
}

/** The same for any graph whose delays are in picoseconds. */
export function clockTimings(graph: TimingGraph, pathCount: number, slowness = 1): ClockTiming[] {
  let { demands, periods } = analyze(graph);
  const isClocked = periods.size > 0;
  if (!isClocked) ({ demands, periods } = analyze((graph = underOneClock(graph, ''))));
  const scale = slowness / PICOSECONDS;
  const clocks = [...periods].map(([clock, period]): ClockTiming => {
    const own = graph.endpoints.flatMap((endpoint, index) => {
      const demand = demands[index];
      return demand && endpoint.edge?.clock === clock ? [{ endpoint, demand }] : [];
    });
    own.sort((a, b) => b.demand.period - a.demand.period);
    return {
      ...(isClocked && { clock }),
      period: scale * period,
      paths: own.slice(0, pathCount).map(({ endpoint, demand }) => pathTo(graph, endpoint, demand, scale)),
      endpointPeriods: own.map(({ demand }) => scale * demand.period),
    };
  });
  return clocks.sort((a, b) => b.period - a.period);
}
