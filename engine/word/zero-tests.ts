// A test of a sum for a constant need not wait for the carry chain (Cortadella and Llabería, "Evaluation of A + B = K conditions
// without carry propagation"). If the lower bits are as wanted, the operands' bits just below tell each bit's carry.
import { constantValue, lowZeros, resized, shiftedUp } from '../network/words.ts';
import { range } from '../support/arrays.ts';
import { Builder, unsigned } from './builder.ts';
import { keepsLogic } from './check-logic.ts';
import { type Design, Patch } from './design.ts';
import { chainDelay } from './estimates.ts';
import type { WordContext, CheckedPatch } from './pass.ts';
import { isArithmetic, operandOn, sumOf, tidied } from './sums.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

/** A narrower sum is hardly later than its operands. */
const FEWEST_BITS = 6;

/** A cell that tells whether the lowest bits of a sum have a value. */
interface SumTest {
  sum: JsonCell;
  width: number;
  value: bigint;
  isNegated: boolean;
}

function sumTestOf(cell: JsonCell, design: Design): SumTest | undefined {
  const { type, connections } = cell;
  if (!/^\$(eq|ne|logic_not|reduce_or|reduce_bool)$/.test(type)) return undefined;
  const length = Math.max(connections.A.length, connections.B?.length ?? 0);
  const sides = connections.B ? ['A', 'B'].map((pin) => resized(operandOn(cell, pin), length)) : [connections.A, []];
  const [tested, wanted] = constantValue(unsigned(sides[0])) === undefined ? sides : sides.reverse();
  const width = tested.findLastIndex((bit, at) => bit !== (wanted[at] ?? '0')) + 1;
  const [sum, value] = [design.driverOf(tested[0]), constantValue(unsigned(wanted.slice(0, width)))];
  if (!sum || !isArithmetic(sum) || value === undefined || width < FEWEST_BITS) return undefined;
  const isWhole = tested.slice(0, width).every((bit, at) => bit === sum.connections.Y[at]);
  return isWhole ? { sum, width, value, isNegated: !/eq|not/.test(type) } : undefined;
}

/** Whether `a + b` has a value in all their bits. */
function hasTotal(build: Builder, a: readonly JsonBit[], b: readonly JsonBit[], value: bigint): JsonBit {
  const wanted = (at: number): boolean => ((value >> BigInt(at)) & 1n) === 1n;
  const carryInto = (at: number): JsonBit =>
    at === 0 ? '0' : wanted(at - 1) ? build.and(a[at - 1], b[at - 1]) : build.or(a[at - 1], b[at - 1]);
  // A sum of all ones has no carry at all.
  const hasCarries = !range(a.length).every(wanted);
  const sums = a.map((bit, at) => build.xor(build.xor(bit, b[at]), hasCarries ? carryInto(at) : '0'));
  return build.all(sums.map((bit, at) => (wanted(at) ? bit : build.not(bit))));
}

/** Tests sums of one or two words for constants on the words themselves. */
export function* testOperands({ design, survey, chooser, target }: WordContext): Iterable<CheckedPatch> {
  for (const cell of Object.values(design.cells)) {
    const test = sumTestOf(cell, design);
    if (!test || !survey.isOpen(cell) || !survey.isOpen(test.sum) || survey.mayBeUnknown(cell.connections.Y[0]))
      continue;
    const { sum, width } = test;
    const terms = tidied(sumOf(sum)?.terms ?? [], width);
    let value = test.value - (terms.find(({ factors }) => factors.length === 0)?.weight ?? 0n);
    const build = new Builder(new Patch(design), cell);
    const rows = terms
      .filter(({ factors }) => factors.length > 0)
      .map(({ weight: given, factors }) => {
        const weight = BigInt.asIntN(width + 1, given);
        const shift = lowZeros(weight);
        if (factors.length > 1 || (weight < 0n ? -weight : weight) !== 1n << BigInt(shift)) return undefined;
        const bits = resized(shiftedUp(factors[0], shift), width);
        // The complement of a number is one less than its negative.
        if (weight < 0n) value -= 1n;
        return weight < 0n ? bits.map((bit) => build.not(bit)) : bits;
      });
    if (rows.length === 0 || rows.length > 2 || !rows.every((row) => row !== undefined)) continue;
    value = BigInt.asUintN(width, value);

    const { lutSize } = target.fabric;
    const { timing } = survey;
    const pins = rows.length === 1 ? width : value === 2n ** BigInt(width) - 1n ? 2 * width : lutSize * width;
    const levelsFor = (inputs: number): number => Math.log(inputs) / Math.log(lutSize);
    const isOnlyReader = sum.connections.Y.every((net) => design.readersOf(net).every(({ owner }) => owner === cell));
    const path = timing.pathThrough(cell.connections.Y);
    const written = { luts: width / (lutSize - 1) + (isOnlyReader ? width : 0), path };
    const own = { luts: pins / (lutSize - 1), path: path - chainDelay(width) - levelsFor(width) + levelsFor(pins) };
    if (!chooser.prefers(own, written)) continue;
    const holds =
      rows.length === 1
        ? build.all(rows[0].map((bit, at) => ((value >> BigInt(at)) & 1n ? bit : build.not(bit))))
        : hasTotal(build, rows[0], rows[1], value);
    build.replace(cell, [test.isNegated ? build.not(holds) : holds]);
    const saved = { luts: written.luts - own.luts, levels: written.path - own.path };
    build.patch.report(
      cell,
      'sum',
      'A test of a sum for a constant reads the operands, and does not wait for the carries.',
      saved,
    );
    yield [build.patch, () => keepsLogic(build.patch, design, survey)];
  }
}
