import { untrack } from 'svelte';
import { call } from '../../api/client.ts';
import type { Id } from '../../api/types.ts';
import { project } from '../../state/project.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { Explorer } from './explorer.svelte.ts';

const MOST_KEPT = 6;

const kept = new Map<string, Promise<Explorer>>();

/** A run's explorer. The latest few are kept, so that the drawing and the selection outlast a change of view. */
export function explorerOf(id: Id): Promise<Explorer> {
  const key = `${untrack(() => project.state?.key)} ${id}`;
  const explorer =
    kept.get(key) ??
    call('getNetlist', { id }).then((view) => new Explorer(view, () => call('getNetlistModel', { id })));
  kept.delete(key);
  kept.set(key, explorer);
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  explorer.catch(() => kept.delete(key));
  return explorer;
}

/** Goes to a run's drawing, with something chosen in it. */
export async function inspect(id: Id, choose: (explorer: Explorer) => unknown): Promise<void> {
  await choose(await explorerOf(id));
  selection.chooseRun(id, 'netlist');
}

/** Goes to a source line, with the cells that come from it drawn above. */
export async function inspectSource(id: Id, choose: (explorer: Explorer) => void): Promise<void> {
  selection.saved.hidden.source = false;
  await inspect(id, choose);
}
