import type { Size } from './common.ts';

/** What a part of a design takes. */
export interface Resources {
  /** LUTs, or whatever else the fabric counts. */
  cells: number;
  flipFlops: number;
  /** Bits of carry chains. */
  carries: number;
  /** RAM primitives, whether blocks or made of LUTs. */
  rams: number;
  /** Other hard cells, such as DSP blocks, PLLs and I/O cells. */
  others: number;
}

/** An instance of the source's hierarchy, at the same position as in `NetlistView.modules`. */
export interface ModuleArea {
  path: string;
  module: string;
  parent: number;
  own: Resources;
  /** With the instances below it. */
  total: Resources;
  /** Its share of the design's logic cells. */
  share: { own: number; total: number };
  /** How many of all its cells compute no signal of the source. */
  approximate: number;
}

/** Something that two runs may both have. A side is absent where its run has no such thing. */
export interface Compared<Figures> {
  name: string;
  left?: Figures;
  right?: Figures;
}

/** An instance with all that is in it, or only its own logic. `depth` counts the rows that it is a part of. */
export type ModuleRow = Resources & { module: number; own: boolean; depth: number };

/** How two runs differ. */
export interface Comparison {
  /** By the instance's path. One that has instances in it is followed by a row for its own logic. */
  modules: Compared<ModuleRow>[];
  /** By port or register: the cells that feed its bits, and the deepest bit as a position among the logic's outputs. The largest difference is first. */
  outputs: Compared<Size & { output: number }>[];
  /** By endpoint, for those that are among the slowest of either run, the slowest first. Empty without a delay model. */
  paths: Compared<TimingPath>[];
}

/** Times are in nanoseconds. */
export interface Hop {
  signal: number;
  /** Of the wire to the signal's cell and of that cell. In the first hop, from the clock to the signal. */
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
  /** The shortest clock period that allows for the path. */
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
  /** The MHz that the run asks of the clock, or that follow from a PLL's parameters. */
  target?: number;
}
