import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { CircuitSource, StoredFile } from '../../db/circuits.ts';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { LIMITS, tooLarge } from '../../engine/support/limits.ts';
import { InputError } from '../../engine/support/errors.ts';
import { mentionedFiles } from '../sources.ts';

/** The absolute paths that a circuit follows. */
export interface LinkedPaths {
  files: string[];
  care?: string;
  /** Further folders in which to look for included files. */
  folders?: string[];
}

export type DiskFiles = Pick<CircuitSource, 'files' | 'care'>;

/** Changes whenever the file does. Empty where there is no file. */
export function stampOf(path: string): string {
  try {
    const status = statSync(path);
    return status.isFile() ? `${status.mtimeMs} ${status.ctimeMs} ${status.size}` : '';
  } catch {
    return '';
  }
}

function load(path: string): StoredFile {
  const name = basename(path);
  try {
    if (!stampOf(path)) throw new InputError(`the file is no longer in ${dirname(path)}`, { file: name });
    if (statSync(path).size > LIMITS.bytes) throw tooLarge(name);
    return { name, bytes: readFileSync(path) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new InputError(`the file cannot be read (${code})`, { file: name });
  }
}

/**
 * The linked files, followed by those that their Verilog includes. `looked` hears of every path that is tried, before
 * it is read, so that a watcher also notices an included file that appears later.
 */
export function readLinked(paths: LinkedPaths, looked: (path: string) => void = () => undefined): DiskFiles {
  const pending = new Set(paths.files);
  const folders = [...(paths.folders ?? []), ...new Set(paths.files.map((path) => dirname(path)))];
  const isVerilog = formatOfPath(paths.files[0])?.severalFiles;
  const files: StoredFile[] = [];
  for (const path of paths.care === undefined ? pending : [...pending, paths.care]) looked(path);
  for (const path of pending) {
    const file = load(path);
    const namesake = files.find(({ name }) => name === file.name);
    if (namesake && Buffer.compare(namesake.bytes, file.bytes) !== 0) {
      throw new InputError('two different files of the design have this name', { file: file.name });
    }
    if (!namesake) files.push(file);
    for (const mention of isVerilog ? mentionedFiles(Buffer.from(file.bytes).toString()) : []) {
      const places = [dirname(path), ...folders].map((folder) => resolve(folder, mention));
      places.forEach((place) => looked(place));
      const found = places.find((place) => stampOf(place));
      if (found !== undefined) pending.add(found);
    }
  }
  return { files, care: paths.care === undefined ? undefined : load(paths.care) };
}

/** The names of the files that differ, or that only one side has. A care file counts only if it is linked. */
export function changedFiles(stored: CircuitSource, disk: DiskFiles): string[] {
  const [before, after] = [stored, disk].map(({ files, care }) => (disk.care && care ? [...files, care] : files));
  const lacking = (own: StoredFile[], others: StoredFile[]): string[] =>
    own
      .filter(
        (file) => !others.some(({ name, bytes }) => name === file.name && Buffer.compare(bytes, file.bytes) === 0),
      )
      .map(({ name }) => name);
  return [...new Set([...lacking(after, before), ...lacking(before, after)])];
}
