import type { Candidate } from './candidate.ts';

const MOST_STEPS = 8;

interface Ancestor {
  candidate: Candidate;
  /** The moves between its start and it. */
  age: number;
}

/** Remembers a few evenly spaced ancestors of each candidate, for as long as the candidate lives. */
export class Ancestries {
  private readonly steps = new WeakMap<Candidate, Ancestor[]>();

  /** Each of `candidates` follows from the one before. */
  record(candidates: readonly Candidate[]): void {
    candidates.slice(1).forEach((candidate, index) => {
      const steps = this.stepsTo(candidates[index]);
      // A copy, since the candidate itself would keep its own ancestry alive, and so all its ancestors.
      const last = { candidate: { ...candidate }, age: steps[steps.length - 1].age + 1 };
      this.steps.set(candidate, thinned([...steps, last]));
    });
  }

  /** From its start to the candidate itself. */
  leadingTo(candidate: Candidate): Candidate[] {
    return this.stepsTo(candidate).map((step) => step.candidate);
  }

  private stepsTo(candidate: Candidate): Ancestor[] {
    return this.steps.get(candidate) ?? [{ candidate, age: 0 }];
  }
}

/** Drops the inner step that leaves the shortest gap. */
function thinned(steps: Ancestor[]): Ancestor[] {
  if (steps.length <= MOST_STEPS) return steps;
  const gaps = steps.slice(2).map(({ age }, index) => age - steps[index].age);
  return steps.toSpliced(1 + gaps.indexOf(Math.min(...gaps)), 1);
}
