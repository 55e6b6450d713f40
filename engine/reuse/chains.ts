// An adder has no name, and an edit shifts its position. So it is known again by what it adds and by where its results go.
import { adderChains } from '../design/forks.ts';
import type { Cut, Machine } from '../design/machine.ts';
import { addBits } from '../network/adders.ts';
import { Aig, type Literal } from '../network/aig.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { logicInputNames } from '../network/ports.ts';
import { simulateAig } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import { hashOfText, mix } from '../support/hash.ts';

/**
 * A set of names is summed up by its least hash under each of so many hash functions. Two sets agree in about the share
 * of those that they have of their names in common.
 */
const HASHES = 4;
const NO_NAME = 2 ** 31 - 1;
/** What each trait counts for where two chains agree in it: the operands' values, the length, and then the hashes. */
const WEIGHTS = [2 * HASHES, 1.5, ...new Array<number>(2 * HASHES).fill(1)];
const LEAST_LIKENESS = 3;

/** A machine's carry chains, and each wire across a boundary as a chain of one bit. */
export function chainsIn(machine: Machine): Cut[][] {
  return [...adderChains(machine), ...machine.cuts.flatMap((cut) => (cut.kind === 'wire' ? [[cut]] : []))];
}

/** For each chain: a hash of its operands' values, its length, the names that it depends on, and those that depend on it. */
export function traitsOf(machine: Machine, chains: readonly Cut[][]): number[][] {
  const { ports, cuts, outputs, registers, nets } = machine;
  const names = logicInputNames(ports);
  const aig = new Aig(names.length, machine.aig.andCount);
  const copy = new GraphCopy(machine.aig, aig);
  names.forEach((_, input) => copy.setInput(input, aig.input(input)));
  const results = new Map<Cut, Literal[]>();
  for (const cut of cuts) {
    const [a, b, carryIn] = cut.operands.map((operand) => copy.of(operand));
    results.set(cut, cut.kind === 'wire' ? [a] : addBits(aig, a, b, carryIn));
    results.get(cut)?.forEach((result, at) => copy.setInput(cut.input + at, result));
  }
  const sinks = [
    ...outputs.map(({ value }, at) => [ports.outputs[at], value] as const),
    ...registers.flatMap((one, at) =>
      one ? [one.data, one.enable, one.reset].map((pin) => [ports.latches[at].name, pin] as const) : [],
    ),
    ...[...nets].map(([name, { value }]) => [name, value] as const),
  ].map(([name, literal]) => [hashOfText(name), copy.of(literal) >> 1]);

  const seeds = names.map(hashOfText);
  const values = simulateAig(aig, { words: 1, bits: Int32Array.from(seeds, (seed) => mix(mix(seed, 1), 2)) }).bits;
  const { fanin0, fanin1, firstAnd, nodeCount } = aig;
  const hashes = range(HASHES).map((which) => {
    const [before, after] = [0, 0].map(() => new Int32Array(nodeCount).fill(NO_NAME));
    const hash = (seed: number): number => mix(mix(seed, which), which);
    before.set(seeds.map(hash), 1);
    for (let node = firstAnd; node < nodeCount; node++)
      before[node] = Math.min(before[fanin0[node] >> 1], before[fanin1[node] >> 1]);
    for (const [seed, node] of sinks) after[node] = Math.min(after[node], hash(seed));
    for (let node = nodeCount - 1; node >= firstAnd; node--) {
      after[fanin0[node] >> 1] = Math.min(after[fanin0[node] >> 1], after[node]);
      after[fanin1[node] >> 1] = Math.min(after[fanin1[node] >> 1], after[node]);
    }
    return { before, after };
  });
  const least = (all: Int32Array, literals: readonly Literal[]): number =>
    literals.reduce((hash, literal) => Math.min(hash, all[literal >> 1]), NO_NAME);
  return chains.map((bits) => {
    const operands = bits.map((bit) => bit.operands.map((operand) => copy.of(operand)));
    const valueOf = (own: Literal[]): number =>
      own.reduce((sum, one) => sum + mix(values[one >> 1] ^ -(one & 1), 1), 0);
    const own = bits.flatMap((bit) => results.get(bit) ?? []);
    return [
      operands.map(valueOf).reduce(mix, 0),
      bits[0].kind === 'wire' ? 0 : bits.length,
      ...hashes.flatMap(({ before, after }) => [least(before, operands.flat()), least(after, own)]),
    ];
  });
}

/** For each chain, the position of the earlier one that it most likely is, if any. */
export function matchChains(now: readonly number[][], earlier: readonly number[][]): (number | undefined)[] {
  const pairs: [likeness: number, own: number, other: number][] = [];
  const withTrait = WEIGHTS.map(() => new Map<number, number[]>());
  earlier.forEach((traits, other) =>
    withTrait.forEach((lists, at) => lists.get(traits[at])?.push(other) ?? lists.set(traits[at], [other])),
  );
  const likenessOf = (a: number[], b: number[]): number =>
    WEIGHTS.reduce((sum, weight, at) => sum + (a[at] === b[at] ? weight : 0), 0);
  now.forEach((traits, own) => {
    // Most chains have their old values, and then no others need a look.
    const others =
      withTrait[0].get(traits[0]) ??
      new Set(withTrait.slice(2).flatMap((lists, at) => lists.get(traits[2 + at]) ?? []));
    for (const other of others) pairs.push([likenessOf(traits, earlier[other]), own, other]);
  });
  const [matches, isTaken] = [new Array<number | undefined>(now.length).fill(undefined), new Set<number>()];
  for (const [likeness, own, other] of pairs.sort((a, b) => b[0] - a[0])) {
    if (likeness < LEAST_LIKENESS || matches[own] !== undefined || isTaken.has(other)) continue;
    matches[own] = other;
    isTaken.add(other);
  }
  return matches;
}
