import { cliqueCover } from '../../minimize/clique-cover.ts';
import type { Budget } from '../../support/budget.ts';
import type { Random } from '../../support/random.ts';
import { clashes, type Conflicts } from './chart.ts';

/**
 * Some given signals split a bound set's minterms into groups. This counts the classes of compatible minterms in each.
 */
interface Multiplicity {
  /** The most classes in a group. */
  most: number;
  /** The mean square of the groups' class counts. It shows progress while `most` still stands. */
  spread: number;
}

const MOST_MINTERMS = 256;
const WORK_PER_MINTERM = 4;
const WORK_PER_PAIR = 4;
/** Recolouring is tried where it would save a code bit by losing at most this share of the classes. */
const RECOLOUR_REACH = 0.25;

let scratch: { barred: Int32Array; following: Int32Array; first: Int32Array; counts: Int32Array } | undefined;

/** A quick upper bound by first fit, for ranking many bound sets. `groupOf` is below `groups` for each minterm. */
export function multiplicity(
  { columnOf, matrix, words, order }: Conflicts,
  groupOf: ArrayLike<number>,
  groups: number,
  budget: Budget,
): Multiplicity {
  const { barred, following, first, counts } = (scratch ??= {
    barred: new Int32Array((MOST_MINTERMS * MOST_MINTERMS) / 32),
    following: new Int32Array(MOST_MINTERMS),
    first: new Int32Array(MOST_MINTERMS),
    counts: new Int32Array(MOST_MINTERMS),
  });
  for (let group = 0; group < groups; group++) {
    first[group] = -1;
    counts[group] = 0;
  }
  let classes = 0;
  for (let at = 0; at < order.length; at++) {
    const column = columnOf[order[at]];
    const group = groupOf[order[at]];
    let last = -1;
    let fit = first[group];
    for (; fit >= 0 && (barred[fit * words + (column >> 5)] >>> column) & 1; fit = following[fit]) last = fit;
    if (fit < 0) {
      fit = classes++;
      following[fit] = -1;
      if (last < 0) first[group] = fit;
      else following[last] = fit;
      counts[group]++;
      for (let word = 0; word < words; word++) barred[fit * words + word] = 0;
    }
    for (let word = 0; word < words; word++) barred[fit * words + word] |= matrix[column * words + word];
  }
  let most = 0;
  let squares = 0;
  for (let group = 0; group < groups; group++) {
    most = Math.max(most, counts[group]);
    squares += counts[group] ** 2;
  }
  budget.charge(order.length * (WORK_PER_MINTERM + most / 8));
  return { most, spread: squares / groups };
}

export function codeBits(classes: number): number {
  return 32 - Math.clz32(classes - 1);
}

/** Few classes of compatible columns: the level matcher's clique cover, improved by `rounds` of recolouring. */
export function classesOf(
  conflicts: Conflicts,
  columns: readonly number[],
  { rounds, random, budget }: { rounds: number; random: Random; budget: Budget },
): number[][] {
  const work = WORK_PER_PAIR * columns.length ** 2;
  budget.charge(work);
  const compatible = (a: number, b: number): boolean => !clashes(conflicts, columns[a], columns[b]);
  let classes = cliqueCover(columns.length, compatible, { first: 'fewest' }).map((clique) =>
    clique.map((vertex) => columns[vertex]),
  );
  // Culberson's iterated greedy: first fit over whole classes in a new order never needs more of them.
  for (let round = 0; round < rounds && classes.length > 2 && conflicts.density < 1; round++) {
    const nextPower = 1 << (codeBits(classes.length) - 1);
    if (round >= rounds / 4 && classes.length - nextPower > Math.max(1, RECOLOUR_REACH * nextPower)) break;
    budget.charge(work / 8);
    const reordered = round % 2 ? random.shuffle(classes) : classes.reverse();
    classes = [];
    for (const column of reordered.flat()) {
      const fit = classes.find((members) => members.every((member) => !clashes(conflicts, member, column)));
      if (fit) fit.push(column);
      else classes.push([column]);
    }
  }
  return classes;
}
