import type { Fabric } from '../fabric/fabric.ts';
import type { Size } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import { type Arm, Bandit } from './bandit.ts';
import { Beam, type BeamEntry, cellsWithin } from './beam.ts';
import type { Candidate, Front } from './candidate.ts';
import type { MapOptions } from './options.ts';
import type { Settings, Situation } from './pass.ts';
import { SCHEDULE } from './schedule.ts';
import type { Step } from './script.ts';
import type { Outcome } from './script-runner.ts';

/** A short script, and what to make of its outcome. */
export interface Slice {
  script: Step[];
  from?: Candidate;
  work: number;
  /** How many threads it can keep busy. */
  lanes: number;
  /** Whether a netlist on the way is worth the rest of the script. */
  goesOn?: (candidate: Candidate) => boolean;
  absorb: (outcome: Outcome) => void;
}

export interface SchedulerSettings {
  options: MapOptions;
  fabric: Fabric;
  methods: string[];
  /** The netlists that there are already. */
  starts: Candidate[];
  /** Whether the rows that matter are few enough to list. */
  isListed: boolean;
  hasDontCares: boolean;
  /** The work of the whole search, or an estimate of one thread's where it runs against the clock. */
  totalWork: number;
  lanes: number;
}

const MOST_BUILD_WORK = 5e7;

export class Scheduler {
  private readonly settings: SchedulerSettings;
  private readonly front: Front;
  private readonly random: Random;
  private readonly beam = new Beam();
  private readonly bandit: Bandit;
  private readonly methods: Map<string, { tries: number; results: Size[] }>;
  /** The shallowest netlist that no local search has touched. That makes every path critical, so this one loses levels more easily. */
  private depthSeed: Candidate;
  private seedTries = 0;
  /** The work planned so far: in all, for starts and for fewer levels. */
  private readonly planned = { all: 0, starts: 0, depth: 0 };
  private lastGain = { cells: Infinity, planned: 0 };

  constructor(settings: SchedulerSettings, front: Front, random: Random) {
    this.settings = settings;
    this.front = front;
    this.random = random;
    this.bandit = new Bandit(settings.fabric, random);
    this.methods = new Map(settings.methods.map((name) => [name, { tries: 0, results: [] }]));
    this.depthSeed = front.members[0];
    for (const start of settings.starts) this.beam.entryOf(start);
  }

  /** `progress` runs from 0 to 1. It gives nothing where the next slice has to wait for one that is under way. */
  next(progress: number): Slice | undefined {
    const { cells } = this.front.best;
    if (cells !== this.lastGain.cells) this.lastGain = { cells, planned: this.planned.all };
    const slice = this.choose(progress);
    this.planned.all += slice?.work ?? 0;
    return slice;
  }

  private get isBalanced(): boolean {
    const { objective, maxDepth } = this.settings.options;
    return objective === 'balanced' && maxDepth === undefined;
  }

  private choose(progress: number): Slice | undefined {
    const { front, random, planned, isBalanced } = this;
    const { objective, maxDepth } = this.settings.options;
    const { depthBound, best } = front;
    const explores = progress < SCHEDULE.lastExploration;
    const untried = [...this.methods].find(([, { tries }]) => tries === 0);
    if (untried && progress < SCHEDULE.lastExploration / 2) return this.start(untried[0], depthBound);

    const isUnmet = front.leastDepth > (maxDepth ?? Infinity);
    const depthShare =
      SCHEDULE.depthShare[isUnmet ? 'unmet' : maxDepth === undefined && objective !== 'speed' ? objective : 'area'];
    if (best.depth > 1 && (isUnmet || explores) && planned.depth < depthShare * planned.all) {
      const slice = this.reduceDepth(best.depth - 1);
      planned.depth += slice?.work ?? 0;
      return slice;
    }

    const costOf = (size: Size): number => (isBalanced ? (size.cells + 1) * size.depth : cellsWithin(size, depthBound));
    const leader = this.beam.entryOf(best);
    const anyDepth = isBalanced || (explores && random.chance(SCHEDULE.tooDeepShare));
    const entries = this.beam
      .ranked(costOf)
      .filter((entry) => anyDepth || entry.best.depth <= depthBound)
      .slice(0, Math.max(1, Math.ceil(SCHEDULE.beamWidth * (1 - progress) ** 1.5)));
    if (entries.length === 0) entries.push(leader);
    if (this.breaksTie(progress, entries[0])) return this.tieBreak();

    if (explores && planned.starts < SCHEDULE.startShare * planned.all + SCHEDULE.stagnation * entries[0].idleWork) {
      const method = this.pickMethod(depthBound);
      if (method) return this.start(method, depthBound);
    }
    const entry = random.weighted(entries, ({ best, work, idleWork }) => {
      const behind = costOf(best) / costOf(entries[0].best) - 1;
      return Math.exp(-behind / (0.01 + 0.1 * (1 - progress))) / (1 + (3 * idleWork) / (work + this.sliceWork(best)));
    });
    if (!isBalanced) return this.improve(entry, depthBound);
    return this.improve(entry, entry.best.depth + Number(explores && random.chance(SCHEDULE.deeper)));
  }

  private breaksTie(progress: number, leader: BeamEntry): boolean {
    const { best, leastDepth } = this.front;
    if (best.depth <= 1 || SCHEDULE.tieBreak === 0) return false;
    if (progress > 0.93) return leader.idleWork > 0.3 * leader.work;
    const isIdle = this.lastGain.planned < 0.6 * this.planned.all;
    return progress > 0.4 && isIdle && best.depth > leastDepth && this.random.chance(SCHEDULE.tieBreak);
  }

  private tieBreak(): Slice | undefined {
    const { best, members } = this.front;
    const rivals = members.filter(({ cells, depth }) => depth < best.depth && cells <= 1.05 * best.cells + 2);
    if (rivals.length === 0 || !this.random.chance(SCHEDULE.rivals))
      return this.improve(this.beam.entryOf(best), best.depth - 1);
    const rival = this.random.pick(rivals);
    return this.improve(this.beam.entryOf(rival), rival.depth);
  }

  private reduceDepth(depth: number): Slice | undefined {
    const { random, beam } = this;
    const hasSeed = SCHEDULE.seedShare > 0 && this.settings.fabric.cell === 'lut' && this.depthSeed.depth <= depth + 3;
    if (hasSeed && (this.seedTries === 0 || random.chance(SCHEDULE.seedShare))) return this.reduceSeed();
    const method = random.chance(SCHEDULE.depthStarts) ? this.pickMethod(depth) : undefined;
    if (method) return this.start(method, depth);
    const near = beam
      .ranked((size) => cellsWithin(size, depth))
      .filter(({ best }) => best.depth <= depth + 2)
      .slice(0, 3);
    return this.improve(near.length > 0 ? random.pick(near) : beam.entryOf(this.front.best), depth);
  }

  private reduceSeed(): Slice {
    const from = this.depthSeed;
    const work = Math.max(3 * this.sliceWork(from), 1.2e5 * from.cells);
    this.seedTries++;
    const absorb = ({ candidates: [result] }: Outcome): void => {
      const isLean = result.cells <= 2 * this.front.best.cells;
      if (result.depth < this.depthSeed.depth || (result.depth === this.depthSeed.depth && isLean))
        this.depthSeed = result;
      if (result.depth < from.depth) this.beam.entryOf(result);
    };
    return { script: [this.step('restructure', work, { depth: 0 })], from, work, lanes: 1, absorb };
  }

  /** A method that has done well so far. */
  private pickMethod(maxDepth: number): string | undefined {
    const able = [...this.methods].filter(([, { results }]) => results.length > 0);
    const fewest = (results: Size[]): number => Math.min(...results.map((size) => cellsWithin(size, maxDepth)));
    return this.random.weighted(able, ([, { results }]) => fewest(results) ** -4)?.[0];
  }

  /** A new netlist from a method, and a cleanup that shows what it is worth. */
  private start(method: string, depth: number): Slice {
    const { best, leastDepth } = this.front;
    const record = this.methods.get(method) as { tries: number; results: Size[] };
    const work = (record.tries === 0 ? 1.5 : 2.5) * this.sliceWork(best);
    const goal = depth < Infinity && (depth < leastDepth || this.random.chance(0.6)) ? 'depth' : 'area';
    const build = rounded(Math.min(work / 2, MOST_BUILD_WORK));
    const first = this.step(method, work, { depth, goal, variant: ++record.tries, build });
    this.planned.starts += work;
    return {
      script: [first, ...this.cleanup(best, work / 2, { depth })],
      work,
      lanes: 1,
      goesOn: (made) => made.cells <= 3 * best.cells && (made.depth <= depth || this.isBalanced),
      absorb: ({ candidates }) => {
        const [raw, last = raw] = candidates;
        if (!raw) return;
        if ((raw.depth - this.depthSeed.depth || raw.cells - this.depthSeed.cells) < 0) this.depthSeed = raw;
        record.results.push({ cells: last.cells, depth: last.depth });
        this.beam.entryOf(last);
      },
    };
  }

  /** A pass on an entry, for fewer cells within a depth, or for fewer levels if it is deeper than that. */
  private improve(entry: BeamEntry, depth: number): Slice | undefined {
    const { random, bandit } = this;
    const isTooDeep = entry.current.depth > depth;
    const from = (isTooDeep && random.chance(SCHEDULE.resume) && entry.descending) || entry.current;
    const isGaining = !isTooDeep && entry.idleWork === 0;
    let parts = isTooDeep ? 1 : this.partsFor(from, isGaining);
    // Two slices on one netlist cannot both keep their gains.
    const hasIdleThreads = this.settings.options.time !== undefined;
    if (SCHEDULE.waits && entry.running > 0 && (parts > 1 || (isGaining && !hasIdleThreads))) return undefined;

    const situation = { ...this.situationOf(from), isTooDeep };
    const arm = bandit.pick(situation) as Arm;
    if (arm.pass === 'resubstitute' && (this.settings.isListed || this.settings.hasDontCares)) parts = 1;
    const size = { ...from, cells: from.cells / parts };
    const slice = parts * this.sliceWork(size, parts) * (isTooDeep ? 2 : 1);
    const cleanupWork = arm.role === 'rebuild' ? SCHEDULE.cleanup * slice : 0;
    const work = Math.max(slice - cleanupWork / 2, (arm.workPerCell ?? 0) * from.cells);
    const bound: Settings = parts > 1 ? {} : { depth };
    const steps = [this.step(arm.pass, work, { ...bound, ...arm.settings?.(random, situation) })];
    if (cleanupWork > 0) steps.push(...this.cleanup(from, cleanupWork, bound));
    const partition = { pass: 'partition', settings: { parts, depth, seed: random.below(1e6) } };
    entry.running++;
    return {
      script: parts > 1 ? [partition, ...steps] : steps,
      from,
      work: work + cleanupWork,
      lanes: parts,
      goesOn: (made) => made.depth <= depth,
      absorb: (outcome) => {
        const result = outcome.candidates.at(-1) as Candidate;
        const gain = isTooDeep ? Number(result.depth < from.depth) : Math.max(0, 1 - result.cells / from.cells);
        entry.running--;
        bandit.reward(arm, gain, Math.max(outcome.work, work / 4));
        if (this.isBalanced && result.depth > entry.best.depth) this.beam.entryOf(result);
        else this.beam.advance(entry, result, depth, outcome.work);
      },
    };
  }

  /** Into how many parts to cut a netlist: enough for a large one, and for all the threads while it still gains. */
  private partsFor({ cells }: Size, isGaining: boolean): number {
    const { fabric, lanes, options, isListed } = this.settings;
    if (fabric.cell !== 'lut') return 1;
    if (cells > SCHEDULE.mostPartCells) return lanes * Math.ceil(cells / SCHEDULE.mostPartCells / lanes);
    const hasIdleThreads = options.time !== undefined && isGaining && !isListed;
    return hasIdleThreads ? Math.max(1, Math.min(lanes, Math.floor(cells / SCHEDULE.leastPartCells))) : 1;
  }

  private cleanup(size: Size, work: number, bound: Settings): Step[] {
    const situation = this.situationOf(size);
    const arm = this.bandit.pick(situation, 'cleanup');
    return arm ? [this.step(arm.pass, work, { ...bound, ...arm.settings?.(this.random, situation) })] : [];
  }

  private situationOf({ cells, depth }: Size): Situation {
    return { cells, depth, isListed: this.settings.isListed, isTooDeep: false };
  }

  private sliceWork({ cells }: Size, parts = 1): number {
    const { leastWorkPerCell, mostWorkPerCell, slices, longestSlice } = SCHEDULE;
    const share = this.settings.totalWork / slices / parts;
    return Math.max(leastWorkPerCell * cells, Math.min(mostWorkPerCell * (cells + 1), share, longestSlice));
  }

  private step(pass: string, work: number, settings: Settings): Step {
    return { pass, settings: { ...settings, work: rounded(work), seed: this.random.below(1e6) } };
  }
}

/** Two digits are enough for an amount of work, and keep a recorded script short. */
function rounded(work: number): number {
  return Math.max(1, Math.round(Number(work.toPrecision(2))));
}
