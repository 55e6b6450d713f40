import type { Fabric } from '../fabric/fabric.ts';
import type { Size } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import type { Candidate, Front } from './candidate.ts';
import { type MoveName, MOVES } from './moves.ts';
import type { MapOptions } from './options.ts';
import type { Task, TaskResult } from './tasks.ts';

/** A start, and what the search has made of it. */
interface Lineage {
  best: Candidate;
  /** Where its next move starts: the best, or a restructured netlist that is nearly as good. */
  current: Candidate;
  work: number;
  /** The work since it last improved. */
  stale: number;
}

/** How a method or a move has done. */
interface Record {
  work: number;
  tries: number;
  /** For a move, its recent gain for each slice of work. For a method, its best start's cells. */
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
  /** The work of the whole search, or an estimate where it runs against the clock. */
  totalWork: number;
  deadline: number;
}

const SLICES = 48;
const SLICE_WORK_PER_CELL = { least: 2e4, most: 5e5 };
/** So many lineages compete at first, and one at the end. */
const BEAM = 5;
/** What each level too many counts against a lineage, as a share of its cells. */
const LEVEL_PENALTY = 0.2;
/** A lineage may wander this far above its best. */
const DRIFT = 1.02;
const GAIN_MEMORY = 0.6;
/** The share of the work for trying one level fewer than the least found. */
const LOWERING_SHARE = { depth: 0.35, balanced: 0.12, unmet: 0.9, area: 0 };
/** The last stretch is for the best netlist alone. */
const LAST_START = 0.7;
const LAST_LOWERING = 0.6;
const TIE_BREAK = 0.93;

/** Decides what to try next: unlike starts first, then the work moves to the lineages and the moves that pay. */
export class Planner {
  private readonly settings: PlanSettings;
  private readonly front: Front;
  private readonly random: Random;
  private readonly lineages: Lineage[] = [];
  private readonly methods: Map<string, Record>;
  private readonly moves = new Map<string, Record>();
  private planned = 0;
  private loweringWork = 0;
  private startWork = 0;

  constructor(settings: PlanSettings, front: Front, random: Random) {
    this.settings = settings;
    this.front = front;
    this.random = random;
    this.methods = new Map(settings.methods.map((name) => [name, { work: 0, tries: 0, merit: Infinity }]));
    for (const member of front.members) this.found(member);
  }

  /** `progress` runs from 0 to 1. */
  next(progress: number): PlannedTask {
    const planned = this.choose(progress);
    this.planned += planned.task.work;
    return planned;
  }

  private choose(progress: number): PlannedTask {
    const { front, random } = this;
    const untried = [...this.methods].find(([, { tries }]) => tries === 0);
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
    const beam = this.ranked(front.depthBound).slice(0, Math.ceil(BEAM * (1 - progress) ** 1.5));
    if (progress > TIE_BREAK && front.best.depth > 1 && beam[0].stale > 0.3 * beam[0].work) {
      return this.planMove(this.found(front.best), front.best.depth - 1);
    }
    const stagnation = beam[0].stale / (this.planned + 1);
    if (progress < LAST_START && this.startWork < (0.15 + stagnation) * this.planned) {
      const method = this.pickMethod();
      if (method) return this.planStart(method, front.depthBound);
    }
    const lead = this.score(beam[0].best, front.depthBound);
    const lineage = random.weighted(beam, ({ best, work, stale }) => {
      const behind = this.score(best, front.depthBound) / lead - 1;
      return Math.exp(-behind / (0.01 + 0.1 * (1 - progress))) / (1 + (3 * stale) / (work + this.slice(best)));
    });
    return this.planMove(lineage, front.depthBound);
  }

  private loweringShare(unmet: boolean): number {
    const { objective, maxDepth } = this.settings.options;
    return LOWERING_SHARE[unmet ? 'unmet' : maxDepth === undefined ? objective : 'area'];
  }

  private planLowering(depth: number): PlannedTask {
    const method = this.random.chance(0.25) ? this.pickMethod() : undefined;
    if (method) return this.planStart(method, depth);
    const shallowest = this.ranked(depth)
      .filter(({ best }) => best.depth <= depth + 2)
      .slice(0, 3);
    return this.planMove(
      shallowest.length > 0 ? this.random.pick(shallowest) : this.found(this.front.members[0]),
      depth,
    );
  }

  private pickMethod(): string | undefined {
    const able = [...this.methods].filter(([, { merit }]) => merit < Infinity);
    const least = Math.min(...able.map(([, { merit }]) => merit));
    return able.length > 0 ? this.random.weighted(able, ([, { merit }]) => (least / merit) ** 6)[0] : undefined;
  }

  private planStart(method: string, maxDepth: number): PlannedTask {
    const { best } = this.front;
    const record = this.methods.get(method) as Record;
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
        methodWork: work / 2,
        mostGates: this.settings.mostGates,
        mostCells: 3 * best.cells,
      },
      absorb: ({ candidates }) => {
        const last = candidates.at(-1);
        if (!last) return;
        record.merit = Math.min(record.merit, this.score(last, this.front.depthBound));
        this.found(last);
      },
    };
  }

  private planMove(lineage: Lineage, maxDepth: number): PlannedTask {
    const from = lineage.current;
    const lowering = from.depth > maxDepth;
    const { fabric, listed } = this.settings;
    const situation = { cells: from.cells, depth: from.depth, fabric, listed, lowering };
    const suited = (Object.keys(MOVES) as MoveName[]).filter((name) => MOVES[name].share(situation) > 0);
    const recordOf = (name: MoveName): Record => this.recordOf(`${name} ${lowering}`);
    const top = Math.max(...suited.map((name) => recordOf(name).merit), Number.MIN_VALUE);
    const move = this.random.weighted(suited, (name) => {
      const { tries, merit } = recordOf(name);
      return MOVES[name].share(situation) * (tries === 0 ? 1 : 0.12 + merit / top);
    });
    const work = this.slice(from) * (lowering ? 2 : 1);
    const record = recordOf(move);
    record.tries++;
    return {
      task: { ...this.common(work, maxDepth), goal: maxDepth < Infinity ? 'depth' : 'area', move, from },
      absorb: ({ candidates: [result], spent }) => {
        if (!result) return;
        const gain = lowering ? Number(result.depth < from.depth) : Math.max(0, 1 - result.cells / from.cells);
        record.merit = GAIN_MEMORY * record.merit + (gain * work) / Math.max(spent, work / 4);
        if (lowering && result.depth < from.depth) this.found(result);
        this.update(lineage, result, spent);
      },
    };
  }

  private update(lineage: Lineage, result: Candidate, spent: number): void {
    lineage.work += spent;
    lineage.stale += spent;
    if (
      result.depth > Math.max(this.front.depthBound, lineage.best.depth) ||
      this.lineages.some(({ best }) => best === result)
    )
      return;
    if (result.cells < lineage.best.cells) lineage.stale = 0;
    if (result.cells <= lineage.best.cells) lineage.best = result;
    if (result.cells <= DRIFT * lineage.best.cells) lineage.current = result;
    else if (lineage.current.cells > lineage.best.cells) lineage.current = lineage.best;
  }

  private found(start: Candidate): Lineage {
    const known = this.lineages.find(({ best }) => best === start);
    return known ?? this.lineages[this.lineages.push({ best: start, current: start, work: 0, stale: 0 }) - 1];
  }

  private recordOf(key: string): Record {
    const record = this.moves.get(key) ?? { work: 0, tries: 0, merit: 0 };
    this.moves.set(key, record);
    return record;
  }

  private ranked(maxDepth: number): Lineage[] {
    return this.lineages.toSorted((a, b) => this.score(a.best, maxDepth) - this.score(b.best, maxDepth));
  }

  /** An estimate of the cells that a netlist would have within a depth. */
  private score({ cells, depth }: Size, maxDepth: number): number {
    return (cells + 1) * (1 + LEVEL_PENALTY * Math.max(0, depth - maxDepth));
  }

  private slice({ cells }: Size): number {
    const { least, most } = SLICE_WORK_PER_CELL;
    return Math.max(least * cells, Math.min(most * (cells + 1), this.settings.totalWork / SLICES));
  }

  private common(work: number, maxDepth: number): Pick<Task, 'seed' | 'work' | 'deadline' | 'maxDepth'> {
    return { seed: this.random.word(), work, deadline: this.settings.deadline, maxDepth };
  }
}
