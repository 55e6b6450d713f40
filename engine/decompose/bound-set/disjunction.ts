import { range } from '../../support/arrays.ts';
import { cheapest } from '../estimate.ts';
import { or } from '../gates.ts';
import { type Folded, type FoldedTables, NOT_OFF } from '../tables/tables.ts';
import type { TargetFunction } from '../tables/target.ts';
import { estimate, type Decomposition, narrowed, type DecompositionContext } from './context.ts';

/** A function's on-set and off-set, each as a table that is free elsewhere. */
interface OnOffTables {
  on: Folded;
  off: Folded;
  width: number;
}

/** One operand of a disjunction. */
interface Disjunct {
  /** The positions of the variables that it does not read. */
  missed: number[];
  /** The rows where it must be 0: the off-set, spread along those variables. */
  barred: Folded;
}

/** The table nodes that the search may visit, for each unit of beam width. */
const NODES_PER_BEAM = 40_000;
const WORK_PER_PAIR = 4;
const FINALISTS_PER_SEED = 4;

/**
 * Decompositions f = a + b, and their duals, in which a and b each miss some variables and share the rest. They reach
 * the sums of products that no bound set shortens.
 */
export function disjunctionMoves(context: DecompositionContext, { table, signals }: TargetFunction): Decomposition[] {
  const { tables, packer, style } = context;
  const width = signals.length;
  if (style.isHurried || width * tables.size([table], width) > NODES_PER_BEAM * style.beam) return [];
  const below = 1 / Math.log2(packer.lutSize);
  return [0, 1].flatMap((complement) => {
    const whole = complement ? tables.complement(table, width) : table;
    const [off, on] = [0, 1].map((value) => tables.where(whole, whole, width, value));
    return findSides(context, { on, off, width }).map((sides): Decomposition => {
      const parts = operandsOf(context, { on, off, width }, signals, sides);
      const [first, second] = parts.map((part) => estimate(context, narrowed(context, part, 0)));
      return {
        luts: style.disjunctionBias * (first.luts + second.luts) + 1 / (packer.lutSize - 1),
        level: Math.max(first.level, second.level) + below,
        parts,
        below,
        gate: ([a, b]) => or(packer, a, b) ^ complement,
      };
    });
  });
}

/**
 * Pairs of operands that can together cover the on-set. Each starts by dropping one variable, and they take turns to
 * drop more.
 */
function findSides({ tables, random, style }: DecompositionContext, { on, off, width }: OnOffTables): Disjunct[][] {
  const barred = range(width).map((position) => spread(tables, off, width, position));
  tables.budget.charge(WORK_PER_PAIR * width * width);
  const partners = barred.map((rows, a) => {
    const leftOver = tables.where(on, rows, width, 0);
    return range(width).filter((b) => b !== a && !tables.clash(leftOver, barred[b], width));
  });
  const byPartners = (position: number): number => -partners[position].length;
  const paired = range(width).filter((position) => partners[position].length > 0);
  const seeds = cheapest(random.shuffle(paired), width, byPartners);
  return seeds.slice(0, Math.ceil(style.finalists / FINALISTS_PER_SEED)).map((seed) => {
    const [partner] = cheapest(random.shuffle(partners[seed]), 1, byPartners);
    const sides = [seed, partner].map((position) => ({ missed: [position], barred: barred[position] }));
    for (const position of seeds.filter((other) => other !== seed && other !== partner)) {
      for (const side of cheapest(sides, 2, ({ missed }) => missed.length)) {
        const other = sides[side === sides[0] ? 1 : 0];
        if (!other.missed.every((missed) => partners[position].includes(missed))) continue;
        const wider = spread(tables, side.barred, width, position);
        if (tables.clash(tables.where(on, wider, width, 0), other.barred, width)) continue;
        side.barred = wider;
        side.missed.push(position);
        break;
      }
    }
    return sides;
  });
}

/**
 * The narrower operand covers all that it can if it is one LUT, and otherwise only what the other cannot. The rows
 * that it is sure to cover are free for the other.
 */
function operandsOf(
  { tables, packer }: DecompositionContext,
  { on, off, width }: OnOffTables,
  signals: TargetFunction['signals'],
  sides: Disjunct[],
): TargetFunction[] {
  const [narrow, wide] = cheapest(sides, 2, ({ missed }) => -missed.length);
  const isOneLut = width - narrow.missed.length <= packer.lutSize;
  const narrowOn = isOneLut ? tables.where(on, narrow.barred, width, NOT_OFF) : tables.where(on, wide.barred, width, 0);
  const covered = narrow.missed.reduce((rows, position) => spread(tables, rows, width, position), narrowOn);
  const wideOn = tables.where(on, tables.complement(covered, width), width, NOT_OFF);
  const operand = (rows: Folded, { missed }: Disjunct): TargetFunction => ({
    table: missed
      .toSorted((a, b) => b - a)
      .reduce(
        (table, position, dropped) => tables.drop(table, width - dropped, position),
        tables.merge(rows, off, width),
      ),
    signals: signals.filter((_, position) => !missed.includes(position)),
  });
  return [operand(narrowOn, narrow), operand(wideOn, wide)];
}

/** Existential quantification of an on-set or an off-set, which keeps the variable's position. */
function spread(tables: FoldedTables, rows: Folded, width: number, position: number): Folded {
  const either = tables.drop(rows, width, position);
  return tables.insert(either, either, width - 1, position);
}
