import { range } from '../support/arrays.ts';
import { Random } from '../support/random.ts';
import { type Examples, selectExamples } from './examples.ts';
import { countContradictions, groupByPattern } from './patterns.ts';
import { splitExamples } from './split.ts';

/** The examples that circuits are learned from, and those that they are judged on. */
export interface Trial {
  fit: Examples;
  heldBack?: Examples;
  /**
   * The expected share of future inputs that also occur among the examples. `heldBack` has only inputs that `fit`
   * lacks.
   */
  familiar: number;
}

const HELD_BACK_SHARE = 0.2;
/** With fewer examples than this, held-back ones would measure nothing: the smallest circuit that fits wins. */
const FEWEST_TO_SPLIT = 40;

export function trialOf(train: Examples, valid: Examples | undefined, seed: number): Trial {
  if (valid) return { fit: train, heldBack: valid, familiar: 0 };
  if (train.count >= FEWEST_TO_SPLIT && countContradictions(train) > 0) {
    // With noisy labels, only a second row with the same inputs can show whether memorising the first one helps.
    const rows = new Random(seed).shuffle(range(train.count));
    const held = rows.splice(0, Math.round(HELD_BACK_SHARE * train.count));
    return { fit: selectExamples(train, rows), heldBack: selectExamples(train, held), familiar: 0 };
  }
  const groups = groupByPattern(train);
  const covered = groups.length / 2 ** train.ports.inputs.length;
  if (groups.length < FEWEST_TO_SPLIT || covered === 1) return { fit: train, familiar: 1 };
  const split = splitExamples(train, { valid: HELD_BACK_SHARE, test: 0, seed });
  // Good-Turing: a new row is unfamiliar about as often as an example is the only one of its pattern.
  const repeated = 1 - groups.filter((rows) => rows.length === 1).length / train.count;
  return { fit: split.train, heldBack: split.valid, familiar: Math.max(covered, repeated) };
}
