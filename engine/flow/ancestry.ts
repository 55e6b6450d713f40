import type { Candidate } from './candidate.ts';

/** The most ancestors that are kept: of those that no hints need, and in all. */
const MOST_STEPS = { plain: 8, all: 64 };

interface Ancestor {
  candidate: Candidate;
  /** The moves between its start and it. */
  age: number;
}

/** Whether the step to a candidate left hints for its proof. They hold only for the candidate just before it. */
export function isHinted({ derivation }: Candidate): boolean {
  return derivation?.some(({ hints }) => hints) ?? false;
}

/** Remembers a few evenly spaced ancestors of each candidate, and both ends of each hinted step, for as long as it lives. */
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
  const inner = steps.slice(2).map((next, index) => ({
    place: index + 1,
    gap: next.age - steps[index].age,
    isNeeded: isHinted(next.candidate) || isHinted(steps[index + 1].candidate),
  }));
  const plain = inner.filter(({ isNeeded }) => !isNeeded);
  const spare = plain.length + 2 > MOST_STEPS.plain ? plain : steps.length > MOST_STEPS.all ? inner : undefined;
  if (!spare) return steps;
  const { place } = spare.reduce((least, step) => (step.gap < least.gap ? step : least));
  const { candidate, age } = steps[place + 1];
  return steps.toSpliced(place, 2, { candidate: { ...candidate, derivation: undefined }, age });
}
