import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { LAUNCHER, ROOT, scratchFolder } from '../support/cli.ts';
import { sparsePla } from '../support/sources.ts';

test("the manual's sweep with GNU parallel works as it is written", () => {
  const manual = readFileSync(join(ROOT, 'docs/projects.md'), 'utf8');
  const script = manual
    .split('```')
    .find((block) => block.startsWith('sh\n') && block.includes('\nparallel '))
    .slice('sh\n'.length);
  const folder = scratchFolder();
  writeFileSync(join(folder, 'decoder.pla'), sparsePla({ inputs: 6, outputs: 2 }));
  symlinkSync(LAUNCHER, join(folder, 'caremap'));
  const env = { ...process.env, PATH: `${folder}${delimiter}${process.env.PATH}`, PARALLEL_HOME: folder };
  const { status, stderr } = spawnSync('bash', ['-ec', script], { cwd: folder, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const rows = parse(readFileSync(join(folder, 'sweep.csv')), { bom: true, columns: true });
  expect(rows.map(({ circuit, fabric, seed, proof }) => `${circuit} ${fabric} ${seed} ${proof}`)).toEqual([
    'decoder lut4 1 proved',
    'decoder lut4 2 proved',
    'decoder lut6 1 proved',
    'decoder lut6 2 proved',
  ]);
});
