const BIT_NAME = /^(.+)\[(\d+)\]$/;

/** Bits that are shown as one value. A name without an index is a bus of one bit. */
export interface Bus {
  /** Such as `pc[15:2]`. */
  label: string;
  /** Positions in the list of names, lowest bit first. */
  bits: number[];
}

/** `pc[3]` gives `pc`. */
export function busName(name: string): string {
  return BIT_NAME.exec(name)?.[1] ?? name;
}

/** `cpu.alu.sum[3]` gives `sum[3]`. The mark of a complement stays. */
export function localName(name: string): string {
  return name.replace(/^(~?).*\.(?=\D)/, '$1');
}

/** Groups names into buses, in the order of their first bits. A gap in the indices starts another bus. */
export function groupBuses(names: readonly string[]): Bus[] {
  const groups = new Map<string | number, { position: number; index: number }[]>();
  names.forEach((name, position) => {
    const [, stem, index] = BIT_NAME.exec(name) ?? [];
    const group = groups.get(stem ?? position) ?? [];
    groups.set(stem ?? position, group);
    group.push({ position, index: Number(index ?? 0) });
  });
  return [...groups].flatMap(([stem, group]) => {
    group.sort((a, b) => a.index - b.index);
    const starts = [...group.keys()].filter((at) => at === 0 || group[at].index !== group[at - 1].index + 1);
    return starts.map((start, run) => {
      const bits = group.slice(start, starts[run + 1]);
      const range = `${stem}[${bits[bits.length - 1].index}:${bits[0].index}]`;
      return { label: bits.length > 1 ? range : names[bits[0].position], bits: bits.map(({ position }) => position) };
    });
  });
}

/** One label for bits of one bus that need not be neighbours. */
export function busLabel(names: readonly string[]): string {
  const buses = groupBuses([...new Set(names)]);
  return buses.length === 1 ? buses[0].label : `${busName(names[0])} ×${names.length}`;
}

/** Bits, lowest first, as hexadecimal digits. */
export function hexOf(bits: readonly number[]): string {
  const value = bits.reduceRight((high, bit) => (high << 1n) | BigInt(bit), 0n);
  return value
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits.length / 4), '0');
}

/** The bits of a hexadecimal number, lowest first. Undefined if it is none, or does not fit. */
export function parseHex(text: string, width: number): number[] | undefined {
  const digits = /^(?:0x|\d*'h)?([\da-f]+)$/i.exec(text.replace(/[\s_]/g, ''))?.[1];
  const value = digits === undefined ? undefined : BigInt(`0x${digits}`);
  if (value === undefined || value >> BigInt(width) > 0n) return undefined;
  return Array.from({ length: width }, (_, bit) => Number((value >> BigInt(bit)) & 1n));
}
