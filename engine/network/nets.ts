import type { Netlist, Signal } from './netlist.ts';
import { logicInputNames, type Ports } from './ports.ts';

/** The signal of each net that a latch or a hard cell can name. */
export function netSignals(ports: Ports, { outputs }: Netlist): Map<string, Signal> {
  const first = ports.outputs.length + ports.latches.length;
  const signals = new Map(logicInputNames(ports).map((name, index) => [name, index]));
  ports.controls.forEach((name, index) => signals.set(name, outputs[first + index]));
  return signals;
}

/** How many pins read each signal: those of cells, ports, latches and hard cells. */
export function readerCounts(ports: Ports, netlist: Netlist): Int32Array {
  const { inputCount, cells, outputs } = netlist;
  const counts = new Int32Array(inputCount + cells.length);
  const nets = netSignals(ports, netlist);
  const read = (net: unknown): void => {
    const signal = typeof net === 'string' ? nets.get(net) : undefined;
    if (signal !== undefined) counts[signal]++;
  };
  for (const { fanins } of cells) for (const fanin of fanins) counts[fanin]++;
  for (const signal of outputs.slice(0, ports.outputs.length + ports.latches.length)) counts[signal]++;
  for (const { clock, enable, reset } of ports.latches) for (const net of [clock, enable?.net, reset?.net]) read(net);
  for (const { pins } of ports.hardCells ?? [])
    for (const { direction, bits } of pins) if (direction !== 'output') bits.forEach(read);
  return counts;
}
