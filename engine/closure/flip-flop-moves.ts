// Here a flip-flop that is moved forward or copied is only timed as such. `revised-design.ts` builds it.
import { pinsKey } from '../design/retiming/editor.ts';
import type { Signal } from '../network/netlist.ts';
import type { PlacedMove, PlacedTimes } from './lut-moves.ts';
import type { Spot } from './packed-design.ts';
import type { PlacedNetlist } from './placed-netlist.ts';
import type { RoutedEndpoint } from './routed-design.ts';

/** The paths to a new flip-flop may take at most this share of the period. */
const MOST_SHARE = 0.93;

const BUFFER = 0b10n;

/**
 * The endpoints that a flip-flop at a spot would have, if its value follows from those of others after so many levels of
 * logic. Undefined if one of those may not serve, or if the paths to it would be too long.
 */
function endpointsFrom(
  netlist: PlacedNetlist,
  sources: readonly Signal[],
  spot: Spot,
  levels: number,
  { arrivals, period }: PlacedTimes,
): RoutedEndpoint[] | undefined {
  const freedoms = sources.map((source) => netlist.freedoms.get(source));
  if (!freedoms.every((freedom) => freedom?.forward && freedom.timing === freedoms[0]?.timing)) return undefined;
  const { pins, wire } = netlist.lutDelays;
  const latches = sources.map((source) => source - netlist.ports.inputs.length);
  // Enables and resets that the flip-flops do not share become logic.
  const folds = new Set(latches.map((latch) => pinsKey(netlist.ports.latches[latch]))).size > 1;
  const endpoints = netlist.endpoints.flatMap(({ latch = -1, role, ...endpoint }) => {
    if (!latches.includes(latch)) return [];
    const further = netlist.wire(netlist.ports.inputs.length + latch, spot);
    const logic = (levels + Number(folds)) * (wire + pins[1]);
    const delay =
      role === 'data'
        ? netlist.wire(endpoint.from, spot) + pins[1] + logic
        : endpoint.delay + further - wire + (folds ? logic : 0);
    return { ...endpoint, delay };
  });
  return endpoints.every(({ from, delay }) => arrivals[from] + delay < MOST_SHARE * period) ? endpoints : undefined;
}

/** Puts a flip-flop after a LUT that reads only flip-flops. */
export function forwardMoves(netlist: PlacedNetlist, signal: Signal, timed: PlacedTimes): PlacedMove[] {
  const { fanins = [] } = netlist.cellOf(signal) ?? {};
  const endpoints = endpointsFrom(netlist, fanins, netlist.spots[signal] as Spot, 0, timed);
  const launch = netlist.launches.find((one) => one.signal === fanins[0]);
  if (!endpoints || !launch) return [];
  // A flip-flop that stays loses the LUT in its cell, since the new one reads that too.
  const cells = fanins.filter((fanin) => timed.readers[fanin] > 1).length;
  const apply = (): void => netlist.putFlipFlop(signal, launch, endpoints);
  return [{ kind: 'retimed', gain: timed.arrivals[signal] - launch.delay, cells, apply }];
}

/** Gives a LUT a copy of the flip-flop that drives its latest input. The flip-flop's other readers take the nearer one. */
export function flipFlopCopies(netlist: PlacedNetlist, reader: Signal, timed: PlacedTimes): PlacedMove[] {
  const spot = netlist.spots[reader] as Spot;
  const from = netlist.latestInput(reader, timed.arrivals);
  const launch = netlist.launches.find(({ signal }) => signal === from);
  const gain = netlist.wire(from, spot) - netlist.lutDelays.wire;
  const endpoints = launch && gain > 0 && timed.readers[from] > 1 && endpointsFrom(netlist, [from], spot, 0, timed);
  if (!endpoints) return [];
  const apply = (arrivals: number[]): void => {
    const copy = netlist.putLut({ fanins: [from], table: BUFFER }, spot, arrivals);
    netlist.putFlipFlop(copy, launch, endpoints);
    arrivals[copy] = launch.delay;
    netlist.shareReaders(from, copy, arrivals);
  };
  return [{ kind: 'copied', gain, cells: 2, apply }];
}
