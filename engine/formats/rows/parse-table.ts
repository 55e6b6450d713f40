import { range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import type { ReadContext, SourceFile, Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { counted, quoted, stemOf } from '../source.ts';
import { tableRecords, type TableRecord } from './records.ts';
import { columnNames, FREE, ONE, type Rows, ZERO } from './rows.ts';

/** What follows so many records is taken for rows, and refused if it is none. */
const MOST_TITLES = 1000;

/** A column of this name that holds words is for people. */
const REMARKS = /^(remarks?|notes?|comments?|description|meaning|mnemonic|instruction|name)$/i;

/** A cell's value, also as spreadsheets and word processors spell it. */
function valueOf(cell: string): number | undefined {
  if (cell === '0') return ZERO;
  if (cell === '1') return ONE;
  if (/^'?[x?\u00d7\u2010-\u2015\u2212-]$/i.test(cell)) return FREE;
  if (/^'?([0０]([.,]0+)?(e\+?0+)?|false)$/i.test(cell)) return ZERO;
  return /^'?([1１]([.,]0+)?(e\+?0+)?|true)$/i.test(cell) ? ONE : undefined;
}

function filledCount({ cells }: TableRecord): number {
  return cells.reduce((count, cell) => count + Number(cell !== ''), 0);
}

/** A row with a slip in it still counts, so that it is refused rather than taken for the header. */
function isRow(record: TableRecord): boolean {
  const values = record.cells.map(valueOf).filter((value) => value !== undefined);
  const filled = filledCount(record);
  const isNamed = record.cells.filter((cell) => /^[a-z]/i.test(cell) && valueOf(cell) === undefined).length > 1;
  return (
    filled > 1 &&
    (values.length === filled || (2 * values.length >= filled && !isNamed && values.some((value) => value !== FREE)))
  );
}

/** A truth table. Where nothing parts its inputs from its outputs, it is refused. */
export function parseTable([file]: readonly SourceFile[], context: ReadContext): Rows {
  return parse(file, context, (line) => {
    throw new InputError(
      'nothing parts the inputs from the outputs: leave one empty column between them, or give --inputs N',
      { line },
    );
  });
}

/** A table of examples. Where nothing parts its inputs from its outputs, the last column is the output. */
export function parseExamples([file]: readonly SourceFile[], context: ReadContext): Rows {
  return parse(file, context, (line) =>
    context.warn('the last column was taken as the output; --inputs N says otherwise', { line }),
  );
}

/** Where the inputs and outputs are in a record. */
interface Layout {
  used: number[];
  remarks: number[];
  /** Undefined unless just one gap parts the columns. */
  inputCount?: number;
}

function layoutOf(first: TableRecord, header: TableRecord | undefined): Layout {
  const layout: Layout = { used: [], remarks: [] };
  const gaps = new Set<number>();
  for (const at of range(Math.max(first.cells.length, header?.cells.length ?? 0))) {
    const [name, cell] = [header?.cells[at] ?? '', first.cells[at] ?? ''];
    if (name === '' && cell === '') gaps.add(layout.used.length);
    else (REMARKS.test(name) && valueOf(cell) === undefined ? layout.remarks : layout.used).push(at);
  }
  gaps.delete(0);
  gaps.delete(layout.used.length);
  return { ...layout, inputCount: gaps.size === 1 ? [...gaps][0] : undefined };
}

function parse(file: SourceFile, { options, warn }: ReadContext, onUndivided: (line: number) => void): Rows {
  const records = tableRecords(file.text);
  const { header, rows } = findStart(records, warn);
  const { line } = header ?? rows[0];
  const { used, remarks, ...layout } = layoutOf(rows[0], header);
  checkLimit(used.length, LIMITS.ports, 'columns', { line });
  if (used.length === 0) throw new InputError('the table has no column of values', { line });
  for (const at of remarks) warn(`the column ${quoted(header?.cells[at] ?? '')} was skipped as remarks`, { line });
  if ((options.inputs ?? layout.inputCount) === undefined) onUndivided(line);
  const inputCount = options.inputs ?? layout.inputCount ?? used.length - 1;
  if (inputCount >= used.length) {
    throw new InputError(`${counted(inputCount, 'input')} leave no output among ${counted(used.length, 'column')}`, {
      line,
    });
  }
  const given = used.map((at) => header?.cells[at]);
  const nameless = header ? given.findIndex((name) => !name) : -1;
  if (nameless >= 0)
    throw new InputError(`column ${used[nameless] + 1} has values, but no name in the header`, { line });
  const names = columnNames(given, inputCount, warn);

  const cells = new Uint8Array(file.text.length);
  const lines: number[] = [];
  const addRow = (record: TableRecord): void => {
    if (header && record.cells[used[0]] === given[0] && record.cells.join() === header.cells.join()) return;
    for (const at of remarks) record.cells[at] = '';
    const filled = filledCount(record);
    if (filled === 0) return;
    const start = lines.length * used.length;
    for (let column = 0; column < used.length; column++) {
      const cell = record.cells[used[column]] ?? '';
      const value = valueOf(cell);
      if (value === undefined) throw badCell(cell, [...names.inputs, ...names.outputs][column], record.line);
      cells[start + column] = value;
    }
    if (filled > used.length)
      throw new InputError('this row has a cell outside the named columns', { line: record.line });
    checkLimit(lines.push(record.line), LIMITS.gates, 'rows');
  };
  rows.forEach(addRow);
  for (const record of records) addRow(record);
  return {
    name: stemOf(file.name),
    ...names,
    count: lines.length,
    cells: cells.subarray(0, lines.length * used.length),
    lines,
  };
}

function badCell(cell: string, column: string, line: number): InputError {
  const found = cell === '' ? 'is empty' : `holds ${quoted(cell)}`;
  return new InputError(`the column ${quoted(column)} ${found}; a cell is 0, 1, or X, - or ? for a don't care`, {
    line,
  });
}

/** Reads up to a clean row. Of the records above it, the fullest is the header, and those before that are titles. */
function findStart(records: Generator<TableRecord>, warn: Warn): { header?: TableRecord; rows: TableRecord[] } {
  const above: TableRecord[] = [];
  let next = records.next();
  for (; !next.done && !isRow(next.value) && above.length < MOST_TITLES; next = records.next()) above.push(next.value);
  const hasNumbers = ({ cells }: TableRecord): boolean => cells.some((cell) => /^\d+$/.test(cell));
  const most = above.reduce((count, record) => Math.max(count, filledCount(record)), 0);
  const fullest = above.filter((record) => filledCount(record) === most);
  // Below a header, a record with numbers is a row, however wrong.
  const slip = fullest.findIndex((record, index) => index > 0 && hasNumbers(record));
  const header = fullest[slip < 0 ? fullest.length - 1 : slip - 1] as TableRecord | undefined;
  const rows = above.filter((record) => record.line > (header?.line ?? 0) && hasNumbers(record));
  if (!next.done) rows.push(next.value);
  if (rows.length === 0)
    throw new InputError('no rows: expected a header of names, then rows of 0, 1 and X', { line: header?.line ?? 1 });
  if (!header || 2 * most <= filledCount(rows[0])) {
    warn('the table has no header, so its columns were given names', { line: rows[0].line });
    return { rows: next.done ? rows : [next.value] };
  }
  if (header !== fullest[0])
    warn(`this line was taken as the header, and line ${fullest[0].line} as a title`, { line: header.line });
  return { header, rows };
}
