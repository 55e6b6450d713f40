import type { Literal } from '../../network/aig.ts';
import { cheapest } from '../estimate.ts';
import { coverRows, type TargetFunction } from '../tables/target.ts';
import { curtisMoves } from './curtis.ts';
import { disjunctionMoves } from './disjunction.ts';
import { divisorsOver } from './divisors.ts';
import { findCover, reuseMoves } from './reuse.ts';
import { expansionLevel, splitMoves } from './splits.ts';
import { type Decomposition, narrowed, score, type DecompositionContext } from './context.ts';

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
export function realize(
  context: DecompositionContext,
  wanted: TargetFunction,
  required: number,
  tries: number,
): Literal {
  const { tables, packer } = context;
  const target = narrowed(context, wanted);
  const { table, signals } = target;
  const divisors = signals.length > 1 ? divisorsOver(packer, signals, required, tables.budget) : [];
  if (signals.length <= packer.lutSize) {
    return findCover(context, target, divisors) ?? packer.gate(signals, coverRows(tables, table, signals.length));
  }
  const reuses = context.style.isHurried ? [] : reuseMoves(context, target, divisors);
  const [found] = reuses.filter(({ luts, level }) => luts <= 1 && level <= required).sort((a, b) => a.luts - b.luts);
  if (found) return follow(context, found, required, 1);
  const early = divisors.filter(({ literal }) => packer.level(literal) + 1 <= required);
  const splits = splitMoves(context, target, required);
  const moves = [
    ...reuses,
    ...curtisMoves(context, target, early, required),
    ...disjunctionMoves(context, target),
    ...splits,
  ];
  const hopefuls = cheapest(moves, tries, (move) => score(context, move, required));
  const versions = hopefuls.map((move) => follow(context, move, required, 1));
  const priceOf = (version: Literal): number => priceAt(context, version, required);
  if (versions.every((version) => packer.level(version) > required) && expansionLevel(context, target) <= required) {
    const [sure] = cheapest(splits, 1, ({ parts }) => parts[0].signals.length);
    if (!hopefuls.includes(sure)) versions[hopefuls.push(sure) - 1] = follow(context, sure, required, 1);
  }
  const [best] = versions.length > 1 ? cheapest(versions, 1, priceOf) : versions;
  if (tries === 1) return best;
  return cheapest([best, follow(context, hopefuls[versions.indexOf(best)], required, tries)], 1, priceOf)[0];
}

/** The cost of keeping one version of a function. Free pins on its top LUT count as a fraction of a level saved. */
export function priceAt({ packer }: DecompositionContext, version: Literal, required: number): number {
  const level = packer.level(version);
  const pins = packer.gateOf(version >> 1)?.cut.length ?? 0;
  const lateness = Math.max(0, Math.ceil(level - 1 + pins / packer.lutSize - required - ROUNDING));
  return packer.price(version) + LATENESS_PRICE * lateness + LEVEL_PRICE * level + PIN_PRICE * pins;
}

/** Each part is held while the later ones are built, so that they can use it. */
function follow(context: DecompositionContext, move: Decomposition, required: number, tries: number): Literal {
  const { packer } = context;
  const parts: Literal[] = [];
  try {
    for (const part of move.parts) {
      const literal = realize(context, part, required - move.below, tries);
      packer.hold(literal);
      parts.push(literal);
    }
    if ('image' in move) return realize(context, move.image(parts), required, tries);
  } finally {
    for (const literal of parts) packer.release(literal);
  }
  return move.gate(parts);
}
