// How a design tests a register, and what it loads into one.
import { constantValue, narrowed, type Word, wordKey } from '../../network/words.ts';
import { legsOf, MULTIPLEXERS } from '../clean/slices.ts';
import type { Design } from '../design.ts';
import type { WordTiming } from '../estimates.ts';
import { isArithmetic, operandOn, type Sum, sumOf, type Term, tidied } from '../sums.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import type { Range } from './intervals.ts';

/** A comparison of an unsigned word with a constant, as `word == value` or `word >= value`, or the opposite. */
export interface Test {
  cell: JsonCell;
  bits: JsonBit[];
  isEquality: boolean;
  isNegated: boolean;
  value: bigint;
}

const MIRRORED: Record<string, string> = { $lt: '$gt', $le: '$ge', $gt: '$lt', $ge: '$le', $eq: '$eq', $ne: '$ne' };
const REDUCTIONS: Record<string, string> = {
  $logic_not: '$eq',
  $reduce_or: '$ne',
  $reduce_bool: '$ne',
  $reduce_and: '$eq',
};

/** A cell as a comparison of two words, if it is one. */
export function comparisonOf(cell: JsonCell): { type: string; words: Word[] } | undefined {
  const { type, connections } = cell;
  if (Object.hasOwn(MIRRORED, type)) return { type, words: ['A', 'B'].map((pin) => operandOn(cell, pin)) };
  if (!Object.hasOwn(REDUCTIONS, type)) return undefined;
  const constant = connections.A.map((): JsonBit => (type === '$reduce_and' ? '1' : '0'));
  return { type: REDUCTIONS[type], words: [connections.A, constant].map((bits) => ({ bits, signed: false })) };
}

/** A test that only the first or the last number of a range passes or fails becomes an equality. */
export function testOf(cell: JsonCell, ranges: readonly Range[]): (Test & { range?: Range }) | undefined {
  const { type: written = '', words = [] } = comparisonOf(cell) ?? {};
  const side = words.findIndex((word) => constantValue(word) !== undefined);
  if (side < 0) return undefined;
  const [{ bits, signed }, constant] = [narrowed(words[1 - side]), constantValue(words[side]) as bigint];
  const type = side === 0 ? MIRRORED[written] : written;
  const isEquality = type === '$eq' || type === '$ne';
  const fits = (signed ? BigInt.asIntN : BigInt.asUintN)(bits.length, constant) === constant;
  if (bits.length === 0 || !fits || (signed && !isEquality) || bits.some((bit) => typeof bit !== 'number'))
    return undefined;
  const value = BigInt.asUintN(bits.length, constant) + BigInt(type === '$gt' || type === '$le');
  const range = ranges.find(
    (own) => own.least >= 0n && own.most >> BigInt(bits.length) === 0n && bits.every((bit, at) => bit === own.bits[at]),
  );
  const { least, most } = range ?? { least: 0n, most: (1n << BigInt(bits.length)) - 1n };
  const test = { cell, bits, range, isEquality, isNegated: ['$ne', '$lt', '$le'].includes(type), value };
  if (isEquality || (value !== most && value !== least + 1n)) return test;
  return value === most
    ? { ...test, isEquality: true }
    : { ...test, isEquality: true, isNegated: !test.isNegated, value: least };
}

/** A word as a tree of multiplexers. Each has its legs in the order of `legsOf`. */
export interface Branches {
  bits: JsonBit[];
  multiplexer?: JsonCell;
  legs: Branches[];
}

const MOST_BRANCHES = 48;

/** Undefined where there are too many. */
export function branchesOf(word: JsonBit[], design: Design, timing: WordTiming): Branches | undefined {
  let count = 0;
  const opened = (bits: JsonBit[]): Branches => {
    const drivers = bits.map((bit) => design.driverOf(bit));
    const [multiplexer] = [...new Set(drivers)]
      .filter((cell) => cell !== undefined && MULTIPLEXERS.has(cell.type))
      .sort((a, b) => timing.arrivalOf(b?.connections.Y ?? []) - timing.arrivalOf(a?.connections.Y ?? []));
    if (++count > MOST_BRANCHES || !multiplexer) return { bits, legs: [] };
    const isPart = (cell: JsonCell | undefined): cell is JsonCell =>
      cell?.type === multiplexer.type && `${cell.connections.S}` === `${multiplexer.connections.S}`;
    const parts = new Map(
      [...new Set(drivers)].filter(isPart).map((cell) => [cell as JsonCell | undefined, legsOf(cell)]),
    );
    const legOf = (leg: number): JsonBit[] =>
      bits.map((bit, at) => parts.get(drivers[at])?.[leg][drivers[at]?.connections.Y.indexOf(bit) ?? 0] ?? bit);
    return { bits, multiplexer, legs: legsOf(multiplexer).map((_, leg) => opened(legOf(leg))) };
  };
  const tree = opened(word);
  return count > MOST_BRANCHES ? undefined : tree;
}

/** The words at the ends of a tree, but for those that are x. */
export function endsOf({ bits, legs }: Branches): JsonBit[][] {
  return legs.length > 0 ? legs.flatMap(endsOf) : bits.every((bit) => bit === 'x') ? [] : [bits];
}

/** The terms of the sum whose lowest bits a word is, if there is one. */
export function termsOn(word: readonly JsonBit[], design: Design): Term[] | undefined {
  const cell = design.driverOf(word[0]);
  if (!cell || !isArithmetic(cell) || word.some((bit, at) => bit !== cell.connections.Y[at])) return undefined;
  return tidied((sumOf(cell) as Sum).terms, word.length);
}

/** If a word is a register plus some terms, those terms. */
export function stepOf(word: readonly JsonBit[], register: readonly JsonBit[], design: Design): Term[] | undefined {
  if (word.every((bit, at) => bit === register[at])) return [];
  const terms = termsOn(word, design) ?? [];
  const key = wordKey({ bits: [...register], signed: false });
  const own = terms.findIndex(
    ({ weight, factors }) => weight === 1n && factors.length === 1 && wordKey({ ...factors[0], signed: false }) === key,
  );
  return own < 0 ? undefined : terms.toSpliced(own, 1);
}
