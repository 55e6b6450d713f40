// The comparisons and the differences of the same two numbers, which can all come from one carry chain.
import { resized, type Word } from '../network/words.ts';
import { groupBy } from '../support/arrays.ts';
import { Builder, unsigned } from './builder.ts';
import { keepsLogic } from './check-logic.ts';
import { differenceOf } from './check-sharing.ts';
import { type Design, inputsOf, Patch } from './design.ts';
import { operandOn } from './sums.ts';
import type { WordContext, CheckedPatch } from './pass.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

/** Narrower numbers are compared in a LUT or two. */
const FEWEST_BITS = 4;

const operandsOf = (cell: JsonCell): Word[] => ['A', 'B'].map((pin) => operandOn(cell, pin));

/** A cell's operands at one width. */
function patternsOf(
  cell: JsonCell,
  width = Math.max(cell.connections.A.length, cell.connections.B.length),
): JsonBit[][] {
  return operandsOf(cell).map((word) => resized(word, width));
}

/** The comparisons of two wide numbers that are known and no constants. */
function comparisonsIn({ design, survey }: WordContext): JsonCell[] {
  const isWide = (bits: JsonBit[]): boolean => bits.filter((bit) => typeof bit === 'number').length >= FEWEST_BITS;
  return Object.values(design.cells).filter(
    (cell) =>
      differenceOf(cell) &&
      patternsOf(cell).every(isWide) &&
      survey.isOpen(cell) &&
      !survey.mayBeUnknown(cell.connections.Y[0]),
  );
}

function readersOf(nets: readonly JsonBit[], design: Design): (JsonCell | undefined)[] {
  return [...new Set(nets.flatMap((net) => design.readersOf(net).map(({ owner }) => owner)))];
}

function isDifference(cell: JsonCell | undefined, words: readonly Word[], width: number): cell is JsonCell {
  return cell?.type === '$sub' && `${patternsOf(cell, width)}` === `${words.map((word) => resized(word, width))}`;
}

/**
 * Where a sum takes `a > b ? a - b : b - a`, the chain that compares also gives `a - b - 1`. The distance is the complement of
 * that, or that plus 1, and the sum's adders have carry inputs for the 1.
 */
export function* buildDistances(context: WordContext): Iterable<CheckedPatch> {
  const { design, survey, chooser, hasLogicCells } = context;
  for (const comparison of comparisonsIn(context)) {
    const [select] = comparison.connections.Y;
    const words = /gt|le/.test(comparison.type) ? operandsOf(comparison) : operandsOf(comparison).reverse();
    const { width } = differenceOf(comparison) ?? { width: 0 };
    const isGreater = /gt|lt/.test(comparison.type);
    const multiplexer = readersOf([select], design).find((cell) => {
      if (cell?.type !== '$mux' || cell.connections.S[0] !== select || cell.connections.Y.length < width - 1)
        return false;
      const { A, B, Y } = cell.connections;
      const isLeg = (leg: JsonBit[], order: Word[]): boolean => {
        const driver = design.driverOf(leg[0]);
        const { Y: own = [] } = driver?.connections ?? {};
        const isWhole =
          `${leg}` === `${resized({ bits: own, signed: own.length >= width }, Y.length)}` &&
          own.length >= Math.min(Y.length, width);
        return isWhole && isDifference(driver, order, own.length) && readersOf(own, design).length === 1;
      };
      const isSummed = readersOf(Y, design).every(
        (reader) => reader && /^\$(add|sub)$/.test(reader.type) && survey.isOpen(reader),
      );
      return isSummed && isLeg(isGreater ? B : A, words) && isLeg(isGreater ? A : B, words.toReversed());
    });
    if (!multiplexer || !survey.isOpen(multiplexer) || !design.has(comparison)) continue;
    const { Y } = multiplexer.connections;
    const path = survey.timing.pathThrough(Y);
    // The other way is one adder for both differences, beside a chain for the comparison.
    const other = { luts: (hasLogicCells ? 2 : 3) * width, path };
    if (!chooser.prefers({ luts: 2.25 * width, path }, other)) continue;

    const build = new Builder(new Patch(design), multiplexer);
    const below = build.add({ base: words[0], other: words[1], subtracts: true }, width);
    const sign = below[width - 1];
    const magnitude = below.slice(0, -1).map((bit) => build.xor(bit, sign));
    const distance = build.cell({ type: '$add', connections: { A: magnitude, B: [build.not(sign)] } }, width);
    build.replace(comparison, [isGreater ? build.not(sign) : sign]);
    build.replace(multiplexer, distance);
    // The top bit is always 0. A sum that reads it too can be seen to lose nothing, and so takes in the last adder.
    for (const sum of Y.length < width ? (readersOf(Y, design) as JsonCell[]) : []) {
      const widened = (bits: JsonBit[]): JsonBit[] =>
        `${bits}` === `${Y}` && !operandOn(sum, 'A').signed ? [...Y, distance[width - 1]] : bits;
      const { A, B, Y: total } = sum.connections;
      build.patch.removed.push(sum);
      build.patch.put(sum, { ...sum, connections: { A: [...widened(A)], B: [...widened(B)], Y: total } });
    }
    const sentence = 'One subtraction gives a comparison and both differences of two numbers.';
    build.patch.report(multiplexer, 'sharing', sentence, { luts: (hasLogicCells ? 2 : 1) * width });
    yield [build.patch, () => keepsLogic(build.patch, design, survey)];
  }
}

/** Takes the comparisons of two numbers from the carry of their difference, or of the first comparison. */
export function* shareCarries(context: WordContext): Iterable<CheckedPatch> {
  const { design, survey, chooser, target } = context;
  for (const group of groupBy(comparisonsIn(context), (cell) =>
    patternsOf(cell).map(String).sort().join(' '),
  ).values()) {
    const written = patternsOf(group[0]);
    const [{ length: width }] = written;
    const neighbours = readersOf(inputsOf(group[0]).slice(0, 1), design).filter((cell) => cell && survey.isOpen(cell));
    const subtractionOf = (order: JsonBit[][]): JsonCell | undefined =>
      neighbours.find((cell) => {
        const { A = [], B = [], Y = [] } = cell?.connections ?? {};
        const fits = 2 * Y.length >= width && (Y.length <= width || Math.max(A.length, B.length) <= width);
        return fits && isDifference(cell, order.map(unsigned), Math.min(width, Y.length));
      });
    const orders = /lt|ge/.test(group[0].type) ? [written, written.toReversed()] : [written.toReversed(), written];
    const [a, b] = orders.find(subtractionOf) ?? orders[0];
    const subtraction = subtractionOf([a, b]);
    /** The borrow of `a - b` tells `a < b`. The other way round, it also takes to know whether the two are equal. */
    const needsEquality = (cell: JsonCell): boolean =>
      /lt|ge/.test(cell.type) !== (`${patternsOf(cell)[0]}` === `${a}`);
    const equality = neighbours.find(
      (cell) => cell && /^\$(eq|ne)$/.test(cell.type) && orders.some((order) => `${patternsOf(cell)}` === `${order}`),
    );
    const others = group.filter(needsEquality);
    const { timing } = survey;
    const path =
      timing.arrivalOf(group[0].connections.Y) + timing.heightOf(others.flatMap(({ connections }) => connections.Y));
    const luts = width / (target.fabric.lutSize - 1);
    const ways = [
      { luts: width, path },
      { luts: 1 + (equality ? 0 : 2 * luts), path: path + 0.5 },
      ...(subtraction ? [{ luts: 1 + luts, path: path + 2 }] : []),
    ];
    const way = others.length > 0 ? ways.indexOf(chooser.choose(ways)) : 0;
    const members = group.filter((cell) => way > 0 || !needsEquality(cell));
    // Where the chains are the same in all their bits, they become one without a patch.
    const isSigned = (cell: JsonCell): boolean => operandOn(cell, 'A').signed;
    if (way === 0 && members.every((cell) => isSigned(cell) === isSigned(subtraction ?? members[0]))) continue;
    if (members.length + Number(subtraction !== undefined) < 2) continue;

    const build = new Builder(new Patch(design), subtraction ?? members[0]);
    const difference =
      subtraction && build.add({ base: unsigned(a), other: unsigned(b), subtracts: true, carry: '1' }, width + 1);
    const borrow = difference?.[width] ?? build.cell({ type: '$lt', connections: { A: a, B: b } })[0];
    const isLess = (cell: JsonCell): JsonBit =>
      isSigned(cell) ? build.xor(borrow, build.xor(a[width - 1], b[width - 1])) : borrow;
    const isEqual = (): JsonBit => {
      if (way === 2) return build.not(build.any(difference?.slice(0, width) ?? []));
      const [A, B] = equality ? patternsOf(equality) : [a, b];
      return build.cell({ type: '$eq', connections: { A, B } })[0];
    };
    for (const cell of members) {
      const isOrdered = needsEquality(cell) ? build.not(build.or(isLess(cell), isEqual())) : isLess(cell);
      build.replace(cell, [/lt|gt/.test(cell.type) ? isOrdered : build.not(isOrdered)]);
    }
    if (subtraction && difference)
      build.replace(
        subtraction,
        subtraction.connections.Y.map((_, at) => (at < width ? difference[at] : isLess(subtraction))),
      );
    const sentence = subtraction
      ? 'A comparison takes the carry of a subtraction of the same numbers.'
      : `${members.length} comparisons of the same numbers share one carry chain.`;
    const chains = members.length - Number(!subtraction);
    build.patch.report(members[0], 'sharing', sentence, { luts: chains * width - (way > 0 ? ways[way].luts : 0) });
    yield [build.patch, () => keepsLogic(build.patch, design, survey)];
  }
}
