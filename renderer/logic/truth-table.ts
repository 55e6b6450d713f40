import type { TruthTable } from '../api/types.ts';
import { linesOf } from './text.ts';

export interface Place {
  row: number;
  column: number;
}

const FREE = '-';
const CELL_VALUES = new Map([['0', '0'], ['1', '1'], ...[...'-xX?'].map((text): [string, string] => [text, FREE])]);

/** The value that a typed key or a pasted cell stands for. */
export function cellValue(text: string): string | undefined {
  return CELL_VALUES.get(text);
}

export function nextValue(value: string): string {
  return value === '0' ? '1' : value === '1' ? FREE : '0';
}

function withNames(names: string[], length: number, prefix: string, taken: string[]): string[] {
  const result = names.slice(0, length);
  for (let number = 0; result.length < length; number++) {
    if (![...result, ...taken].includes(prefix + number)) result.push(prefix + number);
  }
  return result;
}

/** Columns come and go at the right. No output depends on a new input, and a new output is free. */
export function resized(table: TruthTable, inputCount: number, outputCount: number): TruthTable {
  const inputs = withNames(table.inputs, inputCount, 'x', table.outputs);
  const outputs = withNames(table.outputs, outputCount, 'y', inputs);
  const scale = 2 ** (table.inputs.length - inputCount);
  const rows = Array.from({ length: 1 << inputCount }, (_, row) =>
    table.rows[Math.floor(row * scale)].slice(0, outputCount).padEnd(outputCount, FREE),
  );
  return { inputs, outputs, rows };
}

export function blankTable(inputs: number, outputs: number): TruthTable {
  return resized({ inputs: [], outputs: [], rows: [''] }, inputs, outputs);
}

/** The table with a block of rows written from a corner on. What falls outside is left off. */
export function withBlock(table: TruthTable, corner: Place, block: string[]): TruthTable {
  const rows = table.rows.map((old, row) => {
    const values = block[row - corner.row];
    if (values === undefined) return old;
    return (old.slice(0, corner.column) + values + old.slice(corner.column + values.length)).slice(0, old.length);
  });
  return { ...table, rows };
}

/** Pasted text as rows of values, unless it is ragged or holds anything else, such as a header. */
export function pastedBlock(text: string): string[] | undefined {
  const rows = linesOf(text)
    .map((line) => [...line.replace(/[\s,;|]/g, '')].map(cellValue))
    .filter((cells) => cells.length > 0);
  const regular = rows.every((cells) => cells.length === rows[0].length && !cells.includes(undefined));
  return rows.length > 0 && regular ? rows.map((cells) => cells.join('')) : undefined;
}

/** Writes rows that hold both inputs and outputs, each wherever its inputs match. */
export function withListedRows(table: TruthTable, listed: string[]): TruthTable {
  const inputCount = table.inputs.length;
  const rows = [...table.rows];
  for (const line of listed) {
    let matches = [0];
    for (const value of line.slice(0, inputCount)) {
      matches = matches.flatMap((row) => (value === FREE ? [2 * row, 2 * row + 1] : [2 * row + Number(value)]));
    }
    for (const row of matches) rows[row] = line.slice(inputCount);
  }
  return { ...table, rows };
}

/** Why the columns' names cannot be a circuit's ports, if they cannot. */
export function namingFault({ inputs, outputs }: TruthTable): string | undefined {
  const names = [...inputs, ...outputs].map((name) => name.trim());
  if (names.includes('')) return 'Every column needs a name.';
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  return repeated && `Two columns are named “${repeated}”.`;
}

/** The names in a pasted table's header, unless an empty column or a bar already parts its inputs from its outputs. */
export function undividedHeader(text: string): string[] | undefined {
  const lines = linesOf(text).map((line) => line.trim());
  const header = lines[Math.max(0, lines.findIndex((line) => pastedBlock(line)) - 1)].replace(/^\||\|$/g, '');
  const isMarkdown = lines.some((line) => line.startsWith('|'));
  if (!header) return undefined;
  const separator = isMarkdown ? '|' : ([/\t/, /;/, /,/].find((mark) => mark.test(header)) ?? / +/);
  const names = header.split(separator).map((name) => name.trim());
  return names.length > 1 && !names.includes('') && !names.includes('|') ? names : undefined;
}
