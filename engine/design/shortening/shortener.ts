import type { NamedNetlist } from '../../formats/format.ts';
import type { Signal } from '../../network/netlist.ts';
import type { Latch } from '../../network/ports.ts';
import type { Budget } from '../../support/budget.ts';
import type { Goal } from '../goal.ts';
import { isLogic } from '../retiming/editor.ts';
import { ControlFolder } from './folds.ts';
import { PathNetwork } from './path-network.ts';
import { PathTimes } from './path-times.ts';
import { type Move, Rebuilder } from './rebuild.ts';

/** A move has to save this share of a level. */
const LEAST_GAIN = 0.05;
/** The cells that a move counts for beside those that it adds. */
const MOVE_CELLS = 0.5;
/** A move is made if it pays for this share of its cells at once. It pays more once the paths beside its own are mended too. */
const LEAST_RETURN = 0.15;
/** The moves at a place are sought again once its time has changed by this share of a level. */
const STALE_AFTER = 0.25;
/** A move's gain leaves out the load that it puts on other paths, so moves can undo each other. So many in vain end the search. */
const MOST_MOVES_IN_VAIN = 200;
const WORK_PER_SIGNAL = 12;

/** The moves at one place. */
interface Offer {
  /** When its signal settled as they were found. */
  time: number;
  moves: Move[];
  best?: Move;
  /** Of the best move: the levels that it saves for each cell. */
  rate: number;
}

/** Shortens a mapped design's critical paths one move after another, each where it saves the most for its cells. */
export class Shortener {
  readonly network: PathNetwork;
  readonly times: PathTimes;
  moves = 0;
  private readonly budget: Budget;
  private readonly rebuilder: Rebuilder;
  private readonly folder: ControlFolder;
  /** By the signal of a LUT, or by the complement of the endpoint of a control pin. */
  private readonly offers = new Map<number, Offer>();
  /** The levels that a move has to save for each cell, if all critical paths gain them. */
  private readonly leastRate: number;
  /** The shortest soft period so far, and the moves that led to it. */
  private record = { period: Infinity, moves: 0 };

  /** The flip-flops that are `pinned` keep their enables and resets. */
  constructor(design: NamedNetlist, area: number, goal: Goal, pinned: (latch: Latch) => boolean, budget: Budget) {
    const network = (this.network = new PathNetwork(design, goal));
    const times = (this.times = new PathTimes(network, goal));
    this.budget = budget;
    this.rebuilder = new Rebuilder(network, times, goal, budget);
    this.folder = new ControlFolder(network, times, this.rebuilder, goal, pinned);
    const { period, level } = times;
    const savedBy = (cells: number, time: number): number =>
      goal.cost(area, period) - goal.cost(area - cells, Math.max(period - time, period / 2));
    this.leastRate = (LEAST_RETURN * savedBy(1, 0)) / savedBy(0, level);
  }

  /** Makes one more move, and gives false if none is worth it. */
  step(): boolean {
    const { times, network } = this;
    if (times.softPeriod < this.record.period) this.record = { period: times.softPeriod, moves: this.moves };
    if (this.moves - this.record.moves >= MOST_MOVES_IN_VAIN) return false;
    const places = this.criticalPlaces();
    for (let offer = this.bestOffer(places); offer; offer = this.bestOffer(places)) {
      const { rate } = offer;
      // Earlier moves may have changed what this one adds and frees.
      const { best: move } = this.rated(offer);
      if (!move || offer.rate < rate) continue;
      offer.moves = offer.moves.filter((other) => other !== move);
      if (move.closesLoop()) continue;
      move.make();
      offer.time = -Infinity;
      this.moves++;
      times.update();
      this.budget.spend(WORK_PER_SIGNAL * network.cells.length);
      return true;
    }
    return false;
  }

  /** Each with its signal and its share of the critical paths, the largest first. */
  private criticalPlaces(): { place: number; signal: Signal; share: number }[] {
    const { network, folder } = this;
    const { shares, endShares, order, endpoints } = this.times;
    const counts = (share: number): boolean => share > MOVE_CELLS * this.leastRate;
    const luts = order.filter((signal) => counts(shares[signal]) && isLogic(network.cells[signal]));
    const pins = folder.endpoints.filter((at) => counts(endShares[at]));
    return [
      ...luts.map((signal) => ({ place: signal, signal, share: shares[signal] })),
      ...pins.map((at) => ({ place: ~at, signal: endpoints[at]?.from ?? 0, share: endShares[at] })),
    ].sort((a, b) => b.share - a.share);
  }

  private bestOffer(places: ReturnType<Shortener['criticalPlaces']>): Offer | undefined {
    const { offers, times } = this;
    let [best, worth] = [undefined as Offer | undefined, this.leastRate];
    for (const { place, signal, share } of places) {
      if (share / MOVE_CELLS <= worth) break;
      const time = times.arrivals[signal];
      let offer = offers.get(place);
      if (!offer || Math.abs(offer.time - time) > STALE_AFTER * times.level) {
        const moves = place < 0 ? this.folder.movesAt(~place) : this.rebuilder.movesAt(place);
        offers.set(place, (offer = this.rated({ time, moves, rate: 0 })));
      }
      if (share * offer.rate > worth) [best, worth] = [offer, share * offer.rate];
    }
    return best;
  }

  private rated(offer: Offer): Offer {
    const { network, times } = this;
    [offer.best, offer.rate] = [undefined, 0];
    for (const move of offer.moves) {
      const before = network.growth;
      const made = move.make();
      if (!made) continue;
      const [gain, cells] = [made.gain / times.level, network.growth - before];
      made.undo();
      const rate = Math.min(1, gain) / (MOVE_CELLS + Math.max(0, cells));
      if (gain > LEAST_GAIN && rate > offer.rate) [offer.best, offer.rate] = [move, rate];
    }
    return offer;
  }
}
