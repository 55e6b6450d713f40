import type { Signal } from '../../../network/netlist.ts';
import type { Bus, DeclaredPort, Ports, Values } from '../../../network/ports.ts';
import type { Warn } from '../../format.ts';
import { NamePool, warnOfRenaming } from '../../names.ts';
import { originalName } from '../attributes.ts';
import { legalName } from './identifiers.ts';

export interface ModulePort {
  name: string;
  direction: 'input' | 'output' | 'inout';
  bus?: Bus;
  /** From the right end of the range to the left. */
  signals: Signal[];
  attributes: Values;
}

/** The index that the source gives to a bit of a bus. */
export function busIndex({ left, right }: Bus, position: number): number {
  return left >= right ? right + position : right - position;
}

/** Where the source had no port list: the inputs and then the outputs, each bus at its first bit. */
function inferredOrder({ inputs, outputs, buses = [] }: Ports): DeclaredPort[] {
  return (['input', 'output'] as const).flatMap((direction) => {
    const own = buses.filter((bus) => bus.direction === direction);
    const busAt = new Map(own.flatMap((bus) => bus.bits.map((bit) => [bit, bus])));
    return (direction === 'input' ? inputs : outputs).flatMap((name, bit): DeclaredPort[] => {
      const bus = busAt.get(bit);
      if (!bus) return [{ name, direction, bit }];
      return bus.bits[0] === bit ? [{ name: bus.name, direction }] : [];
    });
  });
}

/**
 * The module's ports, and a pool for its other names. A name that Verilog cannot hold, or that two ports share, is
 * changed and kept as an attribute. `namesBits` is for readers like nextpnr, to which a port `a[1]` is bit 1 of `a`.
 */
export function modulePorts(
  ports: Ports,
  outputs: readonly Signal[],
  namesBits: boolean,
  warn: Warn,
): { written: ModulePort[]; names: NamePool } {
  const order = ports.declared ?? inferredOrder(ports);
  const buses = new Map(ports.buses?.map((bus) => [bus.name, bus]));
  const bitNames = [...buses.values()].flatMap((bus) => bus.bits.map((_, at) => `${bus.name}[${busIndex(bus, at)}]`));
  const taken = new Set(namesBits ? bitNames : []);
  const keeps = order.map(({ name }) => legalName(name) === name && taken.size < taken.add(name).size);
  const names = new NamePool([...taken, ...bitNames]);
  const renamed: [string, string][] = [];
  const written = order.map(({ name: declared, direction, bit, inout, attributes }, index): ModulePort => {
    const name = keeps[index] ? declared : names.claim(legalName(declared));
    if (name !== declared) renamed.push([declared, name]);
    const bus = bit === undefined ? buses.get(declared) : undefined;
    const bits = bit === undefined ? (bus?.bits ?? []) : [bit];
    const original = bus ? declared : (direction === 'input' ? ports.inputs : ports.outputs)[bits[0]];
    const signals = direction === 'input' ? bits : bits.map((position) => outputs[position]);
    const own = { ...attributes, ...(name !== original && originalName(original)) };
    return { name, direction: inout ? 'inout' : direction, bus, signals, attributes: own };
  });
  warnOfRenaming(renamed, "a module's ports need distinct names of plain ASCII", warn);
  return { written, names };
}
