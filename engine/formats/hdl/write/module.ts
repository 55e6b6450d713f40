import type { Signal } from '../../../network/netlist.ts';
import { KEPT_WIRE, type Values } from '../../../network/ports.ts';
import type { Connection } from '../../../targets/primitive.ts';
import type { Instance } from '../../../targets/rules.ts';
import {
  bitIndex,
  type JsonBit,
  type JsonCell,
  jsonKey,
  type JsonModule,
  type JsonPort,
  type JsonWire,
  nameOfKey,
} from '../../../word/yosys-json.ts';
import { integer } from './instances.ts';
import type { ModulePort } from './module-ports.ts';

/** Yosys leaves the numbers 0 and 1 unused, so that they are not taken for constants. */
export const FIRST_NET = 2;

export interface NamedNet {
  name: string;
  signal: Signal;
  attributes?: Values;
}

interface ModuleParts {
  attributes: Values;
  ports: ModulePort[];
  instances: Instance[];
  /** A net's own name comes before its other names. */
  wires: NamedNet[];
}

export function netOf(connection: Connection): JsonBit {
  return typeof connection === 'number' ? FIRST_NET + connection : connection === 'open' ? 'x' : connection;
}

/** `withConstants` gives a digit for each signal of a port or a wire that is a constant. */
export function moduleOf(parts: ModuleParts, withConstants: (signal: Signal) => Connection): JsonModule {
  const [ports, cells, netnames] = [
    new Map<string, JsonPort>(),
    new Map<string, JsonCell>(),
    new Map<string, JsonWire>(),
  ];
  const bitOf = (signal: Signal): JsonBit => netOf(withConstants(signal));
  for (const { name, direction, bus, signals, attributes } of parts.ports) {
    const offset = bus ? Math.min(bus.left, bus.right) : 0;
    const range = {
      ...(offset !== 0 && { offset }),
      ...(bus && bus.left < bus.right && { upto: 1 }),
      ...(bus?.signed && { signed: 1 }),
    };
    const own = { ...attributes, ...(bus?.bits.length === 1 && { single_bit_vector: integer(1) }) };
    ports.set(jsonKey(name), { direction, ...range, bits: signals.map(bitOf) });
    netnames.set(jsonKey(name), { hide_name: 0, ...range, bits: signals.map(bitOf), attributes: own });
  }
  for (const { name, signal, attributes } of parts.wires)
    netnames.set(jsonKey(name), { hide_name: 0, bits: [bitOf(signal)], attributes });
  for (const { name, type, parameters, attributes, pins } of parts.instances) {
    const connections = Object.fromEntries(pins.map((pin) => [pin.name, pin.bits.map(netOf)]));
    const port_directions = Object.fromEntries(pins.map((pin) => [pin.name, pin.direction]));
    if (type === KEPT_WIRE) netnames.set(jsonKey(name), { hide_name: 0, bits: connections.A, attributes });
    else cells.set(jsonKey(name), { hide_name: 0, type, parameters, attributes, port_directions, connections });
  }
  return {
    attributes: parts.attributes,
    ports: Object.fromEntries(ports),
    cells: Object.fromEntries(cells),
    netnames: Object.fromEntries(netnames),
  };
}

/** Whether a wire is declared with a range. */
export function isBus({ bits, attributes = {} }: JsonWire): boolean {
  return bits.length > 1 || 'single_bit_vector' in attributes;
}

/** For each net, the wire that declares it: an input port, or else the first that is no port. A port's bit has an index. */
export function declaredNets({ ports, netnames = {} }: JsonModule): Map<JsonBit, { name: string; index?: number }> {
  const nets = new Map<JsonBit, { name: string; index?: number }>();
  for (const [key, wire] of Object.entries(netnames)) {
    if (Object.hasOwn(ports, key) && ports[key].direction === 'output') continue;
    wire.bits.forEach((bit, at) => {
      if (typeof bit === 'number' && !nets.has(bit))
        nets.set(bit, { name: nameOfKey(key), index: isBus(wire) ? bitIndex(wire, at) : undefined });
    });
  }
  return nets;
}
