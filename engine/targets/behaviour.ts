// What a hard cell does, for simulation. A behaviour builds the cell from gates, flip-flops and arrays of bits.
import { sumColumns } from '../network/adders.ts';
import { type Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { HardCell } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import { textOf } from './parameters.ts';

/** Bits, lowest first. */
export type Literals = Literal[];

/** A port's word at an address begins at that address times the port's width. */
export interface Memory {
  write(clock: Literal, address: Literals, data: Literals, enables: Literals): void;
  /** It needs no clock. */
  read(address: Literals, width: number): Literals;
}

export interface RegisterOptions {
  /** A `0`, `1` or `x` for each bit, lowest first. Without it, all start at 0. */
  initial?: string;
  /** Makes all bits 0 while it is 1, without a clock. */
  clear?: Literal;
}

/** One instance of a cell, in a design that is being built. A bus may have a pin for each bit, as in `A0` to `A17`. */
export interface InstancePins {
  aig: Aig;
  cell: HardCell;
  /** `open` stands for each bit that is not connected. */
  bus(pin: string, width: number, open?: Literal): Literals;
  bit(pin: string, open?: Literal): Literal;
  drive(pin: string, bits: Literals): void;
  /** Drives a pin of the package while `enable` is 1. */
  drivePad(pin: string, value: Literal, enable: Literal): void;
  /** Flip-flops that take their `next` state as the clock rises. */
  register(clock: Literal, width: number, next: (state: Literals) => Literals, options?: RegisterOptions): Literals;
  memory(initial: string): Memory;
}

export interface Behaviour {
  types: RegExp;
  /** Whether the cell is in a mode that `build` has. */
  covers?(wiring: InstancePins): boolean;
  build(wiring: InstancePins): void;
}

/** A multiplexer whose result is known under an unknown select, wherever both choices agree. */
export function pick(aig: Aig, select: Literal, whenOne: Literal, whenZero: Literal): Literal {
  const result = aig.mux(select, whenOne, whenZero);
  const isPlain = select <= TRUE || whenOne <= TRUE || whenZero <= TRUE || whenOne >> 1 === whenZero >> 1;
  return isPlain ? result : aig.or(result, aig.and(whenOne, whenZero));
}

export function pickBus(aig: Aig, select: Literal, whenOne: Literals, whenZero: Literals): Literals {
  return whenOne.map((bit, at) => pick(aig, select, bit, whenZero[at]));
}

export const repeated = (bit: Literal, width: number): Literals => new Array<Literal>(width).fill(bit);

/** A parameter's bits, lowest first, whether it is a number or a text such as `0x1F`. The chips load 0 for an x. */
export function parameterBits(cell: HardCell, name: string, width: number): string {
  const text = textOf(cell, name);
  const bits = /^0[xb][\da-f]+$/i.test(text) && text.length !== width ? BigInt(text).toString(2) : text;
  return [...bits.replace(/[^1]/g, '0').padStart(width, '0')].reverse().join('').slice(0, width);
}

/** The bits of so many parameters, whose names end in two hexadecimal digits, one after another. */
export function rowsOf(cell: HardCell, stem: string, rows: number, width: number): string {
  const nameOf = (row: number): string => stem + row.toString(16).toUpperCase().padStart(2, '0');
  return range(rows)
    .map((row) => parameterBits(cell, nameOf(row), width))
    .join('');
}

/** Whether a bus has the value of some digits, lowest first. */
export function equals(aig: Aig, bus: Literals, digits: string): Literal {
  return aig.andAll(bus.map((bit, at) => bit ^ Number(digits[at] !== '1')));
}

export function sum(aig: Aig, width: number, ...terms: Literals[]): Literals {
  return sumColumns(
    aig,
    range(width).map((column) => terms.map((term) => term[column] ?? FALSE)),
  );
}

/** Each factor is signed while its literal is 1. */
export function product(aig: Aig, width: number, ...factors: [Literals, Literal][]): Literals {
  const [a, b] = factors.map(([bits, signed]) =>
    range(width).map((at) => bits[at] ?? aig.and(signed, bits[bits.length - 1])),
  );
  return sum(
    aig,
    width,
    ...b.map((bit, shift) => [...repeated(FALSE, shift), ...a.map((other) => aig.and(bit, other))]),
  );
}

/** A port of a block RAM, whose output has a register. */
export interface RamPort {
  clock: Literal;
  enable: Literal;
  /** All of its address pins, as they count single bits. The port's width decides how many of the lowest are left out. */
  address: Literals;
  write?: { data: Literals; enables: Literals };
  read?: {
    width: number;
    /** What it gives in a cycle in which it writes. */
    whileWriting: 'same' | 'old' | 'new';
    reset: Literal;
    isAsynchronous?: boolean;
    /** As `RegisterOptions.initial`. */
    initial?: string;
    resetTo?: string;
  };
}

/** Adds a port to a memory of so many bits, and gives its output. */
export function ramPort({ aig, register }: InstancePins, memory: Memory, bits: number, port: RamPort): Literals {
  const { clock, enable, write, read } = port;
  const addressFor = (width: number): Literals => port.address.slice(-Math.log2(bits / width));
  const enables = write?.enables.map((bit) => aig.and(bit, enable)) ?? [];
  if (write?.data.length) memory.write(clock, addressFor(write.data.length), write.data, enables);
  if (!read?.width) return [];
  const { width, whileWriting, reset, isAsynchronous, initial, resetTo = '' } = read;
  const stored = memory.read(addressFor(width), width);
  const found = stored.map((bit, at) =>
    whileWriting === 'new' && write?.data.length === width ? pick(aig, enables[at], write.data[at], bit) : bit,
  );
  const reads = whileWriting === 'same' ? aig.and(enable, aig.orAll(enables) ^ 1) : enable;
  const cleared = range(width).map((at) => Number(resetTo[at] === '1'));
  const next = (state: Literals): Literals => pickBus(aig, reset, cleared, pickBus(aig, reads, found, state));
  return register(clock, width, next, { initial, clear: isAsynchronous ? reset : undefined });
}

/** A memory of one bit in each word, which is written on a clock and read without one. */
export function lutRam(
  wiring: InstancePins,
  initial: string,
  write: [clock: Literal, address: Literals, data: Literal, enable: Literal],
  ...reads: Literals[]
): Literals {
  const [memory, [clock, address, data, enable]] = [wiring.memory(initial), write];
  memory.write(clock, address, [data], [enable]);
  return reads.flatMap((read) => memory.read(read, 1));
}
