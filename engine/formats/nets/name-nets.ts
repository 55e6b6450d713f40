import { logicInputNames, logicOutputNames } from '../../network/ports.ts';
import type { NamedNetlist, Warn } from '../format.ts';
import { LegalNames, type NamePool, writtenNetName } from '../names.ts';

/** A name for everything in a netlist, in a format where ports and nets share one name space. */
export interface NetNames {
  /** Of each signal. */
  signals: string[];
  /** Of the net of each of the logic's outputs. */
  sinks: string[];
  /** Nets that only repeat another, since a signal has one name but may feed several ports. */
  wires: [from: string, to: string][];
  /** The net of each latch's clock. */
  clocks: (string | undefined)[];
  /** Clocks that the logic neither takes nor computes. */
  outerClocks: string[];
  pool: NamePool;
}

export function nameNets(
  { ports, netlist, netNames }: NamedNetlist,
  legal: (name: string) => string,
  warn: Warn,
): NetNames {
  const sourceNames = logicInputNames(ports);
  const sinkNames = logicOutputNames(ports);
  const visible = new Set([...sourceNames, ...ports.controls]);
  const outer = [
    ...new Set(ports.latches.flatMap(({ clock }) => (clock === undefined || visible.has(clock) ? [] : [clock]))),
  ];
  const namer = new LegalNames([...sourceNames, ...sinkNames, ...outer], legal);
  const { pool } = namer;

  const signals = new Array<string>(netlist.inputCount + netlist.cells.length);
  const clockNets = new Map<string, string>();
  sourceNames.forEach((name, signal) => clockNets.set(name, (signals[signal] = namer.claimPort(name))));
  const outerClocks = outer.map((name) => namer.claimPort(name));
  outer.forEach((name, index) => clockNets.set(name, outerClocks[index]));

  const wires: NetNames['wires'] = [];
  const firstControl = ports.outputs.length + ports.latches.length;
  const listed = new Set<string>();
  const sinks = netlist.outputs.map((signal, index) => {
    const name = sinkNames[index];
    const isOutput = index < ports.outputs.length;
    const isData = !isOutput && index < firstControl;
    const isSource = signal < netlist.inputCount && sourceNames[signal] === name;
    const isFirstListing = !isOutput || listed.size < listed.add(name).size;
    if (isSource && isFirstListing) return signals[signal];
    const named = signals[signal] !== undefined;
    const keepsDataName =
      isData && ports.latches[index - ports.outputs.length].dataName === name && namer.isUnclaimed(name);
    if (named && !isOutput && !keepsDataName) return signals[signal];
    const net = isOutput ? namer.claimPort(name) : namer.claim(name);
    if (named) wires.push([signals[signal], net]);
    else signals[signal] = net;
    return net;
  });
  ports.controls.forEach((name, index) => clockNets.set(name, sinks[firstControl + index]));
  for (let signal = netlist.inputCount; signal < signals.length; signal++) {
    const name = netNames?.[signal - netlist.inputCount];
    signals[signal] ??= pool.claim(name ? legal(writtenNetName(name)) : `n${signal}`);
  }
  namer.warnOfChanges(warn);
  const clocks = ports.latches.map(({ clock }) => (clock === undefined ? undefined : clockNets.get(clock)));
  return { signals, sinks, wires, clocks, outerClocks, pool };
}
