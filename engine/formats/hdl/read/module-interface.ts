import type { Bus, DeclaredPort, Ports } from '../../../network/ports.ts';
import { InputError } from '../../../support/errors.ts';
import { checkLimit, LIMITS } from '../../limits.ts';
import { NamePool } from '../../names.ts';
import { quoted } from '../../source.ts';
import { ATTRIBUTES, decodeAttribute } from '../attributes.ts';
import { bitIndex, type JsonModule, type JsonPort, nameOfKey } from '../yosys-json.ts';
import type { GateGraph, Net } from './gates.ts';
import { isBus, type Locate, placeOf } from './wires.ts';

export interface ModuleInterface {
  ports: Pick<Ports, 'inputs' | 'outputs' | 'buses' | 'declared'>;
  inputs: Net[];
  outputs: Net[];
  /** The clocks that an export of ours added, by their names in its source. The global clock has none. */
  outsideClocks: Map<Net, string | undefined>;
}

/** Each port with the attributes of its wire. */
export function portsOf({ ports, netnames = {} }: JsonModule): [string, JsonPort][] {
  return Object.entries(ports).map(([key, port]) => [
    nameOfKey(key),
    { ...port, attributes: netnames[key]?.attributes },
  ]);
}

export function refuseInouts(module: JsonModule, locate: Locate): void {
  for (const [name, { direction, attributes }] of portsOf(module)) {
    if (direction !== 'inout') continue;
    const cause = `the port ${quoted(name)} is inout, and tri-states cannot be mapped; keep them in a module above`;
    throw new InputError(cause, placeOf(attributes, locate));
  }
}

/** `isOnlyClock` says whether no logic reads a net. */
export function interfaceOf(module: JsonModule, graph: GateGraph, isOnlyClock: (net: Net) => boolean): ModuleInterface {
  const sides = {
    input: { names: [] as string[], nets: [] as Net[] },
    output: { names: [] as string[], nets: [] as Net[] },
  };
  const buses: Bus[] = [];
  const declared: DeclaredPort[] = [];
  const outsideClocks = new Map<Net, string | undefined>();
  const ports = portsOf(module).filter(([, { bits }]) => bits.length > 0);
  const bitNames = (name: string, port: JsonPort): string[] =>
    port.bits.map((_, at) => `${name}[${bitIndex(port, at)}]`);
  // An escaped `\a[1] ` gives way to bit 1 of the bus `a`.
  const pool = new NamePool(ports.flatMap(([name, port]) => (isBus(port) ? bitNames(name, port) : [])));

  for (const [name, port] of ports) {
    const direction = port.direction === 'input' ? 'input' : 'output';
    const original = decodeAttribute(port.attributes?.[ATTRIBUTES.name]);
    const clock = decodeAttribute(port.attributes?.[ATTRIBUTES.clock]);
    const nets = port.bits.map((bit) => graph.net(bit));
    if (clock !== undefined && direction === 'input' && nets.length === 1 && isOnlyClock(nets[0])) {
      outsideClocks.set(nets[0], clock === 'global' ? undefined : (original ?? name));
      continue;
    }
    const side = sides[direction];
    const first = side.nets.length;
    checkLimit(first + nets.length, LIMITS.ports, `${direction}s`);
    for (const net of nets) side.nets.push(net);
    if (!isBus(port)) {
      side.names.push(original ?? pool.claim(name));
      declared.push({ name, direction, bit: first });
      continue;
    }
    const stem = original ?? name;
    for (const bitName of bitNames(stem, port)) side.names.push(bitName);
    const [left, right] = [bitIndex(port, nets.length - 1), bitIndex(port, 0)];
    const bits = nets.map((_, at) => first + at);
    buses.push({ name: stem, direction, left, right, ...(port.signed ? { signed: true } : {}), bits });
    declared.push({ name: stem, direction });
  }
  return {
    ports: { inputs: sides.input.names, outputs: sides.output.names, buses, declared },
    inputs: sides.input.nets,
    outputs: sides.output.nets,
    outsideClocks,
  };
}
