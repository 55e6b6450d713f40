import type { Bdd, Edge } from './bdd.ts';
import { LevelSwapper } from './swap.ts';

/** A variable turns back once the BDD is this many times the best size seen. */
const MOST_GROWTH = 1.2;

interface SiftOptions {
  /** The most passes over all variables. A pass that gains nothing is the last. */
  passes?: number;
  /** The most work to do, within the BDD's own budget. */
  work?: number;
}

/**
 * Rudell's sifting: each variable in turn, widest first, moves to the level where the BDD is smallest. It collects
 * first, keeps the edges of `roots` and of what is held, and never throws: out of work, it stops where it is.
 */
export function sift(bdd: Bdd, roots: readonly Edge[], options: SiftOptions = {}): void {
  const { passes = 1, work = Infinity } = options;
  const lastWork = bdd.budget.spent + work;
  const mayGoOn = (): boolean => bdd.budget.spent < lastWork && bdd.budget.remaining > 0;
  const swapper = new LevelSwapper(bdd, roots);
  const { labels, counts } = swapper;
  for (let pass = 0, before = Infinity; pass < passes && bdd.nodeCount < before; pass++) {
    before = bdd.nodeCount;
    for (const label of labels.filter((used) => counts[used] > 0).sort((a, b) => counts[b] - counts[a])) {
      if (mayGoOn()) siftVariable(bdd, swapper, label, mayGoOn);
    }
  }
  swapper.finish();
}

function siftVariable(bdd: Bdd, swapper: LevelSwapper, label: number, mayGoOn: () => boolean): void {
  const { labels, counts } = swapper;
  const start = labels.indexOf(label);
  let level = start;
  let bestLevel = start;
  let bestSize = bdd.nodeCount;
  const explore = (step: number): void => {
    // A lower bound prunes the move: only interacting levels ahead can lose nodes, and on the way up its own level too.
    let removable = 0;
    for (let ahead = level + step; ahead >= 0 && ahead < labels.length; ahead += step) {
      if (swapper.interact(label, labels[ahead])) removable += counts[labels[ahead]];
    }
    while (removable > 0 && bdd.nodeCount - removable - (step < 0 ? counts[label] : 0) < bestSize) {
      const other = labels[level + step];
      const interacts = swapper.interact(label, other);
      if (interacts) removable -= counts[other];
      swapper.swap(Math.min(level, level + step));
      level += step;
      if (!interacts) continue;
      if (bdd.nodeCount < bestSize) {
        bestSize = bdd.nodeCount;
        bestLevel = level;
      }
      if (bdd.nodeCount > MOST_GROWTH * bestSize || !mayGoOn()) return;
    }
  };
  const nearerEnd = 2 * start < labels.length ? -1 : 1;
  explore(nearerEnd);
  swapper.move(level, start);
  level = start;
  explore(-nearerEnd);
  swapper.move(level, bestLevel);
  bdd.budget.spend(labels.length);
}

/** Moves the variables to a given order, top first, in place. Past a limit it stops at a valid order and says so. */
export function reorder(bdd: Bdd, roots: readonly Edge[], order: readonly number[]): boolean {
  const { nodeLimit } = bdd;
  const swapper = new LevelSwapper(bdd, roots);
  const reached = order.every((variable, level) => {
    if (bdd.nodeCount > nodeLimit || bdd.budget.exhausted) return false;
    swapper.move(swapper.labels.indexOf(bdd.levels[variable], level), level);
    return true;
  });
  swapper.finish();
  return reached;
}
