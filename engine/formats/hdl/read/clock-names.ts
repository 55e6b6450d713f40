import type { Ports } from '../../../network/ports.ts';
import { ClockTree } from '../../../timing/clocks.ts';
import { bitIndex, nameOfKey } from '../../../word/yosys-json.ts';
import type { GateDesign } from './elaborate.ts';
import type { Net } from '../../../word/gates/gates.ts';
import { isBus } from './wires.ts';

/** Wires may form a loop. */
const DEEPEST = 100;

/** All the names that the source gives to each clock's net, in the top module and in the instances below it. */
export function clockNamesOf(
  { module, graph, registers, instances, inference }: GateDesign,
  ports: Ports,
): Ports['clockNames'] {
  if (!inference) return undefined;
  const { nets } = new ClockTree(ports, inference.family);
  const clocks = new Map<Net, string>();
  const add = (net: Net | undefined, name: unknown): void => {
    if (net !== undefined && typeof name === 'string' && nets.has(name)) clocks.set(graph.beforeWires(net), name);
  };
  registers.forEach(({ clock }, at) => add(clock, ports.latches[at].clock));
  instances.forEach(({ pins }, cell) =>
    pins.forEach(({ nets }, pin) => add(nets[0], ports.hardCells?.[cell].pins[pin].bits[0])),
  );

  // The drivers are read as they are, so that no unused logic is built.
  const clockOn = (net: Net, depth = 0): string | undefined => {
    const driver = graph.drivers[net];
    const passes =
      typeof driver === 'object' && 'kind' in driver && (driver.kind === 'wire' || driver.kind === 'boundary');
    return clocks.get(net) ?? (passes && depth < DEEPEST ? clockOn(driver.inputs[0], depth + 1) : undefined);
  };
  const names = new Map<string, string[]>();
  for (const [key, wire] of Object.entries(module.netnames ?? {})) {
    if (key.startsWith('$')) continue;
    wire.bits.forEach((bit, position) => {
      const clock = clockOn(graph.net(bit));
      const name = nameOfKey(key) + (isBus(wire) ? `[${bitIndex(wire, position)}]` : '');
      if (clock !== undefined) names.set(clock, [...(names.get(clock) ?? []), name]);
    });
  }
  const depthOf = (name: string): number => name.split('.').length;
  return [...names].map(([net, all]) => ({ net, names: all.sort((a, b) => depthOf(a) - depthOf(b)) }));
}
