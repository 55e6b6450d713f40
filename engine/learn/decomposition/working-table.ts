import type { Literal } from '../../network/aig.ts';
import { bitAt } from '../examples.ts';
import { PatternKeys } from '../pattern-keys.ts';
import { type Cover, listRows } from '../rows.ts';
import type { Sample } from '../sample.ts';

/** A variable of a cover's support: an input, or a gate that has taken over an input's column. */
export interface Variable {
  index: number;
  column: Int32Array;
  literal: Literal;
}

/** The labels seen on a pattern, as a mask. */
export const SEEN_OFF = 1;
export const SEEN_ON = 2;

/**
 * The examples as the decomposition rewrites them. The covers of a recursion share no rows, so each changes the
 * columns in place on its own rows. A variable that leaves a cover's support is constant on that cover.
 */
export class WorkingTable {
  readonly variables: Variable[];
  private readonly keys: PatternKeys;

  constructor({ columns, literals, count }: Sample) {
    this.variables = columns.map((column, index) => ({ index, column: column.slice(), literal: literals[index] }));
    this.keys = new PatternKeys(columns, count);
  }

  /** Gives a variable new values on a cover. */
  assign(cover: Cover, { index, column }: Variable, wordAt: (word: number) => number): void {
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

  /** The labels seen on each pattern of a cofactor. */
  labelsByPattern(cofactor: Cover, variable: Variable): Map<number, number> {
    const labels = new Map<number, number>();
    for (const row of listRows(cofactor.off)) labels.set(this.patternWithout(row, variable), SEEN_OFF);
    for (const row of listRows(cofactor.on)) {
      const pattern = this.patternWithout(row, variable);
      labels.set(pattern, (labels.get(pattern) ?? 0) | SEEN_ON);
    }
    return labels;
  }
}
