import type { JsonBit, JsonCell } from './yosys-json.ts';
import { groupBy } from '../support/arrays.ts';
import { quoted } from '../support/text.ts';
import type { BitLevel } from './bit-level.ts';
import { holdsAlways, type Range } from './check-ranges.ts';
import { type Design, inputsOf, Patch } from './design.ts';
import { operandOn } from './sums.ts';
import { constantValue, constantWord, resized } from '../network/words.ts';

/** A comparison of a register with a constant, as `register == value` or `register >= value`, or the opposite. */
interface Test {
  cell: JsonCell;
  bits: JsonBit[];
  isEquality: boolean;
  isNegated: boolean;
  value: bigint;
  /** Whether the register counts as a signed number. */
  signed: boolean;
}

/** One LUT compares a narrower register with anything. */
const FEWEST_BITS = 5;
const MIRRORED: Record<string, string> = { $lt: '$gt', $le: '$ge', $gt: '$lt', $ge: '$le', $eq: '$eq', $ne: '$ne' };

function testOf(cell: JsonCell, design: Design): Test | undefined {
  if (!Object.hasOwn(MIRRORED, cell.type)) return undefined;
  const words = ['A', 'B'].map((pin) => operandOn(cell, pin));
  const isMirrored = constantValue(words[0]) !== undefined;
  const [{ bits: all, signed }, constant] = isMirrored ? words.toReversed() : words;
  const bits = all.slice(0, all.findLastIndex((bit) => bit !== '0') + 1);
  const [type, value] = [isMirrored ? MIRRORED[cell.type] : cell.type, constantValue(constant)];
  const isState = (bit: JsonBit): boolean => /dff/i.test(design.driverOf(bit)?.type ?? '') && !design.mustStay(bit);
  if (
    value === undefined ||
    value < 0n ||
    bits.length < FEWEST_BITS ||
    new Set(bits).size < bits.length ||
    !bits.every(isState)
  )
    return undefined;
  return {
    cell,
    bits,
    isEquality: type === '$eq' || type === '$ne',
    isNegated: ['$ne', '$lt', '$le'].includes(type),
    value: type === '$gt' || type === '$le' ? value + 1n : value,
    signed: signed && bits.length === all.length,
  };
}

/** A number with all the ones of a value is that value, unless one more 1 would leave it within the range. */
function narrowedCell({ bits, isEquality, isNegated, value }: Test, most: bigint): JsonCell {
  const low = bits.slice(0, most.toString(2).length);
  const wanted = resized(constantWord(value, low.length), low.length);
  if (value > most) return { type: isNegated ? '$eq' : '$ne', connections: { A: ['0'], B: ['0'] } };
  if (!isEquality && value < most) return { type: isNegated ? '$lt' : '$ge', connections: { A: low, B: wanted } };
  const tells = (_: JsonBit, at: number): boolean => (value | (1n << BigInt(at))) <= most;
  return {
    type: isNegated ? '$ne' : '$eq',
    connections: { A: ['0' as const, ...low.filter(tells)], B: ['0' as const, ...wanted.filter(tells)] },
  };
}

/**
 * Finds the counters that never pass a constant with which they are compared, and compares them on the bits that tell.
 * Their upper bits are then seen to stay 0, and go with the other constant flip-flops.
 */
export function* narrowCounters(design: Design, logic: BitLevel): Iterable<{ patch: Patch; range: Range }> {
  const tests = Object.values(design.cells).flatMap((cell) => testOf(cell, design) ?? []);
  for (const group of groupBy(tests, ({ bits }) => bits.join()).values()) {
    const [{ bits }] = group;
    const limit = 1n << BigInt(bits.length - Number(group.some(({ signed }) => signed)));
    // Only a counter's last value can bound it, and a test beyond that is rare.
    const candidates = [...new Set(group.map(({ value }) => value))].filter((most) => most > 0n && most < limit - 1n);
    const most = candidates
      .sort((a, b) => Number(b - a))
      .slice(0, 2)
      .findLast((most) => holdsAlways({ bits, most }, design, logic));
    if (most === undefined) continue;
    const patch = new Patch(design);
    for (const test of group) {
      patch.removed.push(test.cell);
      patch.add(test.cell, narrowedCell(test, most), test.cell.connections.Y);
    }
    const compared = (cells: Iterable<JsonCell>): number => [...cells].flatMap(inputsOf).length;
    const sentence = `The counter ${quoted(design.wireNameOf(bits[0]) ?? '')} never passes ${most}, so it is compared on fewer bits.`;
    patch.report(group[0].cell, 'range', sentence, {
      luts: (compared(patch.removed) - compared(patch.added.values())) / 3,
    });
    yield { patch, range: { bits, most } };
  }
}
