import { range } from '../../support/arrays.ts';
import { cheapest } from '../estimate.ts';
import { or } from '../gates.ts';
import { type Folded, NOT_OFF } from '../tables/tables.ts';
import type { Target } from '../tables/target.ts';
import { estimate, type Move, narrowed, type Workshop } from './workshop.ts';

/** For each unit of the beam, the table nodes that the search may cost. */
const NODES_PER_BEAM = 40_000;
const WORK_PER_PAIR = 4;

/**
 * Decompositions f = a + b, and their duals, in which a and b each miss some variables and share the rest. They reach
 * the sums of products that no bound set shortens. One exists unless some row of the on-set meets the off-set both
 * along the variables that a misses and along those that b misses.
 */
export function disjunctionMoves(shop: Workshop, { table, signals }: Target): Move[] {
  const { tables, draft, random, style } = shop;
  const width = signals.length;
  if (style.isHurried || width * tables.size([table], width) > NODES_PER_BEAM * style.beam) return [];
  const smeared = (part: Folded, position: number): Folded => {
    const either = tables.drop(part, width, position);
    return tables.insert(either, either, width - 1, position);
  };
  return [0, 1].flatMap((complement) => {
    const whole = complement ? tables.complement(table, width) : table;
    const [off, on] = [0, 1].map((value) => tables.where(whole, whole, width, value));
    const barred = range(width).map((position) => smeared(off, position));
    const needy = barred.map((rows) => tables.where(on, rows, width, 0));
    tables.budget.charge(WORK_PER_PAIR * width * width);
    const partners = needy.map((rows, a) =>
      range(width).filter((b) => b !== a && !tables.clash(rows, barred[b], width)),
    );
    const seeds = random.shuffle(range(width).filter((position) => partners[position].length > 0));
    const byPartners = (position: number): number => -partners[position].length;

    return cheapest(seeds, Math.ceil(style.finalists / 4), byPartners).map((seed): Move => {
      const [partner] = cheapest(random.shuffle(partners[seed]), 1, byPartners);
      const sides = [seed, partner].map((position) => ({ missed: [position], barred: barred[position] }));
      for (const position of cheapest(seeds, width, byPartners)) {
        if (position === seed || position === partner) continue;
        for (const side of cheapest(sides, 2, ({ missed }) => missed.length)) {
          const other = sides[side === sides[0] ? 1 : 0];
          if (!other.missed.every((missed) => partners[position].includes(missed))) continue;
          const wider = smeared(side.barred, position);
          if (tables.clash(tables.where(on, wider, width, 0), other.barred, width)) continue;
          side.barred = wider;
          side.missed.push(position);
          break;
        }
      }
      const [small, large] = cheapest(sides, 2, ({ missed }) => -missed.length);
      const without = (rows: Folded, missed: readonly number[]): Target => ({
        table: missed.toSorted((a, b) => b - a).reduce((part, at, index) => tables.drop(part, width - index, at), rows),
        signals: signals.filter((_, position) => !missed.includes(position)),
      });
      const leftToLarge = tables.where(on, small.barred, width, 0);
      const isOneLut = width - small.missed.length <= draft.lutSize;
      // A part of one LUT covers all that it can, at no cost. Otherwise it covers only what the other part cannot.
      const smallOn = isOneLut
        ? tables.where(on, small.barred, width, NOT_OFF)
        : tables.where(on, large.barred, width, 0);
      const covered = tables.complement(small.missed.reduce(smeared, smallOn), width);
      const largeOn = isOneLut ? leftToLarge : tables.where(on, covered, width, NOT_OFF);
      const parts = [
        without(tables.merge(smallOn, off, width), small.missed),
        without(tables.merge(largeOn, off, width), large.missed),
      ];
      const [first, second] = parts.map((part) => estimate(shop, narrowed(shop, part, 0)));
      const levels = 1 / Math.log2(draft.lutSize);
      return {
        luts: style.disjunctionBias * (first.luts + second.luts) + 1 / (draft.lutSize - 1),
        level: Math.max(first.level, second.level) + levels,
        parts,
        below: levels,
        gate: ([a, b]) => or(draft, a, b) ^ complement,
      };
    });
  });
}
