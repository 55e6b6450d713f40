import { InputError } from '../../support/errors.ts';
import type { ColumnRole, ReadOptions, Source } from '../format.ts';
import { openSource } from '../source.ts';
import { rolesOf } from './roles.ts';
import { recordsOf } from './sheets.ts';
import { findHead, layoutOf } from './table-head.ts';

const SHOWN_ROWS = 3;

/** How a table is laid out, for a user to check and correct. */
export interface TableDescription {
  /** The sheets of a workbook or the tables of a page, and the one that is read. */
  sheets: string[];
  sheet?: string;
  hasHeader: boolean;
  /** Each with its name in `ReadOptions.columns` and its first cells. A role is absent where nothing tells it. */
  columns: { label: string; role?: ColumnRole; cells: string[] }[];
}

/** Tells as much as it can. Reading the table says what is wrong with it. */
export async function describeTable(source: Source, options: ReadOptions): Promise<TableDescription> {
  const description: TableDescription = { sheets: [], hasHeader: false, columns: [] };
  const warn = (): void => undefined;
  try {
    const file = await openSource(source, options.encoding);
    const records = await recordsOf(file, { options, warn }, (sheets, sheet) =>
      Object.assign(description, { sheets, sheet }),
    );
    const head = findHead(records, warn);
    const layout = layoutOf(head);
    const roles = rolesOf(layout, options);
    const rows = head.rows.filter(({ rule }) => rule !== 'certain').slice(0, SHOWN_ROWS);
    description.hasHeader = head.header !== undefined;
    description.columns = layout.columns.map(({ label, at }, index) => ({
      label,
      role: roles[index],
      cells: rows.map(({ cells }) => cells[at] ?? ''),
    }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return description;
}
