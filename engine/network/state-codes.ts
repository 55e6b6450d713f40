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

/** Whether some bits hold a code, given that they hold it or one of its rivals. It looks at few of the bits. */
export function holds(aig: Aig, bits: readonly Literal[], code: string, rivals: readonly string[]): Literal {
  const literals: Literal[] = [];
  for (let left = rivals.filter((rival) => rival !== code); left.length > 0;) {
    const alike = bits.map((_, at) => left.filter((rival) => rival[at] === code[at]));
    const best = alike.reduce((fewest, { length }, at) => (length < alike[fewest].length ? at : fewest), 0);
    literals.push(bits[best] ^ Number(code[best] === '0'));
    left = alike[best];
  }
  return aig.andAll(literals);
}

/**
 * The value that belongs to the code which some bits hold, given that they hold one of these. It reads few of the bits. Where
 * one side of a bit has no code, the other side stands for both, which is how Shiple's `restrict` spends don't cares.
 */
export function selected(
  aig: Aig,
  bits: readonly Literal[],
  codes: readonly string[],
  values: readonly Literal[],
): Literal {
  const tell = (places: readonly number[]): boolean => {
    const seen = new Map<string, Literal>();
    return codes.every((code, state) => {
      const key = places.map((at) => code[at]).join('');
      return (seen.get(key) ?? seen.set(key, values[state]).get(key)) === values[state];
    });
  };
  const needed = range(bits.length).reduce((places, bit) => {
    const fewer = places.filter((at) => at !== bit);
    return tell(fewer) ? fewer : places;
  }, range(bits.length));
  if (needed.length === 0) return values[0];
  const sidesOf = (at: number): number[][] =>
    [...'10'].map((value) => range(codes.length).filter((state) => codes[state][at] === value));
  const variety = (at: number): number =>
    sidesOf(at).reduce((sum, side) => sum + new Set(side.map((state) => values[state])).size, 0);
  const top = needed.reduce((best, at) => (variety(at) < variety(best) ? at : best));
  const [one, zero] = sidesOf(top).map((side) =>
    selected(
      aig,
      needed.map((at) => bits[at]),
      side.map((state) => needed.map((at) => codes[state][at]).join('')),
      side.map((state) => values[state]),
    ),
  );
  return aig.mux(bits[top], one, zero);
}
