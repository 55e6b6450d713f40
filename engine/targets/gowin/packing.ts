import type { Netlist } from '../../network/netlist.ts';
import type { Ports } from '../../network/ports.ts';
import { packedInSites, type Packing } from '../packing.ts';
import type { Primitive } from '../primitive.ts';
import { cellModels } from './cell-models.ts';
import { chains } from './chains.ts';

/** nextpnr puts an ALU before every chain and another after one whose carry is read, and fills up the last pair. */
function around({ length }: Primitive[], leaves: boolean): number {
  return 2 * Math.ceil((1 + length + Number(leaves)) / 2) - length;
}

export function pack(ports: Ports, netlist: Netlist): Packing {
  return packedInSites(ports, netlist, { carry: 'ALU', chains, cellModels, around, perBreak: 2 });
}
