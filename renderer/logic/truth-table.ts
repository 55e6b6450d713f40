import type { TruthTable } from '../api/types.ts';

export interface Place {
  row: number;
  column: number;
}

const FREE = '-';
const CELL_VALUES = new Map([['0', '0'], ['1', '1'], ...[...'-xX?'].map((text): [string, string] => [text, FREE])]);

/** The value that a typed key stands for. */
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

/** The table with a block of rows written from a corner on. What falls outside is left off, and a blank keeps its cell. */
export function withBlock(table: TruthTable, corner: Place, block: string[]): TruthTable {
  const rows = table.rows.map((old, row) => {
    const values = block[row - corner.row];
    if (values === undefined) return old;
    return old.replace(/./g, (value, column: number) => values[column - corner.column]?.trim() || value);
  });
  return { ...table, rows };
}

/** Why the columns' names cannot be a circuit's ports, if they cannot. */
export function namingFault({ inputs, outputs }: TruthTable): string | undefined {
  const names = [...inputs, ...outputs].map((name) => name.trim());
  if (names.includes('')) return 'Every column needs a name.';
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  return repeated && `Two columns are named “${repeated}”.`;
}
