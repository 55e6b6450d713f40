import { InputError, type Place } from './errors.ts';

/** What a file may hold. docs/formats.md states the same figures. */
export const LIMITS = {
  /** Of a file, before and after unpacking. */
  bytes: 256 * 2 ** 20,
  lineLength: 20_000_000,
  /** Inputs, outputs and latches, each. */
  ports: 1_000_000,
  /** Named nets, after flattening. Each takes some 600 bytes of Node's heap while it is read. */
  nets: 2_500_000,
  /** Gates, AND nodes and rows, each. */
  gates: 5_000_000,
  /** In the rectangle that holds a sheet's values. */
  sheetCells: 50_000_000,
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
