import type { StoredFile } from '../../db/circuits.ts';
import type { ReadOptions } from '../../engine/formats/format.ts';
import { readCircuit, readRows } from '../../engine/formats/read.ts';
import { bitOf } from '../../engine/formats/rows/cells.ts';
import { describeTable } from '../../engine/formats/rows/describe-table.ts';
import { tableRecords } from '../../engine/formats/rows/records.ts';
import { decodeText } from '../../engine/formats/source.ts';
import { InputError } from '../../engine/support/errors.ts';
import { quoted } from '../../engine/support/text.ts';
import type { Paste, ReadSettings, TablePreview, TableSettings, TruthTable } from '../api.ts';
import { problemOf } from '../problems.ts';
import { placed } from './circuits.ts';
import { tableOf } from './truth-tables.ts';

/** A cell for which a paste has no value. */
const KEPT = ' ';
const MARKDOWN_TABLE = /^ *\|.*\n *\|[ |:-]+$/m;

/** A table's layout with all that `read` has to say of it. */
async function previewed(file: StoredFile, options: ReadOptions, read: () => Promise<string[]>): Promise<TablePreview> {
  const { sheets, sheet, columns } = await describeTable(file, options);
  try {
    return { sheets, sheet, columns, warnings: (await read()).map((warning) => placed(warning, [file])) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { sheets, sheet, columns, warnings: [], problem: problemOf(error) };
  }
}

export function previewTable({
  file,
  settings,
  asExamples,
}: {
  file: StoredFile;
  settings: ReadSettings;
  asExamples: boolean;
}): Promise<TablePreview> {
  return previewed(
    file,
    settings,
    async () => (await (asExamples ? readRows(file, settings) : readCircuit([file], settings))).warnings,
  );
}

/**
 * Each line of a text that holds nothing but values, with a blank for an empty cell. Values may also follow each other
 * without a delimiter. Undefined for any other text.
 */
function valueLines(text: string): string[] | undefined {
  const lines = text.split('\n').map((line): string => (line.includes('\t') ? KEPT : ''));
  const records = [...tableRecords(text)];
  for (const { cells, line, rule } of records) {
    const values = cells.flatMap((cell) =>
      cell === '' || bitOf(cell) !== undefined ? [cell] : /^[01x?-]+$/i.test(cell) ? [...cell] : [cell],
    );
    const other = values.find((value) => value !== '' && bitOf(value) === undefined);
    // One column is no table, so the reader would have nothing to say of it.
    if (other !== undefined && records.every((record) => record.cells.length === 1))
      throw new InputError(`a cell is 0, 1 or X, but this one holds ${quoted(other)}`, { line });
    if (rule === 'certain' || other !== undefined) return undefined;
    lines[line - 1] = values.map((value) => '01-'[bitOf(value) ?? -1] ?? KEPT).join('');
  }
  // A spreadsheet may leave off the empty cells at the end of a row. Elsewhere a short row is a slip.
  const widths = new Set(lines.filter((line) => line.trim()).map(({ length }) => length));
  return widths.size === 1 || (widths.size > 1 && text.includes('\t')) ? lines : undefined;
}

/** What is pasted into the editor of `into`: a block of values, or else a table, which is read as a file would be. */
export async function readPaste({
  text: given,
  into,
  settings,
}: {
  text: string;
  into: Omit<TruthTable, 'rows'>;
  settings: TableSettings;
}): Promise<Paste> {
  const name = 'pasted';
  let text = decodeText({ name, bytes: Buffer.from(given) });
  const lines = valueLines(text);
  const width = lines?.reduce((most, line) => Math.max(most, line.length), 0) ?? Infinity;
  if (lines && width <= into.outputs.length) {
    // In a single column, an empty line is an empty cell.
    const rows = lines.slice(0, text.endsWith('\n') ? -1 : undefined).filter((line) => line !== '' || width === 1);
    const empty = { free: '-', zero: '0', none: KEPT }[settings.empty ?? 'none'];
    return {
      sheets: [],
      columns: [],
      warnings: [],
      block: rows.map((row) => row.padEnd(width).replaceAll(KEPT, empty)),
    };
  }
  if (lines) text = lines.map((line) => [...line].join('\t').replaceAll('-', 'X')).join('\n');
  const file = { name, bytes: Buffer.from(text) };
  const options: ReadOptions = { ...settings, format: MARKDOWN_TABLE.test(text) ? 'markdown' : 'tsv' };
  const { hasHeader, columns } = await describeTable(file, options);
  const open = columns.filter(({ role }) => role === undefined).map(({ label }) => label);
  const names = [...into.inputs, ...into.outputs];
  // Where nothing parts the inputs from the outputs, the editor's own columns may.
  if (!hasHeader && open.length === names.length) options.inputs = into.inputs.length;
  else if (open.length > 0 && open.every((label) => names.includes(label)))
    options.columns = {
      ...Object.fromEntries(open.map((label) => [label, into.inputs.includes(label) ? 'input' : 'output'])),
      ...options.columns,
    };

  const result: Pick<Paste, 'table' | 'rows'> = {};
  const preview = await previewed(file, options, async () => {
    const { circuit, warnings } = await readCircuit([file], options);
    const table = tableOf(circuit);
    if (hasHeader || table.inputs.length !== into.inputs.length || table.outputs.length !== into.outputs.length) {
      result.table = table;
      return warnings;
    }
    // The rows that are not listed are those whose meaning `unlisted` changes.
    const other = tableOf(
      (await readCircuit([file], { ...options, unlisted: options.unlisted === 'zero' ? 'free' : 'zero' })).circuit,
    );
    result.rows = table.rows.map((row, at) => (row === other.rows[at] ? row : KEPT.repeat(row.length)));
    return [];
  });
  return { ...preview, ...result };
}
