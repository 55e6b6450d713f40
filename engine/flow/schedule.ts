/** The scheduler's tuning values. Shares are of the work planned so far, and progress runs from 0 to 1. */
export const SCHEDULE = {
  /** The work is cut into about so many slices, which is enough to learn which passes pay. */
  slices: 48,
  /** With less work for each cell, a slice goes on setting its pass up. More is wasted on a tiny netlist. */
  workPerCell: { least: 2e4, most: 5e5 },
  /** A run on one thread hears a request to stop only between slices. */
  longestSlice: 4e7,
  /** The slices that a start gets. A method that suits a circuit mostly shows it with little work. */
  startSlices: { first: 0.8, later: 2.5 },
  /** A netlist with fewer cells than this, or a design's logic, is not rebuilt until the local search has gained nothing for so many slices. */
  cleanupOnly: { cells: 400, idleSlices: 2 },
  /** So many entries compete at first, since the best start often does not end best. */
  beamWidth: 5,
  /** A netlist with so many times the cells of the best cannot catch up, and gets no more work. */
  hopeless: 3,
  /** How far above its best an entry may drift, so that a rebuilt netlist has time to recover. */
  drift: 1.02,
  /** What each level too many counts against a netlist, as a share of its cells. */
  levelPenalty: 0.35,
  /** How often entries that are too deep compete, since a small one may be worth bringing down. */
  tooDeepChance: 0.4,
  /** Under `balanced`, how often a slice may add a level, so that the knee can move either way. */
  deeperChance: 0.15,
  /** The share for new starts, on top of the work for which the leader has not improved. */
  startShare: 0.15,
  /** The share for one level fewer: by the objective, or while `--max-depth` is not met. `speed` brings its own bound. */
  depthShare: { area: 0, speed: 0, balanced: 0.12, depth: 0.5, unmet: 0.9 },
  /** How often such a slice goes to the depth seed, or else to a new start. Each finds levels that the beam does not. */
  depthChance: { seed: 0.4, start: 0.3 },
  /** A netlist with the best's cells divided by this, or fewer, is restructured for depth however deep it is. */
  farSmaller: 1.5,
  /** How often an unfinished depth reduction is taken up again, since a level often takes several slices. */
  resumeChance: 0.85,
  /** Starts and depth reduction end at this progress, since a netlist found later could not catch up. */
  lastExploration: 0.7,
  /** Once the best has lost no cell for this share of the work, the same share of slices tries for fewer levels. */
  tieBreak: 0.4,
  /** The work of so many slices at the end goes to taking levels off the best netlist. A short run has only a few slices. */
  last: { slices: 2, mostShare: 0.05 },
  /** The cleanup after a rebuild gets this share of a slice, since a rebuilt netlist is seldom smaller without it. */
  cleanupShare: 0.6,
  /** What a pass that has stopped gaining keeps of its weight, beside 1 for the pass that gains most. */
  leastFavour: 0.25,
  /** The same for a rebuild that a large netlist has not had yet. */
  firstRebuild: 5,
  /** What a pass keeps of its earlier gains each time that it runs, since what pays changes as a netlist shrinks. */
  gainMemory: 0.6,
  /** A larger netlist is always cut into parts. Those cut for idle threads are not smaller, since borders hide gains. */
  partCells: { most: 2000, least: 250 },
};
