import { InputError } from '../../support/errors.ts';
import type { Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { bitNames, bitOf, type BusHeading, busOf, looksLikeNumber } from './cells.ts';
import { ROW_NUMBERS, type TableRecord } from './records.ts';
import { FREE } from './rows.ts';

/** What follows so many records is taken for rows, and refused if it is none. */
const MOST_TITLES = 1000;

/** So many rows show which columns are empty, and which hold words. */
const SAMPLED_ROWS = 50;

/** A column of this name that holds words is for people. */
const REMARKS = /^(remarks?|notes?|comments?|description|meaning|mnemonic|instruction|name)$/i;

export function filledCount({ cells }: TableRecord): number {
  return cells.reduce((count, cell) => count + Number(cell !== ''), 0);
}

function namesBus({ cells }: TableRecord): boolean {
  return cells.some((cell) => busOf(cell) !== undefined);
}

/** A row with a slip in it still counts, so that it is refused rather than taken for the header. */
function isRow(record: TableRecord): boolean {
  const values = record.cells.map(bitOf).filter((value) => value !== undefined);
  const filled = filledCount(record);
  const isNamed = record.cells.filter((cell) => /^[a-z]/i.test(cell) && bitOf(cell) === undefined).length > 1;
  return (
    filled > 1 &&
    (values.length === filled || (2 * values.length >= filled && !isNamed && values.some((value) => value !== FREE)))
  );
}

/** Below a heading such as `op[3:0]`, a number shows that the rows have begun. */
function isRowOfBuses(record: TableRecord, header: TableRecord): boolean {
  const { cells } = record;
  if (filledCount(record) < 2 || namesBus(record)) return false;
  return header.cells.some((heading, at) => busOf(heading) !== undefined && looksLikeNumber(cells[at] ?? ''));
}

export interface Head {
  header?: TableRecord;
  /** The first rows, of which there is at least one. The others are still to be read. */
  rows: TableRecord[];
}

export function findHead(records: Iterator<TableRecord>, warn: Warn): Head {
  const head = findFirstRow(records, warn);
  for (let next; head.rows.length < SAMPLED_ROWS && !(next = records.next()).done;) head.rows.push(next.value);
  return head;
}

/** Reads up to a clean row. Of the records above it, the fullest is the header, and those before that are titles. */
function findFirstRow(records: Iterator<TableRecord>, warn: Warn): Head {
  const above: TableRecord[] = [];
  let buses: TableRecord | undefined;
  let ruled = false;
  let next = records.next();
  for (; !next.done && above.length < MOST_TITLES; next = records.next()) {
    const record = next.value;
    const isRule: boolean = record.rule === 'certain' || (record.rule === 'possible' && !ruled);
    ruled = isRule;
    if (isRule) continue;
    if (buses && (isRow(record) || isRowOfBuses(record, buses)) && !above.some(isFuller(buses)))
      return { header: buses, rows: [...above.filter(isSlipBelow(buses)), record] };
    if (namesBus(record)) buses = record;
    else if (isRow(record)) break;
    if (!record.rule) above.push(record);
  }
  const most = above.reduce((count, record) => Math.max(count, filledCount(record)), 0);
  const fullest = above.filter((record) => filledCount(record) === most);
  // Below a header, a record with values is a row, however wrong.
  const slip = fullest.findIndex((record, index) => index > 0 && hasValues(record));
  const header = fullest[slip < 0 ? fullest.length - 1 : slip - 1] as TableRecord | undefined;
  const rows = above.filter(isSlipBelow(header));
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

/** One X may be a name. */
function hasValues({ cells }: TableRecord): boolean {
  const bits = cells.map(bitOf).filter((bit) => bit !== undefined);
  return bits.length > 1 || bits.some((bit) => bit !== FREE) || cells.some((cell) => /^\d+$/.test(cell));
}

function isSlipBelow(header: TableRecord | undefined): (record: TableRecord) => boolean {
  return (record) => record.line > (header?.line ?? 0) && hasValues(record);
}

/** A second line of headings may name each bit of the buses above it. */
function isFuller(header: TableRecord): (record: TableRecord) => boolean {
  return (record) => record.line > header.line && filledCount(record) > filledCount(header);
}

export interface Column {
  /** Its place in a record. */
  at: number;
  heading?: string;
  /** What a user calls it: its heading, or its place where that is missing or taken. */
  label: string;
  isRemarks?: boolean;
  /** Where one cell holds several bits. */
  bus?: BusHeading;
}

export interface TableLayout {
  columns: Column[];
  /** The places of the empty columns. */
  gaps: number[];
}

/** Where the values are in a record. */
export function layoutOf({ header, rows }: Head): TableLayout {
  const [first] = rows;
  const { line } = header ?? first;
  const sample = rows.filter(({ rule }) => !rule).slice(0, SAMPLED_ROWS);
  const [columns, gaps]: [Column[], number[]] = [[], []];
  const labels = new Set<string>();
  const add = (column: Omit<Column, 'label'>): void => {
    const label = column.heading && !labels.has(column.heading) ? column.heading : `column ${column.at + 1}`;
    labels.add(label);
    columns.push({ ...column, label });
  };
  const length = Math.max(first.cells.length, header?.cells.length ?? 0);
  let bits = 0;
  for (let at = 0; at < length; at++) {
    const heading = header?.cells[at] ?? '';
    const bus = busOf(heading);
    const isEmpty = ({ cells }: TableRecord): boolean => !cells[at];
    const holdsWords = (): boolean =>
      2 * sample.filter(({ cells }) => bitOf(cells[at] ?? '') !== undefined).length <= sample.length;
    checkLimit((bits += bus?.width ?? 1), LIMITS.ports, 'columns', { line });
    if (heading === '' && isEmpty(first) && (header || sample.every(isEmpty))) gaps.push(at);
    else if (heading === ROW_NUMBERS || (REMARKS.test(heading) && holdsWords())) add({ at, heading, isRemarks: true });
    else if (bus && header && isSpread(bus, at, header, first)) {
      for (const [bit, name] of bitNames(bus).entries()) add({ at: at + bit, heading: name });
      at += bus.width - 1;
    } else add({ at, heading: header && heading, bus });
  }
  return { columns, gaps };
}

/** Whether a bus has a column for each bit under one heading, as in Logisim's CSV or under a merged cell. */
function isSpread({ width }: BusHeading, at: number, header: TableRecord, first: TableRecord): boolean {
  for (let next = at + 1; next < at + width; next++) if (header.cells[next] || !first.cells[next]) return false;
  return true;
}
