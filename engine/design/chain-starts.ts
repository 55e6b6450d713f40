import { areaOf } from '../targets/area.ts';
import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { type Cell, inOrder, type Netlist, type Signal, sweepDangling } from '../network/netlist.ts';
import { MAJORITY } from '../targets/chains.ts';

const MOST_TRIED = 4;

/** A first bit for a chain that passes a signal on as its carry, in the logic cell of a LUT that reads that signal. */
function withFirstBit(
  { inputCount, cells, outputs }: Netlist,
  signal: Signal,
  first: number,
  lut: number,
): Netlist | undefined {
  const [zero, one, carry] = [0, 1, 2].map((at) => inputCount + cells.length + at);
  const spare = [0, 3];
  const changed = cells.map((cell, index): Cell => {
    if (index === lut)
      return { ...cell, pins: cell.fanins.map((fanin) => (fanin === signal ? 1 : (spare.pop() ?? 0))) };
    const isFirstBit =
      index === first || (cell.pins?.[2] === 3 && cells[first].fanins.every((fanin, at) => cell.fanins[at] === fanin));
    return isFirstBit ? { ...cell, fanins: cell.fanins.with(2, carry) } : cell;
  });
  changed.push(...[0n, 1n].map((table): Cell => ({ kind: 'constant', fanins: [], table })), {
    kind: 'carry',
    fanins: [signal, zero, one],
    table: MAJORITY,
  });
  const sorted = inOrder({ inputCount, cells: changed, outputs });
  return sorted && sweepDangling(sorted.netlist);
}

/**
 * An iCE40 chain takes a logic cell to get a carry in that is no constant, as a counter's lowest bit is. This moves that
 * work into the cell of a LUT that has room for it, wherever a cell is saved.
 */
export function withSharedChainStarts({ ports, netlist }: NamedNetlist, fabric: Fabric): NamedNetlist {
  const startsOf = ({ inputCount, cells }: Netlist): number[] => {
    const kindOf = (signal: Signal): string => (signal < inputCount ? 'input' : cells[signal - inputCount].kind);
    return cells.flatMap(({ kind, fanins }, index) =>
      kind === 'carry' && ['input', 'lut'].includes(kindOf(fanins[2])) ? [index] : [],
    );
  };
  let area = areaOf(ports, netlist, fabric);
  for (let failed = 0, starts = startsOf(netlist); failed < starts.length; starts = startsOf(netlist)) {
    const first = starts[failed];
    const { cells } = netlist;
    const signal = cells[first].fanins[2];
    const hasRoom = ({ kind, fanins, pins = [] }: Cell): boolean =>
      kind === 'lut' &&
      fanins.length < 4 &&
      fanins.includes(signal) &&
      pins.every((pin, at) => pin === 4 - fanins.length + at) &&
      !fanins.some((fanin) => cells[fanin - netlist.inputCount]?.kind === 'carry') &&
      fanins.join() !== cells[first].fanins.join();
    const luts = cells
      .flatMap((cell, index) => (hasRoom(cell) ? [index] : []))
      .sort((a, b) => cells[a].fanins.length - cells[b].fanins.length);
    const better = luts
      .slice(0, MOST_TRIED)
      .map((lut) => withFirstBit(netlist, signal, first, lut))
      .find((other) => other && areaOf(ports, other, fabric) < area);
    if (better) [netlist, area] = [better, areaOf(ports, better, fabric)];
    else failed++;
  }
  return { ports, netlist };
}
