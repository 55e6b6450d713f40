import { call } from '../../api/client.ts';
import type { TruthTable } from '../../api/types.ts';
import { counted, messageOf } from '../../logic/text.ts';
import { pastedBlock, type Place, undividedHeader, withBlock, withListedRows } from '../../logic/truth-table.ts';

const UNDO_DEPTH = 200;

function clamp(value: number, length: number): number {
  return Math.max(0, Math.min(length - 1, value));
}

/** The reader's advice on command-line flags has no use here. */
function withoutFlagHint(warning: string): string {
  return warning.replace(/ \(--.*\)$/, '');
}

/** A truth table with a selected range of its outputs' cells, and a history. */
export class TableEditing {
  table: TruthTable;
  cursor = $state.raw<Place>({ row: 0, column: 0 });
  /** The range's other corner. */
  anchor = $state.raw<Place>({ row: 0, column: 0 });
  /** What the last paste did, or why it did nothing. */
  remark = $state<{ tone: 'blue' | 'warn' | 'bad'; text: string }>();
  /** A pasted table in which nothing parts the inputs from the outputs. It waits for the user to say. */
  undivided = $state.raw<{ text: string; columns: string[] }>();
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

  /** Takes a block of values, rows with their inputs, or a whole table under its header. */
  async paste(text: string): Promise<void> {
    const { table, first } = this;
    const block = pastedBlock(text);
    if (!block) return this.#pasteTable(text);
    const width = block[0].length;
    if (width === table.inputs.length + table.outputs.length) this.change(withListedRows(table, block));
    else if (first.column + width <= table.outputs.length && first.row + block.length <= table.rows.length) {
      this.change(withBlock(table, first, block));
      this.moveTo(first.row + block.length - 1, first.column + width - 1);
      this.moveTo(first.row, first.column, true);
    } else {
      const size = `${counted(block.length, 'row')} by ${counted(width, 'column')}`;
      this.remark = {
        tone: 'bad',
        text: `A block of ${size} does not fit here. To replace the table, copy its header too.`,
      };
    }
  }

  /** Pastes the table that was in doubt, with so many of its columns as inputs. */
  async settle(inputs: number): Promise<void> {
    if (this.undivided) await this.#pasteTable(this.undivided.text, inputs);
  }

  async #pasteTable(text: string, inputs?: number): Promise<void> {
    const columns = inputs === undefined ? undividedHeader(text) : undefined;
    if (columns?.length === 2) inputs = 1;
    else if (columns) return void (this.undivided = { text, columns });
    try {
      const { table, warnings } = await call('parseTruthTable', { text, inputs });
      this.change(table);
      const pasted = `Pasted a table of ${counted(table.inputs.length, 'input')} and ${counted(table.outputs.length, 'output')}`;
      this.remark = {
        tone: warnings.length ? 'warn' : 'blue',
        text: [pasted, ...warnings.map(withoutFlagHint)].join('; '),
      };
    } catch (error) {
      this.remark = { tone: 'bad', text: messageOf(error) };
    }
  }

  #show(table: TruthTable): void {
    const reshaped = table.rows.length !== this.table.rows.length || table.outputs.length !== this.table.outputs.length;
    this.table = table;
    this.remark = this.undivided = undefined;
    if (reshaped) this.moveTo(this.cursor.row, this.cursor.column);
  }
}
