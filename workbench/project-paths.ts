import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { explained } from '../db/connect.ts';
import type { ProjectEntry } from './api.ts';
import { PROJECT_EXTENSION, safeFileName } from './names.ts';

/** The page names a project by a key, which only picks among paths that the host already knows. */
export function entryOf(path: string): ProjectEntry {
  const key = createHash('sha256').update(path).digest('hex').slice(0, 16);
  return { key, name: basename(path, PROJECT_EXTENSION), location: path };
}

export function projectsIn(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    const projects = entries.filter((entry) => entry.isFile() && entry.name.endsWith(PROJECT_EXTENSION));
    return projects.map(({ name }) => join(folder, name)).sort();
  } catch {
    // The folder is made with the first project.
    return [];
  }
}

/** A path directly inside `folder` where there is no file yet, whatever the name holds. */
export function freshPath(folder: string, name: string, extension = ''): string {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw explained(error, folder);
  }
  const stem = safeFileName(name);
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem}${copy > 1 ? ` ${copy}` : ''}${extension}`);
    if (!existsSync(path)) return path;
  }
}

export function freshProjectPath(folder: string, name: string): string {
  return freshPath(
    folder,
    name.endsWith(PROJECT_EXTENSION) ? name.slice(0, -PROJECT_EXTENSION.length) : name,
    PROJECT_EXTENSION,
  );
}
