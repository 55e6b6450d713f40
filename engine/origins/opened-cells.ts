import { inOrder } from '../design/assemble.ts';
import type { NamedNetlist } from '../formats/format.ts';
import type { Table } from '../logic/table.ts';
import type { Cell, Netlist, Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import type { HardCell } from '../network/ports.ts';
import { type PinAt, tableOfBit } from '../targets/chains.ts';
import { bitsOn, connected, type Connection } from '../targets/primitive.ts';
import { targetNamed } from '../targets/targets.ts';

export interface Opened {
  netlist: Netlist;
  /** What each signal of the netlist that was given has become. */
  signals: Signal[];
  /** For each hard cell that was opened, the signal of its first output. */
  cells: Map<HardCell, Signal>;
}

/** Another tool's netlist has its carry chains, and the LUTs beside them, as hard cells. This makes logic of them. */
export function withOpenedCells({ ports, netlist }: NamedNetlist): Opened {
  const { inputCount } = netlist;
  const signals = Array.from({ length: inputCount + netlist.cells.length }, (_, signal) => signal);
  const closed: Opened = { netlist, signals, cells: new Map() };
  const target = ports.synthesized ? targetNamed(ports.inference?.family ?? '') : undefined;
  if (!target) return closed;

  const { fabric, chains } = target;
  const [nets, cells, moved] = [netSignals(ports, netlist), [...netlist.cells], [...signals]];
  const add = (kind: Cell['kind'], fanins: Signal[], table: Table): Signal =>
    inputCount + cells.push({ kind, fanins, table }) - 1;
  const [zero, one] = [0n, 1n].map((table) => add('constant', [], table));
  const signalOf = (bit: Connection | undefined): Signal => (typeof bit === 'number' ? bit : bit === '1' ? one : zero);
  const opened = new Map<HardCell, Signal>();
  for (const hard of ports.hardCells ?? []) {
    const cell = connected(hard, (net) => nets.get(net) ?? zero);
    const on = ([pin, bit = 0]: PinAt): Connection | undefined => bitsOn(cell, pin)[bit];
    const drive = (pin: PinAt | undefined, signal: Signal): void => {
      const net = pin && on(pin);
      if (typeof net !== 'number') return;
      moved[net] = signal;
      if (!opened.has(hard)) opened.set(hard, signal);
    };
    const table = (name: string, inputs: number): Table =>
      BigInt(`0b0${(cell.parameters[name] ?? '').slice(-(2 ** inputs)).replace(/[^1]/g, '0')}`);
    const lut = fabric.luts?.find(({ name }) => name === cell.type);
    if (lut) {
      const fanins = lut.inputs.map((pin) => signalOf(on([pin])));
      drive([lut.output], add('lut', fanins, table(lut.parameter, fanins.length)));
    }
    if (cell.type !== fabric.carry) continue;
    let carry = chains.carryIn.map((pin) => signalOf(on([pin]))).find((signal) => signal !== zero) ?? zero;
    for (const bit of chains.bitsOf({ table, parameters: cell.parameters }) ?? []) {
      const fanins = [...bit.inputs.map((pin) => signalOf(on(pin))), carry];
      drive(bit.sum, add('sum', fanins, tableOfBit(bit, 'sum')));
      drive(bit.carry, (carry = add('carry', fanins, tableOfBit(bit, 'carry'))));
    }
  }
  const sorted = inOrder({
    inputCount,
    cells: cells.map((cell) => ({ ...cell, fanins: cell.fanins.map((fanin) => moved[fanin] ?? fanin) })),
    outputs: netlist.outputs.map((output) => moved[output]),
  });
  // LUTs that form a loop stay hard cells.
  if (!sorted) return closed;
  const { renamed } = sorted;
  return {
    netlist: sorted.netlist,
    signals: moved.map((signal) => renamed[signal]),
    cells: new Map([...opened].map(([cell, signal]) => [cell, renamed[signal]])),
  };
}
