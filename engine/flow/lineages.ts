import type { Size } from '../network/netlist.ts';
import type { Candidate } from './candidate.ts';

/** A start, and what the search has made of it. */
export interface Lineage {
  best: Candidate;
  /** Where its next move starts: the best, or a restructured netlist that is nearly as good. */
  current: Candidate;
  /** A netlist on the way to one level fewer. */
  descending?: Candidate;
  work: number;
  /** The work since it last improved. */
  stale: number;
}

/** What each level too many counts against a netlist, as a share of its cells. */
const LEVEL_PENALTY = 0.35;
/** How far above its best a lineage may wander, and how far on the way to a level fewer. */
const DRIFT = 1.02;
const DESCENT_GROWTH = 3;
const MOST_LINEAGES = 48;

/** An estimate of the cells that a netlist would have within a depth. */
export function cellsWithin({ cells, depth }: Size, maxDepth: number): number {
  return (cells + 1) * (1 + LEVEL_PENALTY * Math.max(0, depth - maxDepth));
}

export class Lineages {
  private all: Lineage[] = [];

  /** The lineage whose best is a candidate, begun now if there is none. */
  of(candidate: Candidate): Lineage {
    const known = this.all.find(({ best }) => best === candidate);
    return known ?? this.all[this.all.push({ best: candidate, current: candidate, work: 0, stale: 0 }) - 1];
  }

  /** The most promising first. Those far down the list are forgotten. */
  ranked(maxDepth: number): Lineage[] {
    this.all = this.all
      .toSorted((a, b) => cellsWithin(a.best, maxDepth) - cellsWithin(b.best, maxDepth))
      .slice(0, MOST_LINEAGES);
    return this.all;
  }

  /** Takes in the result of a move that aimed at `maxDepth`. One that lost a level on the way begins a lineage of its own. */
  advance(lineage: Lineage, result: Candidate, maxDepth: number, spent: number): void {
    const { best } = lineage;
    lineage.work += spent;
    lineage.stale += spent;
    if (best.depth > maxDepth) {
      lineage.descending =
        result.depth === best.depth && result.cells <= DESCENT_GROWTH * best.cells ? result : undefined;
      if (result.depth < best.depth) return void this.of(result);
    }
    if (result.depth > Math.max(maxDepth, best.depth)) return;
    if (result.cells < best.cells) lineage.stale = 0;
    if (result.cells <= best.cells) lineage.best = result;
    lineage.current = result.cells <= DRIFT * lineage.best.cells ? result : lineage.best;
  }
}
