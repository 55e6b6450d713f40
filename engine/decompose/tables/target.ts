import { type Bdd, type Edge, edgesOf, type Isf, ONE, ZERO } from '../../bdd/bdd.ts';
import { buildSpecification } from '../../bdd/build.ts';
import { support } from '../../bdd/measure.ts';
import { sift } from '../../bdd/sift.ts';
import type { Literal } from '../../network/aig.ts';
import type { Specification } from '../../network/circuit.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';
import { type Folded, type FoldedTables, FREE, MOST_WIDTH } from './tables.ts';

/** A function that is still to be built: a table with don't cares, and the signal at each of its positions. */
export interface Target {
  table: Folded;
  signals: readonly Literal[];
}

/** Shares of the budget. A circuit whose BDD takes more would leave too little to decompose it. */
const BUILD_SHARE = 0.4;
const SIFT_SHARE = 0.1;
const MOST_BDD_NODES = 200_000;
const WORK_PER_PART = 15;

/** The outputs in one BDD under a sifted order. Throws `LimitError` early where that BDD is large. */
export function siftedOutputs(specification: Specification, budget: Budget): { bdd: Bdd; outputs: Isf[] } {
  const part = budget.part(BUILD_SHARE * budget.remaining, Math.min(budget.nodes, MOST_BDD_NODES));
  const { bdd, outputs } = buildSpecification(specification, part);
  bdd.budget = budget;
  const onSets = outputs.map(({ value, care }) => ({ value: bdd.and(value, care), care }));
  sift(bdd, edgesOf(onSets), { passes: 2, work: SIFT_SHARE * budget.remaining });
  return { bdd, outputs: onSets };
}

/** Functions as targets over the same inputs: those that any of them reads, in the BDD's order. */
export function foldFunctions(tables: FoldedTables, bdd: Bdd, functions: readonly Isf[]): Target[] {
  const variables = support(bdd, edgesOf(functions)).reverse();
  if (variables.length > MOST_WIDTH) throw new LimitError(`the logic reads more than ${MOST_WIDTH} inputs`);
  const known = variables.map(() => new Map<number, Folded>());
  const fold = (value: Edge, care: Edge, width: number): Folded => {
    if (care === ZERO) return FREE;
    if (care === ONE && value <= ONE) return tables.constant(value, width);
    const key = value * 2 * bdd.capacity + care;
    let table = known[width - 1].get(key);
    if (table === undefined) {
      const level = bdd.levels[variables[width - 1]];
      const low = fold(bdd.lowAt(value, level), bdd.lowAt(care, level), width - 1);
      table = tables.join(low, fold(bdd.highAt(value, level), bdd.highAt(care, level), width - 1), width - 1);
      known[width - 1].set(key, table);
      tables.budget.charge(WORK_PER_PART);
    }
    return table;
  };
  const signals = variables.map((variable) => 2 * (variable + 1));
  return functions.map(({ value, care }) => ({ table: fold(value, care, signals.length), signals }));
}

export function cofactorOf(tables: FoldedTables, { table, signals }: Target, position: number, value: number): Target {
  return { table: tables.cofactor(table, signals.length, position, value), signals: signals.toSpliced(position, 1) };
}

/**
 * Spends don't cares on the cheapest support: a branch and bound whose first descent drops the dearest signals
 * greedily, and which may then take `steps` more steps.
 */
export function minimizeSupport(
  tables: FoldedTables,
  target: Target,
  steps: number,
  priceOf: (signal: Literal) => number = () => 1,
): Target {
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
