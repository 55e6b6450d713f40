import type { Bdd, Edge } from './bdd.ts';

const WORK_PER_SUPPORT = 80;

/** The nodes that some functions share, with the one terminal: Shiple's |f|. */
export function bddSize(bdd: Bdd, roots: readonly Edge[]): number {
  return bdd.reachable(roots).length + 1;
}

/** The variables that some functions depend on, top first. */
export function support(bdd: Bdd, roots: readonly Edge[]): number[] {
  const nodes = bdd.reachable(roots);
  const levels = new Set<number>();
  for (const f of nodes) levels.add(bdd.level(f));
  bdd.budget.spend(WORK_PER_SUPPORT + 3 * nodes.length);
  return [...levels].sort((a, b) => a - b).map((level) => bdd.order[level]);
}

/** The share of all assignments on which a function is 1. */
export function mintermShare(bdd: Bdd, root: Edge): number {
  // Each polarity has its own sum: 1 − share would lose a share that is close to 0.
  const shares = new Map<Edge, number>();
  const shareOf = (f: Edge): number => shares.get(f) ?? f;
  for (const plain of bdd.reachable([root])) {
    for (const f of [plain, plain ^ 1]) shares.set(f, (shareOf(bdd.low(f)) + shareOf(bdd.high(f))) / 2);
  }
  return shareOf(root);
}
