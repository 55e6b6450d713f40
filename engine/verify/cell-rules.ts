import type { Fabric } from '../fabric/fabric.ts';
import { type Cell, MUX_TABLE, type Netlist } from '../network/netlist.ts';
import { targetNamed } from '../targets/targets.ts';

/**
 * Whether a fabric can build a netlist, checked apart from the mappers. Each data pin of a dedicated multiplexer needs a
 * driver of its own from the tier just below. Gives a line for each breach.
 */
export function ruleBreaches({ inputCount, cells, outputs }: Netlist, fabric: Fabric): string[] {
  const readers = new Int32Array(inputCount + cells.length);
  for (const { fanins } of cells) for (const fanin of fanins) readers[fanin]++;
  for (const output of outputs) readers[output]++;
  return cells.flatMap((cell, index) => {
    const { kind, fanins, tier } = cell;
    const breaches: string[] = [];
    if (fanins.some((fanin) => fanin >= inputCount + index)) breaches.push('reads a later cell');
    if (!isCellOf(fabric, cell)) breaches.push(`is no cell of ${fabric.name}`);
    for (const fanin of kind === 'dedicated-mux' ? fanins.slice(0, 2) : []) {
      const driver = cells[fanin - inputCount] as Cell | undefined;
      const driverTier = driver?.kind === 'lut' ? -1 : driver?.tier;
      if (driverTier === undefined || driverTier + 1 !== tier) breaches.push('has a driver of the wrong tier');
      if (readers[fanin] > 1) breaches.push('shares a driver');
    }
    return breaches.map((breach) => `cell ${index} ${breach}`);
  });
}

function isCellOf({ name, cell, lutSize, muxes = [] }: Fabric, { kind, fanins, table, tier = 0 }: Cell): boolean {
  const isMux = fanins.length === 3 && table === MUX_TABLE;
  if (kind === 'dedicated-mux') return isMux && tier < muxes.length;
  if (kind === 'carry' || kind === 'sum')
    return fanins.length === 3 && targetNamed(name)?.chains.tables[kind].includes(table) === true;
  if (kind === 'inverter') return cell !== 'lut';
  return kind === 'constant' || (kind === cell && fanins.length <= lutSize && (kind !== 'mux' || isMux));
}
