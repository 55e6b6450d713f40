// Names for the nets and cells of a netlist. A name depends only on the source's names and on the logic right behind
// it, so that a change elsewhere in the design does not shift it. A `$` marks the names that the source does not have.
import type { Signal } from '../../../network/netlist.ts';
import { netSignals } from '../../../network/nets.ts';
import { logicInputNames } from '../../../network/ports.ts';
import { groupBy } from '../../../support/arrays.ts';
import { hashOfText, mix } from '../../../support/hash.ts';
import type { NamedNetlist } from '../../format.ts';
import { writtenNetName } from '../../names.ts';

/** For each signal, the source's names for it, the best first, as a file has them. */
export function sourceNamesOf({ netlist, netNames = [], origins }: NamedNetlist): (signal: Signal) => string[] {
  return (signal) => {
    const names = origins?.aliases?.[signal] ?? [netNames[signal - netlist.inputCount] ?? ''].filter(Boolean);
    const own = names.filter((name) => !name.startsWith('~'));
    return own.length > 0 || signal < netlist.inputCount ? own : names.slice(0, 1).map(writtenNetName);
  };
}

/** For each signal that a port or a pin reads, a name after one of them. */
function sinkNames({ ports, netlist }: NamedNetlist): string[] {
  const [names, nets] = [[] as string[], netSignals(ports, netlist)];
  const offer = (signal: Signal | undefined, name: string): void => {
    if (signal !== undefined && !(names[signal] <= name)) names[signal] = name;
  };
  ports.latches.forEach(({ name, enable, reset, clock }, at) => {
    offer(netlist.outputs[ports.outputs.length + at], `${name}$next`);
    for (const [role, net] of Object.entries({ enable: enable?.net, reset: reset?.net, clock }))
      if (net !== undefined) offer(nets.get(net), `${name.replace(/\[-?\d+\]$/, '')}$${role}`);
  });
  for (const { name, pins } of ports.hardCells ?? []) {
    for (const { name: pin, bits } of pins) {
      bits.forEach((bit, at) => {
        if (typeof bit === 'string') offer(nets.get(bit), `${name}$${pin}${bits.length > 1 ? at : ''}`);
      });
    }
  }
  for (const signal of netlist.outputs.slice(0, ports.outputs.length)) names[signal] = '';
  ports.outputs.forEach((name, at) => (names[netlist.outputs[at]] ||= name));
  return names;
}

/** For each signal, its depth and a hash of the names and the wiring behind it. Neither depends on the order of cells or pins. */
function shapesOf({ ports, netlist }: NamedNetlist): { depths: Int32Array; hashes: Int32Array } {
  const { inputCount, cells } = netlist;
  const [depths, hashes] = [0, 0].map(() => new Int32Array(inputCount + cells.length));
  hashes.set(logicInputNames(ports).map(hashOfText));
  cells.forEach(({ fanins }, cell) => {
    const signal = inputCount + cell;
    for (const fanin of fanins) {
      depths[signal] = Math.max(depths[signal], depths[fanin] + 1);
      hashes[signal] += mix(hashes[fanin], 1);
    }
  });
  return { depths, hashes };
}

/** A signal's name as seen from an instance: one of its names in there, or else the instance's path and where it goes. */
function nameWithin(instance: string, names: readonly string[]): string {
  const own = instance === '' ? names[0] : names.find((name) => name.startsWith(`${instance}.`));
  if (own !== undefined) return own;
  let shared = instance;
  while (shared !== '' && !names[0].startsWith(`${shared}.`)) shared = shared.replace(/\.?[^.]*$/, '');
  return `${instance}.to_${names[0].slice(shared === '' ? 0 : shared.length + 1)}`;
}

/**
 * For each cell, the name that its net and its instance are called after. That is the source's name for the net, or else
 * the name of the port or the pin that reads it. Any other cell is numbered among those that feed the nearest such name.
 */
export function cellStems(design: NamedNetlist): string[] {
  const { netlist, origins } = design;
  const { inputCount, cells } = netlist;
  const [sourceNames, sinks] = [sourceNamesOf(design), sinkNames(design)];
  const instanceOf = (cell: number): string =>
    origins ? origins.modules[origins.origins[origins.originOf[cell]].module].path : '';
  const stems: string[] = [];
  const fed: { names: string[]; distance: number }[] = [];
  const unnamed: { cell: number; label: string }[] = [];
  for (let cell = cells.length - 1; cell >= 0; cell--) {
    const { kind, fanins } = cells[cell];
    const names = [...sourceNames(inputCount + cell), sinks[inputCount + cell] ?? []].flat();
    const target = names.length > 0 ? { names, distance: 0 } : (fed[cell] ?? { names: ['unused'], distance: 1 });
    const label = nameWithin(instanceOf(cell), target.names);
    if (names.length > 0) stems[cell] = label;
    else unnamed.push({ cell, label: `${label}$${kind === 'carry' ? 'carry' : ''}` });
    const onward = { names: target.names, distance: target.distance + 1 };
    for (const fanin of fanins.filter((one) => one >= inputCount)) {
      const other = fed[fanin - inputCount];
      const isNearer = !other || (onward.distance - other.distance || (onward.names[0] < other.names[0] ? -1 : 1)) < 0;
      if (isNearer) fed[fanin - inputCount] = onward;
    }
  }
  const { depths, hashes } = shapesOf(design);
  const inOrder = (a: Signal, b: Signal): number => depths[a] - depths[b] || hashes[a] - hashes[b] || a - b;
  const counted = unnamed.filter(({ cell }) => cells[cell].kind !== 'constant');
  for (const [label, group] of groupBy(counted, (one) => one.label)) {
    const signals = group.map(({ cell }) => inputCount + cell).sort(inOrder);
    signals.forEach((signal, at) => (stems[signal - inputCount] = `${label}${at + 1}`));
  }
  return stems;
}
