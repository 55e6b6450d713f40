import { constantValue, constantWord, lowZeros, narrowed, resized, type Word, wordKey } from '../../network/words.ts';
import { groupBy, range } from '../../support/arrays.ts';
import { counted } from '../../support/text.ts';
import { Builder, unsigned } from '../builder.ts';
import type { Way } from '../choices.ts';
import { type Design, Patch } from '../design.ts';
import { chainDelay, WIDEST_TABLE_DIVISOR } from '../estimates.ts';
import { digitsOf } from '../rows.ts';
import { sumCell } from '../sums.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import {
  type Division,
  hasUnknownBits,
  isDivider,
  keepsDivision,
  keepsQuotient,
  operandsOf,
} from './check-dividers.ts';

/** A subtraction of a constant of up to so many bits is left for mapping to dissolve. */
const WIDEST_LOOSE_DIVISOR = 8;

const signOf = ({ bits, signed }: Word): JsonBit => (signed ? bits[bits.length - 1] : '0');
const trimmed = (bits: readonly JsonBit[]): JsonBit[] => narrowed(unsigned(bits)).bits;
const bitsFor = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);

function negatedIf(build: Builder, bits: readonly JsonBit[], condition: JsonBit): JsonBit[] {
  if (condition === '0') return [...bits];
  const base = unsigned(bits.map((bit) => build.xor(bit, condition)));
  return build.add({ base, other: unsigned([]), carry: condition }, bits.length);
}

function magnitudeOf(build: Builder, word: Word): JsonBit[] {
  const value = constantValue(word);
  if (value === undefined) return negatedIf(build, word.bits, signOf(word));
  const magnitude = value < 0n ? -value : value;
  return constantWord(magnitude, bitsFor(magnitude) + 1).bits;
}

/** A step for each bit of the dividend. The zeros at the low end of a divisor only move bits. */
function longDivision(build: Builder, dividend: JsonBit[], divisor: JsonBit[], hasLogicCells: boolean): Division {
  const shift = divisor.findIndex((bit) => bit !== '0');
  const odd = divisor.slice(shift);
  const constant = Number(odd.length <= WIDEST_TABLE_DIVISOR ? (constantValue(unsigned(odd)) ?? 0n) : 0n);
  const isPinned = hasLogicCells && (odd.length > WIDEST_LOOSE_DIVISOR || constantValue(unsigned(odd)) === undefined);
  const stepOn = (part: JsonBit[], isLast: boolean): [fits: JsonBit, ...rest: JsonBit[]] => {
    // The subtraction is only as wide as the number so far. The divisor's higher bits just have to be 0.
    if (part.length === 0 || odd.slice(part.length).includes('1')) return ['0', ...part];
    if (constant) {
      const rest = odd.map((_, at) => build.lut(part, (value) => (((value % constant) >> at) & 1) === 1));
      return [build.lut(part, (value) => value >= constant), ...rest];
    }
    const subtraction = {
      base: unsigned(part),
      other: unsigned(odd.slice(0, part.length)),
      subtracts: true,
      carry: '1' as const,
    };
    const difference = build.add(subtraction, part.length + 1);
    const fits = build.not(build.or(difference[part.length], build.any(odd.slice(part.length))));
    const rest = part.slice(0, odd.length).map((bit, at) => build.mux(fits, difference[at], bit));
    // The sum's own LUT can pick the rest only if mapping takes that as one net into the next step.
    return [fits, ...(isPinned && !isLast ? rest.map((bit) => build.boundary(bit)) : rest)];
  };
  const [quotient, rests]: [JsonBit[], JsonBit[][]] = [[], []];
  for (const at of range(dividend.length).reverse()) {
    const part = [dividend[at], ...(rests.at(-1) ?? [])];
    const [fits, ...rest] = stepOn(part.slice(shift), at === 0);
    quotient.unshift(fits);
    rests.push([...part.slice(0, shift), ...rest]);
  }
  return { dividend, divisor, quotient, remainder: rests.at(-1) ?? [], rests };
}

/** The least power of two, and the factor, with which a product and a shift divide every number of a width exactly. */
function reciprocalOf(divisor: bigint, width: number): { factor: bigint; shift: number } {
  for (let shift = 0; ; shift++) {
    const power = 1n << BigInt(shift);
    const factor = (power + divisor - 1n) / divisor;
    if ((factor * divisor - power) * ((1n << BigInt(width)) - 1n) < power) return { factor, shift };
  }
}

function byProduct(build: Builder, dividend: JsonBit[], divisor: JsonBit[], constant: bigint): Division {
  const { factor, shift } = reciprocalOf(constant, dividend.length);
  const sum = (width: number, ...terms: [bigint, JsonBit[]][]): JsonBit[] => [
    ...build.patch.add(
      build.origin,
      sumCell(terms.map(([weight, bits]) => ({ weight, factors: [unsigned(bits)] }))),
      width,
    ),
  ];
  const quotient = sum(bitsFor(factor * ((1n << BigInt(dividend.length)) - 1n)), [factor, dividend]).slice(shift);
  return { dividend, divisor, quotient, remainder: sum(divisor.length, [1n, dividend], [-constant, quotient]) };
}

/** Long division by a constant, and then a product with its reciprocal. */
function waysFor(
  cells: readonly JsonCell[],
  width: number,
  constant: bigint,
  { survey: { timing }, target }: WordContext,
): Way[] {
  const oddBits = bitsFor(constant) - lowZeros(constant);
  const steps = width - bitsFor(constant) + 1;
  const around =
    timing.arrivalOf(cells[0].connections.A) + timing.heightAfter(cells.flatMap(({ connections }) => connections.Y));
  const stepDelay =
    oddBits > WIDEST_TABLE_DIVISOR
      ? 1 + chainDelay(oddBits)
      : oddBits < target.fabric.lutSize
        ? 1 / (target.fabric.lutSize - oddBits)
        : 1.5;
  const { factor, shift } = reciprocalOf(constant, width);
  const rows = digitsOf(factor, bitsFor(factor) + 1).length;
  const restRows = cells.some(({ type }) => type !== '$div') ? digitsOf(constant, bitsFor(constant) + 1).length : 0;
  return [
    { luts: steps * (oddBits + 1), path: around + steps * stepDelay },
    {
      luts: 0.8 * rows * width + restRows * oddBits,
      path: around + chainDelay(shift + steps) + Math.log2(rows) + 2 * Math.log2(1 + restRows),
    },
  ];
}

/** As in Verilog, the quotient is rounded towards 0, and the remainder has the dividend's sign. */
function signedResults(build: Builder, [a, b]: Word[], { quotient, remainder }: Division): Word[] {
  const signed = (bits: JsonBit[], sign: JsonBit): Word => ({
    bits: negatedIf(build, [...trimmed(bits), '0'], sign),
    signed: true,
  });
  return [signed(quotient, build.xor(signOf(a), signOf(b))), signed(remainder, signOf(a))];
}

/** A shift rounds down, so a negative number that loses a 1 gets 1 back. */
function shiftedResults(build: Builder, dividend: Word, shift: number): Word[] {
  const bits = resized(dividend, Math.max(dividend.bits.length, shift + 1));
  const [low, high] = [bits.slice(0, shift), { ...dividend, bits: bits.slice(shift) }];
  const roundsUp = build.and(signOf(dividend), build.any(low));
  const quotient =
    roundsUp === '0' ? high.bits : build.add({ base: high, other: unsigned([]), carry: roundsUp }, high.bits.length);
  return [
    { ...dividend, bits: quotient },
    { bits: [...low, roundsUp], signed: true },
  ];
}

/** One division for the quotients and the remainders of the same two numbers. They are x where the divisor is 0. */
function stepFor(cells: JsonCell[], design: Design, context: WordContext | undefined): CheckedPatch {
  const build = new Builder(new Patch(design), cells[0]);
  const { patch } = build;
  const words = operandsOf(cells[0]);
  const [a, b] = words;
  const constant = constantValue(b);
  let [division, results]: [Division | undefined, Word[]] = [undefined, []];
  if (constant && constant === 1n << BigInt(lowZeros(constant))) results = shiftedResults(build, a, lowZeros(constant));
  else if (constant !== 0n && !words.some(hasUnknownBits)) {
    const [dividend, divisor] = words.map((word) => trimmed(magnitudeOf(build, word)));
    const value = constantValue(unsigned(divisor)) ?? 0n;
    const ways =
      context && value > 2n && dividend.length > divisor.length ? waysFor(cells, dividend.length, value, context) : [];
    const isProduct = ways.length > 0 && context?.chooser.choose(ways) === ways[1];
    division = isProduct
      ? byProduct(build, dividend, divisor, value)
      : longDivision(build, dividend, divisor, context?.hasLogicCells ?? false);
    results = signedResults(build, words, division);
    const how = isProduct
      ? 'a product with its reciprocal'
      : `${counted(division.quotient.filter((bit) => bit !== '0').length, 'step')} of long division`;
    const asGeneral = dividend.length * (divisor.length + 1) * cells.length;
    const luts = asGeneral - (ways[Number(isProduct)]?.luts ?? asGeneral / cells.length);
    patch.report(cells[0], 'division', `A division${value ? ` by ${constant}` : ''} is built as ${how}.`, { luts });
  }
  for (const cell of cells) {
    const {
      type,
      connections: { Y },
    } = cell;
    const isQuotient = type.startsWith('$div');
    let result = results[isQuotient ? 0 : 1] ?? { bits: ['x'], signed: true };
    const roundsDown =
      type.endsWith('floor') && results.length > 0
        ? build.and(build.xor(signOf(a), signOf(b)), build.any(results[1].bits))
        : '0';
    if (roundsDown !== '0') {
      const change: Word = isQuotient ? { bits: ['1'], signed: true } : b;
      result = unsigned(build.add({ base: result, other: change, condition: roundsDown }, Y.length));
    }
    build.replace(
      cell,
      resized(result, Y.length).map((bit) => build.mux(constant === undefined ? build.any(b.bits) : '1', bit, 'x')),
    );
  }
  // A divider has to be built, so a proof that does not end is a fault too.
  return [patch, () => constant === 0n || keepsDivision(patch, division, design) === true];
}

/** Takes `x / 100` from `x / 10`, where the design has that. */
function* chainQuotients(design: Design): Iterable<CheckedPatch> {
  const dividers = Object.values(design.cells).filter(isDivider);
  const constantOf = (cell: JsonCell): bigint => constantValue(operandsOf(cell)[1]) ?? 0n;
  for (const group of groupBy(dividers, (cell) => wordKey(operandsOf(cell)[0])).values()) {
    const [dividend] = operandsOf(group[0]);
    const most = (1n << BigInt(dividend.bits.length)) - 1n;
    const quotients = group
      .filter((cell) => cell.type === '$div' && constantOf(cell) > 2n)
      .sort((a, b) => Number(constantOf(b) - constantOf(a)));
    for (const [at, cell] of dividend.signed ? [] : quotients.entries()) {
      const constant = constantOf(cell);
      const first = quotients
        .slice(at + 1)
        .find(
          (other) =>
            constant > constantOf(other) &&
            constant % constantOf(other) === 0n &&
            bitsFor(most / constantOf(other)) <= other.connections.Y.length,
        );
      if (
        !first ||
        design.isFixed(cell) ||
        group.some((other) => other.type !== '$div' && constantOf(other) === constant)
      )
        continue;
      const build = new Builder(new Patch(design), cell);
      const rest = constant / constantOf(first);
      const connections = { A: first.connections.Y, B: constantWord(rest, bitsFor(rest) + 1).bits };
      build.replace(cell, build.cell({ type: '$div', connections }, cell.connections.Y.length));
      yield [build.patch, () => keepsQuotient(build.patch, design)];
    }
  }
}

/** Builds every quotient and remainder. Without a family's `context`, they all become shifts or long division. */
export function* buildDividers(design: Design, context?: WordContext): Iterable<CheckedPatch> {
  yield* chainQuotients(design);
  const keyOf = (cell: JsonCell): string => operandsOf(cell).map(wordKey).join(' ');
  for (const cells of groupBy(Object.values(design.cells).filter(isDivider), keyOf).values())
    yield stepFor(cells, design, context);
}
