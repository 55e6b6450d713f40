import { timingWithin } from '../network/lut-network.ts';
import type { DelayModel, Netlist } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { Repairer } from './repair.ts';
import type { CareSet } from './rows.ts';

/**
 * No one setting suits all circuits, so each search draws its own: the repairs between two exchanges of a LUT, and the
 * exchanges before it gives up and goes back.
 */
const REPAIRS = [10, 15, 20, 40];
const EXCHANGES = [1, 2, 2, 4];
/** A move that keeps the network right is cheap, and changes what the next removal can do. */
const MOVES_PER_REMOVAL = 10;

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
export function searchLocally(repairer: Repairer, budget: Budget, mostMoves = Infinity): void {
  const { network, saved, mover, random } = repairer;
  const repairs = random.pick(REPAIRS);
  const patience = repairs * random.pick(EXCHANGES);
  const spareLuts = random.below(2);
  let steps = 0;
  let rightMoves = 0;
  while (repairer.charge(budget) && saved.lutCount > 0 && mover.moves < mostMoves) {
    const validity = repairer.validate();
    if (validity === 'right') {
      steps = 0;
      if (network.lutCount <= saved.lutCount) repairer.save();
      repairer.wander();
      if (network.lutCount >= saved.lutCount && ++rightMoves % MOVES_PER_REMOVAL === 0) repairer.removeLut();
    } else if (validity === 'unknown' || steps >= patience) {
      steps = 0;
      repairer.restore();
    } else if (++steps % repairs > 0) repairer.repair();
    else if (network.lutCount < saved.lutCount + spareLuts) repairer.insertLut();
    else repairer.removeLut();
  }
}
