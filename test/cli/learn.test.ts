import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { caremap, scratchFolder } from '../support/cli.ts';
import { allRows, numberOf, plaText, sampleRows } from '../support/examples.ts';

const less = (bits) => numberOf(bits.slice(0, 5)) < numberOf(bits.slice(5));

function files(contents) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(contents)) writeFileSync(join(folder, name), text);
  return (name) => join(folder, name);
}

it('writes a circuit that is right on the rows that it never saw', () => {
  const path = files({ 'train.pla': plaText(sampleRows(10, 600, less)), 'all.pla': plaText(allRows(10, less)) });
  const { status, stdout } = caremap('learn', path('train.pla'), '--test', path('all.pla'), '-o', path('out.aig'));
  expect(status).toBe(0);
  expect(stdout).toMatch(/^test +1024 +0 +100\.00%$/m);
  expect(caremap('verify', path('all.pla'), path('out.aig')).status).toBe(0);
});

it('reports a split table as JSON, with a warning where it had to prune', () => {
  const rows = sampleRows(10, 400, less).map((row) => row.flat().join(','));
  const path = files({ 'rows.csv': ['a,b,c,d,e,f,g,h,i,j,less', ...rows].join('\n') });
  const flags = ['--method', 'isd', '--max-gates', '6', '--test-share', '0.25', '--json'];
  const report = JSON.parse(caremap('learn', path('rows.csv'), ...flags, '-o', path('out.blif')).stdout);
  expect(report).toMatchObject({ method: 'isd', format: 'blif', candidates: [{ output: 'less', chosen: true }] });
  expect(report.gates).toBeLessThanOrEqual(6);
  expect(report.accuracy.train.examples + report.accuracy.test.examples).toBe(400);
  expect(report.warnings).toContainEqual(expect.stringContaining('pruned to the limit of 6'));
});

it('names the file and line of a bad example, and writes nothing', () => {
  const path = files({ 'train.pla': plaText(allRows(2, ([a]) => a)), 'valid.pla': '.i 2\n.o 1\n01 1\n0z 1\n' });
  const { status, stderr } = caremap('learn', path('train.pla'), '--valid', path('valid.pla'), '-o', path('out.aig'));
  expect([status, existsSync(path('out.aig'))]).toEqual([2, false]);
  expect(stderr).toContain(`${path('valid.pla')}:4: `);
});
