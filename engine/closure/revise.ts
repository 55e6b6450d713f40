import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';
import { analyze } from '../timing/analysis.ts';
import { dataCopies, driverCopies, type Move, remappings, type Timed } from './lut-moves.ts';
import type { PlacedNetlist } from './placed-netlist.ts';
import { type Periods, worstOf } from './slacks.ts';

/** How many moves of each kind were made. */
export type MoveCounts = Partial<Record<Move['kind'], number>>;

export interface Revising {
  asked: Periods;
  /** How much a design with so many more cells and such a share of the period costs. Lower is better. */
  cost(cells: number, share: number): number;
  random: Random;
}

export const TUNE_R = { soft: 30, roots: 12, patience: 20, most: 200, least: 0.1, noise: 0.3 };

/** The state of the paths: a smooth stand-in for the worst period, and the share in it of each signal and endpoint. */
interface Criticality extends Timed {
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
  const weights = ratios.map((ratio) => Math.exp(TUNE_R.soft * (ratio - 1)));
  const sum = weights.reduce((all, weight) => all + weight, 0);
  const ofEndpoints = weights.map((weight) => weight / sum);
  const ofSignals = new Float64Array(arrivals.length);
  graph.endpoints.forEach(({ from }, at) => (ofSignals[from] += ofEndpoints[at]));
  for (const signal of graph.order.toReversed()) {
    if (ofSignals[signal] < 1e-6) continue;
    const arcs = graph.arcs[signal];
    const parts = arcs.map(({ from, delay }) =>
      Math.exp((TUNE_R.soft * (arrivals[from] + delay - arrivals[signal])) / worst.period),
    );
    const whole = parts.reduce((all, part) => all + part, 0);
    arcs.forEach(({ from }, at) => (ofSignals[from] += (ofSignals[signal] * parts[at]) / whole));
  }
  return { arrivals, readers: netlist.readers(), ratio: 1 + Math.log(sum) / TUNE_R.soft, ofSignals, ofEndpoints };
}

/**
 * Makes one move after another where the most critical paths meet, and gives the netlist as it was when it cost the
 * least. A move often gains nothing until others have shortened the paths beside it.
 */
export function revise(
  netlist: PlacedNetlist,
  { asked, cost, random }: Revising,
): { netlist: PlacedNetlist; moves: MoveCounts } | undefined {
  const worst = worstOf(netlist.graph, asked);
  const level = netlist.lutDelays.wire + netlist.lutDelays.pins[0];
  const lutsIn = (readers: Int32Array): number =>
    netlist.cells.filter((_, at) => readers[netlist.inputCount + at] > 0).length;
  const known = new Map<string, Move[]>();
  const moves: MoveCounts = {};
  let best: ReturnType<typeof revise>;
  let first: { ratio: number; luts: number } | undefined;
  for (
    let step = 0, lowest = Infinity, bestStep = 0;
    worst.period > 0 && step <= Math.min(TUNE_R.most, bestStep + TUNE_R.patience);
    step++
  ) {
    const state = criticalityOf(netlist, asked, worst);
    const { arrivals, ofSignals, ofEndpoints } = state;
    first ??= { ratio: state.ratio, luts: lutsIn(state.readers) };
    const now = cost(lutsIn(state.readers) - first.luts, state.ratio / first.ratio);
    if (now < lowest)
      [lowest, bestStep, best] = [now, step, step > 0 ? { netlist: netlist.copy(), moves: { ...moves } } : undefined];

    let chosen: { move: Move; worth: number } | undefined;
    const offer = (offered: Move[], share: number): boolean => {
      const useful = offered.filter(({ gain }) => gain > TUNE_R.least * level);
      for (const move of useful) {
        const worth =
          ((share * Math.min(move.gain, level)) / (2 + Math.max(-1, move.cells))) *
          (1 + TUNE_R.noise * random.fraction());
        if (worth > (chosen?.worth ?? 0)) chosen = { move, worth };
      }
      return useful.length > 0;
    };
    const roots = range(arrivals.length).filter(
      (signal) => ofSignals[signal] > 0.002 && netlist.freeLutOf(signal) && netlist.arcs[signal].length > 0,
    );
    let offers = 0;
    for (const root of roots.sort((a, b) => ofSignals[b] - ofSignals[a])) {
      const key = `${root} ${netlist.cellOf(root)?.fanins.map((fanin) => `${fanin} ${arrivals[fanin]}`)}`;
      if (!known.has(key)) known.set(key, [...remappings(netlist, root, state), ...driverCopies(netlist, root, state)]);
      if (offer(known.get(key) ?? [], ofSignals[root]) && ++offers === TUNE_R.roots) break;
    }
    ofEndpoints.forEach((share, endpoint) => share > 0.002 && offer(dataCopies(netlist, endpoint, state), share));
    if (!chosen) break;
    chosen.move.apply(arrivals);
    moves[chosen.move.kind] = (moves[chosen.move.kind] ?? 0) + 1;
  }
  return best;
}
