import { constantWord, lowZeros, resized, signedWidth, type Word, wordKey } from '../network/words.ts';
import { range } from '../support/arrays.ts';
import { Builder, unsigned } from './builder.ts';
import { keepsSums } from './check-sums.ts';
import { Patch } from './design.ts';
import { chainDelay } from './estimates.ts';
import { bitWord, isArithmetic, type Sum, sumCell, sumOf, type Term, tidied } from './sums.ts';
import type { WordContext, CheckedPatch } from './pass.ts';
import type { JsonBit } from './yosys-json.ts';

/** A narrower factor has too few rows to halve. */
const FEWEST_BITS = 5;

/**
 * Two bits of the multiplier make one row: the other factor times −1, 0, 1 or 2, each bit of which is a function of four
 * nets. The digits come from adding 0101…01 to the multiplier. Booth's five digits would take two LUTs for each bit.
 */
function recoded(build: Builder, weight: bigint, word: Word, multiplier: Word, width: number): Term[] {
  const { bits, signed } = multiplier;
  const end = bits.length - Number(signed);
  const from = 1 - (end % 2);
  const digits = (end - from - 1) / 2;
  const ones = constantWord((4n ** BigInt(digits) - 1n) / 3n, 2 * digits);
  const sum = build.add({ base: unsigned(bits.slice(from, end - 1)), other: ones }, 2 * digits + 1);
  // A row for −1 is the complement, and the 1 that it lacks goes below the next row.
  let below: JsonBit[] = [];
  const rows = range(digits + 1).map((digit): Term => {
    const shift = from + 2 * digit;
    const isTop = digit === digits;
    const controls = isTop ? [bits[end - 1], sum[2 * digit]] : sum.slice(2 * digit, 2 * digit + 2);
    const isSigned = word.signed || !isTop;
    const whole = isSigned ? signedWidth(word) + 1 : word.bits.length + 1;
    const length = Math.max(0, Math.min(whole, width - lowZeros(weight) - shift));
    const extended = resized(word, length);
    const row = extended.map((bit, at) =>
      build.lut([...controls, bit, extended[at - 1] ?? '0'], (inputs) => {
        const [once, twice] = [(inputs & 4) !== 0, (inputs & 8) !== 0];
        return (isTop ? [false, once, once, twice] : [!once, false, once, twice])[inputs & 3];
      }),
    );
    const factor = { bits: [...below, ...row], signed: isSigned && length === whole };
    const term = { weight: weight << BigInt(shift - below.length), factors: [factor] };
    below = isTop ? [] : [build.lut(controls, (inputs) => inputs === 0), '0'];
    return term;
  });
  const single = (at: number, sign: bigint): Term => ({
    weight: (sign * weight) << BigInt(at),
    factors: [word, bitWord(bits[at])],
  });
  return [...rows, ...(from > 0 ? [single(0, 1n)] : []), ...(signed ? [single(end, -1n)] : [])];
}

/** Halves the rows of the products that are wide enough for that to pay. */
export function* recodeProducts({
  design,
  survey,
  chooser,
  hasLogicCells,
  target,
}: WordContext): Iterable<CheckedPatch> {
  for (const cell of Object.values(design.cells).filter(isArithmetic)) {
    const { terms: given, output } = sumOf(cell) as Sum;
    const build = new Builder(new Patch(design), cell);
    const terms = tidied(given, output.length).flatMap((term) => {
      const { weight, factors } = term;
      const [word, multiplier] = factors.toSorted((a, b) => b.bits.length - a.bits.length);
      const isPlain = factors.length === 2 && (weight < 0n ? -weight : weight) === 1n << BigInt(lowZeros(weight));
      if (!isPlain || multiplier.bits.length < FEWEST_BITS || wordKey(word) === wordKey(multiplier)) return [term];
      if (!survey.isOpen(cell) || multiplier.bits.some((bit) => typeof bit !== 'number')) return [term];
      const [{ length: rows }, { timing }] = [multiplier.bits, survey];
      const lengths = range(rows).map((row) =>
        Math.max(0, Math.min(word.bits.length, output.length - lowZeros(weight) - row)),
      );
      const bits = lengths.reduce((sum, length) => sum + length, 0);
      const around =
        timing.arrivalOf([...word.bits, ...multiplier.bits]) + chainDelay(output.length) + timing.heightAfter(output);
      const singles = Number(multiplier.signed) + ((rows - Number(multiplier.signed) + 1) % 2);
      const plain = hasLogicCells
        ? { luts: 1.3 * bits, path: around + 2 + Math.log2(rows) }
        : { luts: (target.fabric.lutSize > 4 ? 1.5 : 2) * bits - lengths[0], path: around + 1 + Math.log2(rows) };
      const way = {
        luts: bits + 4.5 * rows + (hasLogicCells ? 0.5 : 1) * singles * (bits / rows),
        path: around + 2 + Math.log2(rows),
      };
      if (!chooser.prefers(way, plain)) return [term];
      const sentence = `A factor of ${rows} bits is recoded, so that its product has ${Math.ceil((rows + singles) / 2)} rows.`;
      build.patch.report(cell, 'sum', sentence, { luts: plain.luts - way.luts });
      return recoded(build, weight, word, multiplier, output.length);
    });
    const { patch } = build;
    if (patch.added.size === 0) continue;
    patch.removed.push(cell);
    patch.add(cell, sumCell(terms), output);
    yield [patch, () => keepsSums(patch)];
  }
}
