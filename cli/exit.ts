import { CommanderError } from 'commander';
import { InputError, LimitError } from '../engine/support/errors.ts';
import { say } from './output.ts';

export const EXIT = { done: 0, different: 1, badInput: 2, limit: 3, fault: 70 } as const;

/** Tells the user what went wrong, and gives the exit status for it. */
export function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError || error instanceof LimitError) {
    say(error instanceof InputError && error.file !== undefined ? error.message : `caremap: ${error.message}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.limit;
  }
  const detail = error instanceof Error ? (process.env.CAREMAP_DEBUG ? error.stack : error.message) : String(error);
  say(`caremap: internal error: ${detail}`);
  if (!process.env.CAREMAP_DEBUG) say('This is a fault in Caremap. CAREMAP_DEBUG=1 prints where it happened.');
  return EXIT.fault;
}
