import { cliqueCover } from '../../minimize/clique-cover.ts';
import type { Literal } from '../../network/aig.ts';
import type { LutPacker } from '../lut-packer.ts';
import { mux } from '../gates.ts';
import type { Folded, FoldedTables } from '../tables/tables.ts';
import { coverRows, minimizeSupport, neededCount, type TargetFunction } from '../tables/target.ts';

/** Picks the next select, as a position in `signals`, for the functions that are still too wide. */
export type SelectRule = (functions: readonly Folded[], signals: readonly Literal[]) => number;

/** A place that reads a function. `literal` holds only its complement until the function is built. */
interface Use {
  literal: Literal;
  /** An output counts as endless fan-out, since its LUT is there whoever else reads it. */
  fanout: number;
}

interface Wanted {
  table: Folded;
  uses: Use[];
}

/** Functions are matched in batches of neighbours, since the clique cover is quadratic (Shiple 3.3.1). */
const MATCH_BATCH = 200;
const WORK_PER_MATCH = 5;
const WORK_PER_FUNCTION = 150;
const SUPPORT_STEPS = 10;

/**
 * Expands functions of the same signals a variable at a time. The cofactors of all of them are matched at each level,
 * and those that fit a LUT become leaves. Gives their literals.
 */
export function expand(
  tables: FoldedTables,
  packer: LutPacker,
  targets: readonly TargetFunction[],
  pickSelect: SelectRule,
  isMatching: boolean,
): Literal[] {
  const outputs = targets.map((): Use => ({ literal: 0, fanout: Infinity }));
  const leaves = new Map<string, { signals: readonly Literal[]; wanted: Wanted[] }>();
  const muxes: { select: Literal; whenZero: Use; whenOne: Use; uses: Use[] }[] = [];
  let signals = targets[0]?.signals ?? [];

  const setLeavesAside = (functions: Wanted[], mostInputs: number): Wanted[] =>
    functions.filter(({ table, uses }) => {
      tables.budget.charge(WORK_PER_FUNCTION);
      if (neededCount(tables, table, signals.length, mostInputs) > mostInputs) return true;
      const leaf = minimizeSupport(tables, { table, signals }, SUPPORT_STEPS);
      if (leaf.signals.length > mostInputs) return true;
      const alike = leaves.get(leaf.signals.join()) ?? { signals: leaf.signals, wanted: [] };
      leaves.set(leaf.signals.join(), alike);
      alike.wanted.push({ table: leaf.table, uses });
      return false;
    });

  for (let level = targets.map(({ table }, output) => ({ table, uses: [outputs[output]] })); level.length > 0;) {
    const width = signals.length;
    // Once every function fits a LUT, only the tiny ones, which will be packed into their readers, skip the matching.
    level = setLeavesAside(distinct(tables, level, width), width > packer.lutSize ? packer.lutSize : 2);
    if (isMatching) level = matched(tables, level, width);
    if (width <= packer.lutSize) level = setLeavesAside(level, width);
    if (level.length === 0) break;
    const position = pickSelect(
      level.map(({ table }) => table),
      signals,
    );
    const select = signals[position];
    level = level.flatMap(({ table, uses }) => {
      if (!tables.needs(table, width, position)) return [{ table: tables.drop(table, width, position), uses }];
      const [whenZero, whenOne] = [0, 1].map((): Use => ({ literal: 0, fanout: 1 }));
      muxes.push({ select, whenZero, whenOne, uses });
      return [whenZero, whenOne].map((use, value) => ({
        table: tables.cofactor(table, width, position, value),
        uses: [use],
      }));
    });
    signals = signals.toSpliced(position, 1);
  }

  const serve = (uses: readonly Use[], build: (fanout: number) => Literal): void => {
    const literal = build(uses.reduce((sum, { fanout }) => sum + fanout, 0));
    for (const use of uses) use.literal ^= literal;
  };
  for (const { signals: fanins, wanted } of leaves.values()) {
    const unique = distinct(tables, wanted, fanins.length);
    for (const { table, uses } of isMatching ? matched(tables, unique, fanins.length) : unique) {
      serve(uses, (fanout) => packer.gate(fanins, coverRows(tables, table, fanins.length), fanout));
    }
  }
  for (const { select, whenOne, whenZero, uses } of muxes.reverse()) {
    serve(uses, (fanout) => mux(packer, select, whenOne.literal, whenZero.literal, fanout));
  }
  return outputs.map(({ literal }) => literal);
}

function absorb(host: Wanted, { uses }: Wanted, complement: number): void {
  for (const use of uses) {
    use.literal ^= complement;
    host.uses.push(use);
  }
}

/** Joins the functions that are equal or each other's complement. */
function distinct(tables: FoldedTables, functions: readonly Wanted[], width: number): Wanted[] {
  const hosts = new Map<Folded, Wanted>();
  for (const wanted of functions) {
    const host = hosts.get(wanted.table) ?? hosts.get(tables.complement(wanted.table, width));
    if (host) absorb(host, wanted, Number(host.table !== wanted.table));
    else hosts.set(wanted.table, wanted);
  }
  return [...hosts.values()];
}

/** Joins the functions that match two-sidedly in either polarity. */
function matched(tables: FoldedTables, functions: readonly Wanted[], width: number): Wanted[] {
  const hosts: Wanted[] = [];
  for (let from = 0; from < functions.length; from += MATCH_BATCH) {
    const batch = functions.slice(from, from + MATCH_BATCH);
    const vertices = batch.flatMap(({ table }) => [table, tables.complement(table, width)]);
    tables.budget.charge(WORK_PER_MATCH * batch.length ** 2);
    const compatible = (a: number, b: number): boolean => !tables.clash(vertices[a], vertices[b], width);
    for (const clique of cliqueCover(vertices.length, compatible, { paired: true, first: 'fewest' })) {
      const host: Wanted = { table: vertices[clique[0]], uses: [] };
      for (const vertex of clique) {
        host.table = tables.merge(host.table, vertices[vertex], width);
        absorb(host, batch[vertex >> 1], vertex & 1);
      }
      hosts.push(host);
    }
  }
  return hosts;
}
