import type { Accuracy, ExampleCounts, RunFigures, RunSummary } from '../api/types.ts';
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
  return `${percent(share)} ${on} accuracy per bit`;
}

export function examplesText({ train, validation, test }: ExampleCounts): string {
  const others = [validation && `${count(validation)} to validate`, test && `${count(test)} to test`];
  return `${[`${counted(train, 'example')} to train on`, ...others.filter(Boolean)].join(', ')}.`;
}

export function figuresText({ cells, unit, depth, accuracy, megahertz: clock }: RunFigures): string {
  if (clock !== undefined) return `${cellsText(cells, unit)} · ≈${Math.round(clock)} MHz`;
  return `${cellsText(cells, unit)} · ${accuracy ? percent(telling(accuracy).share) : `depth ${count(depth)}`}`;
}

/** Runs are twins if they differ only in whether they used the don't cares. */
function areTwins(a: RunSummary, b: RunSummary): boolean {
  const [using, ignoring] = a.settings?.ignoreDontCares ? [b, a] : [a, b];
  if (using.settings?.ignoreDontCares !== false || !ignoring.settings?.ignoreDontCares) return false;
  // A run that ignores don't cares ignores unreachable states too.
  const rest = ({ revision, version, settings }: RunSummary): string =>
    JSON.stringify([revision, version, { ...settings, ignoreDontCares: false, reachable: false }]);
  return rest(using) === rest(ignoring);
}

/** A finished run with its latest finished twin, preferring one that was not stopped early. */
export function dontCarePair(
  run: RunSummary,
  runs: RunSummary[],
): { using: FinishedRun; ignoring: FinishedRun } | undefined {
  if (!isFinished(run)) return undefined;
  const twins = runs.filter(isFinished).filter((other) => areTwins(run, other));
  const twin = twins.findLast(({ figures }) => !figures.stopped) ?? twins.at(-1);
  return twin && (run.settings?.ignoreDontCares ? { using: twin, ignoring: run } : { using: run, ignoring: twin });
}
