import { call } from '../api/client.ts';
import { download, fileBlob } from '../api/files.ts';
import type { Id, SavedFile } from '../api/types.ts';
import { host } from '../state/host.svelte.ts';
import { toasts } from '../state/toasts.svelte.ts';

async function save(what: string, write: () => Promise<SavedFile>): Promise<void> {
  const file = await host.during(`Writing the ${what}`, write);
  download(file.name, fileBlob(file));
  if (file.warnings.length) toasts.show({ tone: 'warn', text: `${file.name}: ${file.warnings.join('; ')}` });
}

export async function exportRunTable(runs: { id: Id }[], baseline: Id | undefined): Promise<void> {
  await save('table', () => call('exportRunTable', { ids: runs.map(({ id }) => id), baseline }));
}

export async function exportRun(id: Id, format: string): Promise<void> {
  await save('netlist', () => call('exportRun', { id, format }));
}

export async function exportCircuit(id: Id, format: string): Promise<void> {
  await save('circuit', () => call('exportCircuit', { id, format }));
}

export async function exportReport(id: Id, baseline?: Id): Promise<void> {
  await save('report', () => call('exportReport', { id, baseline }));
}

export async function exportBitstream(buildId: Id): Promise<void> {
  await save('bitstream', () => call('exportBitstream', { buildId }));
}
