import type { StoredFile } from '../../db/circuits.ts';
import { decodeNetlist } from '../../db/decode.ts';
import { primitiveOf } from '../../engine/fabric/primitives.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { writeNetlist, type Written } from '../../engine/formats/write.ts';
import { type Cell, netlistLevels } from '../../engine/network/netlist.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import type { CellType, NetlistView } from '../api.ts';
import { referencedFabric } from '../map-options.ts';
import { safeFileName } from '../names.ts';

export async function designOf(stored: Uint8Array): Promise<MappedDesign> {
  const { ports, netlist, ...reference } = decodeNetlist(stored);
  return { ports, netlist, fabric: await referencedFabric(reference) };
}

export async function netlistView(stored: Uint8Array): Promise<NetlistView> {
  const { ports, netlist, fabric } = await designOf(stored);
  const { cells } = netlist;
  const types: CellType[] = [];
  const positions = new Map<string, number>();
  const typeOf = (cell: Cell): number => {
    const sort = `${cell.kind} ${cell.fanins.length} ${cell.kind === 'constant' ? cell.table : cell.tier}`;
    const known = positions.get(sort);
    if (known !== undefined) return known;
    const { name, inputs, output } = primitiveOf(cell, fabric);
    positions.set(sort, types.length);
    return types.push({ kind: cell.kind, name, pins: inputs.map(({ pin }) => pin), outputPin: output }) - 1;
  };
  const faninStarts = [0];
  for (const { fanins } of cells) faninStarts.push(faninStarts[faninStarts.length - 1] + fanins.length);
  return {
    name: ports.name,
    inputs: logicInputNames(ports),
    outputs: logicOutputNames(ports),
    portInputCount: ports.inputs.length,
    portOutputCount: ports.outputs.length,
    outputSignals: netlist.outputs,
    types,
    cellTypes: cells.map(typeOf),
    faninStarts,
    fanins: cells.flatMap(({ fanins }) => fanins),
    tables: cells.map(({ table }) => table.toString(16)),
    levels: Array.from(netlistLevels(netlist)),
  };
}

export async function exportNetlist({ netlist, format }: { netlist: Uint8Array; format: string }): Promise<Written> {
  return writeNetlist(format, await designOf(netlist));
}

export async function learnedFile(stored: Uint8Array): Promise<StoredFile> {
  const design = await designOf(stored);
  return { name: `${safeFileName(design.ports.name)}.aag`, bytes: (await writeNetlist('aag', design)).bytes };
}
