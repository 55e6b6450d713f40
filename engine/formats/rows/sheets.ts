import { InputError } from '../../support/errors.ts';
import type { ReadContext, SourceFile } from '../format.ts';
import { isWorkbook } from '../sniff.ts';
import { quoted } from '../../support/text.ts';
import { markdownTables } from './markdown.ts';
import { type Sheet, type TableRecord, tableRecords } from './records.ts';
import { findHead } from './table-head.ts';
import { bitOf, looksLikeNumber } from './cells.ts';

/**
 * The records of a file's table. Where it has several, `top` names one, or else the first truth table is taken.
 * `onSheets` hears their names, and then which is read.
 */
export async function recordsOf(
  file: SourceFile,
  context: ReadContext,
  onSheets?: (sheets: string[], sheet?: string) => unknown,
): Promise<IterableIterator<TableRecord>> {
  const isMarkdown = context.options.format === 'markdown' || /\.(md|markdown)(\.gz)?$/i.test(file.name);
  const [sheets, noun] = isWorkbook(file.bytes)
    ? [await (await import('./workbook.ts')).workbookSheets(file.bytes), 'sheet']
    : [isMarkdown ? markdownTables(file.text) : [], 'table'];
  if (sheets.length === 0) return tableRecords(file.text);
  const names = sheets.map(({ name }) => name);
  onSheets?.(names);
  const { name, records } = choose(sheets, noun, context);
  onSheets?.(names, name);
  return records.values();
}

function choose(sheets: readonly Sheet[], noun: string, { options: { top }, warn }: ReadContext): Sheet {
  const namesOf = (some: readonly Sheet[]): string => some.map(({ name }) => quoted(name)).join(', ');
  if (top !== undefined) {
    const named = sheets.find(({ name }) => name === top);
    if (named) return named;
    throw new InputError(`no ${noun} is named ${quoted(top)}; the file has ${namesOf(sheets)}`);
  }
  const [first, ...others] = sheets.filter(holdsTruthTable);
  if (others.length > 0) warn(`the ${noun} ${quoted(first.name)} was read; --top names another: ${namesOf(others)}`);
  return first ?? sheets.find(({ records }) => records.length > 0) ?? sheets[0];
}

/** A legend or a list of revisions has a number here and there. A truth table has at least two in a row. */
function holdsTruthTable({ records }: Sheet): boolean {
  try {
    const { cells } = findHead(records.values(), () => undefined).rows[0];
    return cells.filter((cell) => bitOf(cell) !== undefined || looksLikeNumber(cell)).length > 1;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
