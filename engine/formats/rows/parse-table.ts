import { InputError } from '../../support/errors.ts';
import type { ReadContext, ReadOptions, SourceFile, Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { stemOf } from '../source.ts';
import { quoted } from '../../support/text.ts';
import { BusColumn } from './bus-column.ts';
import { bitNames, bitOf } from './cells.ts';
import type { TableRecord } from './records.ts';
import { columnNames } from './column-names.ts';
import { checkRoles, rolesOf } from './roles.ts';
import { FREE, ONE, type Rows, ZERO } from './rows.ts';
import { recordsOf } from './sheets.ts';
import { type Column, filledCount, findHead, layoutOf } from './table-head.ts';

/** A truth table. Where nothing parts its inputs from its outputs, it is refused, unless it has just two columns. */
export function parseTable([file]: readonly SourceFile[], context: ReadContext): Promise<Rows> {
  return parse(file, context, (line) => {
    throw new InputError(
      'nothing parts the inputs from the outputs: leave one empty column between them, or give --inputs N',
      { line },
    );
  });
}

/** A table of examples. Where nothing parts its inputs from its outputs, the last column is the output. */
export function parseExamples([file]: readonly SourceFile[], context: ReadContext): Promise<Rows> {
  return parse(file, context, (line) =>
    context.warn('the last column was taken as the output; --inputs N says otherwise', { line }),
  );
}

async function parse(file: SourceFile, context: ReadContext, onUndivided: (line: number) => void): Promise<Rows> {
  const { options, warn } = context;
  const records = await recordsOf(file, context);
  const head = findHead(records, warn);
  const { header } = head;
  const { line } = header ?? head.rows[0];
  const layout = layoutOf(head);
  let roles = rolesOf(layout, options);
  checkRoles(layout, roles, options, line);
  for (const { label, isRemarks } of layout.columns)
    if (isRemarks && !Object.hasOwn(options.columns ?? {}, label))
      warn(`the column ${quoted(label)} was skipped as remarks`, { line });
  if (roles.includes(undefined)) {
    onUndivided(line);
    const last = roles.lastIndexOf(undefined);
    roles = roles.map((role, at) => role ?? (at === last ? 'output' : 'input'));
  }
  const [inputs, outputs, ignored] = ['input', 'output', 'ignore'].map((role) =>
    layout.columns.filter((_, at) => roles[at] === role),
  );
  const columns = [...inputs, ...outputs];
  const nameless = columns.find(({ heading, label }) => heading === '' && !Object.hasOwn(options.columns ?? {}, label));
  if (nameless) throw new InputError(`column ${nameless.at + 1} has values, but no name in the header`, { line });
  const namesOf = ({ heading, bus }: Column): (string | undefined)[] => (bus ? bitNames(bus) : [heading || undefined]);
  const names = columnNames(columns.flatMap(namesOf), inputs.flatMap(namesOf).length, warn);

  const body = new TableBody({ columns, ignored, empty: options.empty }, [...names.inputs, ...names.outputs], header);
  for (const record of head.rows) body.add(record);
  for (const record of records) body.add(record);
  return { name: stemOf(file.name), ...names, ...body.finish(warn) };
}

/** The columns to read, in the order of the ports, and those to pass over. */
interface Layout extends Pick<ReadOptions, 'empty'> {
  columns: Column[];
  ignored: Column[];
}

/** Turns the records below a header into a matrix of bits. */
class TableBody {
  private readonly layout: Layout;
  private readonly names: readonly string[];
  private readonly header: TableRecord | undefined;
  /** The reader of each column that holds a bus. */
  private readonly buses: (BusColumn | undefined)[] = [];
  private readonly lines: number[] = [];
  private cells = new Uint8Array(0);
  private isBelowHeader = false;

  constructor(layout: Layout, names: readonly string[], header: TableRecord | undefined) {
    this.layout = layout;
    this.names = names;
    this.header = header;
    let offset = 0;
    for (const { heading = '', bus } of layout.columns) {
      const first = offset;
      this.buses.push(bus && new BusColumn(heading, bus, (row, bits) => this.store(row * names.length + first, bits)));
      offset += bus?.width ?? 1;
    }
  }

  add(record: TableRecord): void {
    const { columns, ignored, empty } = this.layout;
    const { lines, names } = this;
    const { line } = record;
    if (this.isHeaderOrRule(record)) return;
    for (const { at } of ignored) record.cells[at] = '';
    let unread = filledCount(record);
    if (unread === 0) return;
    const row = lines.length;
    checkLimit(lines.push(line), LIMITS.gates, 'rows');
    this.reserve(lines.length * names.length, line);
    for (let column = 0, bit = 0; column < columns.length; bit += columns[column++].bus?.width ?? 1) {
      const given = record.cells[columns[column].at] ?? '';
      if (given !== '') unread--;
      const cell = given || (empty ? (empty === 'free' ? 'x' : "'b0") : '');
      const bus = this.buses[column];
      if (bus) bus.add(cell, row, line);
      else this.cells[row * names.length + bit] = bitOf(cell) ?? refuseCell(cell, names[bit], line);
    }
    if (unread > 0) throw new InputError('this row has a cell outside the named columns', { line });
  }

  finish(warn: Warn): Pick<Rows, 'count' | 'cells' | 'lines'> {
    const { lines, buses } = this;
    const amidHex = buses.some((bus) => bus?.hasBareHex);
    for (const bus of buses) bus?.finish(amidHex, warn);
    return { count: lines.length, cells: this.cells.subarray(0, lines.length * this.names.length), lines };
  }

  /** Further down, a line of dashes is a row of don't cares where they fit the columns. */
  private isHeaderOrRule({ cells, rule }: TableRecord): boolean {
    const { header, isBelowHeader } = this;
    const { columns } = this.layout;
    const { at } = columns[0];
    this.isBelowHeader = header !== undefined && cells[at] === header.cells[at] && cells.join() === header.cells.join();
    if (rule !== 'possible') return this.isBelowHeader || rule === 'certain';
    return isBelowHeader || !columns.every(({ at, bus }) => [1, bus?.width].includes(cells[at]?.length ?? 0));
  }

  private store(start: number, bits: string): void {
    for (let bit = 0; bit < bits.length; bit++)
      this.cells[start + bit] = bits[bit] === '0' ? ZERO : bits[bit] === '1' ? ONE : FREE;
  }

  private reserve(length: number, line: number): void {
    if (length <= this.cells.length) return;
    checkLimit(length, LIMITS.bytes, 'bits in the table', { line });
    const grown = new Uint8Array(Math.min(2 * length, LIMITS.bytes));
    grown.set(this.cells);
    this.cells = grown;
  }
}

function refuseCell(cell: string, column: string, line: number): never {
  const found = cell === '' ? 'is empty' : `holds ${quoted(cell)}`;
  let hint = '';
  if (/^(0x[\da-f]+|[\dx]{2,})$/i.test(cell)) hint = `, unless the header names a bus, as in ${column}[3:0]`;
  else if (cell === '') hint = ' (--empty says what an empty cell means)';
  else if (/^(?!the )\p{L}{2}/u.test(cell)) hint = ' (--column NAME=ignore skips a column)';
  throw new InputError(`the column ${quoted(column)} ${found}; a cell is 0, 1, or X, - or ? for a don't care${hint}`, {
    line,
  });
}
