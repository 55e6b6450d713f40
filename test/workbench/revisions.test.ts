import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { changedFiles, readLinked } from '../../workbench/links/disk-files.ts';
import { scratchFolder } from '../support/cli.ts';
import { MAJORITY_PLA } from '../support/sources.ts';
import { fileOf, startProject, startWorkbench } from '../support/workbench.ts';

const AND_PLA = '.i 2\n.o 1\n11 1\n';
const textsOf = ({ sources }) => Object.fromEntries(sources.map(({ name, text }) => [name, text]));

test('replacing one file of a design keeps the others, and an earlier revision can be restored', async () => {
  const { call } = await startProject();
  const top = 'module top(input a, b, output y); gate g(a, b, y); endmodule\n';
  const gate = (operator) => `module gate(input a, b, output y); assign y = a ${operator} b; endmodule\n`;
  const id = await call('addCircuit', { files: [fileOf('top.v', top), fileOf('gate.v', gate('&'))] });
  await call('changeFiles', { id, files: [fileOf('gate.v', gate('|'))] });
  expect(textsOf(await call('getCircuit', { id }))).toEqual({ 'top.v': top, 'gate.v': gate('|') });
  expect((await call('getTruthTable', { id })).rows.join('')).toBe('0111');
  await call('restoreRevision', { id, revision: 1 });
  expect((await call('getTruthTable', { id })).rows.join('')).toBe('0001');
  expect((await call('listRevisions', { id })).map(({ cause }) => cause)).toEqual([
    'Added',
    'Changed gate.v',
    'Restored revision 1',
  ]);
  await expect(call('changeFiles', { id, files: [], remove: ['top.v', 'gate.v'] })).rejects.toThrow('at least one');
});

test('an empty file is shown as empty text', async () => {
  const { add, call } = await startProject();
  const { problem, sources } = await call('getCircuit', { id: await add('empty.pla', '') });
  expect([problem.message, sources[0].text]).toEqual(['the file is empty', '']);
});

test('a linked circuit notices a change on disk, and its earlier run keeps its own copy', async () => {
  const { call, folder, awaited, finished, path } = await startProject();
  writeFileSync(join(folder, 'logic.pla'), MAJORITY_PLA);
  const id = await call('linkCircuit', { files: ['logic.pla'] });
  const run = await finished(await call('startRun', { circuitId: id, settings: { effort: 'quick' } }));
  await call('reloadCircuit', { id });
  expect(await call('getCircuit', { id })).toMatchObject({ revision: 1, link: { folder, changed: [] } });

  writeFileSync(join(folder, 'logic.pla'), AND_PLA);
  await awaited('project', ({ circuits }) => circuits[0]?.link?.changed[0] === 'logic.pla');
  await call('reloadCircuit', { id });
  expect(await call('getCircuit', { id })).toMatchObject({
    revision: 2,
    figures: { inputs: 2 },
    link: { changed: [] },
  });
  expect(textsOf(await call('getCircuit', { id, revision: run.revision }))).toEqual({ 'logic.pla': MAJORITY_PLA });
  expect((await call('exportRun', { id: run.id, format: 'blif' })).warnings[0]).toContain('of revision 1');

  rmSync(join(folder, 'logic.pla'));
  await awaited('project', ({ circuits }) => circuits[0]?.link?.problem?.file === 'logic.pla');
  await expect(call('reloadCircuit', { id })).rejects.toThrow('no longer in');

  // Someone else who gets the project learns no path, and follows no file.
  expect(readFileSync(path).includes(folder)).toBe(false);
  const other = startWorkbench();
  copyFileSync(path, join(other.folder, 'copy.caremap'));
  expect(other.workbench.openProject(join(other.folder, 'copy.caremap')).circuits[0].link).toBeUndefined();
});

test('a browser can link only the circuit files that the host lists', async () => {
  const { call, folder } = await startProject();
  const outside = join(scratchFolder(), 'outside.pla');
  for (const name of ['rtl', '.hidden']) mkdirSync(join(folder, name));
  const inside = ['rtl/a.pla', '.hidden/b.pla', 'rtl/notes.pdf'].map((name) => join(folder, name));
  for (const path of [outside, ...inside]) writeFileSync(path, AND_PLA);
  symlinkSync(outside, join(folder, 'link.pla'));
  expect((await call('listSourceFiles')).files.filter((name) => name !== 'session.json')).toEqual(['rtl/a.pla']);
  for (const name of [outside, 'rtl/../.hidden/b.pla', 'rtl/notes.pdf', 'link.pla']) {
    await expect(call('linkCircuit', { files: [name] })).rejects.toThrow('not among');
  }
});

test('a link follows included files and memory contents too', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'inc'));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write('top.v', '`include "inc/a.vh"\n// `include "unused.vh"\nrom #(.FILE("code.hex")) r();');
  write('inc/a.vh', '`include "b.vh"');
  for (const name of ['inc/b.vh', 'unused.vh', 'code.hex']) write(name, '');
  const paths = { files: [join(folder, 'top.v')] };
  const before = readLinked(paths);
  expect(before.files.map(({ name }) => name)).toEqual(['top.v', 'a.vh', 'code.hex', 'b.vh']);
  write('code.hex', 'ff');
  expect(changedFiles({ ...before, settings: {} }, readLinked(paths))).toEqual(['code.hex']);
});
