import type { Fabric } from '../fabric/fabric.ts';
import type { Size } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import { type Arm, Bandit } from './bandit.ts';
import { Beam, type BeamEntry, cellsWithin } from './beam.ts';
import { type Candidate, type LogicFront, sizeOf } from './candidate.ts';
import type { MapOptions } from './options.ts';
import type { Settings, Situation } from './pass.ts';
import { isWithinReach } from './passes/reduce-depth.ts';
import { SCHEDULE } from './schedule.ts';
import type { Step } from './script.ts';
import type { ScriptResult } from './script-runner.ts';

/** A short script, and what to make of its outcome. */
export interface Slice {
  script: Step[];
  from?: Candidate;
  work: number;
  /** How many threads it can keep busy. */
  lanes: number;
  /** Whether a netlist on the way is worth the rest of the script. */
  goesOn?: (candidate: Candidate) => boolean;
  absorb: (outcome: ScriptResult) => void;
}

/** What plans a search. */
export interface Schedule {
  /** `progress` runs from 0 to 1. It gives nothing where the next slice has to wait for one that is under way. */
  next(progress: number): Slice | undefined;
  /** Goes on without the netlists that cannot be proved, unless there are no others. `proved` are some that have been. */
  drop(isLost: (candidate: Candidate) => boolean, proved: readonly Candidate[]): void;
}

export interface SchedulerSettings extends Pick<Situation, 'isListed' | 'hasDontCares'> {
  options: MapOptions;
  fabric: Fabric;
  methods: string[];
  /** The netlists that there are already. */
  starts: Candidate[];
  /** The work of the whole search, or an estimate of one thread's where it runs against the clock. */
  totalWork: number;
  lanes: number;
}

interface MethodRecord {
  name: string;
  tries: number;
  results: Size[];
}

/**
 * Plans the search one slice at a time. The first rule that applies decides:
 *
 * 1. Each method that the first mapping did not use makes one start, which becomes an entry of the beam.
 * 2. Where the objective minds depth, a fixed share of the work tries for one level fewer.
 * 3. Once the best netlist has long lost no cell, some slices try for the same cells in fewer levels. Under `area` the last does too.
 * 4. A share goes to new starts from the better methods. It grows while the leader does not improve.
 * 5. Otherwise one of the best few entries gets a pass, which the bandit picks. The beam narrows to one at the end.
 */
export class Scheduler implements Schedule {
  private readonly settings: SchedulerSettings;
  private readonly front: LogicFront;
  private readonly random: Random;
  private readonly beam = new Beam();
  private readonly bandit: Bandit;
  private readonly methods: MethodRecord[];
  private readonly isBalanced: boolean;
  /** The shallowest netlist that no local search has touched. That search uses up slack, so this one loses levels more easily. */
  private depthSeed: Candidate;
  /** The depths of the small members of the front that have been restructured for depth. */
  private readonly reducedDepths = new Set<number>();
  private readonly planned = { all: 0, starts: 0, depth: 0 };
  /** The best netlist's cells, and the work that had been planned when they were reached. */
  private lastGain = { cells: Infinity, planned: 0 };
  /** The slices that are under way. */
  private running = 0;
  /** The best netlist's cells when levels were last taken off it. */
  private loweredCells = Infinity;

  constructor(settings: SchedulerSettings, front: LogicFront, random: Random) {
    this.settings = settings;
    this.front = front;
    this.random = random;
    this.bandit = new Bandit(settings.fabric, random);
    this.methods = settings.methods.map((name) => {
      const results = settings.starts.filter(({ method }) => method === name).map(sizeOf);
      return { name, tries: results.length, results };
    });
    this.isBalanced = settings.options.objective === 'balanced' && settings.options.maxDepth === undefined;
    this.depthSeed = front.members[0];
    for (const start of settings.starts) this.beam.entryOf(start);
  }

  next(progress: number): Slice | undefined {
    const { cells } = this.front.best;
    if (cells !== this.lastGain.cells) this.lastGain = { cells, planned: this.planned.all };
    const slice = this.choose(progress);
    if (!slice) return undefined;
    this.planned.all += slice.work;
    this.running++;
    const absorb = (outcome: ScriptResult): void => {
      this.running--;
      slice.absorb(outcome);
    };
    return { ...slice, absorb };
  }

  drop(isLost: (candidate: Candidate) => boolean, proved: readonly Candidate[]): void {
    const { front, beam } = this;
    const { method } = front.best;
    beam.drop(isLost);
    const others = [...front.members, ...proved, ...beam.ranked(({ cells }) => cells).map(({ best }) => best)];
    const left = others.filter((candidate) => !isLost(candidate));
    if (left.length === 0) return;
    front.members = [];
    for (const candidate of left) front.offer(candidate);
    if (isLost(this.depthSeed)) [this.depthSeed] = front.members;
    // A method of which nothing is left makes no more starts.
    for (const record of this.methods)
      if (record.name === method && left.every((other) => other.method !== method)) record.results = [];
  }

  private choose(progress: number): Slice | undefined {
    const { front, random, planned, isBalanced } = this;
    const { options, fabric, totalWork } = this.settings;
    const { objective, maxDepth } = options;
    const { depthBound, best } = front;
    const explores = progress < SCHEDULE.lastExploration;

    const untried = this.methods.find(({ tries }) => tries === 0);
    if (untried && progress < SCHEDULE.lastExploration / 2) return this.start(untried, depthBound);

    const isUnmet = best.depth > (maxDepth ?? Infinity);
    const depthShare = SCHEDULE.depthShare[isUnmet ? 'unmet' : maxDepth === undefined ? objective : 'area'];
    if (best.depth > 1 && (isUnmet || explores) && planned.depth < depthShare * planned.all) {
      const slice = this.reduceDepth(best.depth - 1);
      planned.depth += slice?.work ?? 0;
      return slice;
    }

    const isLast = (1 - progress) * totalWork < this.lastWork(best);
    // Other objectives have worked on the depth all along, and a design has passes of its own for that.
    const hasSlack = depthShare === 0 && !best.delays && best.depth > 1;
    const isLowerable = hasSlack && fabric.cell === 'lut' && isWithinReach(this.situationOf(best));
    if (isLast && isLowerable && best.cells < this.loweredCells) return this.running > 0 ? undefined : this.lower(best);

    const { tieBreak } = SCHEDULE;
    const isStalled = progress > tieBreak && this.lastGain.planned < (1 - tieBreak) * planned.all;
    if (isStalled && best.depth > 1 && random.chance(tieBreak))
      return this.improve(this.beam.entryOf(best), best.depth - 1);

    const entries = this.contenders(progress);
    const wantsStart = explores && planned.starts < SCHEDULE.startShare * planned.all + entries[0].idleWork;
    const method = wantsStart ? this.pickMethod(depthBound) : undefined;
    if (method) return this.start(method, depthBound);

    // An entry's chance falls with its distance from the leader, the more so the later it is, and with its idle work.
    const entry = random.weighted(entries, ({ best, work, idleWork }) => {
      const behind = this.costOf(best) / this.costOf(entries[0].best) - 1;
      return Math.exp(-behind / (0.01 + 0.1 * (1 - progress))) / (1 + (3 * idleWork) / (work + this.sliceWork(best)));
    });
    if (!isBalanced) return this.improve(entry, depthBound);
    return this.improve(entry, entry.best.depth + Number(explores && random.chance(SCHEDULE.deeperChance)));
  }

  private costOf(size: Size): number {
    return this.isBalanced ? (size.cells + 1) * size.depth : cellsWithin(size, this.front.depthBound);
  }

  /** The best few entries, the leader first. */
  private contenders(progress: number): BeamEntry[] {
    const { best, depthBound } = this.front;
    const own = this.beam.entryOf(best);
    const anyDepth =
      this.isBalanced || (progress < SCHEDULE.lastExploration && this.random.chance(SCHEDULE.tooDeepChance));
    const ranked = this.beam
      .ranked((size) => this.costOf(size))
      .filter((entry) => anyDepth || entry.best.depth <= depthBound);
    return ranked.length > 0
      ? ranked.slice(0, Math.max(1, Math.ceil(SCHEDULE.beamWidth * (1 - progress) ** 1.5)))
      : [own];
  }

  private reduceDepth(depth: number): Slice | undefined {
    const { random, beam, front, depthSeed } = this;
    const isLuts = this.settings.fabric.cell === 'lut';
    const hasSeed = isLuts && depthSeed.depth <= depth + 3;
    if (hasSeed && this.planned.depth === 0) return this.restructureForDepth(depthSeed);
    // A far smaller netlist may be deep only because it is a chain, and stay small as a tree.
    const small = front.members.find(
      (member) => SCHEDULE.farSmaller * member.cells < front.best.cells && !this.reducedDepths.has(member.depth),
    );
    if (isLuts && small) return this.restructureForDepth(small);
    if (hasSeed && random.chance(SCHEDULE.depthChance.seed)) return this.restructureForDepth(depthSeed);
    const method = random.chance(SCHEDULE.depthChance.start) ? this.pickMethod(depth) : undefined;
    if (method) return this.start(method, depth);
    const near = beam.ranked((size) => cellsWithin(size, depth)).filter(({ best }) => best.depth <= depth + 2);
    return this.improve(near.length > 0 ? random.pick(near.slice(0, 3)) : beam.entryOf(front.best), depth);
  }

  /** Restructures a netlist for as few levels as it can get, with the work for two rounds at least. */
  private restructureForDepth(from: Candidate): Slice {
    if (from !== this.depthSeed) this.reducedDepths.add(from.depth);
    const work = Math.max(3 * this.sliceWork(from), 1.2e5 * from.cells);
    const absorb = ({ candidates: [result] }: ScriptResult): void => {
      const gain = this.depthSeed.depth - result.depth;
      if (gain > 0 || (gain === 0 && result.cells <= 2 * this.front.best.cells)) this.depthSeed = result;
      if (result.depth < from.depth) this.beam.entryOf(result);
    };
    return { script: [this.step('restructure', work, { depth: 0 })], from, work, lanes: 1, absorb };
  }

  /** Takes levels off a netlist, without another cell. The local search uses all that it is given, and seldom needs them all. */
  private lower(from: Candidate): Slice {
    this.loweredCells = from.cells;
    const work = this.lastWork(from);
    const script = [this.step('reduce-depth', work, { depth: 1, growth: 0 })];
    return { script, from, work, lanes: 1, absorb: () => undefined };
  }

  /** A method that has done well so far. */
  private pickMethod(maxDepth: number): MethodRecord | undefined {
    const able = this.methods.filter(({ results }) => results.length > 0);
    return this.random.weighted(
      able,
      ({ results }) => Math.min(...results.map((size) => cellsWithin(size, maxDepth))) ** -4,
    );
  }

  /** A new netlist from a method, and a cleanup that shows what it is worth. */
  private start(method: MethodRecord, depth: number): Slice {
    const { best, leastDepth } = this.front;
    const work = SCHEDULE.startSlices[method.tries === 0 ? 'first' : 'later'] * this.sliceWork(best);
    const goal = depth < Infinity && (depth < leastDepth || this.random.chance(0.6)) ? 'depth' : 'area';
    const build = rounded(Math.min(work / 2, 1.25 * SCHEDULE.longestSlice));
    // On an AIG, the cleanup does more in its time than a script would.
    const light: Settings = this.settings.fabric.cell === 'and' && goal === 'area' ? { optimization: 'none' } : {};
    const first = this.step(method.name, work, { depth, goal, variant: ++method.tries, build, ...light });
    this.planned.starts += work;
    return {
      script: [first, ...this.cleanup(best, work / 2, { depth })],
      work,
      lanes: 1,
      goesOn: (made) => made.cells <= SCHEDULE.hopeless * best.cells && (made.depth <= depth || this.isBalanced),
      absorb: ({ candidates: [raw, last = raw] }) => {
        if (!raw) return;
        if ((raw.depth - this.depthSeed.depth || raw.cells - this.depthSeed.cells) < 0) this.depthSeed = raw;
        method.results.push({ cells: last.cells, depth: last.depth });
        this.beam.entryOf(last);
      },
    };
  }

  /** A pass on an entry: for fewer cells within a depth, or for fewer levels if it is deeper than that. */
  private improve(entry: BeamEntry, depth: number): Slice | undefined {
    const { random, bandit } = this;
    const isTooDeep = entry.current.depth > depth;
    const from = (isTooDeep && random.chance(SCHEDULE.resumeChance) && entry.descending) || entry.current;
    const isGaining = !isTooDeep && entry.idleWork === 0;
    let parts = isTooDeep ? 1 : this.partsFor(from, isGaining);
    // Two slices on one netlist cannot both keep their gains. Against the clock, that still beats an idle thread.
    if (entry.running > 0 && (parts > 1 || (isGaining && this.settings.options.time === undefined))) return undefined;

    const situation = { ...this.situationOf(from), isTooDeep };
    const { cells, idleSlices } = SCHEDULE.cleanupOnly;
    const cleansUpFirst = from.cells < cells || this.methods.length === 0;
    const isFresh = entry.work === 0 || (cleansUpFirst && entry.idleWork < idleSlices * this.sliceWork(from));
    const arm = ((isFresh && bandit.pick(situation, 'cleanup')) || bandit.pick(situation)) as Arm;
    if (arm.isGlobal) parts = 1;
    if (parts > 1 && depth === Infinity) parts *= Math.ceil(from.cells / parts / (arm.partCells ?? from.cells));
    const slice = parts * this.sliceWork({ ...from, cells: from.cells / parts }, parts) * (isTooDeep ? 2 : 1);
    const cleanupWork = arm.role === 'rebuild' ? SCHEDULE.cleanupShare * slice : 0;
    const work = Math.max(slice - cleanupWork / 2, (arm.workPerCell ?? 0) * from.cells);
    const bound: Settings = parts > 1 ? {} : { depth };
    const script = [this.step(arm.pass, work, { ...bound, ...arm.settings?.(random, situation) })];
    if (cleanupWork > 0) script.push(...this.cleanup(from, cleanupWork, bound));
    if (parts > 1) script.unshift({ pass: 'partition', settings: { parts, depth, seed: random.below(1e6) } });
    entry.running++;
    const absorb = (outcome: ScriptResult): void => {
      const result = outcome.candidates.at(-1) as Candidate;
      const gain = isTooDeep ? Number(result.depth < from.depth) : Math.max(0, 1 - result.cells / from.cells);
      entry.running--;
      bandit.reward(arm, gain, Math.max(outcome.work, work / 4));
      if (this.isBalanced && result.depth > entry.best.depth) this.beam.entryOf(result);
      else this.beam.advance(entry, result, depth, outcome.work);
    };
    return { script, from, work: work + cleanupWork, lanes: parts, goesOn: (made) => made.depth <= depth, absorb };
  }

  /** Into how many parts to cut a netlist: enough for a large one, and for all the threads while it still gains. */
  private partsFor({ cells }: Size, isGaining: boolean): number {
    const { fabric, lanes, options, isListed } = this.settings;
    const { least, most } = SCHEDULE.partCells;
    if (fabric.cell !== 'lut') return 1;
    const busyLanes = Math.max(1, Math.min(lanes, Math.floor(cells / least)));
    if (cells > most) return busyLanes * Math.ceil(cells / most / busyLanes);
    return options.time !== undefined && isGaining && !isListed ? busyLanes : 1;
  }

  private cleanup(size: Size, work: number, bound: Settings): Step[] {
    const situation = this.situationOf(size);
    const arm = this.bandit.pick(situation, 'cleanup');
    return arm ? [this.step(arm.pass, work, { ...bound, ...arm.settings?.(this.random, situation) })] : [];
  }

  private situationOf({ cells, depth }: Size): Situation {
    const { isListed, hasDontCares } = this.settings;
    return { cells, depth, isListed, hasDontCares, isTooDeep: false };
  }

  private sliceWork({ cells }: Size, parts = 1): number {
    const { workPerCell, slices, longestSlice } = SCHEDULE;
    const share = this.settings.totalWork / slices / parts;
    return Math.max(workPerCell.least * cells, Math.min(workPerCell.most * (cells + 1), share, longestSlice));
  }

  private lastWork(size: Size): number {
    const { slices, mostShare } = SCHEDULE.last;
    return Math.min(slices * this.sliceWork(size), mostShare * this.settings.totalWork);
  }

  private step(pass: string, work: number, settings: Settings): Step {
    return { pass, settings: { ...settings, work: rounded(work), seed: this.random.below(1e6) } };
  }
}

/** Two digits are enough for an amount of work, and keep a recorded script short. */
export function rounded(work: number): number {
  return Math.max(1, Math.round(Number(work.toPrecision(2))));
}
