import type { AnnotationsRecord } from '../../db/records.ts';
import { primitiveOf } from '../../engine/fabric/primitives.ts';
import type { MappedDesign } from '../../engine/formats/format.ts';
import { declaredNets, netOf } from '../../engine/formats/hdl/write/module.ts';
import { writtenDesign } from '../../engine/formats/hdl/write/written-design.ts';
import { type Cell, netlistLevels } from '../../engine/network/netlist.ts';
import { ascendingPorts, logicInputNames, logicOutputNames } from '../../engine/network/ports.ts';
import { withOpenedCells } from '../../engine/origins/opened-cells.ts';
import type { Block, CellType, NetlistView } from '../api.ts';
import { blocksOf } from './blocks.ts';
import { logicCellsOf } from './logic-cells.ts';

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
  if (ports.synthesized) useSourceNames(inputs, blocks, annotations);
  const opened = withOpenedCells(design);
  const levels = netlistLevels(opened.netlist);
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
    levels: opened.signals.map((signal) => levels[signal]),
    blocks,
    ...writtenNamesOf({ ...design, netNames: annotations.netNames, origins: annotations }),
    logicCells: logicCellsOf(design, opened, blocks),
    ...annotations,
    ascending: annotations.ascending ?? ascendingPorts(ports),
  };
}

/** Another tool's flip-flops, and the nets of its other hard cells, go by the source's names where they have one. */
function useSourceNames(inputs: string[], blocks: Block[], { aliases = [] }: AnnotationsRecord): void {
  for (const block of blocks) {
    const isFlipFlop = block.resource === 'flipFlops';
    for (const signal of block.pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits : []))) {
      if (block.kind !== 'hard' || typeof signal !== 'number') continue;
      const names = aliases[signal] ?? [];
      if (isFlipFlop || !names.includes(inputs[signal])) inputs[signal] = names[0] ?? inputs[signal];
      if (isFlipFlop)
        Object.assign(block, { name: inputs[signal], machine: /^(.*)\$recoded\[/.exec(inputs[signal])?.[1] });
    }
  }
}

function writtenNamesOf(design: MappedDesign): Pick<NetlistView, 'writtenNames' | 'instanceNames'> {
  const { ports, netlist, fabric } = design;
  const { module, instances, registers } = writtenDesign(design, 'verilog', () => undefined);
  const nets = declaredNets(module);
  const drivers = new Map(
    instances.flatMap(({ name, pins }) =>
      pins.flatMap(({ direction, bits }) => (direction === 'output' ? bits.map((bit) => [bit, name] as const) : [])),
    ),
  );
  return {
    writtenNames: netlist.cells.map((_, cell) => nets.get(netOf(netlist.inputCount + cell))?.name ?? ''),
    instanceNames: [
      ...netlist.cells.map((_, cell) => (fabric.luts && drivers.get(netlist.inputCount + cell)) || ''),
      ...registers.map(({ instance }) => (instance.type.startsWith('$') ? '' : instance.name)),
      ...(ports.hardCells ?? []).map(({ name }) => name),
    ],
  };
}
