// The operators that can be shared, each as what it asks of a common one.
import { isSet, type JsonBit, type JsonCell } from './yosys-json.ts';
import { range } from '../support/arrays.ts';
import { differenceOf, shiftedBit } from './check-sharing.ts';
import { adderCell, operandOn } from './sums.ts';
import { constantValue, narrowed, resized, signedWidth, type Word } from '../network/words.ts';

/** The bits on one pin of a shared operator. Those that are missing at the end do not matter. */
export type OperandBits = JsonBit[];

/** What an operator puts on the pins of a shared one, and whether it has to complement the result. */
export interface OperatorForm {
  pins: OperandBits[];
  isNegated?: boolean;
}

export interface Operator {
  cell: JsonCell;
  /** Only operators of one kind are shared. */
  kind: string;
  /** The widths that it needs: of the result, and of each pin. */
  widths: number[];
  /** The ways in which it can use a shared operator of some widths. */
  forms: (widths: number[]) => OperatorForm[];
  /** Its result, as bits of the shared one's. */
  result: (shared: JsonBit[]) => JsonBit[];
}

/** A shared adder's pins. `B` is complemented while `SUBTRACTS` is 1. */
export const ADDER_PINS = { A: 0, B: 1, SUBTRACTS: 2, CARRY: 3 };

const isConstant = (word: Word): boolean => constantValue(word) !== undefined;
const flag = (value: boolean): OperandBits => [value ? '1' : '0'];

function adder(cell: JsonCell): Operator | undefined {
  const { type, connections } = cell;
  const difference = differenceOf(cell);
  const width = difference?.width ?? connections.Y.length;
  const [first, second] =
    type === '$neg'
      ? [{ bits: [], signed: false }, operandOn(cell, 'A')]
      : [operandOn(cell, 'A'), operandOn(cell, 'B')];
  // A comparison with a constant takes only a few LUTs.
  if (difference && (isConstant(first) || isConstant(second))) return undefined;
  const subtracts = type !== '$add';
  const form = (a: Word, b: Word): OperandBits[] => {
    const counts = type === '$add' && constantValue(b) === 1n;
    const carries = counts || (subtracts && difference?.terms[2].weight !== -1n);
    return [
      resized(a, width),
      resized(counts ? { bits: [], signed: false } : b, width),
      flag(subtracts),
      flag(carries),
    ];
  };
  // The complement of `b - a - 1` is `a - b`.
  const others = !subtracts
    ? [{ pins: form(second, first) }]
    : difference
      ? []
      : [{ pins: form(second, first).with(ADDER_PINS.CARRY, flag(false)), isNegated: true }];
  return {
    cell,
    kind: 'adder',
    widths: [width, width, width, 1, 1],
    forms: () => [{ pins: form(first, second), isNegated: difference?.isNegated }, ...others],
    result: (shared) => (difference ? [shared[width - 1]] : shared.slice(0, width)),
  };
}

/** Factors, or a dividend and its divisor. They become signed words, so that operators of both kinds can be shared. */
function multiplierOrDivider(cell: JsonCell): Operator | undefined {
  const { type, connections } = cell;
  const words = ['A', 'B'].map((pin) => narrowed(operandOn(cell, pin)));
  if (isConstant(words[1]) || (type === '$mul' && isConstant(words[0]))) return undefined;
  const { signed } = operandOn(cell, 'A');
  const orders = type === '$mul' ? [words, words.toReversed()] : [words];
  return {
    cell,
    kind: `${type} ${signed ? 'signed' : ''}`,
    widths: [connections.Y.length, ...words.map((word) => (signed ? signedWidth(word) : word.bits.length))],
    forms: ([, ...widths]) =>
      orders
        .filter((order) => order.every((word, at) => (signed ? signedWidth(word) : word.bits.length) <= widths[at]))
        .map((order) => ({ pins: order.map((word, at) => resized(word, widths[at])) })),
    result: (shared) => shared.slice(0, connections.Y.length),
  };
}

/** All become a shift to the right. A shift to the left is that on the mirrored word. */
function shifter(cell: JsonCell): Operator | undefined {
  const { A, B, Y } = cell.connections;
  const isShift = (bits: JsonBit[]): boolean => !isConstant({ bits, signed: false });
  if (!isShift(A) || !isShift(B) || isSet(cell.parameters?.B_SIGNED)) return undefined;
  const isLeft = cell.type.endsWith('l');
  const width = Math.max(A.length, Y.length);
  const ordered = (bits: JsonBit[]): JsonBit[] => (isLeft ? bits.toReversed() : bits);
  return {
    cell,
    kind: 'shifter',
    widths: [width, width, B.length, 1],
    forms: ([all, , amount]) => [
      {
        pins: [
          ordered(range(all).map((at) => shiftedBit(cell, at, 0))),
          resized({ bits: B, signed: false }, amount),
          [shiftedBit(cell, 0, all)],
        ],
      },
    ],
    result: (shared) => ordered(shared).slice(0, Y.length),
  };
}

export function operatorOf(cell: JsonCell): Operator | undefined {
  const { type } = cell;
  if (/^\$(add|sub|neg|[lg][te])$/.test(type)) return adder(cell);
  if (/^\$(mul|div|mod)$/.test(type)) return multiplierOrDivider(cell);
  return /^\$s?sh[lr]$/.test(type) ? shifter(cell) : undefined;
}

/** The cell that stands for the operators of a kind. An adder's `B` has been complemented already. */
export function sharedCell(kind: string, [A, B, third, carry]: OperandBits[]): JsonCell {
  if (kind === 'shifter')
    return { type: '$sshr', parameters: { A_SIGNED: 1 }, connections: { A: [...A, ...third], B } };
  const [type, signed] = kind.split(' ');
  if (kind !== 'adder')
    return { type, parameters: { A_SIGNED: Number(!!signed), B_SIGNED: Number(!!signed) }, connections: { A, B } };
  const [base, other] = [A, B].map((bits) => ({ bits, signed: false }));
  return adderCell({ base, other, shift: 0, subtracts: false, carry: carry[0], condition: '1' });
}
