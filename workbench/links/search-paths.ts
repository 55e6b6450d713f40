import { existsSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';

// Where a simulator looks for files. The command line and a linked circuit look in the same places.

export function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

/** The places at which an included file or a memory's file may be, in the order to try them. */
export function includePlaces(path: string, folders: readonly string[]): string[] {
  return isAbsolute(path) ? [path] : folders.map((folder) => join(folder, path));
}

/** The same for the file of a module that the sources lack. */
export function libraryPlaces(module: string, folders: readonly string[], extensions = ['.v', '.sv']): string[] {
  return folders.flatMap((folder) => extensions.map((extension) => join(folder, module + extension)));
}
