import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { LAUNCHER } from './paths.ts';

export { LAUNCHER, ROOT } from './paths.ts';

/** Runs the built command line. */
export function caremap(...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, ...words], { encoding: 'utf8' });
  return { status, stdout, stderr };
}

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'caremap-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
