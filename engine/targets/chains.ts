import { flipVariable, type Table, tableFromRows } from '../logic/table.ts';
import { type Aig, type Literal, TRUE } from '../network/aig.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import { groupBy } from '../support/arrays.ts';
import { bitsOn, type Primitive } from './primitive.ts';

export const MAJORITY: Table = 0xe8n;
export const PARITY: Table = 0x96n;

/** One bit of an adder in a family's chain: what its three pins read, and its outputs as tables of those. */
export interface ChainBit {
  pins: Literal[];
  carry: Table;
  sum: Table;
  /** 1 where the chain carries the complements of the adder's carries. */
  flip: number;
}

/** One bit of a carry chain: a carry cell, a sum cell or both, on the same fan-ins. */
export interface CarryBit {
  a: Signal;
  b: Signal;
  carryIn: Signal;
  /** As tables of a and b: where the carry passes through, and what it is elsewhere. */
  propagate: number;
  generate: number;
  carry?: Signal;
  sum?: Signal;
}

/** A pin, or one bit of a bus. */
export type PinAt = [pin: string, bit?: number];

/** One bit of an instance of a carry cell. It passes the carry on where `propagates`, and else gives `generates`. */
export interface InstanceBit {
  /** The first is the low bit of a row. */
  inputs: PinAt[];
  propagates(row: number): boolean;
  generates(row: number): boolean;
  /** Whether the sum leaves the carry out. */
  ignoresCarry?: boolean;
  sum?: PinAt;
  carry?: PinAt;
}

/** The carry or the sum of an instance's bit, as a table of its inputs and then its carry in. */
export function tableOfBit(bit: InstanceBit, output: 'carry' | 'sum'): Table {
  const rows = 2 ** bit.inputs.length;
  return tableFromRows(bit.inputs.length + 1, (whole) => {
    const [row, carry] = [whole % rows, whole >= rows];
    if (output === 'sum') return bit.propagates(row) !== (carry && !bit.ignoresCarry);
    return bit.propagates(row) ? carry : bit.generates(row);
  });
}

/** An instance's parameters: as a truth table of so many inputs, or as Yosys's JSON spells them. */
export interface Parameters {
  table(name: string, inputs: number): Table;
  parameters: Record<string, string | number>;
}

/** How a family adds. */
export interface CarryChains {
  /** The pins on which its carry cell takes a carry, the dedicated one first, and the pin whose last bit hands it on. */
  carryIn: string[];
  carryOut: string;
  /** Adders of up to so many bits are first tried as LUTs, since a chain takes cells to enter and to leave. */
  shortAdder: number;
  /** Whether each bit of a chain takes the place of a LUT, and not just the carry logic beside one. */
  takesLuts?: boolean;
  /** The tables that its cells can have, over the two operands and the carry in. */
  tables: Record<'carry' | 'sum', Table[]>;
  /** Builds one bit. `flip` is 1 where the whole chain would take fewer inverters on the complements of its operands. */
  bit(aig: Aig, operands: Literal[], flip: number): ChainBit;
  /** The cells for a chain. `readers` counts the readers of each signal. */
  primitives(chain: CarryBit[], readers: Int32Array): Primitive[];
  /** What an instance of its carry cell computes, lowest bit first. Undefined in a mode that we do not model. */
  bitsOf(instance: Parameters): InstanceBit[] | undefined;
  /** Where a carry shares a logic cell with a LUT: its operands and its carry in, each with the LUT's pin on the same wire. */
  sharedPins?: [carry: string, lut: string][];
}

/** The complement of an input takes a LUT. That of a gate does not, since its LUT can give either. */
export function needsInverter(aig: Aig, literal: Literal): boolean {
  return literal > TRUE && (literal & 1) === 1 && !aig.isAnd(literal >> 1);
}

/** A bit whose cell complements those of its two operands for which `flips` is true. */
export function withFlips(pins: Literal[], flips: boolean[]): ChainBit {
  const flipped = (table: Table): Table =>
    flips.reduce((result, flip, pin) => (flip ? flipVariable(result, 3, pin) : result), table);
  return {
    pins: pins.map((pin, at) => pin ^ Number(flips[at] ?? false)),
    carry: flipped(MAJORITY),
    sum: flipped(PARITY),
    flip: 0,
  };
}

function bitsOf({ inputCount, cells }: Netlist): CarryBit[] {
  const bits = new Map<string, CarryBit>();
  cells.forEach(({ kind, fanins, table }, index) => {
    if (kind !== 'carry' && kind !== 'sum') return;
    const [withoutCarry, withCarry] = [Number(table & 15n), Number(table >> 4n)];
    const propagate = kind === 'sum' ? withoutCarry : withoutCarry ^ withCarry;
    let key = `${fanins.join()} ${propagate}`;
    while (bits.get(key)?.[kind] !== undefined) key += '+';
    const bit = bits.get(key) ?? { a: fanins[0], b: fanins[1], carryIn: fanins[2], propagate, generate: 0 };
    bits.set(key, { ...bit, [kind]: inputCount + index, ...(kind === 'carry' && { generate: withoutCarry }) });
  });
  return [...bits.values()];
}

/**
 * Links items into chains, lowest first. `before` gives the item whose carry another takes. Where several take one
 * carry, the chain goes on with the one that leads furthest, and the others start chains of their own.
 */
export function linked<Item>(items: readonly Item[], before: (item: Item) => Item | undefined): Item[][] {
  const followers = groupBy(items, before);
  const fromLowest = [...(followers.get(undefined) ?? [])];
  for (const item of fromLowest) fromLowest.push(...(followers.get(item) ?? []));
  const onward = new Map<Item, { next?: Item; length: number }>();
  const lengthOf = (item: Item | undefined): number => (item === undefined ? 0 : (onward.get(item)?.length ?? 0));
  for (const item of fromLowest.toReversed()) {
    const next = followers.get(item)?.reduce((best, other) => (lengthOf(other) > lengthOf(best) ? other : best));
    onward.set(item, { next, length: 1 + lengthOf(next) });
  }
  const continuing = new Set([...onward.values()].map(({ next }) => next));
  return items
    .filter((item) => !continuing.has(item))
    .map((first) => {
      const chain = [first];
      for (let item = onward.get(first)?.next; item !== undefined; item = onward.get(item)?.next) chain.push(item);
      return chain;
    });
}

/** The netlist's adder bits as chains. */
export function chainsOf(netlist: Netlist): CarryBit[][] {
  const bits = bitsOf(netlist);
  const byCarry = new Map(bits.map((bit) => [bit.carry, bit]));
  return linked(bits, ({ carryIn }) => byCarry.get(carryIn));
}

/** Groups a netlist's carry and sum cells into a family's primitives. */
export function chainPrimitives(netlist: Netlist, family: CarryChains): Primitive[] {
  const chains = chainsOf(netlist);
  if (chains.length === 0) return [];
  const readers = new Int32Array(netlist.inputCount + netlist.cells.length);
  for (const { fanins } of netlist.cells) for (const fanin of fanins) readers[fanin]++;
  for (const output of netlist.outputs) readers[output]++;
  return chains.flatMap((chain) => family.primitives(chain, readers));
}

/** The signal that a carry cell takes as its carry. Undefined for a constant. */
export function carryInOf(cell: Primitive, { carryIn }: CarryChains): Signal | undefined {
  return carryIn.flatMap((pin) => bitsOn(cell, pin)).find((bit) => typeof bit === 'number');
}

export function carryOutOf(cell: Primitive, { carryOut }: CarryChains): Signal | undefined {
  const bit = bitsOn(cell, carryOut).at(-1);
  return typeof bit === 'number' ? bit : undefined;
}

/** Carry cells as chains. */
export function linkedPrimitives<Cell extends Primitive>(cells: readonly Cell[], family: CarryChains): Cell[][] {
  const byCarry = new Map(cells.map((cell) => [carryOutOf(cell, family), cell]));
  byCarry.delete(undefined);
  return linked(cells, (cell) => byCarry.get(carryInOf(cell, family)));
}
