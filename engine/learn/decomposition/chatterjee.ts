import { type Table, tableFromRows } from '../../logic/table.ts';
import type { Random } from '../../support/random.ts';
import { cofactorCover, type LabelledRows } from '../rows.ts';

/** Equation 7: the label that most examples have, and a coin's toss on a tie. */
export function likelierLabel(on: number, off: number, random: Random): number {
  return on === off ? random.below(2) : Number(on > off);
}

/** Chatterjee's method: the function of a few columns that misses the fewest examples. */
export function chatterjeeTable(cover: LabelledRows, columns: readonly Int32Array[], random: Random): Table {
  let cells = [cover];
  for (const column of columns) {
    cells = [0, 1].flatMap((value) => cells.map((cell) => cofactorCover(cell, column, value)));
  }
  return tableFromRows(columns.length, (row) => likelierLabel(cells[row].on.count, cells[row].off.count, random) === 1);
}
