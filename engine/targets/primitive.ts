import type { Netlist, Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import type { HardCell, PinBit, Ports, Values } from '../network/ports.ts';

/** A signal, a constant, or an output that nothing reads. */
export type Connection = Signal | '0' | '1' | 'x' | 'open';

/** An instance of a vendor's cell, with its pins on a netlist's signals. */
export interface Primitive {
  type: string;
  parameters: Values;
  pins: { name: string; direction: 'input' | 'output' | 'inout'; bits: Connection[]; pad?: boolean }[];
}

export type PinConnections = Record<string, (Connection | undefined)[]>;

/** An input without a connection is tied to 0. */
export function primitive(
  type: string,
  parameters: Values,
  inputs: PinConnections,
  outputs: PinConnections,
): Primitive {
  const pins = (given: PinConnections, direction: 'input' | 'output', otherwise: Connection): Primitive['pins'] =>
    Object.entries(given).map(([name, bits]) => ({ name, direction, bits: bits.map((bit) => bit ?? otherwise) }));
  return { type, parameters, pins: [...pins(inputs, 'input', '0'), ...pins(outputs, 'output', 'open')] };
}

/** What a pin is on, lowest bit first. Empty where the instance does not list the pin. */
export function bitsOn({ pins }: Primitive, pin: string): Connection[] {
  return pins.find(({ name }) => name === pin)?.bits ?? [];
}

export function connected(cell: HardCell, signalOf: (net: string) => Signal): Omit<HardCell, 'pins'> & Primitive {
  const pins = cell.pins.map(({ name, direction, bits, pad }) => {
    const connection = (bit: PinBit): Connection => {
      if (bit === null) return direction === 'input' ? 'x' : 'open';
      return typeof bit === 'string' ? signalOf(bit) : bit ? '1' : '0';
    };
    return { name, direction, bits: bits.map(connection), ...(pad && { pad }) };
  });
  return { ...cell, pins };
}

/** A design's hard cells of some types, on the signals of its netlist. */
export function hardPrimitives(ports: Ports, netlist: Netlist, wanted: (type: string) => boolean): Primitive[] {
  const cells = ports.hardCells?.filter(({ type }) => wanted(type)) ?? [];
  const nets = cells.length > 0 ? netSignals(ports, netlist) : undefined;
  return cells.map((cell) => connected(cell, (net) => nets?.get(net) ?? 0));
}
