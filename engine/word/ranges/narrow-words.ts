import { narrowed } from '../../network/words.ts';
import { groupBy } from '../../support/arrays.ts';
import { counted, quoted } from '../../support/text.ts';
import { Builder } from '../builder.ts';
import { keepsLogic } from '../check-logic.ts';
import { MULTIPLEXERS } from '../clean/slices.ts';
import { outputsOf, Patch } from '../design.ts';
import { type FlipFlop, flipFlopsOn, mayChange } from '../flip-flops.ts';
import { isArithmetic, operandOn } from '../sums.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import { branchesOf, comparisonOf, endsOf, stepOf } from './counters.ts';
import {
  extendedWithin,
  hullOf,
  type Interval,
  Intervals,
  keepsResultsWithin,
  only,
  type Range,
  widthOf,
} from './intervals.ts';

/** One LUT compares a narrower register with anything. */
const FEWEST_BITS = 5;
/** A register's range may rest on another's, and that on a third's. */
const ROUNDS = 3;
/** Only so many of the numbers with which a register is compared are tried as each of its bounds. */
const MOST_LIMITS = 2;
/** An operator that loses fewer bits is not worth telling of. */
const FEWEST_REPORTED_BITS = 4;

const isOnNumbers = (cell: JsonCell): boolean => isArithmetic(cell) || /^\$([lg][te]|div|mod)$/.test(cell.type);

/** The words of flip-flops that the design computes with, and then its other registers. No two have a bit in common. */
function registersIn({ design }: WordContext): FlipFlop[][] {
  const cells = Object.values(design.cells);
  const operands = cells.flatMap((cell) =>
    isOnNumbers(cell)
      ? ['A', 'B'].filter((pin) => cell.connections[pin]).map((pin) => narrowed(operandOn(cell, pin)).bits)
      : [],
  );
  const taken = new Set<JsonBit>();
  const words = [...operands.sort((a, b) => b.length - a.length), ...cells.map((cell) => cell.connections.Q ?? [])];
  return words.flatMap((bits) => {
    const isFree =
      bits.length >= FEWEST_BITS && new Set(bits).size === bits.length && !bits.some((bit) => taken.has(bit));
    const flipFlops = isFree ? flipFlopsOn(bits, design) : undefined;
    if (!flipFlops?.every((one) => mayChange(one, design))) return [];
    for (const bit of bits) taken.add(bit);
    return [flipFlops];
  });
}

/**
 * Guesses at a register's range, the tightest first. It has to hold all that is loaded. Where the register counts, it
 * ends near a number with which it is compared.
 */
function guessesFor(flipFlops: FlipFlop[], intervals: Intervals, { design, survey }: WordContext): Interval[] {
  const bits = flipFlops.map(({ state }) => state);
  const tree = branchesOf(
    flipFlops.map(({ data }) => data),
    design,
    survey.timing,
  );
  const ends = (tree ? endsOf(tree) : []).map((word) => ({ word, step: stepOf(word, bits, design) }));
  const constantOf = (field: 'start' | 'resetValue'): JsonBit[] =>
    flipFlops.map((one) => ((one[field] ?? one.start) ? '1' : '0'));
  const loads = [
    constantOf('start'),
    constantOf('resetValue'),
    ...ends.flatMap(({ word, step }) => (step ? [] : [word])),
  ];
  const wrapped = ({ least, most }: Interval): Interval => {
    const low = BigInt.asIntN(bits.length, least);
    return { least: low, most: low + most - least };
  };
  const steps = hullOf([
    only(tree ? 0n : 1n),
    ...ends.flatMap(({ step }) => (step ? [wrapped(intervals.ofTerms(step, bits.length))] : [])),
  ]);
  const tested = [bits, ...ends.flatMap(({ word, step }) => (step?.length ? [word] : []))];
  const others = tested.flatMap(([first]) =>
    design
      .readersOf(first)
      .flatMap(({ owner }) => (owner && comparisonOf(owner)?.words.filter((word) => word.bits[0] !== first)) ?? []),
  );
  const limits = others.map((word) => intervals.ofWord(word));
  const ascending = (values: bigint[]): bigint[] => [...new Set(values)].sort((a, b) => Number(a - b));
  return [false, true].flatMap((signed) => {
    const loaded = hullOf(loads.map((word) => intervals.ofWord({ bits: word, signed })));
    const size = 1n << BigInt(bits.length);
    const highs = ascending(limits.map(({ most }) => most))
      .slice(-MOST_LIMITS)
      .flatMap((limit) => [-1n, 0n, 1n].map((off) => limit + off + steps.most - 1n));
    const lows = ascending([0n, ...limits.map(({ least }) => least)])
      .slice(0, MOST_LIMITS)
      .flatMap((limit) => [0n, -1n].map((off) => limit + off + steps.least + 1n));
    const mosts =
      steps.most > 0n ? ascending(highs.map((high) => (high > loaded.most ? high : loaded.most))) : [loaded.most];
    const leasts = !signed
      ? [0n]
      : steps.least < 0n
        ? ascending(lows.map((low) => (low < loaded.least ? low : loaded.least))).reverse()
        : [loaded.least];
    const counts = steps.least < 0n || steps.most > 0n;
    const isWorthwhile = (guess: Interval): boolean =>
      signed === guess.least < 0n && (widthOf(guess) < bits.length || (counts && !signed && guess.most < size - 2n));
    return leasts.flatMap((least) => mosts.map((most) => ({ least, most }))).filter(isWorthwhile);
  });
}

/** Finds the ranges of registers by guessing and proving. */
function findRanges(context: WordContext): Range[] {
  const { design, invariants } = context;
  let left = registersIn(context).map((flipFlops) => ({ flipFlops, tried: new Set<string>() }));
  let prove: ((range: Range) => boolean) | undefined;
  for (let round = 0, before = Infinity; round < ROUNDS && left.length < before; round++) {
    const intervals = new Intervals(design, invariants.ranges);
    before = left.length;
    left = left.filter(({ flipFlops, tried }) => {
      const isNew = ({ least, most }: Interval): boolean => tried.size < tried.add(`${least} ${most}`).size;
      const bits = flipFlops.map(({ state }) => state);
      return !guessesFor(flipFlops, intervals, context).some(
        (guess) => isNew(guess) && (prove ??= invariants.proverFor(design))({ ...guess, bits }),
      );
    });
  }
  return [...invariants.ranges];
}

function* narrowRegisters(ranges: readonly Range[], { design, survey }: WordContext): Iterable<CheckedPatch> {
  for (const range of ranges) {
    const { bits, least, most } = range;
    const [width, extended] = [widthOf(range), extendedWithin(bits, range)];
    if (width >= bits.length) continue;
    const cells = groupBy(bits.slice(width), (bit) => design.driverOf(bit) as JsonCell);
    const [origin] = cells.keys();
    const build = new Builder(new Patch(design), origin);
    for (const [cell, own] of cells)
      build.replaceSome(cell, new Map(own.map((bit) => [bit, extended[bits.indexOf(bit)]])));
    const sentence = `The register ${quoted(design.wireNameOf(bits[0]) ?? '')} stays between ${least} and ${most}, so it takes ${counted(width, 'flip-flop')}.`;
    build.patch.report(origin, 'range', sentence, { flipFlops: bits.length - width });
    yield [build.patch, () => keepsLogic(build.patch, design, survey, [range])];
  }
}

function narrowOperators(ranges: readonly Range[], { design, survey }: WordContext): CheckedPatch {
  const intervals = new Intervals(design, ranges);
  const patch = new Patch(design);
  for (const cell of survey.timing.order) {
    const [outputs, interval] = [outputsOf(cell), design.has(cell) ? intervals.ofCell(cell) : undefined];
    const width = interval ? widthOf(interval) : Infinity;
    if (!interval || width >= outputs.length || !survey.isOpen(cell)) continue;
    // A zero in the place of an upper bit would spend the x of a division by 0.
    if (/^\$(div|mod)/.test(cell.type) && intervals.ofWord(operandOn(cell, 'B')).least === 0n) continue;
    // Only in a logical shift does a signed operand reach as far as the result does.
    if (cell.type === '$shr' && cell.connections.A.length < outputs.length) continue;
    const extended = extendedWithin(outputs, interval);
    const upper = new Map(outputs.slice(width).map((net, at) => [net, extended[width + at]]));
    if (MULTIPLEXERS.has(cell.type)) {
      const readers = design.readersOf(outputs[outputs.length - 1]);
      if (readers.some(({ owner }) => owner && isOnNumbers(owner))) new Builder(patch, cell).replaceSome(cell, upper);
      continue;
    }
    patch.removed.push(cell);
    if (width > 0)
      patch.put(cell, { ...cell, connections: { ...structuredClone(cell.connections), Y: outputs.slice(0, width) } });
    for (const [net, bit] of upper) patch.merged.set(net, bit);
    const sentence = `A result stays between ${interval.least} and ${interval.most}, so it takes ${counted(width, 'bit')} of ${outputs.length}.`;
    const isRead = design.readersOf(outputs[outputs.length - 1]).some(({ owner }) => owner && isOnNumbers(owner));
    if (upper.size >= FEWEST_REPORTED_BITS && isRead) patch.report(cell, 'range', sentence, { luts: upper.size });
  }
  return [patch, () => keepsResultsWithin(patch, new Intervals(design, ranges))];
}

/** Narrows registers, and then the results of operators, to the values that they can have. */
export function* narrowWords(context: WordContext): Iterable<CheckedPatch> {
  const ranges = context.inference.merge ? findRanges(context) : [];
  yield* narrowRegisters(ranges, context);
  yield narrowOperators(ranges, context);
}
