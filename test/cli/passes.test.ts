import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { caremap, ROOT, scratchFolder } from '../support/cli.ts';

const TABLE = join(ROOT, 'examples/sparse-table.tsv');

it('lists the passes with their parameters, and the manual names each', () => {
  const { passes } = JSON.parse(caremap('passes', '--json').stdout);
  const manual = ['scripts', 'search'].map((page) => readFileSync(join(ROOT, `docs/${page}.md`), 'utf8')).join('');
  const listing = caremap('passes').stdout;
  for (const { name } of passes) {
    expect(listing).toContain(`  ${name} `);
    expect(manual).toContain(`\`${name}\``);
  }
  expect(caremap('passes', 'windows').stdout).toMatch(/inputs=11 +the most inputs/);
  expect(caremap('passes', 'magic')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("unknown pass 'magic'"),
  });
});

it('runs a script in parts to the same bytes on any number of threads', () => {
  const folder = scratchFolder();
  const script = 'structural optimization=none; partition parts=2; resubstitute moves=2000; merge';
  const [alone, threaded] = ['1', '3'].map((jobs) => {
    const out = join(folder, `${jobs}.blif`);
    const { stdout } = caremap(
      'map',
      TABLE,
      '-o',
      out,
      '--fabric',
      'lut2',
      '--script',
      script,
      '--jobs',
      jobs,
      '--json',
    );
    return { ...JSON.parse(stdout), text: readFileSync(out, 'utf8') };
  });
  expect(alone).toMatchObject({ proof: 'proved', passes: [{ pass: 'structural' }, { pass: 'resubstitute', runs: 2 }] });
  expect(alone.passes[1].saved).toBeGreaterThan(0);
  expect(threaded).toMatchObject({ text: alone.text, script: alone.script });
});

it('refuses a bad script before it maps', () => {
  const { status, stderr } = caremap(
    'map',
    TABLE,
    '-o',
    join(scratchFolder(), 'out.blif'),
    '--script',
    'bdd; exact luts=1',
  );
  expect(status).toBe(2);
  expect(stderr).toContain("step 2 of the script, 'exact luts=1'");
});
