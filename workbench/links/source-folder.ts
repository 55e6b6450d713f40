import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { InputError } from '../../engine/support/errors.ts';
import type { SourceFolder } from '../api.ts';

/** The search ends after so many entries, in case the folder is a whole disk. */
const MOST_ENTRIES = 50_000;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that cannot be read offers nothing.
    return [];
  }
}

/** The circuit files below a folder, shallowest first. Hidden entries, packages and symbolic links are passed over. */
export function listSourceFolder(folder: string): SourceFolder {
  const files: string[] = [];
  const pending = [''];
  let seen = 0;
  for (const inner of pending) {
    if (seen > MOST_ENTRIES) return { folder, files, complete: false };
    for (const entry of entriesOf(join(folder, inner))) {
      seen++;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) pending.push(`${inner}${entry.name}/`);
      else if (entry.isFile() && formatOfPath(entry.name)) files.push(`${inner}${entry.name}`);
    }
  }
  return { folder, files, complete: true };
}

/** The paths of files that a page has picked from the list. */
export function pickedPaths(folder: string, picked: readonly string[]): string[] {
  const offered = new Set(listSourceFolder(folder).files);
  const file = picked.find((name) => !offered.has(name));
  if (file !== undefined) throw new InputError(`this is not among the circuit files in ${folder}`, { file });
  return picked.map((name) => join(folder, name));
}
