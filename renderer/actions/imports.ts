import { call } from '../api/client.ts';
import { fileData, pickFiles } from '../api/files.ts';
import type { Id } from '../api/types.ts';
import { circuitGroups, isProjectFile, isRunFile, stem } from '../logic/file-kinds.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import { host } from '../state/host.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { toasts } from '../state/toasts.svelte.ts';
import { ensureProject, leaveProject, openProjectFile } from './projects.ts';

async function importGroup(group: File[]): Promise<void> {
  const files = await Promise.all(group.map(fileData));
  await ensureProject(stem(files[0].name));
  const arrive = selection.guard();
  const news = `Imported ${files[0].name}.`;
  if (isRunFile(files[0].name)) {
    const id = await call('importRunFile', { file: files[0] });
    arrive(news, () => selection.chooseRun(id, 'map'));
  } else {
    const id = await call('addCircuit', { files });
    arrive(news, () => selection.choose({ kind: 'circuit', id }, 'circuit'));
  }
}

/** Takes projects, saved runs and circuits. One bad file does not hold back the others. */
export async function importFiles(files: File[]): Promise<void> {
  const projectFile = files.find(({ name }) => isProjectFile(name));
  if (projectFile)
    return leaveProject(() =>
      openProjectFile(projectFile).then(() => importFiles(files.filter((file) => file !== projectFile))),
    );
  for (const group of circuitGroups(files)) {
    await host.during(`Reading ${group[0].name}`, () => importGroup(group)).catch((error) => toasts.fail(error));
  }
}

export async function importCircuits(): Promise<void> {
  await importFiles(await pickFiles({ multiple: true }));
}

export async function importNetlist(circuitId: Id): Promise<void> {
  for (const group of circuitGroups(await pickFiles({ multiple: true }))) {
    const files = await Promise.all(group.map(fileData));
    selection.chooseRun(
      await host.during(`Reading ${files[0].name}`, () => call('importNetlist', { circuitId, files })),
    );
  }
}

export async function importExamples(): Promise<void> {
  const [file] = await pickFiles();
  if (file) dialogs.open({ name: 'import-examples', file });
}

export async function importFabric(): Promise<void> {
  const [file] = await pickFiles({ accept: '.json' });
  if (!file) return;
  const { name } = await call('addFabric', { file: await fileData(file) });
  selection.saved.mapSettings.fabric = name;
  toasts.show({ tone: 'good', text: `Added the fabric ${name}.` });
}
