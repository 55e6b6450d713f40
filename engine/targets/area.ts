import type { Fabric } from '../fabric/fabric.ts';
import { cellFor } from '../fabric/latch-cells.ts';
import { lutFor, primitiveOf } from '../fabric/primitives.ts';
import { type Cell, type Netlist, netlistSize } from '../network/netlist.ts';
import { KEPT_WIRE, type Ports } from '../network/ports.ts';
import { carryPrimitives, targetNamed } from './targets.ts';

/** The netlist's LUTs, and those among the hard cells. */
export function lutCount(ports: Ports, netlist: Netlist, { luts = [] }: Fabric): number {
  const hard = (ports.hardCells ?? []).filter(({ type }) => luts.some(({ name }) => name === type));
  return netlistSize(netlist).cells + hard.length;
}

/** What a placer will count: logic cells on iCE40, and in the other families the places for LUTs that are taken. */
export function areaOf(ports: Ports, netlist: Netlist, { name }: Fabric): number {
  return targetNamed(name)?.pack(ports, netlist).area ?? netlistSize(netlist).cells;
}

/**
 * How many cells of each name a netlist has: LUTs, then multiplexers by tier. Given its ports, these are the cells of
 * the exported file: the flip-flops and hard cells too.
 */
export function countCells(netlist: Netlist, fabric: Fabric, ports?: Ports): Record<string, number> {
  const cells = netlist.cells.filter(
    ({ kind, inLatch }) => !['constant', 'inverter', 'carry', 'sum'].includes(kind) && !inLatch,
  );
  const rank = ({ tier = -1 }: Cell): number => tier;
  cells.sort((a, b) => rank(a) - rank(b) || a.fanins.length - b.fanins.length);
  const names = cells.map((cell) =>
    cell.kind === 'lut' ? lutFor(fabric, cell.fanins.length).name : primitiveOf(cell, fabric).name,
  );
  const latches = ports?.latches.map((latch) => cellFor(latch, fabric)?.name ?? 'latch') ?? [];
  const others = [...carryPrimitives(netlist, fabric), ...(ports?.hardCells ?? [])].map(({ type }) => type);
  const counts = new Map<string, number>();
  for (const name of names.concat(latches.sort(), others.filter((type) => type !== KEPT_WIRE).sort()))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries(counts);
}
