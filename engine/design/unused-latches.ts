import type { NamedNetlist } from '../formats/format.ts';
import { type Signal, sweepDangling } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import { isKept, type Latch, netsReadByHardCells, type RemovedLatch } from '../network/ports.ts';

const netsOf = ({ clock, enable, reset }: Latch): string[] =>
  [clock, enable?.net, reset?.net].filter((net) => net !== undefined);

/** Drops the latches that the mapped logic has come to do without, in a design that may lose latches. */
export function withoutUnusedLatches({ ports, netlist }: NamedNetlist): NamedNetlist {
  const { inputCount, cells, outputs } = netlist;
  if (!ports.inference?.merge) return { ports, netlist };
  const nets = netSignals(ports, netlist);
  const [firstState, firstData] = [ports.inputs.length, ports.outputs.length];
  const usedNets = netsReadByHardCells(ports);
  const kept = ports.latches.flatMap(({ attributes }, index) => (isKept(attributes) ? [firstState + index] : []));
  const stack = [...outputs.slice(0, firstData), ...[...usedNets].map((net) => nets.get(net)), ...kept].filter(
    (signal) => signal !== undefined,
  );
  const isUsed = new Uint8Array(inputCount + cells.length);
  for (let signal = stack.pop(); signal !== undefined; signal = stack.pop()) {
    if (isUsed[signal]) continue;
    isUsed[signal] = 1;
    const latch = ports.latches[signal - firstState] as Latch | undefined;
    if (signal >= inputCount) stack.push(...cells[signal - inputCount].fanins);
    if (!latch) continue;
    for (const net of netsOf(latch)) usedNets.add(net);
    stack.push(outputs[firstData + signal - firstState], ...netsOf(latch).flatMap((net) => nets.get(net) ?? []));
  }
  const latches = ports.latches.filter((_, index) => isUsed[firstState + index]);
  if (latches.length === ports.latches.length) return { ports, netlist };

  const unused = ports.latches.filter((_, index) => !isUsed[firstState + index]).map(({ name }) => name);
  // A latch that equals an unused one has to be right no longer either, but the proof may still need the equality.
  if (ports.removed?.some(({ other }) => unused.includes(other ?? ''))) return { ports, netlist };
  const removed = [...(ports.removed ?? []), ...unused.map((name): RemovedLatch => ({ name, reason: 'unused' }))];
  let gone = 0;
  const renamed = Array.from(isUsed, (used, signal): Signal => {
    if (!used && signal >= firstState && signal < firstState + ports.latches.length) gone++;
    return signal - gone;
  });
  const keepsOutput = (output: number): boolean =>
    output < firstData ||
    (output < firstData + ports.latches.length
      ? isUsed[firstState + output - firstData] === 1
      : usedNets.has(ports.controls[output - firstData - ports.latches.length]));
  return {
    ports: { ...ports, latches, removed, controls: ports.controls.filter((name) => usedNets.has(name)) },
    netlist: sweepDangling({
      inputCount: inputCount - gone,
      cells: cells.map((cell) => ({ ...cell, fanins: cell.fanins.map((fanin) => Math.max(0, renamed[fanin])) })),
      outputs: outputs.filter((_, output) => keepsOutput(output)).map((output) => renamed[output]),
    }),
  };
}
