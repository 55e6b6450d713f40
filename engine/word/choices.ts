import { type Aim, AIMS } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import type { WordTiming } from './estimates.ts';

/** One way to build something, with its estimated size and the levels of the longest path through it. */
export interface Way {
  luts: number;
  path: number;
}

/** A design's cost is its size times this power of its period. `balanced` lies between those that `Goal` has for a gain and a loss. */
const PERIOD_POWERS: Record<Aim, number> = { area: 0.02, balanced: 1, speed: 4, off: 1 };
/** The share of a difference in size by which the estimates may be wrong. One in delay may be wrong altogether. */
const SIZE_ERROR = 0.5;

/** Makes the choices of one pass for an aim, and notes the other aims that would have chosen otherwise. */
export class Chooser {
  /** Whether the aim has made any difference. */
  wasAsked = false;
  /** For each aim, the ways that it takes, and by what share its design may cost less if the estimates are wrong. */
  private readonly others = new Map(AIMS.map((aim) => [aim, { aim, ways: '', size: 0, period: -Infinity }]));
  private readonly aim: Aim;
  private readonly timing: () => WordTiming;

  constructor(aim: Aim, timing: () => WordTiming) {
    this.aim = aim;
    this.timing = timing;
  }

  /** For a choice that the estimates of a whole design cannot judge. */
  get wantsSpeed(): boolean {
    this.wasAsked = true;
    return this.aim === 'speed';
  }

  /** One aim for each other design that the pass could have made. */
  get prospects(): { aim: Aim; share: number }[] {
    const designs = groupBy(this.others.values(), ({ ways }) => ways);
    designs.delete(this.others.get(this.aim)?.ways ?? '');
    return [...designs.values()].map(([{ aim, size, period }]) => ({ aim, share: size + period }));
  }

  /** The first way is the one that the source writes, and wins a tie. */
  choose<Given extends Way>(ways: readonly Given[]): Given {
    const bestFor = (aim: Aim): Given =>
      aim === 'off'
        ? ways[0]
        : ways.reduce((a, b) => (this.gainOf(b, ways[0], aim) > this.gainOf(a, ways[0], aim) ? b : a));
    const [chosen, timing] = [bestFor(this.aim), this.timing()];
    for (const own of this.others.values()) {
      const other = bestFor(own.aim);
      own.ways += ` ${ways.indexOf(other)}`;
      if (other === chosen) continue;
      const gainOver = (way: Way): number => this.gainOf(way, ways[0]) - this.gainOf(chosen, ways[0]);
      const [saved, faster] = [(chosen.luts - other.luts) / timing.size, gainOver({ ...other, luts: chosen.luts })];
      // Sizes add up, but only one path sets the period.
      own.size += saved + SIZE_ERROR * Math.abs(saved);
      own.period = Math.max(
        own.period,
        faster + PERIOD_POWERS[this.aim] * timing.mostEffectOf(other.path, chosen.path),
      );
    }
    return chosen;
  }

  /** Whether a way is better than the written one. */
  prefers(way: Way, written: Way): boolean {
    return this.choose([written, way]) === way;
  }

  /** The share of the design's cost that a way saves on the written one. */
  gainOf({ luts, path }: Way, written: Way, aim: Aim = this.aim): number {
    const timing = this.timing();
    const [before, after] = [written.path, path].map((own) => timing.effectOf(own, written.luts));
    this.wasAsked = true;
    return (written.luts - luts) / timing.size + PERIOD_POWERS[aim] * (before - after);
  }
}
