import { type Dirent, readFileSync, realpathSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../../engine/support/errors.ts';
import { LIMITS, tooLarge } from '../../engine/support/limits.ts';

/** A walk ends after so many entries, in case the folder is a whole disk. */
const MOST_ENTRIES = 100_000;

/** Changes whenever a file does, or the list of a folder's entries. Empty where there is neither. */
export function stampOf(path: string): string {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    return status ? `${status.mtimeMs} ${status.ctimeMs} ${status.size}` : '';
  } catch {
    return '';
  }
}

/** A path from a folder on, with `/` on every platform. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

export function isBelow(folder: string, path: string): boolean {
  const inner = pathFrom(folder, path);
  return !isAbsolute(inner) && !/^\.\.(\/|$)/.test(inner);
}

/** Whether a path really leads below a folder, and to nothing hidden there. Without a folder, every path does. */
export function isWithin(folder: string | undefined, path: string): boolean {
  if (folder === undefined) return true;
  try {
    const [outer, real] = [realpathSync.native(folder), realpathSync.native(path)];
    return isBelow(outer, real) && !/(^|\/)\./.test(pathFrom(outer, real));
  } catch {
    return false;
  }
}

export function outsideAdvice(folder: string | undefined): string {
  return `is hidden or lies outside ${folder}, where a browser may not read; start the server with a --sources that holds it`;
}

/** `name` is what an error calls the file. */
export function loadFile(path: string, name: string, within: string | undefined): Uint8Array {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile()) throw new InputError(`the file is no longer in ${dirname(path)}`, { file: name });
    if (!isWithin(within, path)) throw new InputError(`the file ${outsideAdvice(within)}`, { file: name });
    if (status.size > LIMITS.bytes) throw tooLarge(name);
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : new InputError(`the file cannot be read (${code})`, { file: name });
  }
}

export interface Tree {
  /** Full paths, the shallowest first. The folders begin with the one that was walked. */
  files: string[];
  folders: string[];
  /** False where the folder holds more than is walked. */
  complete: boolean;
}

/** All that lies below a folder, but for hidden entries, packages, and symbolic links that leave `within`. */
export async function walk(folder: string, within: string | undefined): Promise<Tree> {
  const tree: Tree = { files: [], folders: [folder], complete: true };
  const linkedFolders: string[] = [];
  for (const outer of tree.folders) {
    if (tree.files.length + tree.folders.length > MOST_ENTRIES) return { ...tree, complete: false };
    // A folder that cannot be read offers nothing.
    const entries = await readdir(outer, { withFileTypes: true }).catch((): Dirent[] => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const path = join(outer, entry.name);
      const isLink = entry.isSymbolicLink();
      if (isLink && !(stampOf(path) && isWithin(within, path))) continue;
      const kind = isLink ? statSync(path) : entry;
      if (kind.isFile()) tree.files.push(path);
      if (!kind.isDirectory()) continue;
      if (isLink) {
        // A link to a folder that is walked anyway, or to one around it, would list files twice or without end.
        const real = realpathSync.native(path);
        const walked = [realpathSync.native(folder), ...linkedFolders];
        if (walked.some((other) => isBelow(other, real) || isBelow(real, other))) continue;
        linkedFolders.push(real);
      }
      tree.folders.push(path);
    }
  }
  return tree;
}
