import type { Budget } from '../support/budget.ts';
import type { Repairer } from './repair.ts';
import { T } from './tuning.ts';

/**
 * The walk: takes a LUT out of a right netlist and mends the rows that go wrong. Where that stalls, it puts a LUT
 * where the trouble is and takes out another, and in the end goes back. What is saved never grows.
 */
export function shrink(repairer: Repairer, budget: Budget): void {
  const { graph } = repairer;
  let steps = 0;
  while (repairer.charge(budget) && repairer.saved.cells.length > 0) {
    const verdict = repairer.judge();
    const savedCount = repairer.saved.cells.length;
    if (verdict === 'right') {
      steps = 0;
      if (graph.lutCount <= savedCount) repairer.save();
      for (let step = 0; step < T.drift; step++) repairer.wander();
      if (graph.lutCount >= repairer.saved.cells.length) repairer.removeLut();
    } else if (verdict === 'unknown' || steps >= T.swap * T.patience) {
      steps = 0;
      repairer.restore();
    } else if (++steps % T.swap > 0) repairer.repair();
    else if (graph.lutCount < savedCount + T.hot) repairer.insertLut();
    else repairer.removeLut();
  }
}
