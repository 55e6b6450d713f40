import { LateDecomposer, lutTime, type Node } from '../design/shortening/late-decomposition.ts';
import { LutWindow } from '../design/shortening/window.ts';
import type { Signal } from '../network/netlist.ts';
import type { Spot } from './packed-design.ts';
import type { PlacedNetlist } from './placed-netlist.ts';

/** A change that makes a signal or an endpoint earlier. */
export interface PlacedMove {
  kind: 'remapped' | 'copied' | 'retimed';
  /** The predicted picoseconds that it saves, and the cells that it adds. */
  gain: number;
  cells: number;
  apply(arrivals: number[]): void;
}

/** When each signal settles and how many pins read it, and the period of the worst clock. */
export interface PlacedTimes {
  arrivals: number[];
  readers: Int32Array;
  period: number;
}

/** The largest part of a netlist that is built anew. */
const WINDOW = { leaves: 8, luts: 6 };

/** By the same predicted delays as its replacement is timed with, so that the router's luck counts for neither. */
function timeOf(netlist: PlacedNetlist, window: LutWindow, arrivals: readonly number[], signal = window.root): number {
  if (!window.inside.has(signal)) return arrivals[signal];
  const spot = netlist.spots[signal] as Spot;
  const { fanins = [] } = netlist.cellOf(signal) ?? {};
  return lutTime(
    fanins.map((fanin) => timeOf(netlist, window, arrivals, fanin) + netlist.wire(fanin, spot)),
    netlist.lutDelays.pins,
  );
}

/** How many of a window's LUTs nothing else needs. */
function freedBy(netlist: PlacedNetlist, { root, inside }: LutWindow, readers: Int32Array): number {
  const lost = new Map<Signal, number>();
  const release = (signal: Signal): number =>
    (netlist.cellOf(signal)?.fanins ?? []).reduce((count, fanin) => {
      lost.set(fanin, (lost.get(fanin) ?? 0) + 1);
      return count + (inside.has(fanin) && lost.get(fanin) === readers[fanin] ? release(fanin) : 0);
    }, 1);
  return release(root);
}

/** Ways to build a LUT and those before it anew, beside that LUT. */
export function remappings(netlist: PlacedNetlist, root: Signal, { arrivals, readers }: PlacedTimes): PlacedMove[] {
  const { lutDelays } = netlist;
  const spot = netlist.spots[root] as Spot;
  const window = new LutWindow(root, (signal) => netlist.freeLutOf(signal));
  const moves: PlacedMove[] = [];
  while (window.inside.size < WINDOW.luts && window.grow((leaf) => arrivals[leaf], WINDOW.leaves)) {
    const inputs = window.leaves.map((leaf): Node => ({
      time: arrivals[leaf] + netlist.wire(leaf, spot),
      leaf,
      fanins: [],
      table: 0n,
      luts: 0,
    }));
    const built = new LateDecomposer(lutDelays).build(window.table(), inputs);
    const isSound = (node: Node): boolean =>
      node.leaf !== undefined || (node.fanins.length > 0 && node.fanins.every(isSound));
    if (built.leaf !== undefined || !isSound(built)) continue;
    const apply = (times: number[]): void => {
      const signals = new Map<Node, Signal>();
      const put = (node: Node, signal?: Signal): Signal => {
        const own =
          node.leaf ??
          signals.get(node) ??
          netlist.putLut({ fanins: node.fanins.map((fanin) => put(fanin)), table: node.table }, spot, times, signal);
        signals.set(node, own);
        return own;
      };
      put(built, root);
    };
    const gain = timeOf(netlist, window, arrivals) + lutDelays.wire - built.time;
    moves.push({ kind: 'remapped', gain, cells: built.luts - freedBy(netlist, window, readers), apply });
  }
  return moves;
}

/** What a copy of a LUT would save on the way to a spot, if it lay there. `onward` is the wire that it would still need. */
function copyGain(
  netlist: PlacedNetlist,
  signal: Signal,
  to: Spot,
  onward: number,
  arrivals: readonly number[],
): number {
  const timeAt = (spot: Spot): number =>
    lutTime(
      (netlist.cellOf(signal)?.fanins ?? []).map((fanin) => arrivals[fanin] + netlist.wire(fanin, spot)),
      netlist.lutDelays.pins,
    );
  return timeAt(netlist.spots[signal] as Spot) + netlist.wire(signal, to) - timeAt(to) - onward;
}

/** Gives a LUT its own copy of the one that drives its latest input. That one's other readers take the earlier of the two. */
export function driverCopies(netlist: PlacedNetlist, reader: Signal, { arrivals, readers }: PlacedTimes): PlacedMove[] {
  const spot = netlist.spots[reader] as Spot;
  const from = netlist.latestInput(reader, arrivals);
  const driver = netlist.freeLutOf(from);
  if (!driver || readers[from] < 2) return [];
  const apply = (times: number[]): void => netlist.shareReaders(from, netlist.putLut(driver, spot, times), times);
  return [{ kind: 'copied', gain: copyGain(netlist, from, spot, netlist.lutDelays.wire, arrivals), cells: 1, apply }];
}

/** Gives a flip-flop its own copy of its LUT, which then drives it without a wire. */
export function dataCopies(netlist: PlacedNetlist, endpoint: number, { arrivals, readers }: PlacedTimes): PlacedMove[] {
  const { from, delay, latch, role } = netlist.endpoints[endpoint];
  const driver = netlist.freeLutOf(from);
  const spot = netlist.spots[netlist.ports.inputs.length + (latch ?? 0)];
  if (role !== 'data' || latch === undefined || !driver || !spot || readers[from] < 2 || delay < netlist.lutDelays.wire)
    return [];
  const apply = (times: number[]): void => {
    const copy = netlist.putLut(driver, spot, times);
    netlist.outputs[netlist.ports.outputs.length + latch] = copy;
    netlist.endpoints[endpoint] = { ...netlist.endpoints[endpoint], from: copy, delay: 0 };
  };
  const gain = copyGain(netlist, from, spot, netlist.wire(from, spot), arrivals) + delay;
  return [{ kind: 'copied', gain, cells: 1, apply }];
}
