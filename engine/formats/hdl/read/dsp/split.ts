import type { Dsp, Multiplier, Operand } from '../../../../targets/dsp.ts';
import { narrowed, shiftedDown, signedWidth } from '../../../../network/words.ts';

/** A part of a product, which is `a * b` times 2 to the `shift`. Without a multiplier it is too small for a DSP block. */
export interface PartialProduct {
  a: Operand;
  b: Operand;
  shift: number;
  multiplier?: Multiplier;
}

/** Splits a product, of which `width` bits are read, into parts that each fit one of the family's multipliers. */
export function partialProducts(factors: Operand[], width: number, dsp: Dsp, shift = 0): PartialProduct[] {
  const widthOf = (operand: Operand): number => (dsp.signedOnly ? signedWidth(operand) : operand.bits.length);
  const operands = factors.map((factor) => narrowed(factor, width - shift)).sort((x, y) => widthOf(y) - widthOf(x));
  const [a, b] = operands;
  if (a.bits.length === 0 || b.bits.length === 0) return [];
  const multiplier = dsp.multipliers.find(({ leastWidths }) =>
    operands.every(({ bits }, at) => bits.length >= leastWidths[at]),
  );
  const tooWide = operands.findIndex((operand, at) => multiplier && widthOf(operand) > multiplier.widths[at]);
  if (!multiplier || tooWide < 0) return [{ a, b, shift, multiplier }];

  const [wide, other] = [operands[tooWide], operands[1 - tooWide]];
  const lowWidth = multiplier.widths[tooWide] - (dsp.signedOnly ? 1 : 0);
  return [
    ...partialProducts([{ bits: wide.bits.slice(0, lowWidth), signed: false }, other], width, dsp, shift),
    ...partialProducts([shiftedDown(wide, lowWidth), other], width, dsp, shift + lowWidth),
  ];
}

/** About how many full adders a partial product would take as logic, in a product of which `width` bits are read. */
export function sizeAsLogic({ a, b, shift }: PartialProduct, width: number): number {
  const rowSize = (row: number): number => a.bits.filter((bit, at) => bit !== '0' && shift + row + at < width).length;
  return b.bits.reduce<number>((size, bit, row) => size + (bit === '0' ? 0 : rowSize(row)), 0);
}
