import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';
import { analyze } from '../timing/analysis.ts';
import { flipFlopCopies, forwardMoves } from './flip-flop-moves.ts';
import { dataCopies, driverCopies, type PlacedMove, remappings, type PlacedTimes } from './lut-moves.ts';
import type { PlacedNetlist } from './placed-netlist.ts';
import { type Periods, worstOf } from './slacks.ts';

/** How many moves of each kind were made. */
export type MoveCounts = Partial<Record<PlacedMove['kind'], number>>;

export interface Revising {
  asked: Periods;
  /** How much a design with so many more cells and such a share of the period costs. Lower is better. */
  cost(cells: number, share: number): number;
  random: Random;
}

/** A path counts e times less for each such part of the period that it has to spare. */
const SHARPNESS = 50;
/** The most moves of one revision, and the most in a row that lower no cost. */
const MOVES = { most: 200, fruitless: 20 };
/** Moves are sought at signals with at least this share of the critical paths, until so many of them have one. */
const ROOTS = { leastShare: 0.002, most: 12 };
/** A move has to save this share of a level of logic. */
const LEAST_GAIN = 0.1;
/** By up to this share a move's worth is raised at random, so that a revision which did not pay is not made again. */
const NOISE = 0.3;

/** The state of the paths: a smooth stand-in for the worst period, and the share in it of each signal and endpoint. */
interface Criticality extends PlacedTimes {
  ratio: number;
  ofSignals: Float64Array;
  ofEndpoints: number[];
}

function criticalityOf(netlist: PlacedNetlist, asked: Periods, worst: { ratio: number; period: number }): Criticality {
  const { graph } = netlist;
  const arrivals = netlist.arrivalsIn(graph);
  const ratios = analyze(graph).demands.map(
    (demand, at) => (demand?.period ?? 0) / asked(graph.endpoints[at].edge?.clock ?? '') / worst.ratio,
  );
  const weights = ratios.map((ratio) => Math.exp(SHARPNESS * (ratio - 1)));
  const sum = weights.reduce((all, weight) => all + weight, 0);
  const ofEndpoints = weights.map((weight) => weight / sum);
  const ofSignals = new Float64Array(arrivals.length);
  graph.endpoints.forEach(({ from }, at) => (ofSignals[from] += ofEndpoints[at]));
  for (const signal of graph.order.toReversed()) {
    if (ofSignals[signal] < 1e-6) continue;
    const arcs = graph.arcs[signal];
    const parts = arcs.map(({ from, delay }) =>
      Math.exp((SHARPNESS * (arrivals[from] + delay - arrivals[signal])) / worst.period),
    );
    const whole = parts.reduce((all, part) => all + part, 0);
    arcs.forEach(({ from }, at) => (ofSignals[from] += (ofSignals[signal] * parts[at]) / whole));
  }
  return {
    arrivals,
    readers: netlist.readers(),
    period: worst.period,
    ratio: 1 + Math.log(sum) / SHARPNESS,
    ofSignals,
    ofEndpoints,
  };
}

/** The move that shortens the most critical paths for the fewest cells. `known` keeps the dearer searches' results. */
function bestMove(
  netlist: PlacedNetlist,
  state: Criticality,
  known: Map<string, PlacedMove[]>,
  random: Random,
): PlacedMove | undefined {
  const { arrivals, ofSignals, ofEndpoints } = state;
  const level = netlist.lutDelays.wire + netlist.lutDelays.pins[0];
  let best: { move?: PlacedMove; worth: number } = { worth: 0 };
  const offer = (offered: PlacedMove[], share: number): boolean => {
    const useful = offered.filter(({ gain }) => gain > LEAST_GAIN * level);
    for (const move of useful) {
      const worth =
        (share * Math.min(move.gain, level) * (1 + NOISE * random.fraction())) / (2 + Math.max(-1, move.cells));
      if (worth > best.worth) best = { move, worth };
    }
    return useful.length > 0;
  };
  const roots = range(arrivals.length).filter(
    (signal) => ofSignals[signal] > ROOTS.leastShare && netlist.freeLutOf(signal) && netlist.arcs[signal].length > 0,
  );
  let offers = 0;
  for (const root of roots.sort((a, b) => ofSignals[b] - ofSignals[a])) {
    const key = `${root} ${netlist.cellOf(root)?.fanins.map((fanin) => `${fanin} ${arrivals[fanin]}`)}`;
    const remapped = known.get(key) ?? remappings(netlist, root, state);
    known.set(key, remapped);
    const others = [driverCopies, flipFlopCopies, forwardMoves].flatMap((movesOf) => movesOf(netlist, root, state));
    if (offer([...remapped, ...others], ofSignals[root]) && ++offers === ROOTS.most) break;
  }
  ofEndpoints.forEach(
    (share, endpoint) => share > ROOTS.leastShare && offer(dataCopies(netlist, endpoint, state), share),
  );
  return best.move;
}

export interface Revision {
  netlist: PlacedNetlist;
  moves: MoveCounts;
}

/**
 * Makes one move after another where the most critical paths meet, and gives the netlist as it was when it cost the
 * least. A move often gains nothing until others have shortened the paths beside it.
 */
export function revise(netlist: PlacedNetlist, { asked, cost, random }: Revising): Revision | undefined {
  const worst = worstOf(netlist.graph, asked);
  const lutsIn = ({ readers }: PlacedTimes): number =>
    netlist.cells.filter((_, at) => readers[netlist.inputCount + at] > 0).length;
  const [known, moves] = [new Map<string, PlacedMove[]>(), {} as MoveCounts];
  const first = criticalityOf(netlist, asked, worst);
  const luts = lutsIn(first);
  let best: { revision?: Revision; cost: number; step: number } = { cost: cost(0, 1), step: 0 };
  for (let step = 1, state = first; step <= Math.min(MOVES.most, best.step + MOVES.fruitless); step++) {
    const move = bestMove(netlist, state, known, random);
    if (!move) break;
    move.apply(state.arrivals);
    moves[move.kind] = (moves[move.kind] ?? 0) + 1;
    state = criticalityOf(netlist, asked, worst);
    // A new flip-flop takes the LUTs before the old ones out of their cells.
    const now = cost(lutsIn(state) - luts + netlist.flipFlops.length, state.ratio / first.ratio);
    if (now < best.cost) best = { revision: { netlist: netlist.copy(), moves: { ...moves } }, cost: now, step };
  }
  return best.revision;
}
