// Chooses short codes for a machine's states by simulated annealing. What a function costs is told by how few of the bits it
// has to read, given that the unused codes are don't cares.
import { popcount } from '../logic/bits.ts';
import { bitLength } from '../network/adders.ts';
import { Aig, type Literal, markCones, TRUE } from '../network/aig.ts';
import { literalVectors, randomVectors, simulateAig } from '../network/simulate.ts';
import { holds } from '../network/state-codes.ts';
import { range } from '../support/arrays.ts';
import { Random } from '../support/random.ts';
import type { Machine } from './machine.ts';
import { controlsOf, StateLogic, type StateMachine } from './state-machines.ts';

/** On more states than this, short codes do not beat both the source's and one-hot. */
export const MOST_SEARCHED_STATES = 48;
/** Codes of up to so many more bits than the fewest are tried. */
const SPARE_BITS = 2;
const STEPS_PER_STATE = 60;
const FIRST_TEMPERATURE = 0.6;

/** One way out of a state: where it leads, and when it is taken, as its values on 32 random patterns. */
interface Arc {
  to: number;
  when: number;
}

/** What a machine's logic has to compute, whatever its codes. */
class Demands {
  /** For each state: its arcs, and a mask of the signals from outside that they read. */
  private readonly arcs: Arc[][];
  private readonly reads: number[];
  /** The functions of the state alone that other logic reads, each as 0 or -1 for each state. */
  private readonly tests: Int32Array[];
  private readonly lutSize: number;
  /** For each code, cut down to some bits, the value of a state that has it. It counts only where `stamps` has `stamp`. */
  private readonly seen: Int32Array;
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(machine: Machine, states: StateMachine, lutSize: number, mostBits: number) {
    const { aig: source } = machine;
    const logic = new StateLogic(machine, states.latches);
    const { outside, tests } = logic.surroundings();
    const { enables, resets } = controlsOf(source, logic);
    const aig = new Aig(outside.length + 1);
    const unread = range(source.inputCount).map(() => aig.input(outside.length));
    const values = tests.map((): number[] => []);
    const conditions = states.codes.map((code, state) => {
      const copy = logic.inState(code, aig, unread);
      tests.forEach((node, at) => values[at].push(-copy.of(2 * node) | 0));
      outside.forEach((node, at) => copy.replace(2 * node, aig.input(at)));
      for (const literal of [...enables, ...resets.map((reset) => reset ^ 1)]) copy.replace(literal, TRUE);
      const next = logic.next(copy, aig);
      const rivals = states.successors[state].map((other) => states.codes[other]);
      return { next, taken: rivals.map((rival): Literal => holds(aig, next, rival, rivals)) };
    });
    const patterns = simulateAig(aig, randomVectors(aig.inputCount, 1, new Random(1)));
    this.arcs = conditions.map(({ taken }, state) =>
      Array.from(literalVectors(patterns, taken).bits, (when, at) => ({ to: states.successors[state][at], when })),
    );
    this.reads = conditions.map(({ next }) =>
      markCones(aig, next)
        .subarray(1, aig.firstAnd)
        .reduce((mask, isRead, input) => mask | (isRead << (input % 32)), 0),
    );
    this.tests = [
      ...new Map(values.map((own) => [own.map((value) => value ^ own[0]).join(), Int32Array.from(own)])).values(),
    ];
    this.lutSize = lutSize;
    [this.seen, this.stamps] = [new Int32Array(2 ** mostBits), new Int32Array(2 ** mostBits)];
  }

  /** About how many LUTs the machine takes with some codes. */
  luts(codes: readonly number[], width: number): number {
    const values = new Int32Array(codes.length);
    let luts = this.tests.reduce((sum, test) => sum + this.lutsFor(test, codes, width), 0);
    for (let bit = 0; bit < width; bit++) {
      this.arcs.forEach((arcs, state) => {
        values[state] = arcs.reduce((ones, { to, when }) => ((codes[to] >> bit) & 1 ? ones | when : ones), 0);
      });
      luts += Math.max(1, this.lutsFor(values, codes, width));
    }
    return luts;
  }

  private lutsFor(values: Int32Array, codes: readonly number[], width: number): number {
    let mask = 2 ** width - 1;
    for (let bit = 0; bit < width; bit++) if (this.terms(values, codes, mask ^ (1 << bit)) >= 0) mask ^= 1 << bit;
    const outside = this.reads.reduce(
      (all, own, state) => (values[state] === 0 || values[state] === -1 ? all : all | own),
      0,
    );
    const pins = popcount(mask) + popcount(outside);
    if (pins <= this.lutSize) return Math.max(0, pins - 1) / (this.lutSize - 1);
    // Beyond one LUT, each further term reads some of the bits again.
    return (pins - 1 + (this.terms(values, codes, mask) * popcount(mask)) / this.lutSize) / (this.lutSize - 1);
  }

  /** On some of the bits: how many codes have another value than the commoner constant, or -1 if those bits do not tell the value. */
  private terms(values: Int32Array, codes: readonly number[], mask: number): number {
    const { seen, stamps } = this;
    const stamp = ++this.stamp;
    let [all, zeros, ones] = [0, 0, 0];
    for (let state = 0; state < codes.length; state++) {
      const code = codes[state] & mask;
      if (stamps[code] === stamp && seen[code] !== values[state]) return -1;
      if (stamps[code] === stamp) continue;
      stamps[code] = stamp;
      seen[code] = values[state];
      all++;
      zeros += Number(values[state] === 0);
      ones += Number(values[state] === -1);
    }
    return all - Math.max(zeros, ones);
  }
}

function annealed(demands: Demands, count: number, width: number): { codes: number[]; luts: number } {
  const random = new Random(width);
  let codes = range(count);
  let luts = demands.luts(codes, width);
  let best = { codes, luts };
  const steps = STEPS_PER_STATE * count;
  for (let step = 0; step < steps; step++) {
    const state = random.below(count);
    const code = random.chance(0.5) ? codes[state] ^ (1 << random.below(width)) : random.below(2 ** width);
    const changed = codes.map((own, at) => (at === state ? code : own === code ? codes[state] : own));
    const cost = demands.luts(changed, width);
    if (cost - luts > -FIRST_TEMPERATURE * (1 - step / steps) * Math.log(random.fraction())) continue;
    [codes, luts] = [changed, cost];
    if (luts < best.luts) best = { codes, luts };
  }
  return best;
}

export interface SearchedCodes {
  codes: string[];
  /** About how many LUTs fewer they take than the source's codes, if those are short too. */
  saved: number | undefined;
}

const results = new WeakMap<StateMachine, { machine: Machine; found: SearchedCodes }>();

/** Short codes for a machine, of which the first state's is all zeros. The same machine always gets the same. */
export function searchCodes(machine: Machine, states: StateMachine, lutSize: number): SearchedCodes {
  const known = results.get(states);
  const found = known?.machine === machine ? known.found : searched(machine, states, lutSize);
  results.set(states, { machine, found });
  return found;
}

function searched(machine: Machine, states: StateMachine, lutSize: number): SearchedCodes {
  const { length } = states.codes;
  const least = bitLength(length - 1);
  const demands = new Demands(machine, states, lutSize, least + SPARE_BITS);
  let [width, { codes, luts }] = [least, annealed(demands, length, least)];
  while (width < Math.min(least + SPARE_BITS, length - 1)) {
    const wider = annealed(demands, length, width + 1);
    if (wider.luts >= luts) break;
    [width, { codes, luts }] = [width + 1, wider];
  }
  const own = states.codes.map((code) => parseInt([...code].reverse().join(''), 2));
  const isShort = states.latches.length <= least + SPARE_BITS;
  return {
    codes: codes.map((code) =>
      range(width)
        .map((bit) => ((code ^ codes[0]) >> bit) & 1)
        .join(''),
    ),
    saved: isShort ? demands.luts(own, states.latches.length) - luts : undefined,
  };
}
