import type { Size } from '../network/netlist.ts';
import type { Candidate } from './candidate.ts';
import { SCHEDULE } from './schedule.ts';

/** A start, and what the search has made of it. */
export interface BeamEntry {
  best: Candidate;
  /** Where its next slice begins: the best, or a rebuilt netlist that is nearly as good. */
  current: Candidate;
  /** A netlist on the way to one level fewer. */
  descending?: Candidate;
  /** All the work spent on it, and that since it last lost a cell. */
  work: number;
  idleWork: number;
  /** Its slices that are under way. */
  running: number;
}

const MOST_ENTRIES = 48;

/** An estimate of the cells that a netlist would have within a depth. */
export function cellsWithin({ cells, depth }: Size, maxDepth: number): number {
  return (cells + 1) * (1 + SCHEDULE.levelPenalty * Math.max(0, depth - maxDepth));
}

/** The netlists that the search is working on. */
export class Beam {
  private entries: BeamEntry[] = [];

  /** The entry whose best is a candidate, begun now if there is none. */
  entryOf(candidate: Candidate): BeamEntry {
    const known = this.entries.find(({ best }) => best === candidate);
    const entry = known ?? { best: candidate, current: candidate, work: 0, idleWork: 0, running: 0 };
    if (!known) this.entries.push(entry);
    return entry;
  }

  /** The cheapest first. Those far down the list are forgotten. */
  ranked(costOf: (size: Size) => number): BeamEntry[] {
    return (this.entries = this.entries.toSorted((a, b) => costOf(a.best) - costOf(b.best)).slice(0, MOST_ENTRIES));
  }

  drop(isLost: (candidate: Candidate) => boolean): void {
    this.entries = this.entries.filter(({ best }) => !isLost(best));
    for (const entry of this.entries) if (isLost(entry.current)) entry.current = entry.best;
  }

  /** Takes in the result of a slice that aimed at `maxDepth`. One that lost a level on the way becomes an entry of its own. */
  advance(entry: BeamEntry, result: Candidate, maxDepth: number, work: number): void {
    const { best } = entry;
    entry.work += work;
    entry.idleWork += work;
    if (best.depth > maxDepth) {
      const isOnTheWay = result.depth === best.depth && result.cells <= SCHEDULE.hopeless * best.cells;
      entry.descending = isOnTheWay ? result : undefined;
      if (result.depth < best.depth) return void this.entryOf(result);
    }
    if (result.depth > Math.max(maxDepth, best.depth)) return;
    if (result.cells < best.cells) entry.idleWork = 0;
    if (result.cells <= best.cells) entry.best = result;
    entry.current = result.cells <= SCHEDULE.drift * entry.best.cells ? result : entry.best;
  }
}
