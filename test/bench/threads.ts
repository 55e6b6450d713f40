// Counts the moves of a ten-second search on two threads and on one, with the built command line.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatOfPath } from '../../engine/formats/formats.ts';
import { LAUNCHER } from '../support/paths.ts';
import { geometricMean, NODE } from './common.ts';

const [folder, only = ''] = process.argv.slice(2);
if (folder === undefined) throw new Error('usage: threads.ts FOLDER [PATTERN]');
const scratch = mkdtempSync(join(tmpdir(), 'caremap-'));

function movesOf(file, jobs) {
  const flags = ['--objective', 'area', '--time', '10', '--jobs', `${jobs}`, '--no-verify', '--json'];
  return JSON.parse(execFileSync(NODE, [LAUNCHER, 'map', file, '-o', join(scratch, 'out.blif'), ...flags])).moves;
}

try {
  const names = readdirSync(folder).filter((file) => formatOfPath(file) && new RegExp(only).test(file));
  const ratios = names.map((name) => {
    const [one, two] = [1, 2].map((jobs) => movesOf(join(folder, name), jobs));
    console.log(`${name.padEnd(18)} ${two} / ${one} = ${(two / one).toFixed(2)}`);
    return two / one;
  });
  console.log(`geometric mean ${geometricMean(ratios).toFixed(2)}`);
} finally {
  rmSync(scratch, { recursive: true });
}
