import type { AnnotationsRecord } from '../../db/records.ts';
import { primitiveOf } from '../../engine/fabric/primitives.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { structureOf } from '../../engine/formats/hdl/write/structure.ts';
import { type Cell, netlistLevels } from '../../engine/network/netlist.ts';
import { logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import { targetNamed } from '../../engine/targets/targets.ts';
import type { CellType, NetlistView } from '../api.ts';
import { blocksOf } from './blocks.ts';

/** A design as the page draws it. */
export function viewOf(design: MappedDesign, annotations: AnnotationsRecord): NetlistView {
  const { ports, netlist, fabric } = design;
  const { cells } = netlist;
  const types: CellType[] = [];
  const positions = new Map<string, number>();
  const typeOf = (cell: Cell): number => {
    const sort = `${cell.kind} ${cell.fanins.length} ${cell.kind === 'constant' ? cell.table : cell.tier} ${cell.pins}`;
    const known = positions.get(sort);
    if (known !== undefined) return known;
    const { name, inputs, output } = primitiveOf(cell, fabric);
    const all = inputs.map(({ pin }) => pin);
    const pins = [...new Set([...(cell.pins ?? []).map((pin) => all[pin]), ...all])];
    positions.set(sort, types.length);
    return types.push({ kind: cell.kind, name, pins, outputPin: output, places: cell.pins }) - 1;
  };
  const faninStarts = [0];
  for (const { fanins } of cells) faninStarts.push(faninStarts[faninStarts.length - 1] + fanins.length);
  const blocks = blocksOf(design);
  const inputs = logicInputNames(ports);
  ports.latches.forEach((_, latch) => (inputs[ports.inputs.length + latch] = blocks[latch].name));
  return {
    name: ports.name,
    inputs,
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
    blocks,
    ...writtenNamesOf({ ...design, netNames: annotations.netNames, origins: annotations }),
    carriesTakeLuts: targetNamed(fabric.name)?.chains.takesLuts,
    ...annotations,
  };
}

function writtenNamesOf(design: MappedDesign): Pick<NetlistView, 'writtenNames' | 'instanceNames'> {
  const { ports, netlist, fabric } = design;
  const { cellNets, cellNames, registers } = structureOf(design, 'verilog', () => undefined);
  return {
    writtenNames: netlist.cells.map((_, cell) => cellNets[cell] ?? ''),
    instanceNames: [
      ...netlist.cells.map((_, cell) => (fabric.luts && cellNames[cell]) || ''),
      ...registers.map(({ primitive, instance }) => (primitive ? instance : '')),
      ...(ports.hardCells ?? []).map(({ name }) => name),
    ],
  };
}
