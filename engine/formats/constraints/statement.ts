export interface StatedClock {
  /** It may have the wildcards `*` and `?`. An empty name stands for every clock. */
  net: string;
  megahertz: number;
  /** Whether nextpnr understands the statement as it is written. */
  isPlain: boolean;
}

/** A statement in a file of constraints. One that has no clocks and is not for the placer is not used. */
export interface ConstraintStatement {
  keyword: string;
  line: number;
  /** Where it is in the text. */
  start: number;
  end: number;
  clocks?: StatedClock[];
  /** Whether it sets a pin or the like, which mapping has no use for. */
  isForPlacer?: boolean;
  /** Why it is not used, where its keyword does not tell. */
  reason?: string;
}
