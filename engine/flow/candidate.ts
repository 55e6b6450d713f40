import { type DelayModel, type Netlist, netlistSize, type Size } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import { withMember } from '../support/pareto.ts';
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

/** The candidates that no other beats in both cells and depth. */
export class Front {
  /** Shallowest first. */
  members: Candidate[] = [];
  private readonly options: Pick<MapOptions, 'objective' | 'maxDepth'>;

  constructor(options: Pick<MapOptions, 'objective' | 'maxDepth'>, candidates: readonly Candidate[] = []) {
    this.options = options;
    for (const candidate of candidates) this.offer(candidate);
  }

  offer(candidate: Candidate): void {
    this.members = withMember(this.members, candidate, ({ cells, depth }) => [cells, depth]);
  }

  get leastDepth(): number {
    return this.members[0].depth;
  }

  /** The most levels that the objective allows, given what has been found. */
  get depthBound(): number {
    const { objective, maxDepth } = this.options;
    if (maxDepth !== undefined) return Math.max(maxDepth, this.leastDepth);
    if (objective === 'area') return Infinity;
    return objective === 'depth' ? this.leastDepth : this.knee.depth;
  }

  /** The member with the least product of cells and depth, and of those the one with the fewest cells. */
  private get knee(): Candidate {
    const product = ({ cells, depth }: Size): number => cells * depth;
    return this.members.reduce((knee, member) => (product(member) <= product(knee) ? member : knee));
  }

  get best(): Candidate {
    const { depthBound } = this;
    return this.members.findLast(({ depth }) => depth <= depthBound) as Candidate;
  }
}
