import { VARIABLE_WORDS } from '../../logic/bits.ts';
import { PairStore } from './store.ts';

/**
 * A truth table with don't cares. Up to four variables it is one word, with the on-set in its low half and the off-set
 * in its high half. A wider one is the number of the pair of its halves. Either has a meaning only beside its width.
 */
export type Folded = number;

/** The table of any width that cares about no row. */
export const FREE: Folded = 0;
/** A third value for `where`, after 0 and 1: it selects the rows that are on or free. */
export const NOT_OFF = 2;
const WORD_WIDTH = 4;
/** Widths and positions share a cache key, ten bits each. */
export const MOST_WIDTH = 1023;

const HALF = 0xffff;
const [COFACTOR_0, COFACTOR_1, INSERT, MERGE, COMPLEMENT, CLASH, NEEDS, WHERE] = [1, 2, 3, 4, 5, 6, 7, 8];
const key = (operation: number, width: number, position = 0): number => (operation << 20) | (width << 10) | position;
const swapHalves = (word: number): number => (word << 16) | (word >>> 16);

/**
 * Truth tables with don't cares, folded so that equal parts are stored once. Unlike a BDD's, their variables are
 * positions, so each table has an order of its own in which variables come and go; and like a plain table's, their
 * last four variables cost one word operation.
 */
export class FoldedTables extends PairStore {
  private readonly constants: Folded[][] = [[HALF << 16], [HALF]];
  private marks = new Int32Array(0);
  private mark = 0;

  override release(count: number): void {
    super.release(count);
    for (const widths of this.constants) widths.length = 1;
  }

  constant(value: number, width: number): Folded {
    const widths = this.constants[value];
    for (let last = widths.length - 1; last < width; last++) widths.push(this.join(widths[last], widths[last], last));
    return widths[width];
  }

  variable(position: number, width: number): Folded {
    return this.insert(this.constant(0, width - 1), this.constant(1, width - 1), width - 1, position);
  }

  /** Folds the rows of plain tables from `row` on. Without `cares`, every row matters. */
  fromWords(values: ArrayLike<number>, cares: ArrayLike<number> | undefined, row: number, width: number): Folded {
    if (width > WORD_WIDTH) {
      const low = this.fromWords(values, cares, row, width - 1);
      return this.pair(low, this.fromWords(values, cares, row + (1 << (width - 1)), width - 1));
    }
    const value = values[row >> 5] >>> row;
    const care = cares ? (cares[row >> 5] >>> row) & HALF : HALF;
    return (value & care) | ((~value & care) << 16);
  }

  /** The table that a new top variable makes of two of `width` variables. */
  join(low: Folded, high: Folded, width: number): Folded {
    if (width >= WORD_WIDTH) return this.pair(low, high);
    return (low & ~VARIABLE_WORDS[width]) | (high & VARIABLE_WORDS[width]);
  }

  /** The cofactor by the top variable. */
  half(table: Folded, width: number, value: number): Folded {
    if (width > WORD_WIDTH) return value ? this.high[table] : this.low[table];
    return this.cofactor(table, width, width - 1, value);
  }

  /** The table with a variable fixed and taken out. */
  cofactor(table: Folded, width: number, position: number, value: number): Folded {
    if (width <= WORD_WIDTH) return (halved(table, position, value) * 0x101) | 0;
    if (table === FREE || position === width - 1) return this.half(table, width, value);
    const low = this.low[table];
    const high = this.high[table];
    if (width === WORD_WIDTH + 1) return halved(low, position, value) | (halved(high, position, value) << 8);
    const operation = key(value ? COFACTOR_1 : COFACTOR_0, width, position);
    const known = this.recall(operation, table, 0);
    if (known >= 0) return known;
    const newLow = this.cofactor(low, width - 1, position, value);
    const newHigh = low === high ? newLow : this.cofactor(high, width - 1, position, value);
    return this.remember(operation, table, 0, this.pair(newLow, newHigh));
  }

  /** The table whose cofactors by a new variable at `position` are two tables of `width` variables. */
  insert(whenZero: Folded, whenOne: Folded, width: number, position: number): Folded {
    if (position === width || (whenZero | whenOne) === FREE) return this.join(whenZero, whenOne, width);
    const operation = key(INSERT, width, position);
    const known = width < WORD_WIDTH ? -1 : this.recall(operation, whenZero, whenOne);
    if (known >= 0) return known;
    const low = this.insert(this.half(whenZero, width, 0), this.half(whenOne, width, 0), width - 1, position);
    const high = this.insert(this.half(whenZero, width, 1), this.half(whenOne, width, 1), width - 1, position);
    const result = this.join(low, high, width);
    return width < WORD_WIDTH ? result : this.remember(operation, whenZero, whenOne, result);
  }

  /** Whether some row is on in one table and off in the other. Those that don't clash match two-sidedly. */
  clash(a: Folded, b: Folded, width: number): boolean {
    if (width <= WORD_WIDTH) return (a & swapHalves(b)) !== 0;
    if (a === b || a === FREE || b === FREE) return false;
    const { low, high } = this;
    if (width === WORD_WIDTH + 1) return ((low[a] & swapHalves(low[b])) | (high[a] & swapHalves(high[b]))) !== 0;
    const operation = key(CLASH, width);
    const known = this.recall(operation, a, b);
    if (known >= 0) return known === 1;
    this.step();
    const result = this.clash(low[a], low[b], width - 1) || this.clash(high[a], high[b], width - 1);
    this.remember(operation, a, b, Number(result));
    return result;
  }

  /** The table that asks for all that two ask for, which must not clash. */
  merge(a: Folded, b: Folded, width: number): Folded {
    if (width <= WORD_WIDTH || a === b || a === FREE || b === FREE) return a | b;
    const operation = key(MERGE, width);
    const known = this.recall(operation, a, b);
    if (known >= 0) return known;
    const low = this.merge(this.low[a], this.low[b], width - 1);
    return this.remember(operation, a, b, this.pair(low, this.merge(this.high[a], this.high[b], width - 1)));
  }

  complement(table: Folded, width: number): Folded {
    if (width <= WORD_WIDTH || table === FREE) return swapHalves(table);
    const operation = key(COMPLEMENT, width);
    const known = this.recall(operation, table, 0);
    if (known >= 0) return known;
    const low = this.complement(this.low[table], width - 1);
    return this.remember(operation, table, 0, this.pair(low, this.complement(this.high[table], width - 1)));
  }

  /** A table where `condition` is `value`, and free elsewhere. */
  where(table: Folded, condition: Folded, width: number, value: number): Folded {
    if (table === FREE || condition === FREE) return value === NOT_OFF ? table : FREE;
    if (width <= WORD_WIDTH) {
      const rows = value === 1 ? condition & HALF : (value === NOT_OFF ? ~condition : condition) >>> 16;
      return table & (rows | (rows << 16));
    }
    const operation = key(WHERE, width, value);
    const known = this.recall(operation, table, condition);
    if (known >= 0) return known;
    const low = this.where(this.low[table], this.low[condition], width - 1, value);
    const high = this.where(this.high[table], this.high[condition], width - 1, value);
    return this.remember(operation, table, condition, this.pair(low, high));
  }

  /** Whether every cover of a table depends on a variable. */
  needs(table: Folded, width: number, position: number): boolean {
    if (width <= WORD_WIDTH) return ((table << (1 << position)) & swapHalves(table) & VARIABLE_WORDS[position]) !== 0;
    if (table === FREE) return false;
    if (position === width - 1) return this.clash(this.low[table], this.high[table], position);
    const operation = key(NEEDS, width, position);
    const known = this.recall(operation, table, 0);
    if (known >= 0) return known === 1;
    this.step();
    const result =
      this.needs(this.low[table], width - 1, position) || this.needs(this.high[table], width - 1, position);
    this.remember(operation, table, 0, Number(result));
    return result;
  }

  /** The table without a variable that it does not need. */
  drop(table: Folded, width: number, position: number): Folded {
    return this.merge(this.cofactor(table, width, position, 0), this.cofactor(table, width, position, 1), width - 1);
  }

  /** The distinct parts whose halves clash: about the nodes of a BDD for the tables, above its last four levels. */
  size(tables: readonly Folded[], width: number): number {
    if (this.marks.length < this.count) this.marks = new Int32Array(this.low.length);
    const { marks, low, high } = this;
    let size = 0;
    for (let level = tables; width > WORD_WIDTH; width--) {
      const mark = ++this.mark;
      const below: Folded[] = [];
      for (const table of level) {
        if (marks[table] === mark) continue;
        marks[table] = mark;
        this.step();
        if (this.clash(low[table], high[table], width - 1)) size++;
        below.push(low[table], high[table]);
      }
      level = below;
    }
    return size;
  }
}

/** The eight rows of each half of a word that have a variable at a value, packed into the half's low byte. */
function halved(word: number, position: number, value: number): number {
  let rows = (word >>> (value << position)) & ~VARIABLE_WORDS[position];
  for (let step = position; step < WORD_WIDTH - 1; step++) {
    rows = (rows | (rows >>> (1 << step))) & ~VARIABLE_WORDS[step + 1];
  }
  return rows;
}
