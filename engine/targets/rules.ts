// What a family's packer demands of a netlist. The rules see only the cells as they are written, so they rest on nothing that
// mapping believes.
import type { Fabric } from '../fabric/fabric.ts';
import { TRISTATE, type Values } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import { type CarryChains, carryInOf, carryOutOf } from './chains.ts';
import { bitsOn, type Connection, type Primitive } from './primitive.ts';

export interface Instance extends Primitive {
  name: string;
  attributes: Values;
  /** Whether the design's author put it there, and not the mapping. */
  isGiven?: boolean;
}

export interface PortBit {
  name: string;
  direction: 'input' | 'output' | 'inout';
  signal: Connection;
}

/** One bit of a cell's pin. */
export interface Terminal {
  cell: Instance;
  pin: Primitive['pins'][number];
  signal: Connection;
}

export const isPin = ({ cell, pin }: Terminal, pattern: RegExp): boolean => pattern.test(`${cell.type}.${pin.name}`);

/** A written module, with what is on each of its nets. */
export class Wiring {
  readonly cells: readonly Instance[];
  readonly ports: readonly PortBit[];
  /** Whether it was written with I/O buffers, as a top module is. */
  readonly hasBuffers: boolean;
  readonly terminals: readonly Terminal[];
  private readonly terminalsBySignal: Map<Connection, Terminal[]>;
  private readonly portsBySignal: Map<Connection, PortBit[]>;

  constructor(cells: readonly Instance[], ports: readonly PortBit[], hasBuffers: boolean) {
    this.cells = cells;
    this.ports = ports;
    this.hasBuffers = hasBuffers;
    this.terminals = cells.flatMap((cell) =>
      cell.pins.flatMap((pin) => pin.bits.map((signal) => ({ cell, pin, signal }))),
    );
    this.terminalsBySignal = groupBy(this.terminals, ({ signal }) => signal);
    this.portsBySignal = groupBy(ports, ({ signal }) => signal);
  }

  ofType(types: RegExp): Instance[] {
    return this.cells.filter(({ type }) => types.test(type));
  }

  /** The pins on a net. A constant is no net, and has none. */
  on(signal: Connection | undefined): Terminal[] {
    return (typeof signal === 'number' && this.terminalsBySignal.get(signal)) || [];
  }

  portsOn(signal: Connection | undefined): PortBit[] {
    return (typeof signal === 'number' && this.portsBySignal.get(signal)) || [];
  }

  driverOf(signal: Connection | undefined): Terminal | undefined {
    return this.on(signal).find(({ pin }) => pin.direction === 'output');
  }

  readersOf(signal: Connection | undefined): Terminal[] {
    return this.on(signal).filter(({ pin }) => pin.direction === 'input');
  }
}

export interface Breach {
  /** The cell that breaks the rule, or the port. */
  at: Instance | PortBit;
  /** The rest of a sentence about it. */
  cause: string;
}

export type Rule = (wiring: Wiring) => Breach[];

/** A rule for each cell of some types. `fault` says what is wrong with one, if anything. */
export function eachCell(types: RegExp, fault: (cell: Instance, wiring: Wiring) => string | false | undefined): Rule {
  return (wiring) =>
    wiring.ofType(types).flatMap((cell) => {
      const cause = fault(cell, wiring);
      return cause ? [{ at: cell, cause }] : [];
    });
}

export const oneDriver: Rule = (wiring) =>
  wiring.terminals
    .filter((one) => one.pin.direction === 'output' && (wiring.driverOf(one.signal) ?? one) !== one)
    .map(({ cell, pin }) => ({ at: cell, cause: `drives a net from ${pin.name} that has another driver` }));

export function noForks({ carry }: Fabric, chains: CarryChains): Rule {
  return ({ cells }) => {
    const own = cells.filter(({ type }) => type === carry);
    const byCarryIn = groupBy(own, (cell) => carryInOf(cell, chains));
    byCarryIn.delete(undefined);
    return own
      .filter((cell) => (byCarryIn.get(carryOutOf(cell, chains))?.length ?? 0) > 1)
      .map((cell) => ({ at: cell, cause: 'hands its carry to more than one chain' }));
  };
}

/** For each type of cell, the pins that the packer looks up whether they are used or not. */
export type ListedPins = Record<string, { inputs?: string[]; outputs?: string[] }>;

export function listsPins(listed: ListedPins): Rule {
  return eachCell(new RegExp(`^(${Object.keys(listed).join('|')})$`), (cell) => {
    const { inputs = [], outputs = [] } = listed[cell.type];
    const missing = [...inputs, ...outputs].find((pin) => bitsOn(cell, pin).length === 0);
    return missing && `does not list its pin ${missing}`;
  });
}

/** Each data pin of a dedicated multiplexer has a driver of its own, from the tier below. `stacks` lets the top tier feed itself. */
export function muxTrees({ luts = [], muxes = [] }: Fabric, stacks = false): Rule {
  return (wiring) => {
    const claimed = new Set<Instance>();
    return muxes.flatMap(({ name, whenZero, whenOne }, tier) => {
      const below = tier === 0 ? luts : muxes.slice(tier - 1, stacks && tier === muxes.length - 1 ? undefined : tier);
      const isFed = (cell: Instance, pin: string): boolean => {
        const driver = wiring.driverOf(bitsOn(cell, pin)[0])?.cell;
        return !!driver && below.some((one) => one.name === driver.type) && claimed.size < claimed.add(driver).size;
      };
      return eachCell(new RegExp(`^${name}$`), (cell) => {
        const pin = [whenZero, whenOne].find((one) => !isFed(cell, one));
        return pin && `needs a ${tier === 0 ? 'LUT' : below[0].name} of its own on its pin ${pin}`;
      })(wiring);
    });
  };
}

/** The pins that match `pads`, as TYPE.PIN, are pins of the package. Such a net is one port and nothing else. */
export function padsAlone(pads: RegExp): Rule {
  const isShared = (wiring: Wiring, signal: Connection): boolean =>
    wiring.portsOn(signal).length > 0 && wiring.portsOn(signal).length + wiring.on(signal).length > 2;
  return (wiring) =>
    wiring.terminals
      .filter((one) => isShared(wiring, one.signal) && isPin(one, pads))
      .map(({ cell, pin }) => ({ at: cell, cause: `must have its pin ${pin.name} on one port and on nothing else` }));
}

/** The packer adds no I/O buffers, so a top module has one on each port. */
export function buffersOnPorts(pads: RegExp): Rule {
  const isPad = (one: Terminal): boolean => one.pin.pad === true || isPin(one, pads);
  return (wiring) =>
    wiring.ports
      .filter(({ signal }) => wiring.hasBuffers && wiring.on(signal).length > 0 && !wiring.on(signal).some(isPad))
      .map((port) => ({ at: port, cause: 'has no I/O buffer' }));
}

/** The packer makes a tri-state driver a part of its port's I/O cell. Only an `inout` can be read back, by cells or outputs. */
export const tristatesOnPorts: Rule = (wiring) =>
  wiring.cells
    .filter(({ type }) => type === TRISTATE)
    .filter((cell) => {
      const [pad] = bitsOn(cell, 'Y');
      const ports = wiring.portsOn(pad);
      const inouts = ports.filter(({ direction }) => direction !== 'output');
      return inouts.length > 0 ? inouts.length > 1 : ports.length !== 1 || wiring.readersOf(pad).length > 0;
    })
    .map((cell) => ({ at: cell, cause: 'must drive one port and nothing else' }));
