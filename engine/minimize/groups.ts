import { type Aig, type Literal, markCones } from '../network/aig.ts';
import { registerOf } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import type { Transitions } from './transitions.ts';

export type LatchGroup = Transitions['latches'];

const MOST_LATCHES = 16;
/** A register with more bits than this is taken to hold data, in which any value can occur. */
const MOST_REGISTER_BITS = 48;
/** Latches whose next states read more than this many signals make BDDs that are too large. */
const MOST_SUPPORT = 40;

/** The inputs that a literal depends on, or undefined if there are more than `most`. */
function supportOf(aig: Aig, literal: Literal, most: number): number[] | undefined {
  const seen = new Set([literal >> 1]);
  const inputs: number[] = [];
  for (const node of seen) {
    if (aig.isAnd(node)) seen.add(aig.fanin0[node] >> 1).add(aig.fanin1[node] >> 1);
    else if (node > 0 && inputs.push(node - 1) > most) return undefined;
  }
  return inputs;
}

/**
 * Small groups of latches whose values are likely to be related: the bits of each register, and latches that read one
 * another. Groups may overlap. `names` has each latch's name.
 */
export function relatedGroups({ aig, latches }: Transitions, names: readonly string[]): LatchGroup[] {
  const known = latches.flatMap((latch, index) => (latch.initial === undefined ? [] : [{ latch, name: names[index] }]));
  const registers = [...groupBy(known, ({ name }) => registerOf(name)).values()].map((bits) =>
    bits.map(({ latch }) => latch),
  );

  const reads = new Map(known.map(({ latch }) => [latch, supportOf(aig, latch.next, MOST_SUPPORT)]));
  const clusters = new Map(known.flatMap(({ latch }) => (reads.get(latch) ? [[latch.input, [latch]]] : [])));
  const join = (a: number, b: number): void => {
    const [first, second] = [clusters.get(a), clusters.get(b)];
    if (!first || !second || first === second || first.length + second.length > MOST_LATCHES) return;
    for (const latch of second) clusters.set(latch.input, first);
    first.push(...second);
  };
  // Latches that read each other are joined first, then those that read few signals.
  const byInput = new Map(latches.map((latch) => [latch.input, latch]));
  const edges = [...reads].flatMap(([latch, support = []]) =>
    support.map((input) => {
      const isMutual = reads.get(byInput.get(input) ?? latch)?.includes(latch.input);
      return { from: input, to: latch.input, rank: support.length + (isMutual ? 0 : MOST_SUPPORT) };
    }),
  );
  for (const { from, to } of edges.sort((a, b) => a.rank - b.rank)) join(from, to);
  return [...registers.filter(({ length }) => length <= MOST_REGISTER_BITS), ...new Set(clusters.values())].filter(
    ({ length }) => length > 1,
  );
}

/** For each of some literals, the sets that it shares an input with. Each set is a literal of the same graph. */
export function setsNear(aig: Aig, literals: readonly Literal[], sets: readonly Literal[]): Literal[][] {
  const near = literals.map((): Literal[] => []);
  for (const set of sets) {
    const touched = markCones(aig, [set]).fill(0, aig.firstAnd);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++)
      touched[node] = touched[aig.fanin0[node] >> 1] | touched[aig.fanin1[node] >> 1];
    literals.forEach((literal, at) => touched[literal >> 1] && near[at].push(set));
  }
  return near;
}
