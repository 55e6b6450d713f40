import type { Literal } from '../../network/aig.ts';
import { bitAt } from '../examples.ts';
import type { ColumnCounts } from '../information.ts';
import { PatternKeys } from '../pattern-keys.ts';
import { type LabelledRows, listRows, type RowSet } from '../rows.ts';
import type { OutputExamples } from '../sample.ts';

/** A variable of a cover's support: an input, or a gate that has taken over an input's column. */
export interface Variable {
  index: number;
  column: Int32Array;
  literal: Literal;
}

/** One row for each different pattern of a cover, under the label that most of the pattern's rows have. */
interface DistinctPatterns {
  on: number[];
  off: number[];
}

/** A cover with what is known of it and of its support. */
export interface CoverSurvey {
  table: WorkingTable;
  cover: LabelledRows;
  patterns: DistinctPatterns;
  support: readonly Variable[];
  counts: ColumnCounts;
  bits: Float64Array;
}

/**
 * The examples as the decomposition rewrites them. The covers of a recursion share no rows, so each changes the
 * columns in place on its own rows. A variable that leaves a cover's support is constant on that cover.
 */
export class WorkingTable {
  readonly variables: Variable[];
  private readonly keys: PatternKeys;

  constructor({ columns, literals, count }: OutputExamples) {
    this.variables = columns.map((column, index) => ({ index, column: column.slice(), literal: literals[index] }));
    this.keys = new PatternKeys(columns, count);
  }

  /** Gives a variable new values on a cover. */
  assign(cover: LabelledRows, { index, column }: Variable, wordAt: (word: number) => number): void {
    for (const { pairs } of [cover.on, cover.off]) {
      for (let at = 0; at < pairs.length; at += 2) {
        const word = pairs[at];
        const changed = (column[word] ^ wordAt(word)) & pairs[at + 1];
        column[word] ^= changed;
        this.keys.flip(index, word, changed);
      }
    }
  }

  /** A row's pattern over all variables but one or two. */
  patternWithout(row: number, first: Variable, second?: Variable): number {
    const flipped = (variable?: Variable): number => (variable && bitAt(variable.column, row) ? variable.index : -1);
    return this.keys.key(row, flipped(first), flipped(second));
  }

  /** A pattern with as many on-rows as off-rows says nothing, and is left out. */
  patternsOf(cover: LabelledRows): DistinctPatterns {
    const balances = new Map<number, { row: number; balance: number }>();
    const tally = (rows: RowSet, step: number): void => {
      for (const row of listRows(rows)) {
        const known = balances.get(this.keys.key(row));
        if (known) known.balance += step;
        else balances.set(this.keys.key(row), { row, balance: step });
      }
    };
    tally(cover.on, 1);
    tally(cover.off, -1);
    const patterns: DistinctPatterns = { on: [], off: [] };
    for (const { row, balance } of balances.values()) if (balance !== 0) patterns[balance > 0 ? 'on' : 'off'].push(row);
    return patterns;
  }
}
