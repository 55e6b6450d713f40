// A code is a string of 0s and 1s, one for each latch of a register in order.
import { range } from '../support/arrays.ts';
import { type Aig, type Literal, TRUE } from './aig.ts';
import type { Latch } from './ports.ts';

/** The code in which a register powers up, with an x for each bit that has no initial value. */
export function startCode(latches: readonly Latch[]): string {
  return latches.map(({ initial }) => (initial === 'one' ? '1' : initial === 'zero' ? '0' : 'x')).join('');
}

export function resetCode(latches: readonly Latch[]): string {
  return latches.map(({ reset }) => Number(reset?.value ?? false)).join('');
}

/** For each of some codes, whether a register's bits hold it. */
export function decoded(aig: Aig, bits: readonly Literal[], codes: readonly string[]): Literal[] {
  return codes.map((code) => aig.andAll(bits.map((bit, at) => bit ^ Number(code[at] === '0'))));
}

/** The bits of the code whose entry in `states` holds. Exactly one does. */
export function encoded(aig: Aig, states: readonly Literal[], codes: readonly string[]): Literal[] {
  return range(codes[0].length).map((at) => aig.orAll(states.filter((_, state) => codes[state][at] === '1')));
}

/** Picks one of so many states by the number that the first of some variables spell. Gives whether each is the one. */
export function anyState(aig: Aig, variables: readonly Literal[], count: number): Literal[] {
  if (count === 1) return [TRUE];
  const [first, ...rest] = variables;
  return [0, 1].flatMap((side) =>
    anyState(aig, rest, (count + side) >> 1).map((state) => aig.and(state, first ^ side)),
  );
}

/** The bits of a register that always holds one of its codes. Some free variables pick which. */
export function encodedState(aig: Aig, variables: readonly Literal[], codes: readonly string[]): Literal[] {
  return encoded(aig, anyState(aig, variables, codes.length), codes);
}
