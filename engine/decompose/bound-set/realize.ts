import type { Literal } from '../../network/aig.ts';
import { cheapest } from '../estimate.ts';
import { coverRows, type Target } from '../tables/target.ts';
import { curtisMoves } from './curtis.ts';
import { disjunctionMoves } from './disjunction.ts';
import { divisorsOver } from './divisors.ts';
import { findCover, reuseMoves } from './reuse.ts';
import { expansionLevel, splitMoves } from './splits.ts';
import { type Move, narrowed, score, type Workshop } from './workshop.ts';

/** What a level past the required one costs, in LUTs. */
const LATENESS_PRICE = 1000;
/** Among versions with as many LUTs, the earlier one wins, and then the one that leaves more pins free. */
const LEVEL_PRICE = 1 / 8;
const PIN_PRICE = 1 / 128;
const ROUNDING = 1e-6;

/**
 * Builds a target, by level `required` if it can. With one try it follows the best estimate. With more, it follows
 * that many moves to their ends, and takes up again the one that came out best.
 */
export function realize(shop: Workshop, wanted: Target, required: number, tries: number): Literal {
  const { tables, draft } = shop;
  const target = narrowed(shop, wanted);
  const { table, signals } = target;
  const divisors = signals.length > 1 ? divisorsOver(draft, signals, required, tables.budget) : [];
  if (signals.length <= draft.lutSize) {
    return findCover(shop, target, divisors) ?? draft.gate(signals, coverRows(tables, table, signals.length));
  }
  const reuses = shop.style.isHurried ? [] : reuseMoves(shop, target, divisors);
  const [found] = reuses.filter(({ luts, level }) => luts <= 1 && level <= required).sort((a, b) => a.luts - b.luts);
  if (found) return follow(shop, found, required, 1);
  const early = divisors.filter(({ literal }) => draft.level(literal) + 1 <= required);
  const splits = splitMoves(shop, target, required);
  const moves = [
    ...reuses,
    ...curtisMoves(shop, target, early, required),
    ...disjunctionMoves(shop, target),
    ...splits,
  ];
  const hopefuls = cheapest(moves, tries, (move) => score(shop, move, required));
  const versions = hopefuls.map((move) => follow(shop, move, required, 1));
  const priceOf = (version: Literal): number => priceAt(shop, version, required);
  if (versions.every((version) => draft.level(version) > required) && expansionLevel(shop, target) <= required) {
    const [sure] = cheapest(splits, 1, ({ parts }) => parts[0].signals.length);
    if (!hopefuls.includes(sure)) versions[hopefuls.push(sure) - 1] = follow(shop, sure, required, 1);
  }
  const [best] = versions.length > 1 ? cheapest(versions, 1, priceOf) : versions;
  if (tries === 1) return best;
  return cheapest([best, follow(shop, hopefuls[versions.indexOf(best)], required, tries)], 1, priceOf)[0];
}

/** What it would cost to keep a version of a function. The pins that its LUT leaves free are a share of a level. */
export function priceAt({ draft }: Workshop, version: Literal, required: number): number {
  const level = draft.level(version);
  const pins = draft.gateOf(version >> 1)?.cut.length ?? 0;
  const lateness = Math.max(0, Math.ceil(level - 1 + pins / draft.lutSize - required - ROUNDING));
  return draft.price(version) + LATENESS_PRICE * lateness + LEVEL_PRICE * level + PIN_PRICE * pins;
}

/** Each part is held while the later ones are built, so that they can use it. */
function follow(shop: Workshop, move: Move, required: number, tries: number): Literal {
  const { draft } = shop;
  const parts: Literal[] = [];
  try {
    for (const part of move.parts) {
      const literal = realize(shop, part, required - move.below, tries);
      draft.hold(literal);
      parts.push(literal);
    }
    if ('image' in move) return realize(shop, move.image(parts), required, tries);
  } finally {
    for (const literal of parts) draft.release(literal);
  }
  return move.gate(parts);
}
