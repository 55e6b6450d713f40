import { call } from '../api/client.ts';
import type { Id, RunSummary } from '../api/types.ts';
import { selection } from '../state/selection.svelte.ts';

export async function startMapping(circuitId: Id, settings = selection.saved.mapSettings): Promise<void> {
  selection.chooseRun(await call('startRun', { circuitId, settings }), 'map');
}

export async function startLearning(exampleSetId: Id, learner = selection.saved.learnSettings.learner): Promise<void> {
  const settings = { ...selection.saved.learnSettings, learner };
  selection.chooseRun(await call('startLearning', { exampleSetId, settings }), 'learn');
}

export async function repeatRun(id: Id, ignoreDontCares?: boolean): Promise<void> {
  selection.chooseRun(await call('repeatRun', { id, ignoreDontCares }));
}

export async function stopRuns(runs: RunSummary[]): Promise<void> {
  await call('stopRuns', { ids: runs.map(({ id }) => id) });
}

export async function mapLearned(id: Id): Promise<void> {
  selection.choose({ kind: 'circuit', id: await call('circuitFromRun', { id }) }, 'map');
}
