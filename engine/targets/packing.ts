import { type Netlist, netlistSize, type Signal } from '../network/netlist.ts';
import { readerCounts } from '../network/nets.ts';
import type { Ports } from '../network/ports.ts';
import type { HardCellModel } from './cell-model.ts';
import { type CarryChains, carryInOf, carryOutOf, chainPrimitives, linkedPrimitives } from './chains.ts';
import { bitsOn, hardPrimitives, type Primitive } from './primitive.ts';

/** What nextpnr's packer makes of a design. */
export interface Packing {
  /** Logic cells on iCE40, and in the other families the places for LUTs that are taken. */
  area: number;
  /** The carries that reach the next bit only by leaving their chain and entering it again. */
  breaks: Set<Signal>;
}

/** A family whose area is counted in the places of LUTs. */
interface Sites {
  carry: string;
  chains: CarryChains;
  cellModels: HardCellModel[];
  /** The places that the packer adds to a chain. `leaves` says whether anything reads its last carry. */
  around(chain: Primitive[], leaves: boolean): number;
  /** The places that it adds where something reads a carry in the middle of a chain, which breaks there. */
  perBreak: number;
}

export function packedInSites(ports: Ports, netlist: Netlist, { carry, chains, cellModels, ...sites }: Sites): Packing {
  const sitesOf = ({ type }: { type: string }): number =>
    cellModels.find(({ types }) => types.test(type))?.lutSites ?? 0;
  const [own, hard] = [chainPrimitives(netlist, chains), hardPrimitives(ports, netlist, (type) => type === carry)];
  let area = [...own, ...(ports.hardCells ?? [])].reduce(
    (sum, cell) => sum + sitesOf(cell),
    netlistSize(netlist).cells,
  );
  const breaks = new Set<Signal>();
  if (own.length + hard.length === 0) return { area, breaks };

  // A bit of ours is up to two cells of the netlist, but one pin of a primitive.
  const readers = readerCounts(ports, netlist);
  for (const { kind, fanins } of netlist.cells) if (kind === 'carry' || kind === 'sum') readers[fanins[2]]--;
  for (const signal of own.map((cell) => carryInOf(cell, chains))) if (signal !== undefined) readers[signal]++;
  for (const chain of linkedPrimitives([...own, ...hard], chains)) {
    const lastCarries = bitsOn(chain[chain.length - 1], chains.carryOut);
    const leaves = lastCarries.some((bit) => typeof bit === 'number' && readers[bit] > 0);
    area += sites.around(chain, leaves);
    const links = chain.slice(0, -1).map((cell) => carryOutOf(cell, chains) ?? -1);
    for (const signal of links) if (readers[signal] > 1) breaks.add(signal);
  }
  return { area: area + sites.perBreak * breaks.size, breaks };
}
