import type { Id, Problem } from './common.ts';
import type { ClockTiming } from './designs.ts';

/** The chip that a circuit's runs are built for. */
export interface Board {
  device: string;
  package?: string;
  /** The text of its pin constraints, in the format of the device's family. */
  pins?: string;
}

export interface Usage {
  used: number;
  available: number;
}

/** One routing of a build. One that failed has a problem in place of its figures. */
export interface Try {
  /** Its cells were `placed` by nextpnr, or `moved` from where an earlier try had them. */
  how: 'placed' | 'moved';
  /** How many changes of each kind its netlist has that the earlier try's did not. */
  moves?: { remapped?: number; copied?: number; retimed?: number };
  logicCells?: number;
  /** Of the clock that is furthest from its target, or else the slowest. */
  megahertz?: number;
  target?: number;
  problem?: string;
}

export interface BuildFigures {
  logicCells: Usage;
  blockRams: Usage;
  /** The slowest first. */
  clocks: { name: string; megahertz: number; target?: number }[];
  /** Every kind of place on the chip, by the placer's name for it. */
  utilization: Record<string, Usage>;
  seed: number;
  seconds: number;
  /** With the position of the one that was kept. Earlier releases stored neither. */
  tries?: Try[];
  kept?: number;
  /** Where timing closure has changed the netlist, and so made a run of its own: the run that it began with. */
  from?: Id;
}

/** A run that was placed and routed. It has either figures and a bitstream, or a problem. */
export interface BuildSummary {
  id: Id;
  runId: Id;
  created: number;
  board: Board;
  figures?: BuildFigures;
  problem?: Problem;
  /** Whether `getChip` has an answer. */
  hasChip: boolean;
}

export interface BuildProgress {
  runId: Id;
  stage: string;
  /** From 0 to 1. */
  fraction: number;
  /** Those that are done, and how many there may be. */
  tries: Try[];
  mostTries: number;
}

/** A cell as the placer has packed it. */
export interface ChipCell {
  name: string;
  type: string;
  x: number;
  y: number;
  /** Which of its tile's `places` it takes. A cell without one, such as a RAM or a pin, is no logic. */
  place?: number;
  /** The signals of the run's netlist that it computes. */
  signals: number[];
  /** The position among the netlist's blocks of the hard cell that it is. */
  block?: number;
}

/** Where a build's cells lie, and its routed paths. */
export interface ChipView {
  /** In tiles, with row 0 at the bottom where the rows rise. */
  width: number;
  height: number;
  rowsRise: boolean;
  /** The tiles along each edge that hold no logic, and the columns and rows of RAM and DSP blocks. */
  margin: number;
  blockColumns: number[];
  blockRows: number[];
  places: number;
  cells: ChipCell[];
  /** Each path has the position of the cell that it ends in. */
  timing: (ClockTiming & { endCells: number[] })[];
}
