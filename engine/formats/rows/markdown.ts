import { Lines } from '../lines.ts';
import { barCells, type Sheet, type TableRecord } from './records.ts';

/**
 * The tables among a Markdown page's prose, each named by the heading above it. Tables with the same header under one
 * heading are parts of one.
 */
export function markdownTables(text: string): Sheet[] {
  const tables = new Map<string, Sheet>();
  const lines = new Lines(text);
  let heading = '';
  let above: TableRecord | undefined;
  let table: Sheet | undefined;
  for (let content = lines.next(); content !== undefined; content = lines.next()) {
    const line = lines.number;
    const title = /^ {0,3}#+ +(.*)/.exec(content)?.[1];
    if (title !== undefined) heading = title.trim();
    const record = title === undefined && content.includes('|') ? { cells: barCells(content), line } : undefined;
    if (!record) {
      // An empty line ends a table for a renderer, but bars after it are still rows to their author.
      if (content.trim() !== '') table = undefined;
    } else if (above && isRule(content) && (!table || table.records.at(-1) === above) && startsTable(above, table)) {
      table?.records.pop();
      const key = `${heading}\n${above.cells.join()}`;
      const isTaken = [...tables.values()].some(({ name }) => name === heading);
      const name = heading && !isTaken ? heading : `${heading} line ${above.line}`.trim();
      table = tables.get(key) ?? { name, records: [above] };
      tables.set(key, table);
      table.records.push({ cells: [], line, rule: 'certain' });
    } else table?.records.push(isRule(content) ? { ...record, rule: 'possible' } : record);
    above = record;
  }
  return [...tables.values()];
}

function isRule(content: string): boolean {
  return /^[\s|:-]+$/.test(content) && content.includes('-');
}

/** Directly below a table's last row, dashes are another row. */
function startsTable(header: TableRecord, table: Sheet | undefined): boolean {
  return table === undefined || (table.records.at(-2)?.line ?? 0) < header.line - 1;
}
