// The address of a ring needs to visit its words in no particular order. A shift register with feedback does that in
// hardly more cells than it has flip-flops, and its next address is its own bits moved along.
import { range } from '../../support/arrays.ts';

/**
 * A register that takes in, at its low end, the XNOR of its `taps`. That is complemented while all bits but its top one are
 * `jump`, which cuts the cycle short. The cycle starts at 0, and so ends where only the top bit is 1.
 */
export interface Pointer {
  width: number;
  taps: number[];
  jump?: number;
}

function withTaps(width: number, taps: number[], length: number): Pointer | undefined {
  const size = 2 ** width;
  const cycleWith = (jump?: number): number[] => {
    const states = [0];
    for (let state = 0; ;) {
      const parity = taps.reduce((bit, tap) => bit ^ ((state >> tap) & 1), Number(state % (size / 2) !== jump));
      state = (2 * state + parity) % size;
      if (state === 0) return states;
      states.push(state);
    }
  };
  const cycle = cycleWith();
  if (cycle.length === length) return { width, taps };
  const places = new Map(cycle.map((state, at) => [state, at]));
  // A jump leaves out the states between two that differ in their top bit, or takes in another cycle.
  const jump = range(size / 2).find((low) => {
    const [a, b] = [places.get(low), places.get(low + size / 2)];
    if (a !== undefined && b !== undefined) return cycle.length - Math.abs(a - b) === length;
    return a !== b && length > cycle.length && cycleWith(low).length === length;
  });
  return jump === undefined ? undefined : { width, taps, jump };
}

/** A pointer that comes round after `length` steps, with few bits and few taps. Undefined if none of `mostBits` does. */
export function pointerFor(length: number, mostBits: number): Pointer | undefined {
  for (let width = Math.max(2, Math.ceil(Math.log2(length))); width <= mostBits; width++) {
    const sets = range(2 ** (width - 1)).map((mask) =>
      range(width).filter((tap) => tap === width - 1 || (mask >> tap) & 1),
    );
    for (const taps of sets.sort((a, b) => a.length - b.length)) {
      const pointer = withTaps(width, taps, length);
      if (pointer) return pointer;
    }
  }
  return undefined;
}
