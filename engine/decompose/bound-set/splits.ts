import { range } from '../../support/arrays.ts';
import { cheapest } from '../estimate.ts';
import { mux } from '../gates.ts';
import { type Folded, FREE } from '../tables/tables.ts';
import { cofactorOf, type TargetFunction } from '../tables/target.ts';
import { estimate, levelsOf, type Decomposition, narrowed, score, type DecompositionContext } from './context.ts';

/** The table nodes that the choice of a select may visit, for each unit of beam width. */
const NODES_PER_BEAM = 12_000;

/** Shannon expansions by one select, and by two where a LUT or a pair of LUT4s makes a 4:1 multiplexer. */
export function splitMoves(context: DecompositionContext, target: TargetFunction, required: number): Decomposition[] {
  const { tables, packer, style } = context;
  const width = target.signals.length;
  const affordable = style.isHurried
    ? 0
    : (NODES_PER_BEAM * style.beam) / (width * (1 + tables.size([target.table], width)));
  const all = range(width).reverse();
  const latest = cheapest(all, 1, (position) => -packer.level(target.signals[position]));
  const selects = [...new Set([...all.slice(0, 2 + affordable), ...latest])];
  const rank = (choices: number[][]): { positions: number[]; move: Decomposition }[] => {
    const moves = choices.map((positions) => ({ positions, move: expansion(context, target, positions) }));
    return cheapest(moves, Math.ceil(style.finalists / 2), ({ move }) => score(context, move, required));
  };
  const singles = rank(selects.map((position) => [position]));
  const [outer] = singles[0].positions;
  const inner =
    packer.lutSize >= 4 && width > packer.lutSize + 1 ? selects.filter((position) => position !== outer) : [];
  return [...singles, ...rank(inner.map((position) => [outer, position]))].map(({ move }) => move);
}

/** A level that Shannon expansion alone is sure to reach. */
export function expansionLevel(context: DecompositionContext, { signals }: TargetFunction): number {
  const { lutSize } = context.packer;
  const levelsPerSelect = lutSize >= 6 ? 1 / 2 : lutSize >= 3 ? 1 : 2;
  return Math.max(...levelsOf(context, signals)) + 1 + Math.ceil((signals.length - lutSize) * levelsPerSelect);
}

function expansion(context: DecompositionContext, target: TargetFunction, positions: readonly number[]): Decomposition {
  const { tables, packer } = context;
  const selects = positions.map((position) => target.signals[position]);
  let cofactors = [target];
  positions.forEach((position, index) => {
    const among = position - Number(index > 0 && positions[0] < position);
    cofactors = cofactors.flatMap((part) => [0, 1].map((value) => cofactorOf(tables, part, among, value)));
  });
  const { signals } = cofactors[0];
  const { data, picks } = shareData(
    context,
    cofactors.map(({ table }) => table),
    signals.length,
  );
  const estimates = data.map((table) => estimate(context, narrowed(context, { table, signals }, 0)));
  const pins = selects.length + estimates.filter(({ luts }) => luts > 0).length;
  const multiplexer = pins > packer.lutSize ? 2 : Math.min(1, (pins - 1) / (packer.lutSize - 1) + 0.2);
  const arrivals = [...estimates.map(({ level }) => level), ...selects.map((select) => packer.level(select))];
  return {
    luts: estimates.reduce((sum, { luts }) => sum + context.style.splitBias * luts, multiplexer),
    level: Math.max(...arrivals) + multiplexer,
    parts: data.map((table) => ({ table, signals })),
    below: pins > packer.lutSize ? multiplexer : (pins - 1) / packer.lutSize,
    gate: (built) => {
      const literalAt = (row: number): number => built[picks[row] >> 1] ^ (picks[row] & 1);
      if (selects.length === 1) return mux(packer, selects[0], literalAt(1), literalAt(0));
      const [whenZero, whenOne] = [0, 2].map((row) => mux(packer, selects[1], literalAt(row + 1), literalAt(row)));
      return mux(packer, selects[0], whenOne, whenZero);
    },
  };
}

/** Merges the cofactors that match, in either polarity. Each pick is twice an index into `data`, plus a complement. */
function shareData(
  { tables }: DecompositionContext,
  cofactors: readonly Folded[],
  width: number,
): { data: Folded[]; picks: number[] } {
  const data: Folded[] = [];
  const picks = cofactors.map((cofactor, row) => {
    // A cofactor that is free follows its sibling, which saves their multiplexer.
    const wanted = cofactor === FREE ? cofactors[row ^ 1] : cofactor;
    for (let pick = 0; pick < 2 * data.length; pick++) {
      const table = pick & 1 ? tables.complement(wanted, width) : wanted;
      if (tables.clash(table, data[pick >> 1], width)) continue;
      data[pick >> 1] = tables.merge(table, data[pick >> 1], width);
      return pick;
    }
    return 2 * (data.push(wanted) - 1);
  });
  return { data, picks };
}
