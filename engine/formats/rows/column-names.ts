import type { Warn } from '../format.ts';
import { distinctNames } from '../names.ts';
import type { Rows } from './rows.ts';

/** Names for the columns, made up where a file gives none. */
export function columnNames(
  given: readonly (string | undefined)[],
  inputCount: number,
  warn: Warn,
): Pick<Rows, 'inputs' | 'outputs'> {
  const names = distinctNames(given, (at) => (at < inputCount ? `x${at}` : `y${at - inputCount}`), warn);
  return { inputs: names.slice(0, inputCount), outputs: names.slice(inputCount) };
}
