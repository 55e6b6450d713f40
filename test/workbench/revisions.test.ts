import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { writeTree } from '../support/tree.ts';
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
  const id = await call('linkCircuit', { picked: ['logic.pla'] });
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
    await expect(call('linkCircuit', { picked: [name] })).rejects.toThrow('not among');
  }
});

test('a linked folder is read, followed and mapped, and what was done by hand outlasts a reload', async () => {
  const { call, folder, awaited, latest, finished, workbench } = startWorkbench();
  const write = (files) => writeTree(join(folder, 'blinker'), files);
  const pick = (name, operator) => `module ${name}(input a, b, output y); assign y = a ${operator} b; endmodule\n`;
  const top = (name, more = '') => `\`include "defs.vh"
    module ${name}(input [\`BITS-1:0] a, output y, output z);
      reg rom [0:3];
      initial $readmemh("data/rom.hex", rom);
      assign y = rom[a];
      gate g(a[0], a[1], z); ${more}
    endmodule\n`;
  write({
    'rtl/board.v': top('board'),
    'rtl/gate.v': pick('gate', '&'),
    'include/defs.vh': '`define BITS 2\n',
    'data/rom.hex': '0 1 1 0\n',
    'tb/board_tb.v': 'module board_tb; board b(); endmodule\n',
  });
  const id = await call('linkCircuit', { picked: ['blinker/'] });
  const rows = async () => (await call('getTruthTable', { id })).rows.join(' ');
  const names = async () => (await call('getCircuit', { id })).sources.map(({ name }) => name);
  expect(latest('project')).toMatchObject({
    name: 'board',
    circuits: [{ name: 'board' }],
    undo: { title: 'Linked board' },
  });
  expect(await rows()).toBe('00 10 10 01');
  const run = await finished(await call('startRun', { circuitId: id, settings: { effort: 'quick' } }));
  expect(run.command).toContain('map rtl/board.v rtl/gate.v --top board -I include --fabric');

  // An edit and a file of one's own stay when other files change, here by a new name for the top and its file.
  await call('changeFiles', {
    id,
    files: [fileOf('gate.v', pick('gate', '|')), fileOf('extra.v', pick('extra', '^'))],
  });
  await awaited('project', ({ circuits }) => circuits[0]?.link?.edited[0] === 'rtl/gate.v');
  rmSync(join(folder, 'blinker/rtl/board.v'));
  write({ 'rtl/chip.v': top('chip', 'extra e(a[0], a[1], );'), 'data/rom.hex': '1 0 0 0\n' });
  await awaited(
    'project',
    ({ circuits }) => circuits[0]?.link?.changed.join() === 'rtl/chip.v,data/rom.hex,rtl/board.v',
  );
  await call('reloadCircuit', { id });
  expect(await names()).toEqual(['rtl/chip.v', 'rtl/gate.v', 'include/defs.vh', 'data/rom.hex', 'extra.v']);
  expect([latest('project').circuits[0].name, await rows()]).toEqual(['chip', '10 01 01 01']);

  // Where both have changed, a reload has to be told which to keep.
  write({ 'rtl/gate.v': pick('gate', '^') });
  expect(await call('checkLink', { id })).toMatchObject({ conflicts: ['rtl/gate.v'] });
  await expect(call('reloadCircuit', { id })).rejects.toThrow('both on disk and in the workbench');
  await call('reloadCircuit', { id, edits: 'keep' });
  expect(await call('checkLink', { id })).toMatchObject({ changed: [], edited: ['rtl/gate.v'] });
  expect(await call('undo', {})).toBe('Kept the edits to rtl/gate.v');
  await call('reloadCircuit', { id, edits: 'discard-conflicts' });
  expect([await rows(), (await names()).at(-1)]).toEqual(['10 01 01 00', 'extra.v']);

  // Another top brings the files that it needs, and an undo takes back just that.
  await call('reviseCircuit', { id, settings: { top: 'gate' } });
  expect(await names()).toEqual(['rtl/gate.v', 'extra.v']);
  expect(await call('undo', {})).toBe('Changed the import options in chip');
  expect([await rows(), await call('checkLink', { id })]).toMatchObject(['10 01 01 00', { changed: [], edited: [] }]);

  // A restored revision is an edit too, even of files that the folder no longer has.
  await call('restoreRevision', { id, revision: 1 });
  expect((await call('checkLink', { id })).edited).toContain('rtl/board.v');
  await call('reloadCircuit', { id, edits: 'discard' });
  expect(await names()).toEqual(['rtl/chip.v', 'rtl/gate.v', 'include/defs.vh', 'data/rom.hex']);

  const preview = await call('previewLink', { id, picked: ['blinker/rtl/gate.v'] });
  expect(preview).toMatchObject({ top: 'gate', lost: ['rtl/chip.v', 'include/defs.vh', 'data/rom.hex'] });
  expect(readFileSync(workbench.project.file.path).includes(folder)).toBe(false);
});

test('a run goes on from the netlist of an earlier revision', async () => {
  const { add, call, finished } = await startProject();
  const table = (last) => `.i 3\n.o 3\n11- 100\n-11 010\n${last} 001\n`;
  const [circuitId, settings] = [await add('logic.pla', table('1-1')), { effort: 'quick' }];
  const first = await finished(await call('startRun', { circuitId, settings }));
  await call('changeFiles', { id: circuitId, files: [fileOf('logic.pla', table('0-1'))] });
  const second = await finished(await call('startRun', { circuitId, settings, reuse: first.id }));
  expect(second.figures).toMatchObject({ method: 'reused', proof: 'proved' });
});
