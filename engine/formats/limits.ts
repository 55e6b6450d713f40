import { InputError, type Place } from '../support/errors.ts';

/** What a file may hold. docs/formats.md states the same figures. */
export const LIMITS = {
  /** Of a file, before and after unpacking. */
  bytes: 256 * 2 ** 20,
  /** Inputs, outputs and latches, each. */
  ports: 1_000_000,
  /** Gates, nets and AND nodes, each, after flattening. */
  gates: 10_000_000,
  /** Of a LUT that is given by its truth table. */
  tableInputs: 16,
  /** Levels of models within models. */
  nesting: 200,
} as const;

export function checkLimit(count: number, limit: number, things: string, place?: Place): void {
  if (count > limit) throw new InputError(`too many ${things}: the limit is ${limit.toLocaleString('en-US')}`, place);
}

export function tooLarge(file: string, stage = ''): InputError {
  return new InputError(`the file is larger than the limit of ${LIMITS.bytes / 2 ** 20} MB${stage}`, { file });
}
