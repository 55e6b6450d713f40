import { call, desktop } from '../api/client.ts';
import { fileData, pickFiles } from '../api/files.ts';
import type { CircuitDetail, CircuitSummary, Id } from '../api/types.ts';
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
  const isPicked = ({ name }: { name: string }): boolean => files.some((file) => file.name === name);
  const own = sources.filter(({ role }) => role === 'source');
  const remove = !adding && own.length === 1 && !sources.some(isPicked) ? [own[0].name] : [];
  await revising(id, () => call('changeFiles', { id, files, remove }));
}

export function removeFile(id: Id, name: string): Promise<void> {
  return revising(id, () => call('changeFiles', { id, files: [], remove: [name] }));
}

export function restoreRevision(id: Id, revision: number): Promise<void> {
  return revising(id, () => call('restoreRevision', { id, revision }));
}

/** Links the circuit with `id`, or a new one. The desktop asks for the files itself, and a browser has them picked first. */
export async function linkFiles(id?: Id, files?: string[]): Promise<void> {
  if (!desktop && !files) return dialogs.open({ name: 'link-files', circuitId: id });
  const arrive = selection.guard();
  const linked = await host.during('Linking the files', () => call('linkCircuit', { id, files }));
  if (linked === null) return;
  arrive(`Linked ${circuitOf(linked)?.name}.`, () => selection.choose({ kind: 'circuit', id: linked }, 'circuit'));
}

export function reload(id: Id): Promise<void> {
  return revising(id, () => call('reloadCircuit', { id }));
}

/** Maps the files as they are on disk, with the options of the selected run, which becomes the baseline. */
export async function reloadAndMap(circuitId: Id): Promise<void> {
  const before = selection.run?.settings ? selection.run : selection.runs.findLast(({ settings }) => settings);
  const settings = before?.settings ?? selection.saved.mapSettings;
  const arrive = selection.guard();
  await reload(circuitId);
  if (circuitOf(circuitId)?.problem) {
    return arrive('The files cannot be read.', () => selection.choose({ kind: 'circuit', id: circuitId }, 'circuit'));
  }
  const id = await call('startRun', { circuitId, settings });
  if (before?.figures) selection.saved.baseline = before.id;
  arrive('Mapping the new revision.', () => selection.chooseRun(id, 'map'));
}
