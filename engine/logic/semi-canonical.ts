import { popcount, VARIABLE_WORDS } from './bits.ts';
import { acrossPin, swapWordVariables } from './table-words.ts';

const weights = new Int32Array(6);

/**
 * Complements and reorders a function of up to six variables, in two words, by the ones in its cofactors. Most functions
 * of one NPN class then have the same table. `pins` gets what drives each new variable: twice an old one, plus one for
 * its complement. Gives 1 where the output was complemented.
 */
export function makeSemiCanonical(table: Int32Array, variables: number, pins: Int32Array): number {
  const complement = Number(popcount(table[0]) + popcount(table[1]) > 32);
  table[0] ^= -complement;
  table[1] ^= -complement;
  const ones = popcount(table[0]) + popcount(table[1]);
  for (let variable = 0; variable < variables; variable++) {
    const rows = VARIABLE_WORDS[Math.min(variable, 4)];
    const high = variable < 5 ? popcount(table[0] & rows) + popcount(table[1] & rows) : popcount(table[1]);
    const flips = 2 * high > ones;
    if (flips) flip(table, variable);
    const weight = flips ? ones - high : high;
    let place = variable;
    for (; place > 0 && weights[place - 1] > weight; place--) {
      swapWordVariables(table, 0, 2, place - 1, place);
      weights[place] = weights[place - 1];
      pins[place] = pins[place - 1];
    }
    weights[place] = weight;
    pins[place] = 2 * variable + Number(flips);
  }
  return complement;
}

function flip(table: Int32Array, variable: number): void {
  const low = acrossPin(table, 0, 0, variable);
  table[1] = acrossPin(table, 0, 1, variable);
  table[0] = low;
}
