import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../support/errors.ts';
import { Lines } from '../lines.ts';

export interface TableRecord {
  /** Trimmed, and without their quotes. */
  cells: string[];
  line: number;
}

const SAMPLE_LENGTH = 1 << 17;
/** A quoted cell may run over so many lines. */
const MOST_LINES = 20;
const BLANKS = ' ';

/** What stands between two values under each delimiter. */
const DELIMITERS: readonly [string, RegExp][] = [
  ['\t', /[01x?-]"? ?\t/gi],
  [';', /[01x?e-]"? ?;/gi],
  [',', /[01x?e-]"? ?,/gi],
  ['|', /[01x?-] {0,40}\|/gi],
  [BLANKS, /[01x?-] {1,40}(?=[01x?|-])/gi],
];

function delimiterOf(text: string): string {
  // The end of a file is rows, whatever titles it starts with. A decimal comma is no delimiter.
  const sample = text
    .slice(-SAMPLE_LENGTH)
    .replace(/^[ \t]*#.*$/gm, '')
    .replace(/,0+ ?([;\t])/g, '$1');
  const counts = DELIMITERS.map(([, sign]) => sample.match(sign)?.length ?? 0);
  return DELIMITERS[counts.indexOf(Math.max(...counts))][0];
}

/** The records of a CSV, TSV, Markdown or blank-separated table, without comments and empty rows. */
export function* tableRecords(text: string): Generator<TableRecord> {
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const delimiter = declared ?? delimiterOf(text);
  const lines = new Lines(text);
  if (declared !== undefined) lines.next();
  for (let content = lines.next(); content !== undefined; content = lines.next()) {
    const line = lines.number;
    if (isComment(content) || isRule(content)) continue;
    let cells = split(content, delimiter);
    while (!cells) {
      const more = lines.next();
      if (more === undefined || lines.number > line + MOST_LINES)
        throw new InputError('a quote is not closed', { line });
      cells = split((content += ` ${more}`), delimiter);
    }
    if (cells.some((cell) => cell !== '')) yield { cells, line };
  }
}

/** A row whose first cell is a spreadsheet's error, such as #N/A, is none. Code fences are. */
function isComment(content: string): boolean {
  return /^\s*(#|\/\/|```)/.test(content) && !/^#(#+|\p{Lu}[\p{Lu}/0.!?]*)[,;\t]+ *[01x?-]([,;\t]|$)/iu.test(content);
}

/** The line under the header of a table in plain text. */
function isRule(content: string): boolean {
  return /^[\s|+:=-]+$/.test(content) && /--|==|:-|-:/.test(content);
}

/** Undefined where the text ends inside a quote. */
function split(content: string, delimiter: string): string[] | undefined {
  if (delimiter === BLANKS) {
    return (content.match(/(?:"[^"]*")+|\||[^\s|]+/g) ?? []).map((word) =>
      word === '|' ? '' : word.replace(/^"(.*)"$/, (_, inside: string) => inside.replaceAll('""', '"')),
    );
  }
  // Quotes around a single value, or Excel's ="1", need no parser.
  const bare = content.includes('"') ? content.replace(/(?<![\w"])=?"([\w?-]?)"(?![\w"])/g, '$1') : content;
  if (!bare.includes('"')) {
    const cells = bare.split(delimiter);
    return bare.includes(' ') || (delimiter !== '\t' && bare.includes('\t')) ? cells.map((cell) => cell.trim()) : cells;
  }
  try {
    const [cells = []] = parse(content, { delimiter, relax_quotes: true, trim: true });
    return cells.map((cell) => cell.trim());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return error.code === 'CSV_QUOTE_NOT_CLOSED' ? undefined : content.split(delimiter).map((cell) => cell.trim());
  }
}
