import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../support/errors.ts';
import { Lines } from '../lines.ts';
import { busOf } from './cells.ts';

export interface TableRecord {
  /** Trimmed, and without their quotes. */
  cells: string[];
  line: number;
  /** A line that is drawn across the table. One of dashes alone could also be a row of don't cares. */
  rule?: 'certain' | 'possible';
}

/** One of the tables of a workbook or a page. */
export interface Sheet {
  name: string;
  records: TableRecord[];
}

/** The heading of a column that numbers the rows. */
export const ROW_NUMBERS = '#';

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

/** The cells below a bus are no single values, so there the header has to show the delimiter. */
function delimiterOfBuses(text: string): string | undefined {
  const candidates = text.slice(0, SAMPLE_LENGTH).match(/^.*\d\\?[\]>)].*$/gm) ?? [];
  for (const content of candidates.filter((line) => !isComment(line)).slice(0, MOST_LINES)) {
    const namesBus = (delimiter: string): boolean => split(content, delimiter)?.some(busOf) ?? false;
    const marked = ['\t', ';', ','].find((delimiter) => content.includes(delimiter) && namesBus(delimiter));
    if (marked) return marked;
    // One bar parts the inputs from the outputs, and blanks part the columns.
    const bars = content.split('|').length - 1;
    if (bars > 1 && namesBus('|')) return '|';
    if (bars === 1 && namesBus(BLANKS)) return BLANKS;
    if (namesBus(BLANKS) && !/[\t;,]/.test(text.slice(-SAMPLE_LENGTH).trimEnd().split('\n').at(-1) ?? ''))
      return BLANKS;
  }
  return undefined;
}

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
  const delimiter = declared ?? delimiterOfBuses(text) ?? delimiterOf(text);
  const lines = new Lines(text);
  if (declared !== undefined) lines.next();
  for (let content = lines.next(); content !== undefined; content = lines.next()) {
    const line = lines.number;
    if (isComment(content)) continue;
    const rule = ruleOf(content, delimiter);
    let cells = split(content, delimiter);
    while (!cells) {
      const more = lines.next();
      if (more === undefined || lines.number > line + MOST_LINES)
        throw new InputError('a quote is not closed', { line });
      cells = split((content += ` ${more}`), delimiter);
    }
    if (cells.some((cell) => cell !== '')) yield { cells, line, rule };
  }
}

/** A row whose first cell is a spreadsheet's error, such as #N/A, is none, nor is a header that starts with `ROW_NUMBERS`. Code fences are. */
function isComment(content: string): boolean {
  if (/^#([,;\t])\p{L}[^,;\t]*\1/u.test(content)) return false;
  return /^\s*(#|\/\/|```)/.test(content) && !/^#(#+|\p{Lu}[\p{Lu}/0.!?]*)[,;\t]+ *[01x?-]([,;\t]|$)/iu.test(content);
}

function ruleOf(content: string, delimiter: string): TableRecord['rule'] {
  if (!/^[\s|+:=~_-]+$/.test(content)) return undefined;
  if (/--|==|~~|__|:-|-:|-\+|\+-/.test(content)) return /[+:=~_]/.test(content) ? 'certain' : 'possible';
  return (delimiter === '|' || delimiter === BLANKS) && /^[\s|-]+$/.test(content) ? 'possible' : undefined;
}

/** A cell without its blanks. A column of bars, which Logisim puts before the outputs, is an empty one. */
export function plainCell(cell: string): string {
  const plain = cell.trim();
  return plain === '|' || plain === '||' ? '' : plain;
}

/** The cells of a Markdown row, without their emphasis and escapes. The outer bars may be left out. */
export function barCells(content: string): string[] {
  const cells = content
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/);
  return cells.map((cell) =>
    plainCell(
      /[`*$\\]/.test(cell)
        ? cell
            .trim()
            .replace(/^(\*{0,3})([`$]?)(.+)\2\1$/, '$3')
            .replace(/\\([^\da-z])/gi, '$1')
        : cell,
    ),
  );
}

/** Undefined where the text ends inside a quote. */
function split(content: string, delimiter: string): string[] | undefined {
  if (delimiter === BLANKS) {
    const words: string[] = content.match(/(?:"[^"]*")+|\||[^\s|]+/g) ?? [];
    const comment = words.findIndex((word) => word[0] === '#');
    return (comment < 0 ? words : words.slice(0, comment)).map((word) =>
      word === '|' ? '' : word.replace(/^"(.*)"$/, (_, inside: string) => inside.replaceAll('""', '"')),
    );
  }
  if (delimiter === '|') {
    if (!content.includes('"')) return barCells(content);
    content = content.trim().replace(/^\|/, '');
  }
  // Quotes around a single value, or Excel's ="1", need no parser.
  const bare = content.includes('"') ? content.replace(/(?<![\w"])=?"([\w?|-]?)"(?![\w"])/g, '$1') : content;
  if (!bare.includes('"')) {
    const cells = bare.split(delimiter);
    return /[ |]/.test(bare) || (delimiter !== '\t' && bare.includes('\t')) ? cells.map(plainCell) : cells;
  }
  try {
    const [cells = []] = parse(content, { delimiter, relax_quotes: true, trim: true });
    return cells.map(plainCell);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return error.code === 'CSV_QUOTE_NOT_CLOSED' ? undefined : content.split(delimiter).map(plainCell);
  }
}
