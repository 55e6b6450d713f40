import type { Signal } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { NONE, PINS } from '../network/lut-network.ts';
import type { Repairer } from './repair.ts';

/** One output's level may cost from this many LUTs to three times as many. */
const GROWTH = 4;
const MOST_REPAIRS = 400;
const REPAIRS_PER_INSERTION = 10;

/**
 * Makes every output meet its required time, one output and one level at a time: cuts the late paths where that does
 * the least harm, and repairs the damage, with more LUTs where needed. Says whether it got there.
 */
export function meetRequiredTimes(repairer: Repairer, budget: Budget): boolean {
  const { network, random } = repairer;
  const { required } = network.timing;
  const wanted = required.slice();
  for (;;) {
    network.drivers.forEach((driver, output) => (required[output] = Math.max(wanted[output], network.levels[driver])));
    const late = range(required.length).filter((output) => required[output] > wanted[output]);
    if (late.length === 0) return true;
    if (!repairer.charge(budget)) return false;
    const output = random.pick(late);
    required[output] = Math.max(wanted[output], required[output] - 1);
    let isCut = true;
    while (isCut && network.levels[network.drivers[output]] > required[output])
      isCut = cutLatePath(repairer, network.drivers[output]);
    if (isCut && mend(repairer, budget)) repairer.save();
    else repairer.restore();
  }
}

/** Says whether there was an edge to cut: a path of one LUT has none worth cutting. */
function cutLatePath(repairer: Repairer, end: Signal): boolean {
  const { network, random, mover } = repairer;
  const { levels, fanins, pinCounts } = network;
  let least = Infinity;
  let cut = NONE;
  for (let lut = end; pinCounts[lut] > 0 && levels[lut] > 1 && least > 0;) {
    let late = NONE;
    for (let edge = PINS * lut, seen = 0; edge < PINS * lut + pinCounts[lut]; edge++) {
      if (levels[fanins[edge]] + 1 === levels[lut] && random.below(++seen) === 0) late = edge;
    }
    const loss = mover.lossWithout(lut, fanins[late], least);
    if (loss < least) [cut, least] = [late, loss];
    lut = fanins[late];
  }
  if (cut !== NONE) repairer.dropFanin(cut);
  return cut !== NONE;
}

function mend(repairer: Repairer, budget: Budget): boolean {
  const mostLuts = repairer.saved.lutCount + GROWTH + repairer.random.below(2 * GROWTH);
  for (let steps = 1; steps < MOST_REPAIRS && repairer.charge(budget); steps++) {
    const validity = repairer.validate();
    if (validity !== 'wrong') return validity === 'right';
    if (steps % REPAIRS_PER_INSERTION > 0) repairer.repair();
    else if (repairer.network.lutCount < mostLuts) repairer.insertLut();
    else repairer.removeLut();
  }
  return false;
}
