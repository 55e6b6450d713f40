import { call } from '../api/client.ts';
import type { ProjectState } from '../api/types.ts';
import { project } from '../state/project.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { type Toast, toasts } from '../state/toasts.svelte.ts';

type Direction = 'undo' | 'redo';

const WORDS = {
  undo: { verb: 'Undo', done: 'Undone', opposite: 'redo' },
  redo: { verb: 'Redo', done: 'Redone', opposite: 'undo' },
} as const;

/** The message that offers to take a step back. It goes once that step is not the next. */
let offer: { toast: Toast; direction: Direction; step: number } | undefined;

function offerStep(direction: Direction, text: string): void {
  const step = project.state?.[direction]?.id;
  if (offer) toasts.dismiss(offer.toast);
  if (step === undefined) return;
  const action = { title: WORDS[direction].verb, run: () => replay(direction, step) };
  offer = { toast: { tone: 'good', text, action }, direction, step };
  toasts.show(offer.toast);
}

export function withdrawStaleOffer(state: ProjectState | null): void {
  if (offer && state?.[offer.direction]?.id !== offer.step) toasts.dismiss(offer.toast);
}

/** Does some work, and then says what it has changed and offers to undo that. */
export async function offeringUndo(work: () => Promise<unknown>): Promise<void> {
  const before = project.state?.undo?.id;
  await work();
  const step = project.state?.undo;
  if (step && step.id !== before) offerStep('undo', `${step.title}.`);
}

/** Goes to what has come back, or to the circuit whose revision has changed. */
function showDifference(before: ProjectState): void {
  const circuit = project.circuits.find(
    ({ id, revision }) => !before.circuits.some((old) => old.id === id && old.revision === revision),
  );
  const exampleSet = project.exampleSets.find(({ id }) => !before.exampleSets.some((old) => old.id === id));
  const run = project.runs.find(({ id }) => !before.runs.some((old) => old.id === id));
  if (circuit) selection.choose({ kind: 'circuit', id: circuit.id });
  else if (exampleSet) selection.choose({ kind: 'exampleSet', id: exampleSet.id });
  else if (run) selection.chooseRun(run.id);
}

/** Undoes or redoes the next step. With `step`, it does so only if that is still the next. */
export async function replay(direction: Direction, step?: number): Promise<void> {
  const before = project.state;
  if (!before) return;
  const title = await call(direction, { step });
  if (title === null) return toasts.show({ tone: 'good', text: `There is nothing to ${direction}.` });
  showDifference(before);
  offerStep(WORDS[direction].opposite, `${WORDS[direction].done}: ${title}.`);
}
