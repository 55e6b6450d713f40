import type { Budget } from '../../support/budget.ts';
import type { Folded, FoldedTables } from '../tables/tables.ts';
import type { TargetFunction } from '../tables/target.ts';

/** A decomposition chart: the cofactors of a function by the variables of a bound set. */
export interface Chart {
  /** The bound set, as positions in the function. -1 stands for a variable that the function does not read. */
  positions: readonly number[];
  /** The column of each minterm of the bound set, whose first variable is the low bit. */
  columnOf: number[];
  /** The distinct cofactors. */
  columns: Folded[];
  /** The variables of the free set. */
  width: number;
}

/** Which minterms of a bound set need different codes: those whose columns clash. */
export interface Conflicts {
  columnOf: readonly number[];
  count: number;
  /** A row of `words` words for each column, with a bit for each column that it clashes with. */
  matrix: Int32Array;
  words: number;
  /** The minterms, those with the most conflicts first. */
  order: number[];
  /** The share of the pairs of columns that clash. */
  density: number;
}

const WORK_PER_CHART = 100;
const WORK_PER_COLUMN = 12;
const WORK_PER_PAIR = 1.5;

export function chartOf(tables: FoldedTables, { table, signals }: TargetFunction, positions: readonly number[]): Chart {
  const whole: Chart = { positions: [], columnOf: [0], columns: [table], width: signals.length };
  return positions.reduce((chart, position) => extended(tables, chart, position), whole);
}

/** The chart with one more variable in its bound set. */
export function extended(tables: FoldedTables, chart: Chart, position: number): Chart {
  const positions = [...chart.positions, position];
  if (position < 0) return { ...chart, positions, columnOf: [...chart.columnOf, ...chart.columnOf] };
  const among = chart.positions.reduce((at, bound) => at - Number(bound >= 0 && bound < position), position);
  const columns: Folded[] = [];
  const columnOf: number[] = [];
  for (let value = 0; value < 2; value++) {
    const renamed = chart.columns.map((column) => {
      const cofactor = tables.cofactor(column, chart.width, among, value);
      const known = columns.indexOf(cofactor);
      return known >= 0 ? known : columns.push(cofactor) - 1;
    });
    for (const column of chart.columnOf) columnOf.push(renamed[column]);
  }
  tables.budget.charge(WORK_PER_CHART + WORK_PER_COLUMN * chart.columns.length + columnOf.length);
  return { positions, columnOf, columns, width: chart.width - 1 };
}

export function conflictsOf(tables: FoldedTables, { columnOf, columns, width }: Chart): Conflicts {
  tables.budget.charge(WORK_PER_CHART + (WORK_PER_PAIR * columns.length ** 2) / 2 + 3 * columnOf.length);
  return tabulate(columnOf, columns.length, (a, b) => tables.clash(columns[a], columns[b], width));
}

/** The conflicts of two functions that are to read the same code. */
export function united(first: Conflicts, second: Conflicts, budget: Budget): Conflicts {
  const pairs: number[] = [];
  const columnOf = first.columnOf.map((column, minterm) => {
    const pair = (column << 16) | second.columnOf[minterm];
    return pairs.includes(pair) ? pairs.indexOf(pair) : pairs.push(pair) - 1;
  });
  const clash = (a: number, b: number): boolean =>
    clashes(first, pairs[a] >> 16, pairs[b] >> 16) || clashes(second, pairs[a] & 0xffff, pairs[b] & 0xffff);
  budget.charge(WORK_PER_CHART + pairs.length ** 2 + 5 * columnOf.length);
  return tabulate(columnOf, pairs.length, clash);
}

export function clashes({ matrix, words }: Conflicts, a: number, b: number): boolean {
  return ((matrix[a * words + (b >> 5)] >>> b) & 1) === 1;
}

function tabulate(columnOf: readonly number[], count: number, clash: (a: number, b: number) => boolean): Conflicts {
  const words = (count + 31) >> 5;
  const matrix = new Int32Array(count * words);
  const degrees = new Array<number>(count).fill(0);
  let edges = 0;
  for (let a = 1; a < count; a++) {
    for (let b = 0; b < a; b++) {
      if (!clash(a, b)) continue;
      matrix[a * words + (b >> 5)] |= 1 << b;
      matrix[b * words + (a >> 5)] |= 1 << a;
      degrees[a]++;
      degrees[b]++;
      edges++;
    }
  }
  const order = columnOf.map((_, minterm) => minterm);
  const pairs = (count * (count - 1)) / 2;
  if (edges < pairs) order.sort((a, b) => degrees[columnOf[b]] - degrees[columnOf[a]]);
  return { columnOf, count, matrix, words, order, density: edges / Math.max(1, pairs) };
}
