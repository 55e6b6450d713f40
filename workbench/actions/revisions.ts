import type { CircuitSource, StoredFile } from '../../db/circuits.ts';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { Id } from '../api.ts';
import { changedFiles, type LinkedPaths, readLinked } from '../links/disk-files.ts';
import type { Project } from '../project.ts';
import { circuitNameOf, latestRevision, readOrExplain } from './circuits.ts';

const NAMES_IN_A_CAUSE = 3;

export function latestSource(project: Project, id: Id): CircuitSource {
  return project.file.circuits.source(latestRevision(project, id));
}

/** A source that cannot be read becomes a revision too, with its problem. */
export async function revise(project: Project, id: Id, source: CircuitSource, cause: string): Promise<void> {
  project.file.circuits.revise(id, source, await readOrExplain(project, source), cause);
}

function listed(names: readonly string[]): string {
  const more = names.length - NAMES_IN_A_CAUSE;
  return `${names.slice(0, NAMES_IN_A_CAUSE).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

/** Each given file replaces its namesake or is added. The circuit's other files stay, unless they are removed. */
export async function changeFiles(project: Project, id: Id, given: StoredFile[], removed: string[]): Promise<void> {
  const old = latestSource(project, id);
  const updated = (file: StoredFile): StoredFile => given.find(({ name }) => name === file.name) ?? file;
  const kept = old.files.filter(({ name }) => !removed.includes(name)).map(updated);
  const care = old.care && !removed.includes(old.care.name) ? updated(old.care) : undefined;
  const files = [...kept, ...given.filter((file) => !kept.includes(file) && file !== care)];
  if (files.length === 0) throw new InputError('a circuit needs at least one file');
  const cause = given.length > 0 ? `Changed ${listed(given.map(({ name }) => name))}` : `Removed ${listed(removed)}`;
  await revise(project, id, { files, care, settings: old.settings }, cause);
}

/** Makes a circuit follow these files: the one with `id`, or a new one. */
export async function linkCircuit(project: Project, paths: LinkedPaths, id?: Id): Promise<Id> {
  // The first file tells the format, and a memory's contents may have been picked along with the Verilog.
  const isVerilog = (path: string): number => Number(formatOfPath(path)?.severalFiles ?? false);
  const linked = { ...paths, files: [...paths.files].sort((a, b) => isVerilog(b) - isVerilog(a)) };
  if (linked.files.length > 1 && !isVerilog(linked.files[0])) {
    throw new InputError('only Verilog files make one circuit together: link the others one at a time');
  }
  const source = { ...readLinked(linked), settings: {} };
  id ??= project.file.circuits.add(circuitNameOf(source), source, await readOrExplain(project, source)).circuitId;
  project.links.set(id, linked);
  await reloadCircuit(project, id);
  return id;
}

/** Reads a linked circuit's files as its next revision, unless nothing has changed. */
export async function reloadCircuit(project: Project, id: Id): Promise<void> {
  const paths = project.links.pathsOf(id);
  if (!paths) throw new InputError('this circuit follows no files on this machine');
  const [old, disk] = [latestSource(project, id), readLinked(paths)];
  const changed = changedFiles(old, disk);
  if (changed.length === 0) return;
  await revise(project, id, { ...old, files: disk.files, care: disk.care ?? old.care }, `Reloaded ${listed(changed)}`);
}
