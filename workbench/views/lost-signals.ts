import type { Circuit } from '../../engine/network/circuit.ts';
import type { Origins } from '../../engine/network/origins.ts';
import { logicInputNames, type Ports } from '../../engine/network/ports.ts';
import { latchesReadBy } from '../../engine/network/state-relation.ts';
import { namesOf } from '../../engine/origins/source-names.ts';
import type { LostSignal } from '../api.ts';

/** What has become of each signal of the source that is neither a net of a netlist nor inside one of its cells. */
export function lostSignals(
  { source, ports: own }: Circuit,
  ports: Ports,
  { aliases = [], absorbed = [] }: Origins,
): LostSignal[] {
  if (!source) return [];
  const { nets, sinks, constants = {}, unused = [] } = source;
  const kept = new Set([...aliases, ...absorbed, logicInputNames(ports)].flat().map((name) => name.replace(/^~/, '')));
  const fates = new Map<string, Omit<LostSignal, 'name'>>();
  for (const { name, reason } of ports.removed ?? [])
    if (reason === 'zero' || reason === 'one' || reason === 'unused') fates.set(name, { fate: reason });
  const { relation } = ports;
  for (const { name, value } of relation?.moved ?? [])
    fates.set(name, { fate: 'moved', into: relation && latchesReadBy(relation, [value])[0] });
  for (const { name: into, value } of relation?.added.filter(({ name }) => kept.has(name)) ?? [])
    for (const name of relation && value ? latchesReadBy(relation, [value]) : [])
      fates.set(name, { fate: 'moved', into });
  for (const recoding of ports.recoded ?? []) {
    const into = recoding.netlist.latches.find((name) => kept.has(name));
    for (const name of recoding.source.latches) fates.set(name, { fate: 'recoded', into });
  }

  /** For each net, the name of something in the netlist that it leads to. */
  const into: (string | undefined)[] = [];
  const leadTo = (positions: readonly number[] = [], name: string | undefined): void => {
    if (name !== undefined) for (const position of positions) if (position >= 0) into[position] = name;
  };
  own.hardCells?.forEach(({ name }, at) => leadTo(sinks?.hardCells[at]?.flat(), name));
  own.latches.forEach(({ name }, at) => leadTo(sinks?.latches[at], kept.has(name) ? name : fates.get(name)?.into));
  own.outputs.forEach((name, at) => leadTo(sinks?.outputs.slice(at, at + 1), name));
  for (let net = nets.length - 1; net >= 0; net--)
    leadTo(nets[net].fanins, namesOf(nets[net]).find((name) => kept.has(name)) ?? into[net]);

  const lost = nets.flatMap((net, at): LostSignal[] => {
    const names = namesOf(net);
    const known = names.flatMap((name) => fates.get(name) ?? [])[0];
    const fate =
      known ?? (into[at] === undefined ? { fate: 'unused' as const } : { fate: 'merged' as const, into: into[at] });
    return names.map((name) => ({ name, ...fate }));
  });
  const others = [
    ...Object.entries(constants).map(([name, value]): LostSignal => ({ name, fate: value ? 'one' : 'zero' })),
    ...unused.map((name): LostSignal => ({ name, fate: 'unused' })),
  ];
  const outputs = new Set(ports.outputs);
  return [...lost, ...others].filter(({ name }) => !kept.has(name) && !outputs.has(name));
}
