import type { RunSummary } from './api.ts';

/**
 * Whether two runs count the same cells. A netlist from a file names no fabric, so it is taken to be of any fabric
 * that its widest LUT fits.
 */
function haveSameFabric(a: RunSummary, b: RunSummary): boolean {
  if (!a.figures || a.figures.unit !== b.figures?.unit) return false;
  const [first, second] = [a, b].map(({ settings, figures }) => settings?.fabric ?? figures?.fabric);
  if (first !== undefined && second !== undefined) return first === second;
  const [own, other] = [a, b].map(({ figures }) => figures?.lutSize);
  if (own === undefined || other === undefined || own === other) return true;
  return own < other ? first === undefined && second !== undefined : second === undefined && first !== undefined;
}

/** `wrong`: one of the two netlists differs from its circuit. */
export type Unlikeness = 'fabric' | 'wrong' | 'revision';

/** Why the difference between two runs is no score of one against the other, if it is none. */
export function unlikeness(a: RunSummary, b: RunSummary): Unlikeness | undefined {
  if (!haveSameFabric(a, b)) return 'fabric';
  if ([a, b].some(({ figures }) => figures?.proof === 'different')) return 'wrong';
  return a.circuitId === b.circuitId && a.revision === b.revision ? undefined : 'revision';
}
