import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { runTableCsv } from '../../workbench/run-table.ts';
import { fileOf, startProject, startWorkbench } from '../support/workbench.ts';

test.each([
  ['toString', undefined, 'no such call'],
  [7, undefined, 'no such call'],
  ['getRun', { id: '1' }, 'id: '],
  ['getRun', undefined, 'getRun: '],
  ['getRun', { id: 1 }, 'no run 1'],
  ['annotate', { kind: 'writers', id: 1, name: 'x' }, 'kind: '],
  ['addCircuit', { files: [] }, 'files: '],
  ['addExample', { key: '../package.json' }, 'no such example'],
  ['startRun', { circuitId: 1, settings: { time: -1 } }, 'settings.time: '],
  ['newProject', {}, 'no file dialogs'],
])('%s with %j is refused', async (name, args, reason) => {
  const { call } = await startProject();
  await expect(call(name, args)).rejects.toMatchObject({ kind: 'input', message: expect.stringContaining(reason) });
});

test('a page can make and open projects only in the projects folder', async () => {
  const { call, folder } = startWorkbench();
  const other = await startProject();
  for (const name of ['../up', join(folder, 'absolute'), '..', 'a\0b', 'NUL', '長'.repeat(500), 'twice', 'twice']) {
    expect(dirname((await call('newProject', { name })).location)).toBe(join(folder, 'projects'));
  }
  const copy = await call('uploadProject', { file: fileOf('../copy.caremap', readFileSync(other.path)) });
  expect(copy.location).toBe(join(folder, 'projects', 'copy.caremap'));
  expect(await call('listProjects')).toHaveLength(9);
  for (const key of [other.path, other.latest('project').key])
    await expect(call('openProject', { key })).rejects.toThrow();
});

test('a refused upload leaves no file, and the open project open', async () => {
  const { call, path } = await startProject();
  const refusal = { file: 'notes.caremap', message: 'this is not a Caremap project' };
  await expect(call('uploadProject', { file: fileOf('notes.caremap', 'some notes') })).rejects.toMatchObject(refusal);
  expect(readdirSync(dirname(path))).toEqual(['test.caremap']);
  expect((await call('startup')).project.location).toBe(path);
});

test('a lost project or a damaged session does not stop the next start', async () => {
  const { workbench, folder, path } = await startProject();
  workbench.shutDown();
  rmSync(path);
  expect(await startWorkbench({ folder }).call('startup')).toMatchObject({ project: null, problem: { file: path } });
  writeFileSync(join(folder, 'session.json'), '{"recent": 5, "theme": "dark"');
  expect(await startWorkbench({ folder }).call('startup')).toMatchObject({ project: null, theme: 'system' });
});

test('in the table of runs a name never becomes a formula, and a difference stays a number', () => {
  const names = ['=1+1', '+x', '-x', '@x', ' =x', '\t=x', 'a;=x', 'a\n=x', 'a,"b"'];
  const runOf = (name, cells) => ({
    id: 1,
    name,
    notes: name,
    kind: 'import',
    figures: { cells, depth: 2, seconds: 1 },
  });
  const csv = runTableCsv(
    { circuits: [] },
    names.map((name) => runOf(name, 5)),
    runOf('baseline', 8),
  );
  const rows = parse(csv, { bom: true, columns: true });
  expect(rows.map(({ name }) => name.replaceAll("'", ''))).toEqual(names);
  for (const { name, notes, cells_difference } of rows) {
    for (const text of [name, notes]) expect(text).not.toMatch(/(^|[;\n])\s*[=+\-@]/);
    expect(cells_difference).toBe('-3');
  }
});
