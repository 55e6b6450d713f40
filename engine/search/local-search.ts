import { timingWithin } from '../network/lut-network.ts';
import type { DelayModel, Netlist } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { Repairer } from './repair.ts';
import type { CareSet } from './rows.ts';

/**
 * No one setting suits all circuits, so each search draws its own: the repairs between two exchanges of a LUT, and the
 * rounds of repairs before it gives up and goes back.
 */
const REPAIRS = [10, 15, 20, 40];
const ROUNDS = { pressed: [1, 1, 2], free: [1, 2, 2, 4] };
/** A move that keeps the network right is cheap, and changes what the next removal can do. */
const MOVES_PER_REMOVAL = 15;
/** Few of those moves go wrong beyond the sample, so several are validated at once. */
const MOVES_PER_VALIDATION = 5;
/** Repairs seldom succeed after a removal that does much damage, so under pressure only this share of the removals gets any. */
const REPAIRED_SHARE = 0.6;
const REMEMBERED_REMOVALS = 32;

interface SearchContext {
  lutSize: number;
  delays?: DelayModel;
  hardRows: { inputs?: Vectors };
  budget: Budget;
  random: Random;
}

/** Sets up a search on a whole netlist, whose outputs are required within a depth. */
export function repairerWithin(
  netlist: Netlist,
  depth: number,
  careSet: CareSet,
  context: SearchContext,
  spareLuts = 0,
): Repairer {
  const { lutSize, delays, hardRows, budget, random } = context;
  const timing = timingWithin(netlist, depth, delays);
  return new Repairer({ netlist, careSet, timing, lutSize, spareLuts, hardRows: hardRows.inputs }, budget, random);
}

/**
 * The local search: takes a LUT out of a right network and repairs the rows that go wrong. Where that stalls, it puts a
 * LUT where the trouble is and takes out another, and in the end goes back. What is saved never grows.
 */
export function searchLocally(repairer: Repairer, budget: Budget, pressure: number, mostMoves = Infinity): void {
  const { network, saved, mover, sample, random } = repairer;
  const repairs = random.pick(REPAIRS);
  const patience = repairs * random.pick(ROUNDS[pressure > 0 ? 'pressed' : 'free']);
  const spareLuts = random.below(2);
  const damages: number[] = [];
  const removeLut = (): void => {
    repairer.removeLut();
    if (pressure === 0) return;
    const damage = sample.wrongTotal + random.fraction();
    const lesser = damages.filter((other) => other < damage).length;
    if (damages.push(damage) > REMEMBERED_REMOVALS) damages.shift();
    if (damage >= 1 && lesser >= REPAIRED_SHARE * damages.length) repairer.restore();
  };
  let steps = 0;
  let rightMoves = 0;
  mover.pressure = pressure;
  while (repairer.charge(budget) && saved.lutCount > 0 && mover.moves < mostMoves) {
    const validity = repairer.validate();
    if (validity === 'right') {
      steps = 0;
      if (network.lutCount <= saved.lutCount) repairer.save();
      if (rightMoves >= MOVES_PER_REMOVAL) {
        rightMoves = 0;
        removeLut();
      } else for (let move = 0; move < MOVES_PER_VALIDATION; move++, rightMoves++) repairer.wander();
    } else if (validity === 'unknown' || steps >= patience) {
      steps = 0;
      repairer.restore();
    } else if (++steps % repairs > 0) repairer.repair();
    else if (network.lutCount < saved.lutCount + spareLuts) repairer.insertLut();
    else repairer.removeLut();
  }
}
