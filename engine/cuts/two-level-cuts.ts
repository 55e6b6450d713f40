import { popcount, wordCount } from '../logic/bits.ts';
import { tableFromRows } from '../logic/table.ts';
import { swapWordVariables } from '../logic/table-words.ts';
import type { Literal } from '../network/aig.ts';
import type { LutBuilder } from '../network/lut-builder.ts';
import { CutCover, UNBOUNDED } from './cut-cover.ts';
import { AREA, type ChoiceNetwork, LEAVES, PLAN } from './priority-cuts.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';

/** A column of the decomposition chart must fit in a word. */
const MAX_FREE = 5;
/** How many free sets are tried for one cut. */
const MAX_TRIES = 12;
// A cut's plan is 0 until it is made. It holds the free set as a mask of pins, and above that the number of LUTs.
const PINS_MASK = 0xffff;
const IMPOSSIBLE = 1 << 16;
const LUTS_AT = 24;
const WORK_PER_CHART = 12;

/**
 * A cover whose cuts may be wider than a LUT. Such a cut becomes two levels by Ashenhurst-Curtis decomposition: its
 * late leaves, the free set, go straight into the top LUT, and the others through LUTs that encode their column
 * (Tempia Calvino, De Micheli, Mishchenko and Brayton, "Practical Boolean decomposition for delay-driven LUT mapping").
 */
export class TwoLevelCuts extends CutCover {
  private readonly lutSize: number;
  private readonly chart: Int32Array;
  private readonly columns: Int32Array;

  constructor(network: ChoiceNetwork, lutSize: number, cutSize: number, cutLimit: number, random?: Random) {
    super(network, cutSize, cutLimit, random, true);
    this.lutSize = lutSize;
    this.chart = new Int32Array(this.words);
    this.columns = new Int32Array(1 << lutSize);
  }

  override buildLuts(builder: LutBuilder, cut: number, fanins: Literal[]): Literal {
    if (fanins.length <= this.lutSize) return super.buildLuts(builder, cut, fanins);
    const freeSet = this.data[cut + PLAN] & PINS_MASK;
    const free = popcount(freeSet);
    const count = this.countColumns(cut, freeSet, this.columns.length);
    const pins = [...fanins];
    let place = 0;
    for (const pin of range(pins.length)) {
      if (!((freeSet >> pin) & 1)) continue;
      [pins[place], pins[pin]] = [pins[pin], pins[place]];
      place++;
    }
    const bound = pins.slice(free);
    const codes = range(1 << bound.length).map((row) => this.columns.indexOf(this.column(row, free)));
    const encoders = range(bitsFor(count)).map((bit) =>
      builder.lut(
        bound,
        tableFromRows(bound.length, (row) => ((codes[row] >> bit) & 1) === 1),
      ),
    );
    const top = tableFromRows(free + encoders.length, (row) => {
      const column = this.columns[Math.min(row >> free, count - 1)];
      return ((column >>> (row & ((1 << free) - 1))) & 1) === 1;
    });
    return builder.lut([...pins.slice(0, free), ...encoders], top);
  }

  protected override appraise(cut: number): number {
    const { data, arrivals } = this;
    const size = data[cut];
    if (size <= this.lutSize) return super.appraise(cut);
    const plan = (data[cut + PLAN] ||= this.plan(cut) || IMPOSSIBLE);
    data[cut + AREA] = plan >> LUTS_AT;
    if (plan === IMPOSSIBLE) return UNBOUNDED + 1;
    let latest = 0;
    for (let pin = 0; pin < size; pin++)
      latest = Math.max(latest, arrivals[data[cut + LEAVES + pin]] + 2 - ((plan >> pin) & 1));
    return latest;
  }

  protected override pinDelays(cut: number, delays: Int32Array): void {
    if (this.data[cut] <= this.lutSize) return super.pinDelays(cut, delays);
    for (let pin = 0; pin < this.data[cut]; pin++) delays[pin] = 2 - ((this.data[cut + PLAN] >> pin) & 1);
  }

  /** The free set around the latest leaves that takes the fewest LUTs, or 0. */
  private plan(cut: number): number {
    const { data, arrivals, lutSize } = this;
    const size = data[cut];
    let latest = 0;
    let late = 0;
    for (let pin = 0; pin < size; pin++) {
      const arrival = arrivals[data[cut + LEAVES + pin]];
      if (arrival > latest) late = 0;
      if (arrival >= latest) late |= 1 << pin;
      latest = Math.max(latest, arrival);
    }
    const free = Math.max(popcount(late), size - lutSize);
    if (free >= lutSize || free > MAX_FREE) return 0;
    const others = ((1 << size) - 1) ^ late;
    let best = 0;
    let mostColumns = 1 << (lutSize - free);
    for (let extra = 0, tries = 0; tries < MAX_TRIES && mostColumns > 1;) {
      if (popcount(late | extra) === free) {
        tries++;
        const count = this.countColumns(cut, late | extra, mostColumns);
        if (count <= mostColumns) {
          best = ((1 + bitsFor(count)) << LUTS_AT) | late | extra;
          mostColumns = 1 << (bitsFor(count) - 1);
        }
      }
      extra = (extra - others) & others;
      if (extra === 0 || popcount(late) === free) break;
    }
    return best;
  }

  /** Lists the distinct columns of the chart for a free set, stopping once there are more than `limit`. */
  private countColumns(cut: number, freeSet: number, limit: number): number {
    const { data, chart, columns } = this;
    const size = data[cut];
    const words = wordCount(size);
    for (let word = 0; word < words; word++) chart[word] = data[cut + this.tableAt + word];
    let free = 0;
    for (let pin = 0; pin < size; pin++) {
      if ((freeSet >> pin) & 1 && free++ < pin) swapWordVariables(chart, 0, words, free - 1, pin);
    }
    this.work += WORK_PER_CHART + (1 << (size - free));
    let count = 0;
    for (let row = 0; row < 1 << (size - free); row++) {
      const column = this.column(row, free);
      let index = 0;
      while (index < count && columns[index] !== column) index++;
      if (index < count) continue;
      if (count === limit) return count + 1;
      columns[count++] = column;
    }
    return count;
  }

  private column(row: number, free: number): number {
    return (this.chart[(row << free) >> 5] >> (row << free)) & (-1 >>> (32 - (1 << free)));
  }
}

function bitsFor(count: number): number {
  return 32 - Math.clz32(count - 1);
}
