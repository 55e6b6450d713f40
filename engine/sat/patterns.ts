import type { Random } from '../support/random.ts';

/** The words of each input in one block of rows. */
export const BLOCK = 8;

/** Gives the words of a block, input by input. */
export type Patterns = (input: number, word: number) => number;

/** Each bit is 1 with a chance of 2^-rarity. */
function sparseWord(random: Random, rarity: number): number {
  let word = -1;
  for (let step = 0; step < rarity; step++) word &= random.word();
  return word;
}

export function evenPatterns(random: Random): Patterns {
  return () => random.word();
}

/** Rows of mostly zeros or mostly ones reach the wide gates and the high counts that even rows never do. */
function biasedPatterns(random: Random): Patterns {
  const biases = Array.from({ length: BLOCK }, () => ({ rarity: 2 + random.below(4), flips: random.word() }));
  return (_, word) => sparseWord(random, biases[word].rarity) ^ biases[word].flips;
}

/** Neighbouring inputs tend to be the bits of a number, and runs of one value give long carries and leading zeros. */
function runPatterns(random: Random): Patterns {
  const runs = Array.from({ length: BLOCK }, () => ({
    rarity: 2 + random.below(4),
    noisy: random.word(),
    value: random.word(),
  }));
  return (_, word) => {
    const run = runs[word];
    const ends = sparseWord(random, run.rarity);
    run.noisy ^= ends & random.word();
    run.value ^= ends & (run.value ^ sparseWord(random, 2));
    return run.value ^ (run.noisy & random.word());
  };
}

const KINDS = [runPatterns, biasedPatterns, runPatterns, evenPatterns];

/** The patterns of the nth block. The kinds above take turns. */
export function variedPatterns(random: Random, block: number): Patterns {
  return KINDS[block % KINDS.length](random);
}
