import { type DelayModel, type Netlist, netlistSize, type Size } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import { Front } from '../support/front.ts';
import type { MapOptions } from './options.ts';
import type { Stage } from './run.ts';

/** A netlist that the run may end with, and how it came about. */
export interface Candidate extends Size {
  netlist: Netlist;
  method: string;
  stages: Stage[];
  /** The steps that made it. */
  script: string[];
  /** What its depth is measured by. */
  delays?: DelayModel;
  /** Rows on which the searches that led to it went wrong. */
  hardRows?: Vectors;
}

/** The share of its least depth that the first mapping of a `balanced` run gives up for fewer cells. */
export const BALANCED_SLACK = 0.25;
const MOST_STAGES = 16;
const OPENING_STAGES = 4;

/** A step on from `origin`. Steps that gain nothing, and repeats of one step, make no stage of their own. */
export function advanced(
  origin: Omit<Candidate, 'netlist' | keyof Size>,
  name: string,
  unit: Stage['unit'],
  netlist: Netlist,
  steps: readonly string[] = [],
): Candidate {
  const size = netlistSize(netlist, origin.delays);
  const stages = [...origin.stages];
  const last = stages.at(-1);
  if (last?.unit !== unit || last.cells !== size.cells || last.depth !== size.depth) {
    if (last?.name === name) stages.pop();
    if (stages.push({ name, unit, ...size }) > MOST_STAGES) stages.splice(OPENING_STAGES, 1);
  }
  return { ...origin, netlist, ...size, stages, script: [...origin.script, ...steps] };
}

export function sizeOf({ cells, depth }: Size): Size {
  return { cells, depth };
}

/** More cells than any netlist has. */
const MANY = 1e9;

/** The front of a run on logic alone, in cells and levels. */
export class LogicFront extends Front<Candidate> {
  private readonly options: Pick<MapOptions, 'objective' | 'maxDepth'>;

  constructor(options: Pick<MapOptions, 'objective' | 'maxDepth'>, candidates: readonly Candidate[] = []) {
    super();
    this.options = options;
    for (const candidate of candidates) this.offer(candidate);
  }

  get leastDepth(): number {
    return this.members[0].depth;
  }

  /** The most levels that the objective allows, given what has been found. */
  get depthBound(): number {
    const { objective, maxDepth = objective === 'area' ? Infinity : 0 } = this.options;
    return Math.max(maxDepth, this.best.depth);
  }

  protected figuresOf({ cells, depth }: Size): [number, number] {
    return [cells, depth];
  }

  /** Of equal products of cells and depth, that with the fewest cells costs least. */
  protected costOf({ cells, depth }: Size): number {
    const { objective, maxDepth } = this.options;
    if (maxDepth !== undefined) return depth <= maxDepth ? cells : MANY + depth;
    return objective === 'area' ? cells : objective === 'depth' ? depth : cells * depth + cells / MANY;
  }
}
