import type { Budget } from '../support/budget.ts';
import type { Repairer } from './repair.ts';

/** Each walk draws its own temper: the repairs between two exchanges of a LUT, and the exchanges before it goes back. */
const REPAIRS = [25, 50, 50, 100];
const EXCHANGES = [2, 3, 3, 7];
const WANDERING_MOVES = 3;

/**
 * The walk: takes a LUT out of a right netlist and mends the rows that go wrong. Where that stalls, it puts a LUT
 * where the trouble is and takes out another, and in the end goes back. What is saved never grows.
 */
export function shrink(repairer: Repairer, budget: Budget): void {
  const { graph, random } = repairer;
  const repairs = random.pick(REPAIRS);
  const patience = repairs * random.pick(EXCHANGES);
  const spareLuts = random.below(2);
  let steps = 0;
  while (repairer.charge(budget) && repairer.saved.cells.length > 0) {
    const verdict = repairer.judge();
    const savedCount = repairer.saved.cells.length;
    if (verdict === 'right') {
      steps = 0;
      if (graph.lutCount <= savedCount) repairer.save();
      for (let step = 0; step < WANDERING_MOVES; step++) repairer.wander();
      if (graph.lutCount >= repairer.saved.cells.length) repairer.removeLut();
    } else if (verdict === 'unknown' || steps >= patience) {
      steps = 0;
      repairer.restore();
    } else if (++steps % repairs > 0) repairer.repair();
    else if (graph.lutCount < savedCount + spareLuts) repairer.insertLut();
    else repairer.removeLut();
  }
}
