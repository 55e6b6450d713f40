import type { Bit, Operand } from '../../../../targets/dsp.ts';
import type { JsonBit } from '../../yosys-json.ts';

/** A DSP block's pins need a value, so x becomes 0. */
export const known = (bit: JsonBit): Bit => (bit === 'x' || bit === 'z' ? '0' : bit);

/** The same number without the bits that only extend it. */
function trimmed({ bits, signed }: Operand): Operand {
  const top = bits.at(-1) ?? '0';
  const isSigned = signed && top !== '0';
  const last = bits.findLastIndex((bit) => bit !== (isSigned ? top : '0'));
  return { bits: bits.slice(0, last + (isSigned ? 2 : 1)), signed: isSigned };
}

/** The narrowest operand that has the same lowest `width` bits. */
export function narrowed(operand: Operand, width: number): Operand {
  if (operand.bits.length < width) return trimmed(operand);
  const [unsigned, signed] = [false, true].map((signed) => trimmed({ bits: operand.bits.slice(0, width), signed }));
  return signed.bits.length < unsigned.bits.length ? signed : unsigned;
}

/** The bits that an operand takes as a signed number. */
export const signedWidth = ({ bits, signed }: Operand): number => bits.length + Number(!signed);

export function shiftedUp({ bits, signed }: Operand, shift: number): Operand {
  return { bits: [...new Array<Bit>(shift).fill('0'), ...bits], signed };
}

export function shiftedDown({ bits, signed }: Operand, shift: number): Operand {
  return { bits: bits.slice(signed ? Math.min(shift, bits.length - 1) : shift), signed };
}
