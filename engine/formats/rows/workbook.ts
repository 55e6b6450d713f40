import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { bitOf } from './cells.ts';
import { plainCell, ROW_NUMBERS, type Sheet, type TableRecord } from './records.ts';

/** A spreadsheet keeps so many digits of a number, and makes the others 0. */
const KEPT_DIGITS = 15;

/**
 * The sheets of an Excel workbook, the hidden ones last. A record's line is its row's number, and a formula counts by its
 * saved value.
 */
export async function workbookSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const { sheets, parts } = await unpack(bytes);
  if (sheets.length === 0) throw new InputError('the workbook has no sheet');
  const tags = parts['xl/workbook.xml']?.match(/<(?:\w+:)?sheet\s[^>]*>/g) ?? [];
  const isComment = ([first, ...others]: string[]): boolean =>
    /^(#|\/\/)/.test(first) &&
    !(first === ROW_NUMBERS && /^\p{L}/u.test(others[0]) && others.filter(Boolean).length > 1);
  const read = sheets.map(({ sheet, data }, at) => {
    const tag = tags.length === sheets.length ? tags[at] : '';
    const rows = data.map((row) => row.map(textOf));
    const xml = partOf(tag, parts);
    markErrors(rows, xml);
    fillMerged(rows, xml);
    const records = rows
      .map((cells, index): TableRecord => ({ cells, line: index + 1 }))
      .filter(({ cells }) => cells.some((cell) => cell !== '') && !isComment(cells));
    return { name: sheet, records, isHidden: /\sstate="(veryH|h)idden"/.test(tag) };
  });
  return read.sort((a, b) => Number(a.isHidden) - Number(b.isHidden));
}

/** The XML of the sheet that a tag of the workbook lists. */
function partOf(tag: string, parts: Record<string, string | undefined>): string {
  const [, id] = /\s\w+:id="([^"]*)"/.exec(tag) ?? [];
  const relation = parts['xl/_rels/workbook.xml.rels']?.match(/<[^>]*>/g)?.find((one) => one.includes(` Id="${id}"`));
  return parts[`xl/${/\sTarget="(?:\/xl\/)?([^"]*)"/.exec(relation ?? '')?.[1]}`] ?? '';
}

function columnNumber(letters: string): number {
  return [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0);
}

/** The library reads a formula's error as an empty cell, which could pass for a don't care. */
function markErrors(rows: string[][], xml: string): void {
  const cells = xml.includes(' t="e"') ? xml.matchAll(/\sr="([A-Z]+)(\d+)"[^<>]* t="e"[^]{0,9000}?>(#[^<]*)</g) : [];
  for (const [, letters, line, error] of cells) {
    const row = rows[Number(line) - 1] as string[] | undefined;
    if (row) row[columnNumber(letters) - 1] = `the error ${error}`;
  }
}

/** A merged cell counts in each of its rows. Only a bit counts in each of its columns, since a heading there names a bus or a group. */
function fillMerged(rows: string[][], xml: string): void {
  for (const [, from, top, to, bottom] of xml.matchAll(/<(?:\w+:)?mergeCell\s+ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"/g)) {
    const left = columnNumber(from) - 1;
    const cell = rows[Number(top) - 1]?.[left] ?? '';
    const end = bitOf(cell) === undefined ? left + 1 : columnNumber(to);
    for (const row of rows.slice(Number(top) - 1, Number(bottom))) row.fill(cell, left, end);
  }
}

async function unpack(
  bytes: Uint8Array,
): Promise<{ sheets: Awaited<ReturnType<typeof readWorkbook<number>>>; parts: Record<string, string> }> {
  try {
    const parts = checkedParts(bytes);
    return { sheets: await readWorkbook(new Uint8Array(bytes).buffer), parts };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the workbook is damaged (${(error as Error).message}); save it again, or as CSV`);
  }
}

/** The library unpacks whatever it is given, and makes every cell up to a sheet's last row and column. */
function checkedParts(bytes: Uint8Array): Record<string, string> {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      checkLimit((size += originalSize), LIMITS.bytes, 'bytes in the unpacked workbook');
      return /\.(xml|rels)$/.test(name);
    },
  });
  const texts = Object.entries(parts).map(([name, part]) => [name, strFromU8(part)]);
  for (const [, text] of texts) {
    let [rows, columns] = [0, 0];
    for (const [, letters, row] of text.matchAll(/\sr="([A-Z]+)(\d+)"[^<>/]*><(?!\/)/g)) {
      [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, columnNumber(letters))];
    }
    checkLimit(rows * columns, LIMITS.sheetCells, `cells in a sheet of ${rows} rows and ${columns} columns`);
  }
  return Object.fromEntries(texts);
}

/** What cannot be a value is spelled so that it is refused where a value is due. */
function textOf(cell: unknown): string {
  if (cell instanceof Date) return `the date ${cell.toJSON()?.slice(0, 10)}`;
  if (typeof cell === 'number' && Math.abs(cell) >= 10 ** KEPT_DIGITS) return `${cell}, rounded; format it as text`;
  return plainCell(String(cell ?? '').replace(/\s+/g, ' '));
}
