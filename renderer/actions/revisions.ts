import { call } from '../api/client.ts';
import { fileData, pickFiles } from '../api/files.ts';
import type { CircuitDetail, CircuitSummary, Edits, Id, LinkChoice, SourceText } from '../api/types.ts';
import { withoutGzip } from '../logic/file-kinds.ts';
import { dialogs } from '../state/dialogs.svelte.ts';
import { host } from '../state/host.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { offeringUndo } from './undo.ts';

function circuitOf(id: Id): CircuitSummary | undefined {
  return project.circuits.find((circuit) => circuit.id === id);
}

/** Does work that may make a revision, and then offers to undo it. */
export function revising(id: Id, work: () => Promise<unknown>): Promise<void> {
  return offeringUndo(() => host.during(`Reading ${circuitOf(id)?.name}`, work));
}

/** Picked files replace their namesakes, or else join the design. A circuit of one file has that file replaced. */
export async function replaceFiles({ id, sources }: CircuitDetail, adding = false): Promise<void> {
  const files = await Promise.all((await pickFiles({ multiple: true })).map(fileData));
  if (files.length === 0) return;
  const isPicked = ({ name }: { name: string }): boolean => files.some((file) => `/${name}`.endsWith(`/${file.name}`));
  const own = sources.filter(({ role }) => role === 'source');
  const remove = !adding && own.length === 1 && !sources.some(isPicked) ? [own[0].name] : [];
  await revising(id, () => call('changeFiles', { id, files, remove }));
}

/** Files that need no new encoding keep their bytes when another is edited, so that they still equal those on disk. */
export function isSavedAlone({ settings }: CircuitDetail, { name }: SourceText): boolean {
  return settings.encoding === undefined && name === withoutGzip(name);
}

export function removeFile(id: Id, name: string): Promise<void> {
  return revising(id, () => call('changeFiles', { id, files: [], remove: [name] }));
}

export function restoreRevision(id: Id, revision: number): Promise<void> {
  return revising(id, () => call('restoreRevision', { id, revision }));
}

export function askToLink(circuitId?: Id): void {
  dialogs.open({ name: 'link-files', circuitId });
}

export async function link(choice: LinkChoice): Promise<void> {
  const arrive = selection.guard();
  const work = async (): Promise<void> => {
    const id = await host.during('Reading the design', () => call('linkCircuit', choice));
    arrive(`Linked ${circuitOf(id)?.name}.`, () => selection.choose({ kind: 'circuit', id }, 'circuit'));
  };
  await (choice.id === undefined ? work() : offeringUndo(work));
}

export function discardEdits(id: Id): Promise<void> {
  return revising(id, () => call('reloadCircuit', { id, edits: 'discard' }));
}

/** Reads the files as they are on disk, and goes on with `then`. Where that would replace an edit, it asks first. */
export async function reload(id: Id, then?: () => Promise<void>): Promise<void> {
  const decide = async (edits?: Edits): Promise<void> => {
    await revising(id, () => call('reloadCircuit', { id, edits }));
    await then?.();
  };
  const { conflicts } = await host.during('Looking at the files', () => call('checkLink', { id }));
  if (conflicts.length > 0) dialogs.open({ name: 'conflicts', files: conflicts, decide });
  else await decide();
}

/** Maps the files as they are on disk, with the options of the selected run, which is reused and becomes the baseline. */
export async function reloadAndMap(circuitId: Id): Promise<void> {
  const before = selection.run?.settings ? selection.run : selection.runs.findLast(({ settings }) => settings);
  const settings = before?.settings ?? selection.saved.mapSettings;
  const arrive = selection.guard();
  await reload(circuitId, async () => {
    if (circuitOf(circuitId)?.problem) {
      return arrive('The files cannot be read.', () => selection.choose({ kind: 'circuit', id: circuitId }, 'circuit'));
    }
    const id = await call('startRun', { circuitId, settings, reuse: before?.figures && before.id });
    if (before?.figures) selection.saved.baseline = before.id;
    arrive('Mapping the new revision.', () => selection.chooseRun(id, 'map'));
  });
}
