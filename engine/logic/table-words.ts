import { VARIABLE_WORDS } from './bits.ts';

// Operations in place on a truth table of `words` words that starts at `bits[at]`.

/** Exchanges two variables, of which `low` is the lesser. */
export function swapWordVariables(bits: Int32Array, at: number, words: number, low: number, high: number): void {
  if (high < 5) {
    const rising = VARIABLE_WORDS[low] & ~VARIABLE_WORDS[high];
    const shift = (1 << high) - (1 << low);
    for (let word = at; word < at + words; word++) {
      const change = ((bits[word] >>> shift) ^ bits[word]) & rising;
      bits[word] ^= change | (change << shift);
    }
    return;
  }
  const step = 1 << (high - 5);
  for (let word = 0; word < words; word++) {
    if (word & step) continue;
    if (low < 5) {
      const change = ((bits[at + word] >>> (1 << low)) ^ bits[at + word + step]) & ~VARIABLE_WORDS[low];
      bits[at + word] ^= change << (1 << low);
      bits[at + word + step] ^= change;
    } else if (word & (1 << (low - 5))) {
      const other = at + word + step - (1 << (low - 5));
      const kept = bits[other];
      bits[other] = bits[at + word];
      bits[at + word] = kept;
    }
  }
}

export function wordsDependOn(bits: Int32Array, at: number, words: number, variable: number): boolean {
  if (variable < 5) {
    for (let word = at; word < at + words; word++) {
      if (((bits[word] << (1 << variable)) ^ bits[word]) & VARIABLE_WORDS[variable]) return true;
    }
    return false;
  }
  const step = 1 << (variable - 5);
  for (let word = 0; word < words; word++) if (bits[at + word] !== bits[at + (word | step)]) return true;
  return false;
}

/** A new table: the function with a variable fixed at 0 or 1. */
export function cofactorWords(table: Int32Array, variable: number, value: number): Int32Array {
  const result = new Int32Array(table.length);
  for (let word = 0; word < table.length; word++) result[word] = cofactorWord(table, word, variable, value);
  return result;
}

/** One word of the function with a variable fixed at 0 or 1. */
export function cofactorWord(table: Int32Array, word: number, variable: number, value: number): number {
  if (variable >= 5) return table[(word & ~(1 << (variable - 5))) | (value << (variable - 5))];
  const half = (value ? table[word] >>> (1 << variable) : table[word]) & ~VARIABLE_WORDS[variable];
  return half | (half << (1 << variable));
}

/** A word of a table with one pin complemented. */
export function acrossPin(table: Int32Array, at: number, word: number, pin: number): number {
  if (pin >= 5) return table[at + (word ^ (1 << (pin - 5)))];
  const ones = VARIABLE_WORDS[pin];
  return ((table[at + word] & ones) >>> (1 << pin)) | ((table[at + word] << (1 << pin)) & ones);
}
