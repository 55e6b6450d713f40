/** A net's number, or a constant. */
export type WordBit = number | '0' | '1' | 'x' | 'z';

/** A number, as its nets and constant bits from the lowest up. */
export interface Word<Bit extends WordBit = WordBit> {
  bits: (Bit | '0')[];
  signed: boolean;
}

/** A word's bits at a width, extended or cut off. */
export function resized<Bit extends WordBit>({ bits, signed }: Word<Bit>, width: number): (Bit | '0')[] {
  return Array.from({ length: width }, (_, bit) => bits[bit] ?? (signed ? (bits.at(-1) ?? '0') : '0'));
}

/** The same number without the bits that only extend it. */
function trimmed<Bit extends WordBit>({ bits, signed }: Word<Bit>): Word<Bit> {
  const top = bits.at(-1) ?? '0';
  const isSigned = signed && top !== '0';
  const last = bits.findLastIndex((bit) => bit !== (isSigned ? top : '0'));
  return { bits: bits.slice(0, last + (isSigned ? 2 : 1)), signed: isSigned };
}

/** The narrowest word that has the same lowest `width` bits. */
export function narrowed<Bit extends WordBit>(word: Word<Bit>, width = Infinity): Word<Bit> {
  if (word.bits.length < width) return trimmed(word);
  const [unsigned, signed] = [false, true].map((signed) => trimmed({ bits: word.bits.slice(0, width), signed }));
  return signed.bits.length < unsigned.bits.length ? signed : unsigned;
}

/** The bits that a word takes as a signed number. */
export const signedWidth = ({ bits, signed }: Word): number => bits.length + Number(!signed);

export function shiftedUp<Bit extends WordBit>({ bits, signed }: Word<Bit>, shift: number): Word<Bit> {
  return { bits: [...new Array<'0'>(shift).fill('0'), ...bits], signed };
}

export function shiftedDown<Bit extends WordBit>({ bits, signed }: Word<Bit>, shift: number): Word<Bit> {
  return { bits: bits.slice(signed ? Math.min(shift, bits.length - 1) : shift), signed };
}

/** A word's lowest `width` bits as a narrow word times a power of two. */
export function withoutLowZeros(original: Word, width = Infinity): { word: Word; shift: number } {
  const word = narrowed(original, width);
  const shift = Math.max(
    0,
    word.bits.findIndex((bit) => bit !== '0'),
  );
  return { word: shiftedDown(word, shift), shift };
}

/** Undefined unless all its bits are 0 or 1. */
export function constantValue({ bits, signed }: Word): bigint | undefined {
  if (!bits.every((bit) => bit === '0' || bit === '1')) return undefined;
  const value = BigInt(`0b0${bits.toReversed().join('')}`);
  return signed && bits.length > 0 ? BigInt.asIntN(bits.length, value) : value;
}

export function constantWord(value: bigint, width: number): Word {
  const bits = Array.from({ length: width }, (_, bit): WordBit => ((value >> BigInt(bit)) & 1n ? '1' : '0'));
  return narrowed({ bits, signed: false }, width);
}

export const wordKey = ({ bits, signed }: Word): string => `${signed ? 's' : 'u'}${bits.join()}`;

/** The number of zeros at the low end of a number. For 0 it is 0. */
export const lowZeros = (value: bigint): number => (value & -value).toString(2).length - 1;
