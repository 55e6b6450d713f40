import { variableWord, wordCount } from '../../logic/bits.ts';
import type { Literal } from '../../network/aig.ts';
import { cheapest } from '../estimate.ts';
import { type Folded, FREE } from '../tables/tables.ts';
import type { TargetFunction } from '../tables/target.ts';
import { type Divisor, simulator, tablesOver } from './divisors.ts';
import { estimate, type Decomposition, narrowed, type DecompositionContext } from './context.ts';

/** A word holds this many pairs of rows, one of each pair in each half. */
const PAIRS = 16;
const PAIR_MASK = 0xffff;
const MOST_CHECKED = 3;
const WORK_PER_SAMPLED_BIT = 6;

/** A built LUT that covers a target of a few signals, in either polarity. */
export function findCover(
  { tables, packer }: DecompositionContext,
  { table, signals }: TargetFunction,
  divisors: readonly Divisor[],
): Literal | undefined {
  const width = signals.length;
  const everything = (1n << BigInt(width)) - 1n;
  const candidates = divisors.filter(({ reads }) => reads === everything);
  if (candidates.length === 0) return undefined;
  const simulate = simulator(packer, signals, { words: wordCount(width), wordAt: variableWord }, tables.budget);
  for (const { literal } of candidates) {
    const built = tables.fromWords(simulate(literal), undefined, 0, width);
    if (!tables.clash(table, built, width)) return literal;
    if (!tables.clash(table, tables.complement(built, width), width)) return literal ^ 1;
  }
  return undefined;
}

/**
 * Moves that let a built LUT stand in for two or more of the target's signals. It can stand in for a signal only if it
 * changes wherever that signal alone changes the target, which a few sampled pairs of rows rule out for most.
 */
export function reuseMoves(
  context: DecompositionContext,
  target: TargetFunction,
  divisors: readonly Divisor[],
): Decomposition[] {
  if (divisors.length === 0) return [];
  const { tables, packer } = context;
  const { table, signals } = target;
  const width = signals.length;
  const samples = signals.map((_, position) => samplePairs(context, target, position));
  const rows = { words: width, wordAt: (position: number, word: number): number => samples[word][position] };
  const simulate = simulator(packer, signals, rows, tables.budget);
  const hopefuls = divisors.map(({ literal }) => {
    const changing = simulate(literal).filter((word) => ((word ^ (word >>> PAIRS)) & PAIR_MASK) === PAIR_MASK);
    return { literal, replaces: changing.length };
  });
  const tableOf = tablesOver(packer, tables, signals);
  const useful = hopefuls.filter(({ replaces }) => replaces >= 2);
  return cheapest(useful, MOST_CHECKED, ({ replaces }) => -replaces).flatMap(({ literal }): Decomposition[] => {
    const [whenZero, whenOne] = [0, 1].map((value) => tables.where(table, tableOf(literal), width, value));
    const wider = { table: tables.join(whenZero, whenOne, width), signals: [...signals, literal] };
    const image = narrowed(context, wider, context.style.supportSteps, literal);
    return image.signals.length < width
      ? [{ ...estimate(context, image), parts: [], below: 0, image: () => image }]
      : [];
  });
}

/** For each signal, a word of its values on random pairs of rows that differ at `position` and in the target. */
function samplePairs(
  { tables, random }: DecompositionContext,
  { table, signals }: TargetFunction,
  position: number,
): number[] {
  const words = signals.map((_, at) => (at === position ? PAIR_MASK : 0));
  const [whenZero, whenOne] = [0, 1].map((value) => tables.cofactor(table, signals.length, position, value));
  tables.budget.charge(WORK_PER_SAMPLED_BIT * PAIRS * signals.length);
  for (let pair = 0; pair < PAIRS; pair++) {
    let a: Folded = whenZero;
    let b: Folded = whenOne;
    for (let width = signals.length - 1; width > 0 && a !== FREE; width--) {
      let value = random.word() & 1;
      if (!tables.clash(tables.half(a, width, value), tables.half(b, width, value), width - 1)) value ^= 1;
      a = tables.half(a, width, value);
      b = tables.half(b, width, value);
      if (value) words[width > position ? width : width - 1] |= (1 + (1 << PAIRS)) << pair;
    }
  }
  return words;
}
