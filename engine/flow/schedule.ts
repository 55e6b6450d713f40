/** The scheduler's tuning values. */
export const SCHEDULE = {
  /** The work is cut into about so many slices, so that there are enough to learn from which passes pay. */
  slices: 48,
  /** Less work a cell goes on setting a pass up, and more is wasted on a tiny netlist. */
  leastWorkPerCell: 2e4,
  mostWorkPerCell: 5e5,
  /** A run on one thread hears a request to stop only between slices. */
  longestSlice: 4e7,
  /** So many entries compete at first, since the best start often does not end best. */
  beamWidth: 5,
  /** What each level too many counts against a netlist, as a share of its cells. */
  levelPenalty: 0.35,
  /** How far above its best an entry may wander, so that a rebuilt netlist has time to recover. */
  drift: 1.02,
  /** The share of the work for new starts, which grows by the share in which the leader has not improved. */
  startShare: 0.15,
  /** The share of the work for one level fewer, by the objective, or while `--max-depth` is not met. */
  depthShare: { area: 0, balanced: 0.12, depth: 0.5, unmet: 0.9 },
  /** Starts and depth reduction end here, since a netlist found later could not catch up. */
  lastExploration: 0.7,
  /** What a pass that has stopped gaining keeps of its weight, beside 1 for the pass that gains most. */
  leastFavour: 0.25,
  /** What a pass keeps of its earlier gains each time that it runs. */
  gainMemory: 0.6,
  /** A larger netlist is optimised in parts of at most this size. */
  mostPartCells: 2000,
  /** Parts for idle threads are no smaller than this, since what lies across their borders is lost. */
  leastPartCells: 250,
  seedShare: 0.4,
  depthStarts: 0.3,
  resume: 0.85,
  tooDeepShare: 0.4,
  tieBreak: 0.4,
  rivals: 0.6,
  untried: 4,
  deeper: 0.15,
  waits: 1,
  stagnation: 1,
  cleanup: 0.6,
  lastWeight: 1,
};
