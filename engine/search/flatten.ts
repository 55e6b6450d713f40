import type { Signal } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { NONE, PINS } from './lut-graph.ts';
import type { Repairer } from './repair.ts';

/** One output's level may cost from this many LUTs to three times as many. */
const GROWTH = 4;
const MOST_REPAIRS = 400;
const REPAIRS_PER_INSERTION = 10;

/**
 * Lowers the depth to `depth`, one output and one level at a time: cuts the late paths where that does the least harm,
 * and mends the damage, with more LUTs where needed. Says whether it got there.
 */
export function flatten(repairer: Repairer, depth: number, budget: Budget): boolean {
  const { graph, random } = repairer;
  const { required } = graph.timing;
  for (;;) {
    graph.drivers.forEach((driver, output) => (required[output] = Math.max(depth, graph.levels[driver])));
    const late = range(required.length).filter((output) => required[output] > depth);
    if (late.length === 0) return true;
    if (!repairer.charge(budget)) return false;
    const output = random.pick(late);
    required[output]--;
    while (graph.levels[graph.drivers[output]] > required[output]) cutLatePath(repairer, graph.drivers[output]);
    if (mend(repairer, budget)) repairer.save();
    else repairer.restore();
  }
}

function cutLatePath(repairer: Repairer, end: Signal): void {
  const { graph, random, mover } = repairer;
  let least = Infinity;
  let cut = NONE;
  for (let lut = end; graph.levels[lut] > 1 && least > 0;) {
    let late = NONE;
    for (let edge = PINS * lut, seen = 0; edge < PINS * lut + graph.pinCounts[lut]; edge++) {
      if (graph.levels[graph.fanins[edge]] + 1 === graph.levels[lut] && random.below(++seen) === 0) late = edge;
    }
    const loss = mover.dropFanin(lut, graph.fanins[late], false);
    if (loss < least) [cut, least] = [late, loss];
    lut = graph.fanins[late];
  }
  repairer.dropFanin(cut);
}

function mend(repairer: Repairer, budget: Budget): boolean {
  const mostLuts = repairer.saved.cells.length + GROWTH + repairer.random.below(2 * GROWTH);
  for (let steps = 1; steps < MOST_REPAIRS && repairer.charge(budget); steps++) {
    const verdict = repairer.judge();
    if (verdict !== 'wrong') return verdict === 'right';
    if (steps % REPAIRS_PER_INSERTION > 0) repairer.repair();
    else if (repairer.graph.lutCount < mostLuts) repairer.insertLut();
    else repairer.removeLut();
  }
  return false;
}
