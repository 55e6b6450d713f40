import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { plainCell, type Sheet, type TableRecord } from './records.ts';

/** A spreadsheet keeps so many digits of a number, and makes the others 0. */
const KEPT_DIGITS = 15;

/** The sheets of an Excel workbook. A record's line is its row's number, and a formula counts by its saved value. */
export async function workbookSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const sheets = await unpack(bytes);
  if (sheets.length === 0) throw new InputError('the workbook has no sheet');
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    records: data
      .map((row, index): TableRecord => ({ cells: row.map(textOf), line: index + 1 }))
      .filter(({ cells }) => cells.some((cell) => cell !== '') && !/^(#|\/\/)/.test(cells[0])),
  }));
}

async function unpack(bytes: Uint8Array): ReturnType<typeof readWorkbook<number>> {
  try {
    checkSize(bytes);
    return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the workbook is damaged (${(error as Error).message}); save it again, or as CSV`);
  }
}

/** The library unpacks whatever it is given, and makes every cell up to a sheet's last row and column. */
function checkSize(bytes: Uint8Array): void {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      checkLimit((size += originalSize), LIMITS.bytes, 'bytes in the unpacked workbook');
      return name.endsWith('.xml');
    },
  });
  for (const part of Object.values(parts)) {
    let [rows, columns] = [0, 0];
    for (const [, letters, row] of strFromU8(part).matchAll(/\sr="([A-Z]+)(\d+)"[^<>/]*><(?!\/)/g)) {
      const column = [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0);
      [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
    }
    checkLimit(rows * columns, LIMITS.sheetCells, `cells in a sheet of ${rows} rows and ${columns} columns`);
  }
}

/** What cannot be a value is spelled so that it is refused where a value is due. */
function textOf(cell: unknown): string {
  if (cell instanceof Date) return `the date ${cell.toJSON()?.slice(0, 10)}`;
  if (typeof cell === 'number' && Math.abs(cell) >= 10 ** KEPT_DIGITS) return `${cell}, rounded; format it as text`;
  return plainCell(String(cell ?? '').replace(/\s+/g, ' '));
}
