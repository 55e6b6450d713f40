import type { Fabric } from '../fabric/fabric.ts';
import type { Size } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import type { Candidate, Front } from './candidate.ts';
import { cellsWithin, type Lineage, Lineages } from './lineages.ts';
import { type MoveName, MOVES } from './moves.ts';
import type { MapOptions } from './options.ts';
import { ANYTHING, type Speciality } from './specialities.ts';
import type { Task, TaskResult } from './tasks.ts';

interface MethodRecord {
  tries: number;
  results: Size[];
}

interface MoveRecord {
  tries: number;
  /** Its recent gain, for the work that it took. */
  merit: number;
}

export interface PlannedTask {
  task: Task;
  absorb: (result: TaskResult) => void;
}

export interface PlanSettings {
  options: MapOptions;
  fabric: Fabric;
  methods: string[];
  listed: boolean;
  mostGates: number;
  /** The work of the whole search, or an estimate of one thread's where it runs against the clock. */
  totalWork: number;
  deadline: number;
}

const SLICES = 48;
/** A run on one thread hears a request to stop only between slices. */
const LONGEST_SLICE = 4e7;
const MOST_METHOD_WORK = 5e7;
const SLICE_WORK_PER_CELL = { least: 2e4, most: 5e5 };
/** So many lineages compete at first, and one at the end. */
const BEAM = 5;
/** How often an unfinished lowering is taken up again. */
const RESUME = 0.85;
/** What a move that has stopped gaining keeps of its share, beside 1 for the move that gains most. */
const LEAST_FAVOUR = 0.25;
/** A large netlist gets few slices, and each move should have one early. */
const UNTRIED_FAVOUR = 4;
const GAIN_MEMORY = 0.6;
/** The share of the work for trying one level fewer than the least found. */
const LOWERING_SHARE = { depth: 0.5, balanced: 0.12, unmet: 0.9, area: 0 };
/** The last stretch is for the best netlist alone. */
const LAST_START = 0.7;
const LAST_LOWERING = 0.65;
const TOO_DEEP_SHARE = 0.4;
/** The shares of the lowering that go to the sprinter, and of the rest to new starts. */
const SPRINTS = 0.4;
const LOWERING_STARTS = 0.3;
const SPRINTER_GROWTH = 2;
/** The share of the work for new starts while the leader still improves. */
const START_SHARE = 0.15;
/** When the search tries for the same cells in fewer levels: last of all, and earlier if it has long gained nothing. */
const TIE_BREAK = { last: 0.93, earliest: 0.4, idleShare: 0.4, chance: 0.4 };
/** Of the tie-break, the share that goes to shallower netlists, and how many more cells those may have. */
const RIVALS = { share: 0.6, growth: 1.05, extraCells: 2 };

/** Decides what to try next: unlike starts first, then the work moves to the lineages and the moves that pay. */
export class Planner {
  private readonly settings: PlanSettings;
  private readonly front: Front;
  private readonly random: Random;
  private readonly lineages = new Lineages();
  private readonly methods: Map<string, MethodRecord>;
  private readonly moves = new Map<string, MoveRecord>();
  /** The shallowest netlist that no walk has touched. A walk makes every path critical, so this one is easier to lower. */
  private sprinter: Candidate;
  /** Of the thread that the next task is for. */
  private takes = ANYTHING;
  private sprints = 0;
  private planned = 0;
  private loweringWork = 0;
  private startWork = 0;
  /** The fewest cells so far, and the work that had been planned when they were found. */
  private lastGain = { cells: Infinity, planned: 0 };

  constructor(settings: PlanSettings, front: Front, random: Random) {
    this.settings = settings;
    this.front = front;
    this.random = random;
    this.methods = new Map(settings.methods.map((name) => [name, { tries: 0, results: [] }]));
    this.sprinter = front.members[0];
    for (const member of front.members) this.lineages.of(member);
  }

  /** `progress` runs from 0 to 1. */
  next(progress: number, speciality: Speciality = ANYTHING): PlannedTask {
    this.takes = speciality;
    const { cells } = this.front.best;
    if (cells !== this.lastGain.cells) this.lastGain = { cells, planned: this.planned };
    const planned = this.choose(progress);
    this.planned += planned.task.work;
    return planned;
  }

  private choose(progress: number): PlannedTask {
    const { front, random } = this;
    const untried = [...this.methods].find(([name, { tries }]) => tries === 0 && this.takes(name));
    if (untried && progress < LAST_START / 2) return this.planStart(untried[0], front.depthBound);
    const unmet = front.leastDepth > (this.settings.options.maxDepth ?? Infinity);
    if (
      front.leastDepth > 1 &&
      (unmet || progress < LAST_LOWERING) &&
      this.loweringWork < this.loweringShare(unmet) * this.planned
    ) {
      const planned = this.planLowering(front.leastDepth - 1);
      this.loweringWork += planned.task.work;
      return planned;
    }
    const beam = this.beam(progress);
    if (this.breaksTie(progress, beam[0])) return this.planTieBreak();
    const stagnation = beam[0].stale / (this.planned + 1);
    if (progress < LAST_START && this.startWork < (START_SHARE + stagnation) * this.planned) {
      const method = this.pickMethod(front.depthBound);
      if (method) return this.planStart(method, front.depthBound);
    }
    const lead = cellsWithin(beam[0].best, front.depthBound);
    const lineage = random.weighted(beam, ({ best, work, stale }) => {
      const behind = cellsWithin(best, front.depthBound) / lead - 1;
      return Math.exp(-behind / (0.01 + 0.1 * (1 - progress))) / (1 + (3 * stale) / (work + this.slice(best)));
    });
    return this.planMove(lineage, front.depthBound);
  }

  /** The lineages that compete. Those that are too deep take part only early, and never crowd out the best netlist. */
  private beam(progress: number): Lineage[] {
    const { best, depthBound } = this.front;
    const anyDepth = progress < LAST_LOWERING && this.random.chance(TOO_DEEP_SHARE);
    const leader = this.lineages.of(best);
    const ranked = this.lineages.ranked(depthBound).filter((lineage) => anyDepth || lineage.best.depth <= depthBound);
    return ranked.length > 0 ? ranked.slice(0, Math.max(1, Math.ceil(BEAM * (1 - progress) ** 1.5))) : [leader];
  }

  private breaksTie(progress: number, leader: Lineage): boolean {
    const { best, leastDepth } = this.front;
    if (best.depth <= 1) return false;
    if (progress > TIE_BREAK.last) return leader.stale > 0.3 * leader.work;
    const isIdle = this.lastGain.planned < (1 - TIE_BREAK.idleShare) * this.planned;
    const hasSlack = best.depth > leastDepth;
    return progress > TIE_BREAK.earliest && isIdle && hasSlack && this.random.chance(TIE_BREAK.chance);
  }

  /** Lowers the best netlist, or shrinks a shallower one that is close behind it within its own depth. */
  private planTieBreak(): PlannedTask {
    const { best, members } = this.front;
    const rivals = members.filter(
      ({ cells, depth }) => depth < best.depth && cells <= RIVALS.growth * best.cells + RIVALS.extraCells,
    );
    if (rivals.length === 0 || !this.random.chance(RIVALS.share))
      return this.planMove(this.lineages.of(best), best.depth - 1);
    const rival = this.random.pick(rivals);
    return this.planMove(this.lineages.of(rival), rival.depth);
  }

  private loweringShare(unmet: boolean): number {
    const { objective, maxDepth } = this.settings.options;
    return LOWERING_SHARE[unmet ? 'unmet' : maxDepth === undefined ? objective : 'area'];
  }

  private planSprint(): PlannedTask {
    const from = this.sprinter;
    const work = Math.max(3 * this.slice(from), 2 * (MOVES.restructure.workPerCell ?? 0) * from.cells);
    this.sprints++;
    return {
      task: { ...this.common(work, 0), goal: 'depth', move: 'restructure', from },
      absorb: ({ candidates: [result] }) => {
        if (!result) return;
        const isLean = result.cells <= SPRINTER_GROWTH * this.front.best.cells;
        if (result.depth < this.sprinter.depth || (result.depth === this.sprinter.depth && isLean))
          this.sprinter = result;
        if (result.depth < from.depth) this.lineages.of(result);
      },
    };
  }

  private planLowering(depth: number): PlannedTask {
    const canSprint =
      this.settings.fabric.cell === 'lut' && this.sprinter.depth <= depth + 3 && this.takes('restructure');
    if (canSprint && (this.sprints === 0 || this.random.chance(SPRINTS))) return this.planSprint();
    const method = this.random.chance(LOWERING_STARTS) ? this.pickMethod(depth) : undefined;
    if (method) return this.planStart(method, depth);
    const shallowest = this.lineages
      .ranked(depth)
      .filter(({ best }) => best.depth <= depth + 2)
      .slice(0, 3);
    return this.planMove(
      shallowest.length > 0 ? this.random.pick(shallowest) : this.lineages.of(this.front.members[0]),
      depth,
    );
  }

  private pickMethod(maxDepth: number): string | undefined {
    const able = [...this.methods].filter(([name, { results }]) => results.length > 0 && this.takes(name));
    const merit = ({ results }: MethodRecord): number =>
      Math.min(...results.map((size) => cellsWithin(size, maxDepth)));
    return able.length > 0 ? this.random.weighted(able, ([, record]) => merit(record) ** -4)[0] : undefined;
  }

  private planStart(method: string, maxDepth: number): PlannedTask {
    const { best } = this.front;
    const record = this.methods.get(method) as MethodRecord;
    const work = (record.tries === 0 ? 1.5 : 2.5) * this.slice(best);
    const variant = ++record.tries;
    const goal =
      maxDepth < Infinity && (maxDepth < this.front.leastDepth || this.random.chance(0.6)) ? 'depth' : 'area';
    this.startWork += work;
    return {
      task: {
        ...this.common(work, maxDepth),
        goal,
        method,
        variant,
        methodWork: Math.min(work / 2, MOST_METHOD_WORK),
        mostGates: this.settings.mostGates,
        mostWalkedCells: 3 * best.cells,
      },
      absorb: ({ candidates }) => {
        const last = candidates.at(-1);
        if (!last) return;
        const [raw] = candidates;
        if ((raw.depth - this.sprinter.depth || raw.cells - this.sprinter.cells) < 0) this.sprinter = raw;
        record.results.push({ cells: last.cells, depth: last.depth });
        this.lineages.of(last);
      },
    };
  }

  private planMove(lineage: Lineage, maxDepth: number): PlannedTask {
    const lowering = lineage.current.depth > maxDepth;
    const from = (lowering && this.random.chance(RESUME) && lineage.descending) || lineage.current;
    const { fabric, listed } = this.settings;
    const situation = { cells: from.cells, depth: from.depth, fabric, listed, lowering };
    const suited = (Object.keys(MOVES) as MoveName[]).filter(
      (name) => MOVES[name].share(situation) > 0 && this.takes(name),
    );
    const recordOf = (name: MoveName): MoveRecord => this.recordOf(`${name} ${lowering}`);
    const top = Math.max(...suited.map((name) => recordOf(name).merit), Number.MIN_VALUE);
    const move = this.random.weighted(suited, (name) => {
      const { tries, merit } = recordOf(name);
      return MOVES[name].share(situation) * (tries === 0 ? UNTRIED_FAVOUR : LEAST_FAVOUR + merit / top);
    });
    const work = Math.max(this.slice(from) * (lowering ? 2 : 1), (MOVES[move].workPerCell ?? 0) * from.cells);
    const record = recordOf(move);
    record.tries++;
    return {
      task: { ...this.common(work, maxDepth), goal: maxDepth < Infinity ? 'depth' : 'area', move, from },
      absorb: ({ candidates: [result], spent }) => {
        if (!result) return;
        const gain = lowering ? Number(result.depth < from.depth) : Math.max(0, 1 - result.cells / from.cells);
        record.merit = GAIN_MEMORY * record.merit + (gain * SLICE_WORK_PER_CELL.most) / Math.max(spent, work / 4);
        this.lineages.advance(lineage, result, maxDepth, spent);
      },
    };
  }

  private recordOf(key: string): MoveRecord {
    const record = this.moves.get(key) ?? { tries: 0, merit: 0 };
    this.moves.set(key, record);
    return record;
  }

  private slice({ cells }: Size): number {
    const { least, most } = SLICE_WORK_PER_CELL;
    return Math.max(least * cells, Math.min(most * (cells + 1), this.settings.totalWork / SLICES, LONGEST_SLICE));
  }

  private common(work: number, maxDepth: number): Pick<Task, 'seed' | 'work' | 'deadline' | 'maxDepth'> {
    return { seed: this.random.word(), work, deadline: this.settings.deadline, maxDepth };
  }
}
