import { readFileSync } from 'node:fs';
import type { MappingRecord } from '../engine/reuse/record.ts';
import { located } from '../engine/support/errors.ts';
import { readEarlier } from '../workbench/earlier.ts';
import { isFile } from '../workbench/links/search-paths.ts';
import { fileError } from './file-errors.ts';
import { isOutput } from './file-roles.ts';

/** The file of `--reuse`. It is not counted as an input, since it may be the output too. */
export async function loadEarlier(path: string, warn: (warning: string) => void): Promise<MappingRecord | undefined> {
  if (!isFile(path)) {
    if (!isOutput(path))
      warn(located('there is no such file to reuse, and this run does not write it', { file: path }));
    return undefined;
  }
  try {
    return await readEarlier({ name: path, bytes: readFileSync(path) }, warn);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}
