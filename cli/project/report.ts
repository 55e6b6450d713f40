import { counted } from '../../engine/support/text.ts';
import type { CircuitSummary, RunDetail, RunSummary } from '../../workbench/api.ts';
import { errorOf } from '../../workbench/problems.ts';
import { EXIT, exitStatusOf } from '../exit.ts';
import { percent, say, warn } from '../output.ts';
import { raiseExitStatus } from './with-project.ts';

const UNITS = { lut: 'LUT', mux: 'multiplexer', and: 'AND gate' } as const;

/** Names come from files, and must not steer the terminal. */
export function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, ' ');
}

/** The proof, a learned netlist's accuracy, or why there is no netlist. */
export function standingOf({ status, figures }: RunSummary): string {
  if (!figures) return status;
  const { proof, accuracy, stopped } = figures;
  const [examples, share] = Object.entries(accuracy ?? {}).findLast(([, value]) => value !== undefined) ?? [];
  const standing =
    share === undefined ? (proof === 'skipped' ? 'not proved' : proof) : `${percent(share)} ${examples} accuracy`;
  return `${standing}${stopped ? ', stopped early' : ''}`;
}

export function runLine(run: RunSummary): string {
  const { figures } = run;
  const size = figures ? `${counted(figures.cells, UNITS[figures.unit])}, depth ${figures.depth}, ` : '';
  return `run ${run.id} (${printable(run.name)}): ${size}${standingOf(run)}`;
}

export function circuitLine({ id, name, figures }: CircuitSummary): string {
  const ports = figures ? `: ${counted(figures.inputs, 'input')}, ${counted(figures.outputs, 'output')}` : '';
  return `circuit ${id} (${printable(name)})${ports}`;
}

/** Says what is amiss with a run that has ended, and sets the exit status as `map` and `verify` would. */
export function reportTrouble({ id, status, problem, warnings, figures, counterexample }: RunDetail): void {
  warnings.forEach(warn);
  if (problem) raiseExitStatus(exitStatusOf(errorOf(problem)));
  else if (status !== 'done' || figures?.proof === 'unproved') raiseExitStatus(EXIT.limit);
  if (!counterexample) return;
  const { output, expected, inputs } = counterexample;
  const row = inputs.map(({ name, value }) => `${name}=${Number(value)}`).join(' ');
  say(printable(`run ${id}: ${output} should be ${Number(expected)} for ${row}`));
  raiseExitStatus(EXIT.different);
}
