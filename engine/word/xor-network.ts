import { range } from '../support/arrays.ts';

/** XORs of at most a LUT's inputs each. Signals are numbered: the inputs come first, then the gates. */
export interface XorNetwork {
  gates: number[][];
  /** For each parity, its signal, or −1 for one of no inputs. */
  outputs: number[];
  /** When each signal settles, in levels. */
  levels: number[];
}

/** The signal that is in the most of some sets, and those sets. */
function commonest(sets: readonly Set<number>[], isAllowed: (signal: number) => boolean): [number, Set<number>[]] {
  const counts = new Map<number, number>();
  for (const set of sets) for (const signal of set) counts.set(signal, (counts.get(signal) ?? 0) + 1);
  let [best, most] = [-1, 0];
  for (const [signal, count] of counts) if (count > most && isAllowed(signal)) [best, most] = [signal, count];
  return [best, sets.filter((set) => set.has(best))];
}

/**
 * Builds some parities, each a list of inputs, with shared terms and in the fewest levels. It takes out the group of signals that saves most, again
 * and again, as Paar does with pairs ("Optimized arithmetic for Reed-Solomon encoders").
 */
export function xorNetwork(parities: readonly number[][], arrivals: readonly number[], lutSize: number): XorNetwork {
  const sets = parities.map((inputs) => new Set(inputs));
  const [gates, levels] = [[] as number[][], [...arrivals]];
  const levelOf = (group: readonly number[]): number => 1 + Math.max(...group.map((signal) => levels[signal]));
  const add = (group: number[]): number => gates.push(group) && levels.push(levelOf(group)) - 1;
  // A tree of some depth can take in signals as long as their weights add up to no more than its own.
  const weightOf = (signals: Iterable<number>): number =>
    [...signals].reduce((sum, signal) => sum + lutSize ** levels[signal], 0);
  const heaviest = sets.reduce((most, set) => Math.max(most, weightOf(set)), 1);
  const allowed = lutSize ** Math.ceil(Math.log(heaviest) / Math.log(lutSize) - 1e-9);

  const bestGroupFrom = (first: number): { group: number[]; users: Set<number>[]; gain: number } => {
    let best = { group: [first], users: sets.filter((set) => set.has(first)), gain: 0 };
    for (let { group, users } = best; group.length < lutSize && users.length > 1;) {
      const taken = group;
      const [next, holders] = commonest(users, (signal) => !taken.includes(signal));
      if (next < 0) break;
      [group, users] = [[...group, next], holders];
      const growth = lutSize ** levelOf(group) - weightOf(group);
      const fitting = growth <= 0 ? users : users.filter((set) => weightOf(set) + growth <= allowed);
      const gain = (fitting.length * (group.length - 1)) / (lutSize - 1) - 1;
      if (gain > best.gain) best = { group, users: fitting, gain };
    }
    return best;
  };
  // A signal's gain seldom grows, so only the best of the earlier ones is looked at again.
  const gains = range(levels.length).map(() => Infinity);
  for (;;) {
    const first = gains.reduce((best, gain, signal) => (gain > gains[best] ? signal : best), 0);
    if (!(gains[first] > 0)) break;
    const { group, users, gain } = bestGroupFrom(first);
    const isBest = gain >= gains[first];
    gains[first] = gain;
    if (!isBest) continue;
    const shared = add(group);
    gains.push(Infinity);
    for (const set of users) for (const signal of group) set.add(shared).delete(signal);
  }

  const outputs = sets.map((set) => {
    const rest = [...set];
    // The first gate takes what is left over, so that the later and deeper ones are full.
    for (let size = ((rest.length - 2) % (lutSize - 1)) + 2; rest.length > 1; size = lutSize)
      rest.push(add(rest.sort((a, b) => levels[a] - levels[b]).splice(0, size)));
    return rest[0] ?? -1;
  });
  return { gates, outputs, levels };
}
