/** The number of ones in a 32-bit word. */
export function popcount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest one in a word that has one. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The truth tables of the first five variables. */
export const VARIABLE_WORDS = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

/** Word `word` of the truth table of a variable. */
export function variableWord(variable: number, word: number): number {
  return variable < 5 ? VARIABLE_WORDS[variable] : -((word >>> (variable - 5)) & 1);
}

/** The 32-bit words that a truth table of so many variables takes. */
export function wordCount(variables: number): number {
  return variables <= 5 ? 1 : 1 << (variables - 5);
}
