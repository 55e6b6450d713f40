// Folds constants into operators on numbers, and trims the bits that only extend their operands and results.
import { constantValue, lowZeros, narrowed, resized, shiftedUp, signedWidth, type Word } from '../../network/words.ts';
import type { Design, Patch } from '../design.ts';
import { operandOn, type Sum, sumOf, tidied } from '../sums.ts';
import { isSet, type JsonBit, type JsonCell } from '../yosys-json.ts';
import { foldTest, merging, replacing } from './fold-logic.ts';

const pinsOf = ({ connections }: JsonCell): string[] => (connections.B ? ['A', 'B'] : ['A']);

/** The same operator on the narrowest operands that have the same lowest `width` bits. They are all signed, or none is. */
function onNarrowOperands(cell: JsonCell, width = Infinity): JsonCell {
  const words = pinsOf(cell).map((pin) => narrowed(operandOn(cell, pin), width));
  const signed = words.some((word) => word.signed);
  const [A, B] = words.map((word) =>
    resized(word, Math.max(1, Math.min(width, signed ? signedWidth(word) : word.bits.length))),
  );
  const parameters = { A_SIGNED: Number(signed), ...(B && { B_SIGNED: Number(signed) }) };
  return { ...cell, parameters, connections: { A, ...(B && { B }), Y: cell.connections.Y } };
}

const sizeOf = ({ connections: { A, B = [] } }: JsonCell): number => A.length + B.length;

function ifNarrower(cell: JsonCell, other: JsonCell, design: Design): Patch | undefined {
  return sizeOf(other) < sizeOf(cell) ? replacing(cell, other, design) : undefined;
}

/** The bits of a sum that is a constant, or one word times a power of two. */
function bitsOfSum(cell: JsonCell): JsonBit[] | undefined {
  if (pinsOf(cell).every((pin) => constantValue(operandOn(cell, pin)) === undefined)) return undefined;
  const { terms, output } = sumOf(cell) as Sum;
  const [{ weight, factors } = { weight: 0n, factors: [] }, ...others] = tidied(terms, output.length);
  if (others.length > 0 || factors.length > 1 || factors[0]?.bits.includes('z')) return undefined;
  if (factors.length === 0) return output.map((_, at) => ((weight >> BigInt(at)) & 1n ? '1' : '0'));
  const shift = lowZeros(weight);
  return weight === 1n << BigInt(shift) ? resized(shiftedUp(factors[0], shift), output.length) : undefined;
}

export function foldSum(cell: JsonCell, design: Design): Patch | undefined {
  const { type, connections } = cell;
  const { Y } = connections;
  const known = bitsOfSum(cell);
  if (known) return known.some((bit) => Y.includes(bit)) ? undefined : merging(cell, known, design);
  const narrow = onNarrowOperands(cell, Y.length);
  const { A, B = [] } = narrow.connections;
  const width = type === '$mul' ? A.length + B.length : Math.max(A.length, B.length) + 1;
  if (width >= Y.length) return ifNarrower(cell, narrow, design);
  const signed = isSet(narrow.parameters?.A_SIGNED) || type === '$sub' || type === '$neg';
  const bits = Y.map((_, at) => (at < width ? undefined : signed ? Y[width - 1] : '0'));
  narrow.connections.Y = Y.slice(0, width);
  return merging(cell, bits, design, () => narrow);
}

/** The least and the greatest number that a word can be. */
function boundsOf(word: Word): bigint[] {
  const { bits, signed } = word;
  const withUnknown = (digit: '0' | '1', sign: '0' | '1'): JsonBit[] =>
    bits.map((bit, at) => (bit === '0' || bit === '1' ? bit : signed && at === bits.length - 1 ? sign : digit));
  return [withUnknown('0', '1'), withUnknown('1', '0')].map((bits) => constantValue({ bits, signed }) ?? 0n);
}

export function foldComparison(cell: JsonCell, design: Design): Patch | undefined {
  const { type } = cell;
  const narrow = onNarrowOperands(cell);
  const [a, b] = ['A', 'B'].map((pin) => boundsOf(operandOn(narrow, pin)));
  const holds = (x: bigint, y: bigint): boolean => (x === y ? type[2] === 'e' : x < y === (type[1] === 'l'));
  const [first, last] = [holds(a[0], b[1]), holds(a[1], b[0])];
  return foldTest(cell, first === last ? (first ? '1' : '0') : undefined, design) ?? ifNarrower(cell, narrow, design);
}

export function foldDivision(cell: JsonCell, design: Design): Patch | undefined {
  return ifNarrower(cell, onNarrowOperands(cell), design);
}

/** The distance of a shifter, which only a part-select's may give as a negative number. */
export function distanceOf({ type, connections, parameters = {} }: JsonCell): Word {
  return { bits: connections.B, signed: type.startsWith('$shift') && isSet(parameters.B_SIGNED) };
}

/** The result of a shifter at a distance. */
export function shiftedBy({ type, connections: { A, Y }, parameters = {} }: JsonCell, distance: bigint): JsonBit[] {
  const sign = isSet(parameters.A_SIGNED) ? (A.at(-1) ?? '0') : '0';
  return Y.map((_, at) => {
    const from = at + Number(type.endsWith('l') ? -distance : distance);
    if (type === '$shiftx') return A[from] ?? 'x';
    return A[from] ?? (from >= 0 && (type === '$sshr' || from < Y.length) ? sign : '0');
  });
}

export function foldShift(cell: JsonCell, design: Design): Patch | undefined {
  const { connections, parameters } = cell;
  const { bits, signed } = narrowed(distanceOf(cell));
  const distance = constantValue({ bits, signed });
  if (distance !== undefined) {
    const known = shiftedBy(cell, distance);
    return known.some((bit) => design.driverOf(bit) === cell) ? undefined : merging(cell, known, design);
  }
  const narrow = { parameters: { ...parameters, B_SIGNED: Number(signed) }, connections: { ...connections, B: bits } };
  return ifNarrower(cell, { ...cell, ...narrow }, design);
}
