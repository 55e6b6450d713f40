import type { MappedDesign } from '../../engine/formats/format.ts';
import type { Cell, Signal } from '../../engine/network/netlist.ts';
import { readerCounts } from '../../engine/network/nets.ts';
import type { Opened } from '../../engine/origins/opened-cells.ts';
import { modelOf, targetNamed } from '../../engine/targets/targets.ts';
import type { Block } from '../api.ts';

/**
 * For each cell and then each block, the logic cells that it takes, without those that a packer adds around a chain.
 * Where a LUT, a flip-flop and a carry share a logic cell, it counts for the LUT.
 */
export function logicCellsOf(
  { ports, netlist, fabric }: MappedDesign,
  opened: Opened,
  blocks: readonly Block[],
): number[] {
  const { inputCount, cells, outputs } = opened.netlist;
  const takesLuts = targetNamed(fabric.name)?.chains.takesLuts;
  const cellAt = (signal: Signal): Cell | undefined => cells[signal - inputCount];
  const taken = new Uint8Array(inputCount + cells.length);
  const readers = cells.map((): Signal[] => []).concat(Array.from({ length: inputCount }, () => []));
  cells.forEach(({ kind, fanins }, cell) => {
    taken[inputCount + cell] = Number(kind === 'lut' || kind === 'and' || kind === 'mux');
    if (kind === 'lut') for (const fanin of fanins) readers[fanin].push(inputCount + cell);
  });
  const [bits, hosts] = [new Set<string>(), new Set<Signal>()];
  cells.forEach(({ kind, fanins }, cell) => {
    if (kind !== 'carry' && kind !== 'sum') return;
    // The carry and the sum of one bit have the same fan-ins.
    if (takesLuts) taken[inputCount + cell] = Number(bits.size < bits.add(fanins.join()).size);
    if (!fabric.hasLogicCells || kind === 'sum') return;
    const operands = fanins.slice(0, 2).filter((fanin) => cellAt(fanin)?.kind !== 'constant');
    const host = readers[operands[0]]?.find(
      (lut) => !hosts.has(lut) && operands.every((pin) => cellAt(lut)?.fanins.includes(pin)),
    );
    if (host === undefined) taken[inputCount + cell] = 1;
    else hosts.add(host);
  });
  const counts = readerCounts(opened.ports, opened.netlist);
  opened.ports.latches.forEach((_, latch) => {
    const data = outputs[ports.outputs.length + latch];
    const sharesCell = cellAt(data)?.kind === 'lut' && counts[data] === 1;
    taken[ports.inputs.length + latch] = Number(fabric.hasLogicCells === true && !sharesCell);
  });
  const ofHardCells = (ports.hardCells ?? []).map((cell, at) => {
    const { carryBits } = blocks[ports.latches.length + at];
    if (takesLuts && carryBits !== undefined) return carryBits;
    return taken[opened.cells.get(cell) ?? -1] ?? modelOf(cell, fabric.name)?.lutSites ?? 0;
  });
  return [
    ...netlist.cells.map((_, cell) => taken[opened.signals[netlist.inputCount + cell]]),
    ...ports.latches.map((_, latch) => taken[ports.inputs.length + latch]),
    ...ofHardCells,
  ];
}
