import type { CircuitSource, StoredFile } from '../../db/circuits.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { Id } from '../api.ts';
import { namesakeIn } from '../links/merge.ts';
import type { Project } from '../project.ts';
import { latestRevision, readOrExplain } from './circuits.ts';

const NAMES_IN_A_CAUSE = 3;

export function latestSource(project: Project, id: Id): CircuitSource {
  return project.file.circuits.source(latestRevision(project, id));
}

/** A source that cannot be read becomes a revision too, with its problem. */
export async function revise(project: Project, id: Id, source: CircuitSource, cause: string): Promise<void> {
  project.file.circuits.revise(id, source, await readOrExplain(project, source), cause);
}

export function listed(names: readonly string[]): string {
  const more = names.length - NAMES_IN_A_CAUSE;
  return `${names.slice(0, NAMES_IN_A_CAUSE).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

/** Each given file replaces its namesake or is added. The circuit's other files stay, unless they are removed. */
export async function changeFiles(project: Project, id: Id, picked: StoredFile[], removed: string[]): Promise<void> {
  const old = latestSource(project, id);
  const names = [...old.files, ...(old.care ? [old.care] : [])].map(({ name }) => name);
  const nameOf = namesakeIn(names, new Set(picked.map(({ name }) => name)));
  const given = picked.map(({ name, bytes }) => ({ name: nameOf(name), bytes }));
  const updated = (file: StoredFile): StoredFile => given.find(({ name }) => name === file.name) ?? file;
  const kept = old.files.filter(({ name }) => !removed.includes(name)).map(updated);
  const care = old.care && !removed.includes(old.care.name) ? updated(old.care) : undefined;
  const files = [...kept, ...given.filter((file) => !kept.includes(file) && file !== care)];
  if (files.length === 0) throw new InputError('a circuit needs at least one file');
  const verb = given.some(({ name }) => names.includes(name)) || removed.length > 0 ? 'Changed' : 'Added';
  const cause = given.length > 0 ? `${verb} ${listed(given.map(({ name }) => name))}` : `Removed ${listed(removed)}`;
  await revise(project, id, { files, care, settings: old.settings }, cause);
  if (!project.links.linkOf(id) || removed.length > 0) return;
  const { added = [], ...lastRead } = project.file.circuits.lastRead(id);
  const fresh = given.map(({ name }) => name).filter((name) => !names.includes(name));
  project.file.circuits.setLastRead(id, { ...lastRead, added: [...new Set([...added, ...fresh])] });
}
