// A placer keeps a chain in one piece only while each carry goes to the next bit and nowhere else. A tap is one more bit,
// which adds 0 and 1. It passes its carry on unchanged, and its sum shows that carry to all other readers.
import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { flipVariable } from '../logic/table.ts';
import { Aig, FALSE, TRUE } from '../network/aig.ts';
import { type Cell, inOrder, type Signal, sweepDangling } from '../network/netlist.ts';
import { readerCounts } from '../network/nets.ts';
import { groupBy } from '../support/arrays.ts';
import { type CarryBit, chainsOf } from '../targets/chains.ts';
import { targetNamed } from '../targets/targets.ts';
import { SUM_PINS } from './assemble.ts';

interface Tap {
  /** The cells of the bit that follows. */
  next: Signal[];
  carry: Signal;
  /** The carry as other cells get it, and its complement if that is what the tap's sum gives. */
  value: Signal;
  complement?: Signal;
}

/** The design with a tap wherever a carry has other readers than the bit that follows it. */
export function withTaps(design: NamedNetlist, fabric: Fabric): NamedNetlist {
  const { ports, netlist } = design;
  const { inputCount } = netlist;
  const chains = chainsOf(netlist);
  const family = targetNamed(fabric.name)?.chains;
  if (!family || chains.length === 0) return design;
  const readers = readerCounts(ports, netlist);
  const sumLuts = groupBy(
    netlist.cells.flatMap(({ pins }, index) => (pins ? [inputCount + index] : [])),
    (signal) => netlist.cells[signal - inputCount].fanins.slice(0, 3).join(),
  );
  const cellsOf = ({ a, b, carryIn, carry, sum }: CarryBit): Signal[] =>
    [carry, sum ?? sumLuts.get([a, b, carryIn].join())?.[0]].filter((signal) => signal !== undefined);
  const shared = chains.flatMap((chain) => chain.slice(1)).filter((bit) => readers[bit.carryIn] > cellsOf(bit).length);
  if (shared.length === 0) return design;

  const added: Cell[] = [];
  const add = (cell: Cell): Signal => inputCount + netlist.cells.length + added.push(cell) - 1;
  const constants = [0n, 1n].map((table) => add({ kind: 'constant', fanins: [], table }));
  const aig = new Aig(1);
  const { pins, ...tables } = family.bit(aig, [FALSE, TRUE, aig.input(0)], 0);
  const tapBefore = (bit: CarryBit): Tap => {
    const fanins = [constants[pins[0]], constants[pins[1]], bit.carryIn];
    const tap = { next: cellsOf(bit), carry: add({ kind: 'carry', fanins, table: tables.carry }) };
    if (fabric.hasLogicCells)
      return { ...tap, value: add({ kind: 'lut', fanins, table: 0xf0n, pins: SUM_PINS.slice(0, 3) }) };
    const complement = add({ kind: 'sum', fanins, table: tables.sum });
    return { ...tap, complement, value: add({ kind: 'lut', fanins: [complement], table: 0b01n }) };
  };
  const taps = new Map(shared.map((bit) => [bit.carryIn, tapBefore(bit)]));
  const rewired = netlist.cells.map((cell, index): Cell => {
    let { table } = cell;
    const fanins = cell.fanins.map((fanin, pin) => {
      const tap = taps.get(fanin);
      if (!tap) return fanin;
      if (pin === 2 && tap.next.includes(inputCount + index)) return tap.carry;
      if (cell.kind !== 'lut' || tap.complement === undefined) return tap.value;
      table = flipVariable(table, cell.fanins.length, pin);
      return tap.complement;
    });
    return { ...cell, fanins, table };
  });
  const outputs = netlist.outputs.map((output) => taps.get(output)?.value ?? output);
  const sorted = inOrder({ inputCount, cells: [...rewired, ...added], outputs });
  if (!sorted) throw new Error('a tap on a carry chain closes a loop');
  return { ports, netlist: sweepDangling(sorted.netlist) };
}
