import { range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import type { ReadContext, SourceFile, Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { counted, quoted, stemOf } from '../source.ts';
import { tableRecords, type TableRecord } from './records.ts';
import { columnNames, FREE, ONE, type Rows, ZERO } from './rows.ts';

/** A cell's value, also as spreadsheets and word processors spell it. */
function valueOf(cell: string): number | undefined {
  if (cell === '0') return ZERO;
  if (cell === '1') return ONE;
  if (/^'?[x?\u00d7\u2010-\u2015\u2212-]$/i.test(cell)) return FREE;
  if (/^'?(0([.,]0+)?|false)$/i.test(cell)) return ZERO;
  return /^'?(1([.,]0+)?|true)$/i.test(cell) ? ONE : undefined;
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

function parse(file: SourceFile, { options, warn }: ReadContext, onUndivided: (line: number) => void): Rows {
  const records = tableRecords(file.text);
  const { header, first } = findStart(records, warn);
  const { line } = header ?? first;
  const used = range(Math.max(first.cells.length, header?.cells.length ?? 0)).filter(
    (at) => first.cells[at] || header?.cells[at],
  );
  checkLimit(used.length, LIMITS.ports, 'columns', { line });
  const gaps = range(used.length).filter((column) => column > 0 && used[column] > used[column - 1] + 1);
  if (options.inputs === undefined && gaps.length !== 1) onUndivided(line);
  const inputCount = options.inputs ?? (gaps.length === 1 ? gaps[0] : used.length - 1);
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
    const start = lines.length * used.length;
    for (let column = 0; column < used.length; column++) {
      const cell = record.cells[used[column]] ?? '';
      const value = valueOf(cell);
      if (value === undefined) throw badCell(cell, [...names.inputs, ...names.outputs][column], record.line);
      cells[start + column] = value;
    }
    if (record.cells.length > used.length && filledCount(record) > used.length) {
      throw new InputError('this row has a cell outside the named columns', { line: record.line });
    }
    lines.push(record.line);
  };
  addRow(first);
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

/** Reads up to the first row. Of the records above it, the fullest is the header and the others are titles. */
function findStart(records: Generator<TableRecord>, warn: Warn): { header?: TableRecord; first: TableRecord } {
  const above: TableRecord[] = [];
  let next = records.next();
  for (; !next.done && !isRow(next.value); next = records.next()) above.push(next.value);
  const most = above.reduce((count, record) => Math.max(count, filledCount(record)), 0);
  const fullest = above.filter((record) => filledCount(record) === most);
  // Below a header, numbers are a row that went wrong.
  const slip = fullest.findIndex(({ cells }, index) => index > 0 && cells.some((cell) => /^\d+$/.test(cell)));
  if (slip >= 0) return { header: fullest[slip - 1], first: fullest[slip] };
  const header = fullest.at(-1);
  if (next.done)
    throw new InputError('no rows: expected a header of names, then rows of 0, 1 and X', { line: header?.line ?? 1 });
  const first: TableRecord = next.value;
  if (!header || 2 * most <= filledCount(first)) {
    warn('the table has no header, so its columns were given names', { line: first.line });
    return { first };
  }
  const skipped = above.find((record) => record.line > header.line && record.cells.some((cell) => /^\d+$/.test(cell)));
  if (fullest.length > 1)
    warn(`this line was taken as the header, and line ${fullest[0].line} as a title`, { line: header.line });
  return { header, first: skipped ?? first };
}
