import { InputError } from './errors.ts';

/** The row of a table that a user named. `what` is the kind of row, for the refusal. */
export function choiceNamed<C extends { name: string }>(what: string, choices: readonly C[], name: string): C {
  const choice = choices.find((candidate) => candidate.name === name);
  if (choice) return choice;
  throw new InputError(`unknown ${what} '${name}'; choose from ${choices.map((known) => known.name).join(', ')}`);
}
