import { counted } from '../../support/text.ts';
import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { majority } from '../../network/adders.ts';
import { byInformation, columnInformation, countColumns, information } from '../information.ts';
import type { Route } from '../route.ts';
import type { LearningTask } from '../sample.ts';
import { cofactorCover, countBothIn, countingWork, type LabelledRows } from '../rows.ts';

/** A link decides where two literals agree, and leaves the other rows to the next. */
interface ChainLink {
  first: number;
  second: number;
  /** Whether each literal is its column's complement. */
  flips: [number, number];
}

const MOST_CONTENDERS = 48;
const MOST_LINKS = 32;
/** A link has to be this clear, in bits, to be more than the best of many chance ones. */
const LEAST_BITS = 6;

function bestLink(cover: LabelledRows, columns: readonly Int32Array[]): ChainLink | undefined {
  const counts = countColumns(cover, columns);
  const contenders = byInformation(columnInformation(cover, counts)).slice(0, MOST_CONTENDERS);
  const flipOf = (index: number): number =>
    Number(counts.on[index] * cover.off.count < counts.off[index] * cover.on.count);
  let best: ChainLink | undefined;
  let most = LEAST_BITS;
  for (const [at, first] of contenders.entries()) {
    for (const second of contenders.slice(0, at)) {
      const flips: ChainLink['flips'] = [flipOf(first), flipOf(second)];
      const [on, off] = (['on', 'off'] as const).map((side) => {
        const both = countBothIn(cover[side], columns[first], columns[second]);
        const [a, b] = [counts[side][first], counts[side][second]];
        const cells = [cover[side].count - a - b + both, a - both, b - both, both];
        return { low: cells[flips[0] + 2 * flips[1]], high: cells[3 - flips[0] - 2 * flips[1]] };
      });
      const decided = {
        on: { ...cover.on, count: on.low + on.high },
        off: { ...cover.off, count: off.low + off.high },
      };
      const bits = information(decided, on.high, off.high);
      if (bits > most) [best, most] = [{ first, second, flips }, bits];
    }
  }
  return best;
}

/**
 * Carry chains, MAJ(a, b, MAJ(a′, b′, …)), found pair by pair from the top: comparators and the carries of adders,
 * however their bits are scattered among the inputs.
 */
export const chainRoute: Route<LearningTask> = async (
  { columns, literals, cover: all },
  { aig, budget, pause, propose },
) => {
  const pairs: [Literal, Literal][] = [];
  let cover = all;
  while (pairs.length < MOST_LINKS && budget.spend((columns.length + MOST_CONTENDERS ** 2 / 2) * countingWork(cover))) {
    await pause();
    const link = bestLink(cover, columns);
    if (!link) return;
    const { first, second, flips } = link;
    pairs.push([literals[first] ^ flips[0], literals[second] ^ flips[1]]);
    const differs = columns[first].map((word, at) => word ^ columns[second][at]);
    cover = cofactorCover(cover, differs, 1 ^ flips[0] ^ flips[1]);
    const tie = cover.on.count > cover.off.count ? TRUE : FALSE;
    propose(
      pairs.reduceRight((rest, [a, b]) => majority(aig, a, b, rest), tie),
      counted(pairs.length, 'link'),
    );
  }
};
