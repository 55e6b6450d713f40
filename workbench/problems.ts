import { InputError, LimitError } from '../engine/support/errors.ts';
import type { Problem } from './api.ts';

/** An error as plain data, which can be stored or cross to another process. */
export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return { kind: 'input', message: error.reason, file: error.file, line: error.line };
  const message = error instanceof Error ? error.message : String(error);
  return { kind: error instanceof LimitError ? 'limit' : 'fault', message };
}

export function errorOf(problem: Problem): Error {
  if (problem.kind === 'input') return new InputError(problem.message, problem);
  return problem.kind === 'limit' ? new LimitError(problem.message) : new Error(problem.message);
}

/** Says which file an input error is about, where the code that raised it could not. */
export function inFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && error.file === undefined ? new InputError(error.reason, { file }) : error;
  }
}
