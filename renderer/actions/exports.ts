import { call } from '../api/client.ts';
import { download, fileBlob } from '../api/files.ts';
import type { Id, SavedFile } from '../api/types.ts';
import { toasts } from '../state/toasts.svelte.ts';

export function saveFile(file: SavedFile): void {
  download(file.name, fileBlob(file));
  if (file.warnings.length) toasts.show({ tone: 'warn', text: `${file.name}: ${file.warnings.join('; ')}` });
}

export async function exportRunTable(runs: { id: Id }[], baseline: Id | undefined): Promise<void> {
  saveFile(await call('exportRunTable', { ids: runs.map(({ id }) => id), baseline }));
}
