import type { TruthTable } from '../../api/types.ts';
import { type Place, withBlock } from '../../logic/truth-table.ts';

const UNDO_DEPTH = 200;

function clamp(value: number, length: number): number {
  return Math.max(0, Math.min(length - 1, value));
}

/** A truth table with a selected range of its outputs' cells, and a history. */
export class TableEditing {
  table: TruthTable;
  cursor = $state.raw<Place>({ row: 0, column: 0 });
  /** The range's other corner. */
  anchor = $state.raw<Place>({ row: 0, column: 0 });
  past = $state.raw<TruthTable[]>([]);
  future = $state.raw<TruthTable[]>([]);

  readonly first = $derived({
    row: Math.min(this.cursor.row, this.anchor.row),
    column: Math.min(this.cursor.column, this.anchor.column),
  });
  readonly last = $derived({
    row: Math.max(this.cursor.row, this.anchor.row),
    column: Math.max(this.cursor.column, this.anchor.column),
  });

  constructor(table: TruthTable) {
    this.table = $state.raw(table);
  }

  isSelected(row: number, column: number): boolean {
    return row >= this.first.row && row <= this.last.row && column >= this.first.column && column <= this.last.column;
  }

  moveTo(row: number, column: number, extend = false): void {
    this.cursor = { row: clamp(row, this.table.rows.length), column: clamp(column, this.table.outputs.length) };
    if (!extend) this.anchor = this.cursor;
  }

  selectAll(): void {
    this.moveTo(Infinity, Infinity);
    this.moveTo(0, 0, true);
  }

  change(table: TruthTable): void {
    this.past = [...this.past.slice(-UNDO_DEPTH), this.table];
    this.future = [];
    this.#show(table);
  }

  undo(): void {
    const [previous] = this.past.slice(-1);
    if (!previous) return;
    [this.past, this.future] = [this.past.slice(0, -1), [...this.future, this.table]];
    this.#show(previous);
  }

  redo(): void {
    const [next] = this.future.slice(-1);
    if (!next) return;
    [this.past, this.future] = [[...this.past, this.table], this.future.slice(0, -1)];
    this.#show(next);
  }

  fill(value: string): void {
    const { first, last } = this;
    const block = new Array<string>(last.row - first.row + 1).fill(value.repeat(last.column - first.column + 1));
    this.change(withBlock(this.table, first, block));
  }

  /** Fills the selection, and from a single cell moves on in reading order. */
  type(value: string): void {
    this.fill(value);
    const { row, column } = this.cursor;
    if (row !== this.anchor.row || column !== this.anchor.column) return;
    if (column + 1 < this.table.outputs.length) this.moveTo(row, column + 1);
    else if (row + 1 < this.table.rows.length) this.moveTo(row + 1, 0);
  }

  copied(): string {
    const { first, last } = this;
    return this.table.rows
      .slice(first.row, last.row + 1)
      .map((values) => [...values.slice(first.column, last.column + 1)].join('\t'))
      .join('\n');
  }

  #show(table: TruthTable): void {
    const reshaped = table.rows.length !== this.table.rows.length || table.outputs.length !== this.table.outputs.length;
    this.table = table;
    if (reshaped) this.moveTo(this.cursor.row, this.cursor.column);
  }
}
