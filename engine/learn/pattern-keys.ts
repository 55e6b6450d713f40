import { lowestBit } from '../logic/bits.ts';
import { Random } from '../support/random.ts';

const KEY_SEED = 0x5eed;
const HIGH_BITS = 21;

/** Zobrist hashing of each row's input pattern, so that a column is left out of a pattern in one step. */
export class PatternKeys {
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly columnLow: Int32Array;
  private readonly columnHigh: Int32Array;

  constructor(columns: readonly Int32Array[], rows: number) {
    const random = new Random(KEY_SEED);
    this.low = new Int32Array(rows);
    this.high = new Int32Array(rows);
    this.columnLow = Int32Array.from(columns, () => random.word());
    this.columnHigh = Int32Array.from(columns, () => random.word() >>> (32 - HIGH_BITS));
    columns.forEach((bits, column) => bits.forEach((mask, word) => this.flip(column, word, mask)));
  }

  /** Records that a column changed on some rows of a word. */
  flip(column: number, word: number, mask: number): void {
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const row = 32 * word + lowestBit(rest);
      this.low[row] ^= this.columnLow[column];
      this.high[row] ^= this.columnHigh[column];
    }
  }

  /** A 53-bit key of a row's pattern, as it would be with up to two columns flipped (-1 is none). */
  key(row: number, first = -1, second = -1): number {
    const { columnLow, columnHigh } = this;
    const low = this.low[row] ^ (first < 0 ? 0 : columnLow[first]) ^ (second < 0 ? 0 : columnLow[second]);
    const high = this.high[row] ^ (first < 0 ? 0 : columnHigh[first]) ^ (second < 0 ? 0 : columnHigh[second]);
    return high * 2 ** 32 + (low >>> 0);
  }
}
