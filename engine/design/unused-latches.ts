import type { NamedNetlist } from '../formats/format.ts';
import { type Signal, sweepDangling } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import { controlsOf, isKept, type Latch, netsReadByHardCells, type RemovedLatch } from '../network/ports.ts';
import { latchesReadBy, NO_RELATION } from '../network/state-relation.ts';

/** Drops the controls that no latch and no hard cell reads, and the cells that only they did. */
export function withoutUnreadControls({ ports, netlist }: NamedNetlist): NamedNetlist {
  const read = new Set([...netsReadByHardCells(ports), ...ports.latches.flatMap(controlsOf)]);
  const first = ports.outputs.length + ports.latches.length;
  const outputs = netlist.outputs.filter((_, at) => at < first || read.has(ports.controls[at - first]));
  return {
    ports: { ...ports, controls: ports.controls.filter((name) => read.has(name)) },
    netlist: sweepDangling({ ...netlist, outputs }),
  };
}

/** Drops the latches that the mapped logic has come to do without, in a design that may lose latches. */
export function withoutUnusedLatches({ ports, netlist }: NamedNetlist): NamedNetlist {
  const { inputCount, cells, outputs } = netlist;
  if (!ports.inference?.merge) return { ports, netlist };
  const nets = netSignals(ports, netlist);
  const [firstState, firstData] = [ports.inputs.length, ports.outputs.length];
  const usedNets = netsReadByHardCells(ports);
  const { relation = NO_RELATION } = ports;
  const standForMoved = new Set(
    latchesReadBy(
      relation,
      relation.moved.map(({ value }) => value),
    ),
  );
  const kept = ports.latches.flatMap(({ name, attributes }, index) =>
    isKept(attributes) || standForMoved.has(name) ? [firstState + index] : [],
  );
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
    stack.push(outputs[firstData + signal - firstState], ...controlsOf(latch).flatMap((net) => nets.get(net) ?? []));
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
  const isGone = (latch: number): boolean => latch >= 0 && latch < ports.latches.length && !isUsed[firstState + latch];
  return withoutUnreadControls({
    ports: { ...ports, latches, removed },
    netlist: {
      inputCount: inputCount - gone,
      cells: cells.map((cell) => ({ ...cell, fanins: cell.fanins.map((fanin) => Math.max(0, renamed[fanin])) })),
      outputs: outputs.filter((_, output) => !isGone(output - firstData)).map((output) => renamed[output]),
    },
  });
}
