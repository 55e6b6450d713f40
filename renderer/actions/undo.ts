import { type Toast, toasts } from '../state/toasts.svelte.ts';

interface Step {
  toast: Toast;
  revert: () => Promise<unknown>;
}

let steps: Step[] = [];

async function undo(step: Step): Promise<void> {
  toasts.dismiss(step.toast);
  steps = steps.filter((other) => other !== step);
  await step.revert();
}

/** Says what was done, and lets both the message's button and Ctrl+Z take it back. */
export function offerUndo(text: string, revert: Step['revert']): void {
  const step: Step = { revert, toast: { tone: 'good', text, action: { title: 'Undo', run: () => undo(step) } } };
  steps.push(step);
  toasts.show(step.toast);
}

export async function undoLast(): Promise<void> {
  const last = steps.at(-1);
  if (last) await undo(last);
}

/** What was done in one project cannot be undone in another. */
export function forgetUndoSteps(): void {
  for (const { toast } of steps) toasts.dismiss(toast);
  steps = [];
}
