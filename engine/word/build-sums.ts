import type { JsonBit, JsonCell } from './yosys-json.ts';
import { range } from '../support/arrays.ts';
import { counted } from '../support/text.ts';
import { shareCommonRows } from './common-rows.ts';
import { Patch } from './design.ts';
import { type Row, rowsOf } from './rows.ts';
import { ADDER, type Adder, adderCell, adderTerms, Evaluator, isArithmetic, type Sum, sumOf, tidied } from './sums.ts';
import type { WordContext } from './pass.ts';
import { widthOf } from './ranges/intervals.ts';
import { constantWord, resized, shiftedUp } from '../network/words.ts';

/** The chains of a sum of sums overlap, so each adds only about a level. */
const ADDER_DELAY = 1;
/** The levels that a path through a product takes apart from its adders: flip-flops, wires and one whole chain. */
const LEVELS_AROUND_PRODUCT = 5;

const ZERO: Row = { word: { bits: [], signed: false }, shift: 0, negative: false, time: 0 };

const isBit = ({ word, shift, negative, condition }: Row): boolean =>
  word.bits.length === 1 && !word.signed && shift === 0 && !negative && condition === undefined;

/** Makes the adders of one sum, of which `width` bits are read. */
class AdderTree {
  /** Single bits of weight one that wait for an adder's carry input, and the constant that is still to be added. */
  private carries: Row[] = [];
  private constant = 0n;
  private readonly patch: Patch;
  private readonly evaluator: Evaluator;
  private readonly origin: JsonCell;
  private readonly width: number;
  private readonly hasLogicCells: boolean;

  constructor(patch: Patch, evaluator: Evaluator, origin: JsonCell, width: number, hasLogicCells: boolean) {
    this.patch = patch;
    this.evaluator = evaluator;
    this.origin = origin;
    this.width = width;
    this.hasLogicCells = hasLogicCells;
  }

  /** Adds the earliest row to the one that suits it best, until one is left. */
  total(given: readonly Row[], constant: bigint): JsonBit[] {
    const { width } = this;
    const rows = this.withoutConditions(given);
    this.constant = BigInt.asIntN(width, constant);
    const chains = rows.filter(({ shift }) => shift === 0);
    const subtractions = chains.filter(({ negative }) => negative).length;
    if (this.constant >= chains.length || this.constant < -subtractions) rows.push(...this.constantRow());
    const bits = rows.filter(isBit);
    this.carries = bits.slice(0, (rows.filter(({ shift }) => shift === 0).length - 1) >> 1);
    let rest = rows.filter((row) => !this.carries.includes(row));
    while (rest.length > 1 || this.carries.length > 0 || this.constant !== 0n || rest[0]?.negative) {
      if (rest.length < 2) rest.push(...this.carries.splice(0, 1), ...this.constantRow());
      const [first, ...others] = rest.sort((a, b) => a.time - b.time || a.shift - b.shift);
      if (others.length === 0 && !first.negative) continue;
      const partner = this.partnerOf(first, others);
      rest = [...others.filter((row) => row !== partner), this.add(first, partner)];
    }
    const [{ word, shift } = ZERO] = rest;
    return resized(shiftedUp(word, shift), width);
  }

  /** One adder for two rows, which is only as wide as their sum can be. The second may have a condition. */
  add(first: Row, second: Row): Row {
    const swaps =
      second.condition === undefined &&
      (first.negative === second.negative ? second.shift < first.shift : first.negative);
    const [base, other] = swaps ? [second, first] : [first, second];
    const low = Math.min(base.shift, other.shift);
    const subtracts = base.negative !== other.negative;
    const isPlain = other.shift === 0 && !base.negative && other.condition === undefined;
    const carry = isPlain ? this.carryFor(subtracts) : { bit: subtracts ? ('1' as const) : ('0' as const), time: 0 };
    const adder: Adder = {
      base: shiftedUp(base.word, base.shift - low),
      other: other.word,
      shift: other.shift - low,
      subtracts,
      carry: carry.bit,
      condition: other.condition ?? '1',
    };
    const [least, most] = this.evaluator.total(adderTerms(adder)).bounds();
    const signed = least < 0n;
    const needed = Math.max(1, widthOf({ least, most }));
    const bits = this.patch.add(this.origin, adderCell(adder), Math.min(needed, this.width - low));
    const time = Math.max(base.time, other.time, carry.time) + ADDER_DELAY;
    return { word: { bits, signed }, shift: low, negative: base.negative, time, isSum: true };
  }

  /** A subtraction adds a complement, so its own carry is 1 unless the constant has a 1 to take away. */
  private carryFor(subtracts: boolean): { bit: JsonBit; time: number } {
    if (subtracts && this.constant >= 0n) return { bit: '1', time: 0 };
    if (subtracts) this.constant++;
    const row = this.carries.shift();
    if (row) return { bit: row.word.bits[0], time: row.time };
    if (subtracts || this.constant <= 0n) return { bit: '0', time: 0 };
    this.constant--;
    return { bit: '1', time: 0 };
  }

  private constantRow(): Row[] {
    const { constant } = this;
    this.constant = 0n;
    return constant === 0n ? [] : [{ ...ZERO, word: constantWord(constant, this.width) }];
  }

  /** Among the rows that are about as early as any, the one with which the sum is narrowest and needs no inverters. */
  private partnerOf(first: Row, others: readonly Row[]): Row {
    const costOf = (row: Row): number => {
      const pair = [first, row];
      const subtracted = first.negative === row.negative ? undefined : pair.find(({ negative }) => negative);
      const inverters = this.hasLogicCells && subtracted && !subtracted.isSum ? subtracted.word.bits.length : 0;
      return (
        Math.max(...pair.map(({ word, shift }) => shift + word.bits.length)) -
        Math.min(first.shift, row.shift) +
        inverters
      );
    };
    const early = others.filter(({ time }) => time < others[0].time + ADDER_DELAY / 2);
    return early.reduce(
      (best, row) => (costOf(row) < costOf(best) ? row : best),
      early[0] ?? { ...ZERO, shift: first.shift },
    );
  }

  /**
   * A row with a condition takes a LUT for each bit before it can be added. In a logic cell, the sum's own LUT can instead
   * pass the other operand on. Such adders have to follow one another, so a product is cut into short runs of them.
   */
  private withoutConditions(rows: readonly Row[]): Row[] {
    const plain = rows.filter(({ condition }) => condition === undefined);
    const conditional = rows.filter(({ condition }) => condition !== undefined);
    const { length: count } = conditional;
    const bases = plain.filter((row) => !row.negative && !isBit(row));
    if (this.hasLogicCells && count > 0 && count <= Math.min(2, bases.length)) {
      const distance = (row: Row): number => Math.abs(row.shift - conditional[0].shift);
      const base = bases.reduce((best, row) => (distance(row) < distance(best) ? row : best));
      return this.withoutConditions([
        ...plain.with(plain.indexOf(base), this.add(base, conditional[0])),
        ...conditional.slice(1),
      ]);
    }
    const costOf = (length: number): number => {
      const runs = Math.ceil(count / length);
      return (count + runs) * (LEVELS_AROUND_PRODUCT + length + Math.ceil(Math.log2(runs)));
    };
    const lengths = range(this.hasLogicCells ? count : 1).map((length) => length + 1);
    const longest = lengths.reduce((best, length) => (costOf(length) < costOf(best) ? length : best), 1);
    const runs: Row[][] = [];
    for (const row of conditional) {
      const run = runs.at(-1) ?? [];
      if (run.length < longest && run.at(-1)?.product === row.product) run.push(row);
      else runs.push([row]);
    }
    const start = ({ shift, negative }: Row): Row => ({ ...ZERO, shift, negative });
    return [...plain, ...runs.map((run) => run.reduce((sum, row) => this.add(sum, row), start(run[0])))];
  }
}

/** Turns every sum and product into adders of two operands. Those take half the cells of a tree of full adders. */
export function* buildSums({ design, survey: { timing }, hasLogicCells }: WordContext): Iterable<Patch> {
  const patch = new Patch(design);
  const evaluator = new Evaluator((net) => (patch.driverOf(net)?.type === '$pos' ? undefined : patch.driverOf(net)));
  const sums = timing.order.filter(isArithmetic).map((cell) => {
    const { terms: given, output } = sumOf(cell) as Sum;
    const terms = tidied(given, output.length);
    const constant = terms.find(({ factors }) => factors.length === 0)?.weight ?? 0n;
    return { cell, width: output.length, constant, rows: rowsOf(terms, output.length, timing) };
  });
  const widest = sums.reduce((most, { width }) => Math.max(most, width), 0);
  const owners = new Map(sums.map(({ rows, cell }) => [rows, cell]));
  shareCommonRows([...owners.keys()], (rows, low, high) =>
    new AdderTree(patch, evaluator, owners.get(rows) as JsonCell, widest, hasLogicCells).add(low, high),
  );
  for (const { cell, width, constant, rows } of sums) {
    const first = patch.added.size;
    const bits = new AdderTree(patch, evaluator, cell, width, hasLogicCells).total(rows, constant);
    const adders = [...patch.added.values()].slice(first);
    // As it is written, each row but the first takes an adder as wide as the sum, and each of a product also takes its ANDs.
    const written = rows.reduce(
      (sum, { word, shift, condition }) =>
        sum + width - shift + (condition ? Math.min(word.bits.length, width - shift) : 0),
      -width,
    );
    const luts = adders.reduce((rest, { connections }) => rest - connections.Y.length, written);
    if (rows.length > 2 && cell.type !== ADDER && luts > 0)
      patch.report(cell, 'sum', `A sum of ${rows.length} rows takes ${counted(adders.length, 'carry chain')}.`, {
        luts,
      });
    patch.replace(cell, bits);
  }
  yield patch;
}
