import type { Random } from '../support/random.ts';
import type { Candidate, LogicFront } from './candidate.ts';
import type { Settings } from './pass.ts';
import { rounded, type Schedule, type Slice } from './scheduler.ts';
import type { Step } from './script.ts';

/** A design's logic is far from its least size, so its moves are made under more pressure than a table's. */
const PRESSURE = 20;
/** The work of each kind of step for each LUT. A netlist counts as having at least `leastLuts`. */
const WORK = { first: 7e4, cleanup: 4.5e4, rebuild: 2e4, leastLuts: 60 };
/** A larger netlist is cut into parts of about so many LUTs, since a move takes longer the more signals it may choose from. */
export const MOST_WHOLE_LUTS = 1100;
const PART_LUTS = 450;
/** The search goes on from a netlist that has up to this many times the best one's cells. */
const DRIFT = 1.005;

/** What a slice does. A rebuild is followed by `resubstitute`. */
type Round = 'resubstitute' | 'windows' | 'redecompose' | 'restructure';

/** The rounds in the order in which they are first tried. */
const ROUNDS: Record<'small' | 'large', Round[]> = {
  small: ['resubstitute', 'redecompose', 'restructure'],
  large: ['windows', 'redecompose', 'resubstitute'],
};

/**
 * Plans the short search of a design's logic: one round after another, each from the last result. It tries each round once, and then
 * repeats the one that saved most. So few slices would not teach the scheduler's bandit which passes pay.
 */
export class Rotation implements Schedule {
  private readonly front: LogicFront;
  private readonly random: Random;
  private current: Candidate;
  /** The cells that each round saved last, the longest ago first. */
  private readonly gains: Map<Round, number>;
  private readonly isLarge: boolean;
  private isRunning = false;

  constructor(front: LogicFront, random: Random) {
    [this.front, this.random, this.current] = [front, random, front.best];
    this.isLarge = front.best.netlist.cells.length > MOST_WHOLE_LUTS;
    this.gains = new Map(ROUNDS[this.isLarge ? 'large' : 'small'].map((round) => [round, Infinity]));
  }

  next(): Slice | undefined {
    const { current: from, front, random, gains, isLarge } = this;
    if (this.isRunning) return undefined;
    const depth = front.depthBound;
    const luts = Math.max(WORK.leastLuts, from.netlist.cells.length);
    const [round] = [...gains].reduce((best, other) => (other[1] > best[1] ? other : best));
    const parts =
      !isLarge || round === 'resubstitute' ? 1 : round === 'windows' ? 2 : 2 * Math.ceil(luts / PART_LUTS / 2);
    const step = (pass: string, perLut: number, settings?: Settings): Step => ({
      pass,
      settings: { ...(parts === 1 && { depth }), ...settings, work: rounded(perLut * luts), seed: random.below(1e6) },
    });
    const cleanup = (perLut: number): Step => step('resubstitute', perLut, { pressure: PRESSURE });
    const script = {
      resubstitute: () => [cleanup(WORK.first)],
      windows: () => [step('windows', WORK.cleanup, { inputs: 96, luts: 150, pressure: PRESSURE })],
      redecompose: () => [step('redecompose', WORK.rebuild), cleanup(WORK.cleanup)],
      restructure: () => [step('restructure', 3 * WORK.rebuild, { rounds: 1 }), cleanup(WORK.cleanup)],
    }[round]();
    const work = script.reduce((sum, { settings }) => sum + Number(settings.work), 0);
    if (parts > 1) script.unshift({ pass: 'partition', settings: { parts, depth, seed: random.below(1e6) } });
    this.isRunning = true;
    const absorb: Slice['absorb'] = ({ candidates }) => {
      const last = candidates.at(-1);
      this.isRunning = false;
      gains.delete(round);
      // A local search alone seldom gains again on what it has just left.
      if (isLarge || round !== 'resubstitute') gains.set(round, Math.max(0, from.cells - (last ?? from).cells));
      if (last && last.depth <= depth && last.cells <= DRIFT * front.best.cells) this.current = last;
    };
    return { script, from, work, lanes: 1, goesOn: (made) => made.depth <= depth, absorb };
  }

  drop(): void {
    this.current = this.front.best;
  }
}
