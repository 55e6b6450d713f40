import type { Netlist } from '../../network/netlist.ts';
import { type Ports, TRISTATE } from '../../network/ports.ts';
import { packedInSites, type Packing } from '../packing.ts';
import { cellModels } from './cell-models.ts';
import { chains } from './chains.ts';

/** nextpnr keeps a LUT for each constant. */
const CONSTANT_SITES = 2;
/** The places of one CCU2C. */
const CELL = 2;

/** nextpnr puts a CCU2C before and after every chain, and one more wherever a carry is read in between. */
export function pack(ports: Ports, netlist: Netlist): Packing {
  const sites = { carry: 'CCU2C', chains, cellModels, around: (): number => 2 * CELL, perBreak: CELL };
  const { area, breaks } = packedInSites(ports, netlist, sites);
  // A pin lets go while its T is 1, so nextpnr inverts the enable of each tri-state driver.
  const inverters = ports.hardCells?.filter(({ type }) => type === TRISTATE).length ?? 0;
  return { area: area + inverters + CONSTANT_SITES, breaks };
}
