// Yosys reads `word[index]` as a shifter, whose distance an adder or a product may work out from the index.
import { constantValue, type Word } from '../../network/words.ts';
import { range } from '../../support/arrays.ts';
import { Builder } from '../builder.ts';
import { keepsLogic } from '../check-logic.ts';
import { distanceOf, shiftedBy } from '../clean/fold-numbers.ts';
import { type Design, inputsOf, Patch } from '../design.ts';
import { isArithmetic, type Sum, sumOf } from '../sums.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';

const MOST_INDEX_BITS = 12;
const MOST_ENTRIES = 1 << 19;
/** A word of fewer bits takes a LUT or two whichever way it is written. */
const FEWEST_BITS = 6;

/** The nets that a word comes from by way of sums, if they are few, and else its own. */
function indexOf(bits: readonly JsonBit[], design: Design): JsonBit[] {
  const own = [...new Set(bits.filter((bit) => typeof bit === 'number'))];
  const isLinear = (cell: JsonCell): boolean =>
    isArithmetic(cell) &&
    (sumOf(cell) as Sum).terms.every(
      ({ factors }) => factors.filter((word) => constantValue(word) === undefined).length < 2,
    );
  const [reached, sources] = [new Set(own), new Array<JsonBit>()];
  for (const net of reached) {
    const cell = design.driverOf(net);
    if (cell && isLinear(cell)) for (const input of inputsOf(cell)) reached.add(input);
    else if (sources.push(net) > Math.min(own.length, MOST_INDEX_BITS)) return own;
  }
  return sources;
}

/** A word's value where an index has the value `row`. */
function valueAt(word: Word, index: readonly JsonBit[], row: number, design: Design): bigint {
  const totals = new Map<JsonCell, bigint>();
  const bitOf = (bit: JsonBit): JsonBit => {
    if (typeof bit !== 'number') return bit;
    if (index.includes(bit)) return (row >> index.indexOf(bit)) & 1 ? '1' : '0';
    const cell = design.driverOf(bit) as JsonCell;
    const { terms, output } = sumOf(cell) as Sum;
    if (!totals.has(cell))
      totals.set(
        cell,
        terms.reduce(
          (sum, { weight, factors }) => sum + factors.reduce((product, factor) => product * numberOf(factor), weight),
          0n,
        ),
      );
    return ((totals.get(cell) as bigint) >> BigInt(output.indexOf(bit))) & 1n ? '1' : '0';
  };
  const numberOf = ({ bits, signed }: Word): bigint => constantValue({ bits: bits.map(bitOf), signed }) ?? 0n;
  return numberOf(word);
}

/** Where some entries are not 0. For one value of the index, each half of it is decoded apart, so that all can share those. */
function decoded(build: Builder, index: readonly JsonBit[], entries: readonly JsonBit[]): JsonBit {
  const rows = [...entries.keys()].filter((row) => entries[row] !== '0');
  const fixed = [...index.keys()].filter((at) => rows.every((row) => ((row ^ rows[0]) >> at) % 2 === 0));
  if (rows.length !== 2 ** (index.length - fixed.length))
    return build.pick(
      index,
      entries.map((bit) => (bit === '0' ? '0' : '1')),
    );
  return build.all(fixed.map((at) => ((rows[0] >> at) & 1 ? index[at] : build.not(index[at]))));
}

/** Turns each indexed read into a tree of multiplexers, and each indexed write into a decoder, on the index itself. */
export function* buildSelects({ design, survey }: WordContext): Iterable<CheckedPatch> {
  for (const cell of Object.values(design.cells).filter(({ type }) => /^\$(s?sh|bmux)/.test(type))) {
    const { A, S, Y } = cell.connections;
    const distance = S ? { bits: S, signed: false } : distanceOf(cell);
    if (Math.max(A.length, Y.length) < FEWEST_BITS || A.includes('z') || !survey.isOpen(cell)) continue;
    if (distance.bits.some((bit) => survey.mayBeUnknown(bit))) continue;
    const index = indexOf(distance.bits, design);
    if (index.length > MOST_INDEX_BITS || Y.length << index.length > MOST_ENTRIES) continue;
    const results = range(2 ** index.length).map((row) => {
      const value = valueAt(distance, index, row, design);
      return S ? A.slice(Number(value) * Y.length, Number(value + 1n) * Y.length) : shiftedBy(cell, value);
    });
    const columns = Y.map((_, at) => results.map((result) => result[at]));
    const sources = columns.map((entries) => [...new Set(entries)].filter((bit) => bit !== '0'));
    const isWrite = sources.every((own) => own.length < 2 && own[0] !== 'x');
    const nets = sources.flat().filter((bit) => typeof bit === 'number').length;
    // A barrel shifter, whose results have their sources in common, is smaller as it is. So is a table.
    if (!isWrite && (nets === 0 || nets > 2 * A.length)) continue;
    const build = new Builder(new Patch(design), cell);
    const bitAt = (entries: JsonBit[], at: number): JsonBit =>
      isWrite ? build.and(sources[at][0] ?? '0', decoded(build, index, entries)) : build.pick(index, entries);
    build.replace(cell, columns.map(bitAt));
    if (index.some((net) => !distance.bits.includes(net))) {
      const sentence = `An indexed ${isWrite ? 'write' : 'read'} takes its index directly, without the arithmetic on it.`;
      build.patch.report(cell, 'multiplexer', sentence, { luts: distance.bits.length, levels: 2 });
    }
    yield [build.patch, () => keepsLogic(build.patch, design, survey)];
  }
}
