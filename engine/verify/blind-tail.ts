import { type Aig, aigLevels, type Literal, TRUE } from '../network/aig.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { Classes } from './classes.ts';
import { Oracle } from './oracle.ts';

/** So many gates that simulate alike leave a sweep without a point of reference. */
const LEAST_RUN = 6;
/** The levels before a run in which a sweep can still recover from a pair that it failed on. */
const MARGIN = 16;
/** A run with more of the circuit behind it is left alone: a sweep finds its footing again there. */
const MOST_TAIL_SHARE = 0.01;
const SIMULATED_BLOCKS = 32;
const CONFLICTS = 1000;
const MOST_QUESTIONS = 4;

/**
 * The deepest gates of a graph, in order, if SAT sweeping is blind among them: there is a run of gates that simulate
 * alike, but that SAT can neither prove equal nor tell apart, as the sign bits after a multiplier do. A checker pairs
 * each with the first of its run and fails, so it matches nothing there but identical structure.
 */
export async function blindTail(aig: Aig): Promise<number[]> {
  const levels = aigLevels(aig);
  const most = Math.floor(MOST_TAIL_SHARE * aig.andCount);
  if (most < LEAST_RUN + MARGIN) return [];
  const leastLevel = levels.toSorted()[levels.length - most] + 1;
  const startOf = (run: Literal[]): number => Math.min(...run.map((gate) => levels[gate >> 1])) - MARGIN;
  const budget = new Budget();
  const runs = alikeGates(aig, budget)
    .filter((run) => startOf(run) >= leastLevel)
    .sort((a, b) => startOf(a) - startOf(b));
  const oracle = new Oracle(aig, budget);
  try {
    for (const run of runs.slice(0, MOST_QUESTIONS)) {
      const start = startOf(run);
      if (await oracle.refute(aig.xor(run[0], run[run.length - 1]), CONFLICTS)) continue;
      return range(levels.length).filter((node) => levels[node] >= start);
    }
    return [];
  } finally {
    oracle.dispose();
  }
}

/** The long runs of literals that no simulated row tells apart. Seeming constants are left out: most are merely rare. */
function alikeGates(aig: Aig, budget: Budget): Literal[][] {
  const candidates = new Uint8Array(aig.nodeCount).fill(1);
  const classes = new Classes({ aig, outputs: [], candidates, firstOfLogic: 0 }, new Random(1), budget);
  classes.explore(SIMULATED_BLOCKS * classes.blockWork);
  const runs = new Map<number, Literal[]>();
  for (let node = 0; node < aig.nodeCount; node++) {
    const match = classes.match(node);
    if (match < 0) classes.add(node);
    else if (match > TRUE) {
      const run = runs.get(match >> 1) ?? [match & ~1];
      run.push(2 * node + (match & 1));
      runs.set(match >> 1, run);
    }
  }
  return [...runs.values()].filter((run) => run.length >= LEAST_RUN);
}
