import { InputError } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { type Examples, selectExamples } from './examples.ts';
import { groupByPattern } from './patterns.ts';

interface SplitOptions {
  /** Shares of the examples, from 0 up to 1. */
  valid: number;
  test: number;
  seed: number;
}

interface ExampleSplit {
  train: Examples;
  valid?: Examples;
  test?: Examples;
}

/** A seeded split. Rows with the same inputs stay together, so that no score rewards remembering them. */
export function splitExamples(examples: Examples, { valid, test, seed }: SplitOptions): ExampleSplit {
  if (!(valid >= 0 && test >= 0 && valid + test < 1)) {
    throw new InputError('the validation and test shares must be at least 0, and less than 1 together');
  }
  let groups = new Random(seed).shuffle(groupByPattern(examples));
  const subset = (part: number[][]): Examples =>
    selectExamples(
      examples,
      part.flat().sort((a, b) => a - b),
    );
  const patterns = groups.length;
  const take = (share: number): Examples | undefined => {
    if (share === 0) return undefined;
    // A pattern with more rows than there is room for stays behind, unless all have.
    let room = Math.max(1, Math.round(share * examples.count));
    const taken = groups.filter(({ length }) => length <= room && (room -= length) >= 0);
    if (taken.length === 0) taken.push(groups.reduce((least, group) => (group.length < least.length ? group : least)));
    if (taken.length === groups.length) {
      throw new InputError(`the split leaves nothing to train on: there are only ${patterns} different input patterns`);
    }
    const gone = new Set(taken);
    groups = groups.filter((group) => !gone.has(group));
    return subset(taken);
  };
  // The test set comes first, so that it does not change with the validation share.
  const heldOut = { test: take(test), valid: take(valid) };
  return { train: subset(groups), ...heldOut };
}
