import type { Literal } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import { type Folded, type FoldedTables } from './tables.ts';

/** A function that is still to be built: a table with don't cares, and the signal at each of its positions. */
export interface TargetFunction {
  table: Folded;
  signals: readonly Literal[];
}

const WORK_PER_PART = 15;

export function cofactorOf(
  tables: FoldedTables,
  { table, signals }: TargetFunction,
  position: number,
  value: number,
): TargetFunction {
  return { table: tables.cofactor(table, signals.length, position, value), signals: signals.toSpliced(position, 1) };
}

/** The variables that every cover reads, counted no further than one past `most`. */
export function neededCount(tables: FoldedTables, table: Folded, width: number, most: number = width): number {
  let needed = 0;
  for (let position = width - 1; position >= 0 && needed <= most; position--) {
    if (tables.needs(table, width, position)) needed++;
  }
  tables.budget.charge(2 * width);
  return needed;
}

/**
 * Spends don't cares on the cheapest support: a branch and bound whose first descent drops the dearest signals
 * greedily, and which may then take `steps` more steps.
 */
export function minimizeSupport(
  tables: FoldedTables,
  target: TargetFunction,
  steps: number,
  priceOf: (signal: Literal) => number = () => 1,
): TargetFunction {
  const all = range(target.signals.length);
  const spare = all.filter((position) => !tables.needs(target.table, all.length, position));
  tables.budget.charge(WORK_PER_PART * all.length);
  if (spare.length === 0) return target;
  const prices = target.signals.map(priceOf);
  let best = { table: target.table, kept: all, saved: 0 };
  const visit = (table: Folded, kept: number[], candidates: number[], saved: number): void => {
    if (saved > best.saved) best = { table, kept, saved };
    let inReach = candidates.reduce((sum, candidate) => sum + prices[candidate], saved);
    for (const [index, candidate] of candidates.entries()) {
      if (inReach <= best.saved || (index > 0 && steps <= 0)) return;
      steps--;
      tables.budget.charge(WORK_PER_PART * candidates.length);
      const position = kept.indexOf(candidate);
      const low = tables.cofactor(table, kept.length, position, 0);
      const high = tables.cofactor(table, kept.length, position, 1);
      const rest = kept.toSpliced(position, 1);
      const merged = tables.merge(low, high, rest.length);
      const isSpare = (other: number): boolean =>
        low === high || !tables.needs(merged, rest.length, rest.indexOf(other));
      visit(merged, rest, candidates.slice(index + 1).filter(isSpare), saved + prices[candidate]);
      // Dropping a signal that the table ignores costs no freedom, so keeping it cannot be better.
      if (low === high) return;
      inReach -= prices[candidate];
    }
  };
  steps += spare.length;
  spare.sort((a, b) => prices[b] - prices[a] || b - a);
  visit(target.table, all, spare, 0);
  return { table: best.table, signals: best.kept.map((position) => target.signals[position]) };
}

/** A cover of a small table, row by row. Halves that can be made equal are, which keeps the function simple. */
export function coverRows(tables: FoldedTables, table: Folded, width: number): Uint8Array {
  const rows = new Uint8Array(1 << width);
  const fill = (part: Folded, variables: number, at: number): void => {
    if (variables === 0) return void (rows[at] = part & 1);
    const half = 1 << (variables - 1);
    const low = tables.half(part, variables, 0);
    const high = tables.half(part, variables, 1);
    if (tables.clash(low, high, variables - 1)) {
      fill(low, variables - 1, at);
      fill(high, variables - 1, at + half);
    } else {
      fill(tables.merge(low, high, variables - 1), variables - 1, at);
      rows.copyWithin(at + half, at, at + half);
    }
  };
  fill(table, width, 0);
  tables.budget.charge(2 * rows.length);
  return rows;
}

/** The table whose cofactor by row r of some new variables, from `position` up, is `partAt(r)`. */
export function assemble(
  tables: FoldedTables,
  partAt: (row: number) => Folded,
  variables: number,
  { width, position }: { width: number; position: number },
): Folded {
  const build = (count: number, row: number): Folded => {
    if (count === 0) return partAt(row);
    const below = count - 1;
    return tables.insert(build(below, row), build(below, row | (1 << below)), width + below, position + below);
  };
  return build(variables, 0);
}
