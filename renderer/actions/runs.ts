import { call } from '../api/client.ts';
import type { Id, RunSummary } from '../api/types.ts';
import { project } from '../state/project.svelte.ts';
import { selection } from '../state/selection.svelte.ts';

export async function startMapping(circuitId: Id, settings = selection.saved.mapSettings): Promise<void> {
  selection.chooseRun(await call('startRun', { circuitId, settings }), 'map');
}

/** One run for each learner. The first is shown. */
export async function startLearning(exampleSetId: Id, learners?: string[]): Promise<void> {
  const settings = selection.saved.learnSettings;
  selection.chooseRun(await call('startLearning', { exampleSetId, settings, learners }), 'learn');
}

export async function repeatRun(id: Id, ignoreDontCares?: boolean): Promise<void> {
  selection.chooseRun(await call('repeatRun', { id, ignoreDontCares }));
}

export async function stopRuns(runs: RunSummary[]): Promise<void> {
  const ids = runs.map(({ id }) => id);
  await call('stopRuns', { ids });
  for (const id of ids) project.stopping.add(id);
}

export async function mapLearned(id: Id): Promise<void> {
  selection.choose({ kind: 'circuit', id: await call('circuitFromRun', { id }) }, 'map');
}

/** Adds Yosys's own flow for the fabric of the selected run, and makes it the baseline. */
export async function addBaseline(circuitId: Id): Promise<void> {
  const { fabric, device, infer } = selection.run?.settings ?? selection.saved.mapSettings;
  selection.saved.run = selection.run?.id;
  selection.saved.baseline = await call('addBaseline', { circuitId, settings: { fabric, device, infer } });
}
