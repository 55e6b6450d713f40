import { InputError } from '../engine/support/errors.ts';

/** The largest truth table that can be edited. */
export const TABLE_LIMITS = { inputs: 12, outputs: 64 } as const;

export function fitsTable({ inputs, outputs, latches }: { inputs: number; outputs: number; latches: number }): boolean {
  return latches === 0 && inputs > 0 && inputs <= TABLE_LIMITS.inputs && outputs <= TABLE_LIMITS.outputs;
}

export function tableRefusal(): InputError {
  const { inputs, outputs } = TABLE_LIMITS;
  return new InputError(`the editor takes 1 to ${inputs} inputs, up to ${outputs} outputs and no latches`);
}

/** Of one build. */
export const MOST_TRIES = 1000;

/** The paths that are shown for each clock. */
export const WORST_PATHS = 100;
