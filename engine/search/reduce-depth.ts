import type { Signal } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { NONE, PINS } from '../network/lut-network.ts';
import type { Repairer } from './repair.ts';

/** The repairs after a cut, by the LUTs that they may add. */
const MOST_REPAIRS = { least: 60, perLut: 85 };
/** After each try, so many rounds of moves that keep the network right give the next try another start. */
const WALK = { rounds: 4, moves: 5 };
const REPAIRS_PER_INSERTION = 10;

/**
 * Makes every output meet its required time, one output and one level at a time: cuts the late paths where that does
 * the least harm, and repairs the damage. That may cost from `growth` LUTs to three times as many. Says whether it got there.
 */
export function meetRequiredTimes(repairer: Repairer, budget: Budget, growth: number): boolean {
  const { network, random } = repairer;
  const { required } = network.timing;
  const wanted = required.slice();
  /** Holds each output to its level or to the next aim, which is a level less than now. Gives those that miss that aim. */
  const holdLevels = (): number[] => {
    const lateness = (output: number): number => network.levels[network.drivers[output]] - wanted[output];
    const outputs = range(wanted.length);
    const excused = outputs.reduce((most, output) => Math.max(most, Math.ceil(lateness(output)) - 1), 0);
    for (const output of outputs) required[output] = wanted[output] + Math.max(excused, lateness(output));
    return outputs.filter((output) => lateness(output) > excused);
  };
  for (holdLevels(); ; holdLevels()) {
    walk(repairer);
    const late = holdLevels();
    if (late.length === 0) return true;
    if (!repairer.charge(budget)) return false;
    const output = random.pick(late);
    required[output] = Math.max(wanted[output], required[output] - 1);
    let isCut = true;
    while (isCut && network.levels[network.drivers[output]] > required[output])
      isCut = cutLatePath(repairer, network.drivers[output]);
    if (isCut && mend(repairer, budget, growth)) repairer.save();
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

function walk(repairer: Repairer): void {
  for (let round = 0; round < WALK.rounds; round++) {
    for (let move = 0; move < WALK.moves; move++) repairer.wander();
    if (repairer.validate() === 'right') repairer.save();
    else repairer.restore();
  }
}

function mend(repairer: Repairer, budget: Budget, growth: number): boolean {
  const mostLuts = repairer.saved.lutCount + growth + repairer.random.below(2 * growth);
  const mostRepairs = MOST_REPAIRS.least + MOST_REPAIRS.perLut * growth;
  for (let steps = 1; steps < mostRepairs && repairer.charge(budget); steps++) {
    const validity = repairer.validate();
    if (validity !== 'wrong') return validity === 'right';
    if (steps % REPAIRS_PER_INSERTION > 0) repairer.repair();
    else if (repairer.network.lutCount < mostLuts) repairer.insertLut();
    else repairer.removeLut();
  }
  return false;
}
