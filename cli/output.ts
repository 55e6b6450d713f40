import { fstatSync, writeFileSync } from 'node:fs';
import { fileError } from './file-errors.ts';

/** Its name in messages. */
export const STANDARD_OUTPUT = 'standard output';

export function writeOut(content: string | Uint8Array): void {
  try {
    // Node's stream does not notice when a file takes only a part of what is written, as on a disk that fills up.
    if (fstatSync(1).isFile()) writeFileSync(1, content);
    else process.stdout.write(content);
  } catch (error) {
    throw fileError(error, 'write', STANDARD_OUTPUT);
  }
}

/** A line of results, on standard output. */
export function print(line: string): void {
  writeOut(`${line}\n`);
}

export function printJson(report: object): void {
  print(JSON.stringify(report, undefined, 2));
}

/** A line for the user that is no result, on standard error. */
export function say(line: string): void {
  process.stderr.write(`${line}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

/** Rounding never shows a few rows as none, or nearly all as all. */
export function percent(share: number): string {
  const text = (100 * share).toFixed(1);
  return text === '0.0' && share > 0 ? '<0.1%' : text === '100.0' && share < 1 ? '>99.9%' : `${text}%`;
}

/** Aligned columns: the first `textColumns` to the left, the others to the right. */
export function printTable(rows: readonly (readonly (string | number)[])[], textColumns = 1, printLine = print): void {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0));
  const align = (cell: string | number, column: number): string =>
    column < textColumns ? `${cell}`.padEnd(widths[column]) : `${cell}`.padStart(widths[column]);
  for (const row of rows) printLine(row.map(align).join('  ').trimEnd());
}
