import { wordCount } from './bits.ts';

/** A small truth table: bit i is the value on row i, and variable 0 is the row's low bit. Hot code uses words. */
export type Table = bigint;

const ONES: Table[] = [];
const VARIABLES: Table[][] = [];

export function onesTable(variables: number): Table {
  return (ONES[variables] ??= (1n << (1n << BigInt(variables))) - 1n);
}

export function variableTable(variable: number, variables: number): Table {
  return ((VARIABLES[variables] ??= [])[variable] ??=
    (onesTable(variables) / ((1n << (1n << BigInt(variable))) + 1n)) << (1n << BigInt(variable)));
}

export function tableBit(table: Table, row: number): boolean {
  return ((table >> BigInt(row)) & 1n) === 1n;
}

export function tableFromRows(variables: number, valueAt: (row: number) => boolean): Table {
  const words = new Int32Array(wordCount(variables));
  for (let row = 0; row < 1 << variables; row++) if (valueAt(row)) words[row >> 5] |= 1 << row;
  return tableFromWords(words, 0, variables);
}

/** The function with a variable fixed, as a table of the same variables. */
export function cofactor(table: Table, variables: number, variable: number, value: boolean): Table {
  const shift = 1n << BigInt(variable);
  const half = (value ? table : table << shift) & variableTable(variable, variables);
  return half | (half >> shift);
}

export function dependsOn(table: Table, variables: number, variable: number): boolean {
  return (((table << (1n << BigInt(variable))) ^ table) & variableTable(variable, variables)) !== 0n;
}

/** The function with one variable complemented. */
export function flipVariable(table: Table, variables: number, variable: number): Table {
  const shift = 1n << BigInt(variable);
  const ones = variableTable(variable, variables);
  return ((table & ones) >> shift) | ((table << shift) & ones);
}

/** The function of `operands`, which are tables of `variables` variables. */
export function compose(table: Table, operands: readonly Table[], variables: number): Table {
  const expand = (part: Table, count: number): Table => {
    if (part === 0n) return 0n;
    if (part === onesTable(count)) return onesTable(variables);
    const low = part & onesTable(count - 1);
    const high = part >> (1n << BigInt(count - 1));
    if (low === high) return expand(low, count - 1);
    return (operands[count - 1] & expand(high, count - 1)) | (~operands[count - 1] & expand(low, count - 1));
  };
  return expand(table, operands.length);
}

export function tableFromWords(words: Int32Array, at: number, variables: number): Table {
  if (variables < 5) return BigInt(words[at] & ((1 << (1 << variables)) - 1));
  let table = 0n;
  for (let word = wordCount(variables) - 1; word >= 0; word--) table = (table << 32n) | BigInt(words[at + word] >>> 0);
  return table;
}

/** Writes a table's words. One of fewer than five variables is repeated to fill its word. */
export function tableToWords(table: Table, variables: number, words: Int32Array, at: number): void {
  for (let word = 0; word < wordCount(variables); word++, table >>= 32n) words[at + word] = Number(table & 0xffffffffn);
  for (let width = 1 << variables; width < 32; width *= 2) words[at] |= words[at] << width;
}
