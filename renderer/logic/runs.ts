import type { Accuracy, RunFigures, RunSummary } from '../api/types.ts';
import { count, counted, percent } from './text.ts';

export type FinishedRun = RunSummary & { figures: RunFigures };

export const UNITS = {
  lut: { one: 'LUT', many: 'LUTs' },
  mux: { one: 'mux', many: 'muxes' },
  and: { one: 'AND gate', many: 'AND gates' },
};

export function isActive({ status }: RunSummary): boolean {
  return status === 'queued' || status === 'running';
}

export function isFinished(run: RunSummary): run is FinishedRun {
  return run.status === 'done' && run.figures !== undefined;
}

export function cellsText(cells: number, unit: RunFigures['unit']): string {
  return counted(cells, UNITS[unit].one, UNITS[unit].many);
}

/** The accuracy that says most about unseen examples, and which examples it was scored on. */
export function telling({ train, validation, test }: Accuracy): { on: string; share: number } {
  if (test !== undefined) return { on: 'test', share: test };
  return validation === undefined ? { on: 'training', share: train } : { on: 'validation', share: validation };
}

export function accuracyText(accuracy: Accuracy): string {
  const { on, share } = telling(accuracy);
  return `${percent(share)} ${on} accuracy`;
}

export function figuresText({ cells, unit, depth, accuracy }: RunFigures): string {
  return `${cellsText(cells, unit)} · ${accuracy ? percent(telling(accuracy).share) : `depth ${count(depth)}`}`;
}

/** The latest finished pair of a run and its repeat that differ in whether they used the don't cares. */
export function dontCarePair(
  run: RunSummary,
  runs: RunSummary[],
): { using: FinishedRun; ignoring: FinishedRun } | undefined {
  if (!isFinished(run)) return undefined;
  const ignores = run.settings?.ignoreDontCares;
  const twin = runs
    .filter(isFinished)
    .findLast(
      (other) => (other.repeats === run.id || other.id === run.repeats) && other.settings?.ignoreDontCares !== ignores,
    );
  return twin && (ignores ? { using: twin, ignoring: run } : { using: run, ignoring: twin });
}
