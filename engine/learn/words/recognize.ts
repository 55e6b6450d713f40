import { range } from '../../support/arrays.ts';
import { bitAt } from '../examples.ts';
import type { RouteContext } from '../route.ts';
import type { OutputExamples } from '../sample.ts';
import { type WordLayout, unusualLayouts, usualLayouts, type InputWord } from './layouts.ts';
import { type Operation, OPERATIONS } from './operations.ts';

/** An operation on some of the inputs. */
export interface Formula {
  operation: Operation;
  layout: WordLayout;
  signed: boolean;
}

/** A guess at an output: a bit of a formula, or its complement. */
export interface FormulaMatch extends Formula {
  bit: number;
  inverted: boolean;
  /** How many of the rows that it was tried on it misses. */
  wrong: number;
}

/** Every formula is first tried on a probe: this many rows, half of them on-rows. */
const PROBE_ROWS = 128;
/** Chance alone seldom gets so much of a probe right: it is 4.5 standard deviations. */
const LEAST_AGREEMENT = 0.7;
/** An unusual layout is probed only if some bit is right on all of one of its first few runs of rows. */
const SCREEN_ROWS = 14;
const SCREENS = 2;
const SHORTLIST = 24;
const CHUNK_BITS = 30;
const BIGINT_WORK = 25;

/** The numbers that a layout reads on some rows of a sample, worked out on demand. */
class Readings {
  readonly widths: number[];
  private readonly values: bigint[][] = [];
  private readonly read: (row: number) => bigint[];

  constructor({ columns }: OutputExamples, layout: WordLayout, rows: readonly number[], { budget }: RouteContext) {
    this.widths = layout.map((word) => word.length);
    const numberOf = (word: InputWord, row: number): bigint => {
      let value = 0n;
      for (let from = 0; from < word.length; from += CHUNK_BITS) {
        let chunk = 0;
        for (let at = from; at < word.length && at < from + CHUNK_BITS; at++) {
          chunk |= bitAt(columns[word[at]], row) << (at - from);
        }
        value |= BigInt(chunk) << BigInt(from);
      }
      budget.spend(BIGINT_WORK + word.length / 2);
      return value;
    };
    this.read = (at) => layout.map((word) => numberOf(word, rows[at]));
  }

  result({ operation, signed }: Formula, at: number): bigint {
    const { widths } = this;
    const values = (this.values[at] ??= this.read(at));
    const withSign = (value: bigint, word: number): bigint =>
      widths[word] > 1 ? BigInt.asIntN(widths[word], value) : value;
    return operation.evaluate(signed ? values.map(withSign) : values, widths);
  }
}

/** Finds the bits of formulas that an output agrees with. Noise only lowers the agreement. */
export class Recognizer {
  private readonly sample: OutputExamples;
  private readonly context: RouteContext;
  private readonly probe: number[];

  constructor(sample: OutputExamples, context: RouteContext) {
    const { on, off } = sample.cover;
    this.sample = sample;
    this.context = context;
    this.probe = range(PROBE_ROWS).map((at) => (at & 1 ? (at >> 1) % on.count : on.count + ((at >> 1) % off.count)));
  }

  /** The best matches on all the rows, best first. `likely` are tried before all others. */
  async recognize(likely: readonly Formula[]): Promise<FormulaMatch[]> {
    const { names } = this.context;
    const isSettled = (matches: FormulaMatch[]): boolean => matches[0]?.wrong === 0;
    const probed = likely.flatMap((formula) => this.tally(formula, this.readings(formula.layout, this.probe)));
    let matches = this.confirm(probed);
    if (!isSettled(matches)) matches = this.confirm(await this.search(usualLayouts(names), false));
    if (!isSettled(matches))
      matches = matches.concat(this.confirm(await this.search(unusualLayouts(names.length), true)));
    return matches.sort((a, b) => a.wrong - b.wrong);
  }

  private readings(layout: WordLayout, rows: readonly number[]): Readings {
    return new Readings(this.sample, layout, rows, this.context);
  }

  private async search(layouts: Iterable<WordLayout>, screened: boolean): Promise<FormulaMatch[]> {
    const matches: FormulaMatch[] = [];
    const seen = new Set<string>();
    for (const layout of layouts) {
      await this.context.pause();
      if (this.context.budget.exhausted) break;
      if (seen.size === seen.add(layout.join('|')).size) continue;
      const readings = this.readings(layout, this.probe);
      for (const operation of OPERATIONS) {
        if (operation.arity !== layout.length || operation.width(readings.widths) === 0) continue;
        for (const signed of operation.signable ? [false, true] : [false]) {
          const formula = { operation, layout, signed };
          if (!screened || this.passesScreen(formula, readings)) matches.push(...this.tally(formula, readings));
        }
      }
    }
    return matches;
  }

  /** The probe's labels alternate, so a matching bit of the result changes from each row to the next. */
  private passesScreen(formula: Formula, readings: Readings): boolean {
    const allBits = (1n << BigInt(formula.operation.width(readings.widths))) - 1n;
    for (let from = 0; from < SCREENS * SCREEN_ROWS; from += SCREEN_ROWS) {
      let alive = allBits;
      let last = readings.result(formula, from);
      for (let at = from + 1; at < from + SCREEN_ROWS && alive !== 0n; at++) {
        const result = readings.result(formula, at);
        alive &= result ^ last;
        last = result;
        this.context.budget.spend(BIGINT_WORK);
      }
      if (alive !== 0n) return true;
    }
    return false;
  }

  /** The bits of a formula that agree with the probe, which are seldom more than one. */
  private tally(formula: Formula, readings: Readings): FormulaMatch[] {
    const width = formula.operation.width(readings.widths);
    const misses = new Int32Array(width);
    for (let at = 0; at < PROBE_ROWS; at++) {
      const digits = BigInt.asUintN(width, readings.result(formula, at)).toString(2).padStart(width, '0');
      for (let bit = 0; bit < width; bit++) misses[bit] += (digits.charCodeAt(width - 1 - bit) ^ at) & 1;
    }
    this.context.budget.spend(PROBE_ROWS * (2 * BIGINT_WORK + width / 2));
    const wrongOf = (bit: number): number => Math.min(misses[bit], PROBE_ROWS - misses[bit]);
    return range(width)
      .filter((bit) => wrongOf(bit) <= (1 - LEAST_AGREEMENT) * PROBE_ROWS)
      .map((bit) => ({ ...formula, bit, inverted: misses[bit] > wrongOf(bit), wrong: wrongOf(bit) }));
  }

  /** Counts the misses of the best few matches on all the rows, dropping those that fall behind. */
  private confirm(matches: FormulaMatch[]): FormulaMatch[] {
    const { count, label } = this.sample;
    const confirmed: FormulaMatch[] = [];
    let fewest = count;
    for (const match of matches.sort((a, b) => a.wrong - b.wrong).slice(0, SHORTLIST)) {
      const readings = this.readings(match.layout, range(count));
      let wrong = 0;
      for (let row = 0; row < count && wrong <= fewest; row++) {
        const value = Number((readings.result(match, row) >> BigInt(match.bit)) & 1n);
        wrong += value ^ Number(match.inverted) ^ bitAt(label, row);
      }
      if (wrong <= fewest) confirmed.push({ ...match, wrong });
      fewest = Math.min(fewest, wrong);
      if (fewest === 0) break;
    }
    return confirmed.filter(({ wrong }) => wrong === fewest);
  }
}
