// Interval arithmetic on a design's words. The checker of ranges trusts it.
import { narrowed, resized, type Word } from '../../network/words.ts';
import { legsOf, MULTIPLEXERS } from '../clean/slices.ts';
import { type Design, isLogic, outputsOf, type Patch } from '../design.ts';
import { isArithmetic, operandOn, type Sum, sumOf, type Term } from '../sums.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';

export interface Interval {
  least: bigint;
  most: bigint;
}

/** The claim that a register stays within an interval. It counts as signed if that has negative numbers. */
export interface Range extends Interval {
  bits: JsonBit[];
}

const DEEPEST = 200;

export function hullOf(intervals: readonly Interval[]): Interval {
  return intervals.reduce((a, b) => ({
    least: a.least < b.least ? a.least : b.least,
    most: a.most > b.most ? a.most : b.most,
  }));
}

export const only = (value: bigint): Interval => ({ least: value, most: value });
const plus = (a: Interval, b: Interval): Interval => ({ least: a.least + b.least, most: a.most + b.most });
const times = (a: Interval, b: Interval): Interval =>
  hullOf([a.least, a.most].flatMap((factor) => [only(factor * b.least), only(factor * b.most)]));
const tightest = (a: Interval, b: Interval): Interval => (b.most - b.least < a.most - a.least ? b : a);

/** The bits that an interval's numbers take. They are signed if any is negative. */
export function widthOf({ least, most }: Interval): number {
  const bitsFor = (value: bigint): number => (value <= 0n ? 0 : value.toString(2).length);
  return Math.max(bitsFor(most), bitsFor(-least - 1n)) + Number(least < 0n);
}

/** A word that holds an interval's numbers, with zeros or copies of its sign in the place of the bits that only extend it. */
export function extendedWithin(bits: readonly JsonBit[], interval: Interval): JsonBit[] {
  return resized({ bits: bits.slice(0, widthOf(interval)), signed: interval.least < 0n }, bits.length);
}

/** What `length` bits of some numbers can be, from the bit `from` on. */
function sliceOf(whole: Interval | undefined, from: number, length: number, signed: boolean): Interval {
  const cut = (value: bigint): bigint => (signed ? BigInt.asIntN : BigInt.asUintN)(length, value);
  const [least, most] = [whole?.least ?? 0n, whole?.most ?? 0n].map((value) => value >> BigInt(from));
  if (whole && cut(most) - cut(least) === most - least) return { least: cut(least), most: cut(most) };
  const size = 1n << BigInt(length);
  return signed ? { least: -size / 2n, most: size / 2n - 1n } : { least: 0n, most: size - 1n };
}

/** Bounds the words of a design, given the ranges of some registers. */
export class Intervals {
  private readonly design: Design;
  private readonly ranges = new Map<JsonBit, Range>();
  private readonly known = new Map<JsonCell, Interval | undefined>();
  private depth = 0;

  constructor(design: Design, ranges: readonly Range[]) {
    this.design = design;
    for (const range of ranges) for (const bit of range.bits) this.ranges.set(bit, range);
  }

  ofWord(word: Word): Interval {
    const { bits, signed } = narrowed(word);
    let total = only(0n);
    for (let from = 0, to = 1; from < bits.length; from = to++) {
      const [first, source] = [bits[from], this.sourceOf(bits[from])];
      const offset = source?.bits.indexOf(first) ?? 0;
      while (source && to < bits.length && bits[to] === source.bits[offset + to - from]) to++;
      const whole = first === '0' || first === '1' ? only(BigInt(first)) : source;
      const part = sliceOf(whole, offset, to - from, signed && to === bits.length);
      total = plus(total, times(part, only(1n << BigInt(from))));
    }
    return total;
  }

  /** An interval with a number whose lowest `width` bits are those of some terms' total. */
  ofTerms(terms: readonly Term[], width: number): Interval {
    const factorOf = (word: Word): Interval =>
      word.bits.length < width ? this.ofWord(word) : this.ofAny([word.bits.slice(0, width)]);
    return terms.map(({ weight, factors }) => factors.map(factorOf).reduce(times, only(weight))).reduce(plus, only(0n));
  }

  /** The same for a cell's result, where anything is known of it. */
  ofCell(cell: JsonCell): Interval | undefined {
    if (!this.known.has(cell) && this.depth < DEEPEST) {
      this.known.set(cell, undefined);
      this.depth++;
      this.known.set(cell, this.resultOf(cell));
      this.depth--;
    }
    return this.known.get(cell);
  }

  private sourceOf(net: JsonBit): Range | undefined {
    const cell = this.design.driverOf(net);
    const interval = cell && isLogic(cell) ? this.ofCell(cell) : undefined;
    return cell && interval ? { ...interval, bits: cell.connections.Y } : this.ranges.get(net);
  }

  /** Bounds several words at once, as unsigned or as signed numbers, whichever is tighter. */
  private ofAny(words: readonly JsonBit[][]): Interval {
    return [false, true].map((signed) => hullOf(words.map((bits) => this.ofWord({ bits, signed })))).reduce(tightest);
  }

  private resultOf(cell: JsonCell): Interval | undefined {
    const { type, connections } = cell;
    if (isArithmetic(cell)) return this.ofTerms((sumOf(cell) as Sum).terms, connections.Y.length);
    if (MULTIPLEXERS.has(type)) {
      const legs = legsOf(cell).filter((leg) => leg.some((bit) => bit !== 'x'));
      return legs.length > 0 ? this.ofAny(legs) : undefined;
    }
    if (!['$div', '$mod', '$shr', '$sshr'].includes(type)) return undefined;
    if (type.endsWith('shr')) {
      const signed = operandOn({ ...cell, connections: { A: connections.A } }, 'A').signed;
      const shifted = hullOf([only(0n), this.ofWord({ bits: connections.A, signed })]);
      return type === '$sshr' || shifted.least === 0n ? shifted : undefined;
    }
    const [dividend, divisor] = ['A', 'B'].map((pin) => this.ofWord(operandOn(cell, pin)));
    if (divisor.least < 0n || divisor.most === 0n) return undefined;
    const { least, most } = hullOf([only(0n), dividend]);
    const [smallest, rest] = [divisor.least || 1n, divisor.most - 1n];
    if (type === '$div') return { least: least / smallest, most: most / smallest };
    return { least: least > -rest ? least : -rest, most: most < rest ? most : rest };
  }
}

/**
 * Whether a patch only takes upper bits off some cells' results, and gives their readers the zeros or the signs that those
 * bits are bound to be.
 */
export function keepsResultsWithin(patch: Patch, intervals: Intervals): boolean {
  const inputsKey = (cell: JsonCell, width: number): string =>
    JSON.stringify(
      MULTIPLEXERS.has(cell.type)
        ? [cell.connections.S, legsOf(cell).map((leg) => leg.slice(0, width))]
        : [cell.type, cell.parameters, cell.connections.A, cell.connections.B],
    );
  return patch.removed.every((cell) => {
    const [outputs, interval] = [outputsOf(cell), intervals.ofCell(cell)];
    const staying = outputs.filter((net) => !patch.merged.has(net));
    const other = patch.driverOf(staying[0]);
    const isCopy =
      other &&
      `${other.connections.Y}` === `${staying}` &&
      inputsKey(other, staying.length) === inputsKey(cell, staying.length);
    const results = outputs.map((net) => patch.merged.get(net) ?? net);
    return interval && (isCopy || staying.length === 0) && `${results}` === `${extendedWithin(outputs, interval)}`;
  });
}
