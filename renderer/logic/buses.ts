import { X, Z } from './simulator.ts';

const BIT_NAME = /^(.+)\[(-?\d+)\]$/;

/** Bits that are shown as one value. A name without an index is a bus of one bit. */
export interface Bus {
  /** Such as `pc[15:2]`. */
  label: string;
  /** Positions in the list of names, lowest bit first. */
  bits: number[];
}

/** The same with the names of its bits, lowest first. */
export interface NamedBus {
  label: string;
  names: string[];
}

/** `pc[3]` gives `pc`. */
export function busName(name: string): string {
  return BIT_NAME.exec(name)?.[1] ?? name;
}

/** `cpu.alu.sum[3]` gives `sum[3]`. The mark of a complement stays. */
export function localName(name: string): string {
  return name.replace(/^(~?).*\.(?=\D)/, '$1');
}

/**
 * Groups names into buses, in the order of their first bits. A gap in the indices starts another bus. In those that are
 * `ascending`, as `[0:7]` is, the lowest bit has the highest index.
 */
export function groupBuses(names: readonly string[], ascending: readonly string[] = []): Bus[] {
  const groups = new Map<string | number, { position: number; index: number }[]>();
  names.forEach((name, position) => {
    const [, stem, index] = BIT_NAME.exec(name) ?? [];
    const group = groups.get(stem ?? position) ?? [];
    groups.set(stem ?? position, group);
    group.push({ position, index: Number(index ?? 0) });
  });
  return [...groups].flatMap(([stem, group]) => {
    const step = typeof stem === 'string' && ascending.includes(stem.replace(/^~/, '')) ? -1 : 1;
    group.sort((a, b) => step * (a.index - b.index));
    const starts = [...group.keys()].filter((at) => at === 0 || group[at].index !== group[at - 1].index + step);
    return starts.map((start, run) => {
      const bits = group.slice(start, starts[run + 1]);
      const range = `${stem}[${bits[bits.length - 1].index}:${bits[0].index}]`;
      return { label: bits.length > 1 ? range : names[bits[0].position], bits: bits.map(({ position }) => position) };
    });
  });
}

export function namedBuses(names: readonly string[], ascending: readonly string[]): NamedBus[] {
  return groupBuses(names, ascending).map(({ label, bits }) => ({ label, names: bits.map((bit) => names[bit]) }));
}

/** One label for bits of one bus that need not be neighbours. */
export function busLabel(names: readonly string[], ascending: readonly string[]): string {
  const buses = groupBuses([...new Set(names)], ascending);
  return buses.length === 1 ? buses[0].label : `${busName(names[0])} ×${names.length}`;
}

export type Radix = 'hex' | 'unsigned' | 'signed' | 'binary';

/** A digit's bits that are not all 0 or 1, as Verilog prints them: in capitals where only some are x or z. */
function unknownDigit(bits: readonly (number | undefined)[]): string | undefined {
  if (bits.includes(undefined)) return '·';
  const kind = [X, Z].find((value) => bits.includes(value));
  if (kind === undefined) return undefined;
  const letter = kind === X ? 'x' : 'z';
  return bits.every((bit) => bit === kind) ? letter : letter.toUpperCase();
}

/** Bits, lowest first, as a number. A bit that is undefined is not there, and makes its digit a dot. */
export function valueText(bits: readonly (number | undefined)[], radix: Radix = 'hex'): string {
  const numberOf = (part: typeof bits): bigint => part.reduceRight((high, bit) => (high << 1n) | BigInt(bit ?? 0), 0n);
  if (radix === 'unsigned' || radix === 'signed') {
    const isSigned = radix === 'signed' && bits.length > 1;
    return unknownDigit(bits) ?? `${isSigned ? BigInt.asIntN(bits.length, numberOf(bits)) : numberOf(bits)}`;
  }
  const [size, digits] = [radix === 'hex' ? 4 : 1, [] as string[]];
  for (let first = 0; first < bits.length; first += size) {
    const part = bits.slice(first, first + size);
    digits.unshift(unknownDigit(part) ?? numberOf(part).toString(16).toUpperCase());
  }
  return digits.join('');
}

/** The bits of a typed number, lowest first. Undefined if it is none, or does not fit. `0x` and Verilog's prefixes name a radix. */
export function parseValue(text: string, width: number, radix: Radix = 'hex'): number[] | undefined {
  const [, sign, prefix = '', digits] = /^(-?)(?:\d*'s?([bdh])|0x)?([\da-f]+)$/i.exec(text.replace(/[\s_]/g, '')) ?? [];
  const base = /0x/i.test(text)
    ? 'h'
    : prefix.toLowerCase() || { hex: 'h', binary: 'b', unsigned: 'd', signed: 'd' }[radix];
  const pattern = { h: /./, d: /^\d+$/, b: /^[01]+$/ }[base];
  if (digits === undefined || !pattern?.test(digits)) return undefined;
  const size = BigInt({ h: '0x', b: '0b' }[base]?.concat(digits) ?? digits);
  if (sign ? size > 1n << BigInt(width - 1) : size >> BigInt(width) > 0n) return undefined;
  return Array.from({ length: width }, (_, bit) => Number(((sign ? -size : size) >> BigInt(bit)) & 1n));
}
