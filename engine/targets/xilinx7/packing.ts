import type { Cell, Netlist, Signal } from '../../network/netlist.ts';
import type { Ports } from '../../network/ports.ts';
import { chainPrimitives } from '../chains.ts';
import { packedInSites, type Packing } from '../packing.ts';
import { bitsOn, hardPrimitives } from '../primitive.ts';
import { cellModels } from './cell-models.ts';
import { chains } from './chains.ts';

/** A Xilinx LUT has two outputs, so it can hold two functions that have at most five inputs between them. */
function pairedLuts({ inputCount, cells }: Netlist): number {
  const MOST_SHARED_INPUTS = 5;
  const MOST_TRIED = 16;
  const inMuxTrees = new Set(
    cells.flatMap(({ kind, fanins }) =>
      kind === 'dedicated-mux' || kind === 'carry' || kind === 'sum' ? fanins.slice(0, 2) : [],
    ),
  );
  const waiting = new Map<Signal, Cell[]>();
  const paired = new Set<Cell>();
  cells.forEach((cell, index) => {
    if (cell.kind !== 'lut' || cell.fanins.length > MOST_SHARED_INPUTS || inMuxTrees.has(inputCount + index)) return;
    const fits = (other: Cell): boolean =>
      !paired.has(other) && new Set([...other.fanins, ...cell.fanins]).size <= MOST_SHARED_INPUTS;
    const partner = cell.fanins.flatMap((fanin) => waiting.get(fanin) ?? []).find(fits);
    if (partner) paired.add(partner).add(cell);
    else
      for (const fanin of cell.fanins) waiting.set(fanin, [cell, ...(waiting.get(fanin) ?? [])].slice(0, MOST_TRIED));
  });
  return paired.size / 2;
}

/** Each select pin of a CARRY4 is the output of the LUT beside it, so one that has no LUT of its own takes one. */
function routeThroughLuts(ports: Ports, netlist: Netlist): number {
  const { inputCount, cells } = netlist;
  const selects = [...chainPrimitives(netlist, chains), ...hardPrimitives(ports, netlist, (type) => type === 'CARRY4')]
    .flatMap((cell) => bitsOn(cell, 'S'))
    .filter((bit) => typeof bit === 'number');
  const inverters = new Set(
    hardPrimitives(ports, netlist, (type) => type === 'INV').flatMap((cell) => bitsOn(cell, 'O')),
  );
  const own = new Set(selects.filter((signal) => cells[signal - inputCount]?.kind === 'lut' || inverters.has(signal)));
  return selects.length - own.size;
}

/** nextpnr brings a carry out of its chain as the sum of one more bit, which takes a LUT. */
export function pack(ports: Ports, netlist: Netlist): Packing {
  const around = (_: unknown, leaves: boolean): number => Number(leaves);
  const { area, breaks } = packedInSites(ports, netlist, { carry: 'CARRY4', chains, cellModels, around, perBreak: 1 });
  return { area: area + routeThroughLuts(ports, netlist) - pairedLuts(netlist), breaks };
}
