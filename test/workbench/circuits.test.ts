import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { examplesCsv, MAJORITY_PLA } from '../support/sources.ts';
import { fileOf, startProject, startWorkbench } from '../support/workbench.ts';

test('a circuit that cannot be read is kept with its error, and can be mended', async () => {
  const { add, call } = await startProject();
  const broken = MAJORITY_PLA.replace('101 1', '1z1 1');
  const id = await add('majority.pla.gz', gzipSync(broken));
  expect(await call('getCircuit', { id })).toMatchObject({
    name: 'majority',
    problem: { kind: 'input', file: 'majority.pla.gz', line: 7 },
    sources: [{ text: broken, truncated: false }],
  });
  await expect(call('startRun', { circuitId: id, settings: {} })).rejects.toMatchObject({ line: 7 });
  await call('reviseCircuit', { id, files: [fileOf('majority.pla', MAJORITY_PLA)] });
  const mended = await call('getCircuit', { id });
  expect(mended).toMatchObject({ revision: 2, inputs: ['a', 'b', 'c'], outputs: [{ name: 'y', dontCareShare: 0.25 }] });
  expect((await call('getCircuit', { id, revision: 1 })).sources[0].text).toBe(broken);
});

test("a care file adds don't cares until it is dropped", async () => {
  const { call } = await startProject();
  const care = fileOf('care.pla', '.i 3\n.o 1\n.ilb a b c\n0-- 1\n');
  const id = await call('addCircuit', { files: [fileOf('majority.pla', MAJORITY_PLA)], care });
  expect((await call('getTruthTable', { id })).rows.join('')).toBe('-001----');
  await call('reviseCircuit', { id, care: null });
  expect((await call('getTruthTable', { id })).rows.join('')).toBe('-001011-');
});

test('truth tables come back as they were saved or pasted, whatever their names', async () => {
  const { call } = await startProject();
  for (const names of [
    ['a', 'b', 'y', 'z'],
    ['x', 'X', 'a, b[0]', 'größe;\t2'],
  ]) {
    const table = { inputs: names.slice(0, 2), outputs: names.slice(2), rows: ['0-', '1-', '--', '01'] };
    expect(await call('getTruthTable', { id: await call('saveTruthTable', { table }) })).toEqual(table);
  }
  const { table } = await call('readPaste', {
    text: 'a\tb\t\ty\r\n1\tx\t\t1\r\n0\t1\t\t0\r\n',
    into: { inputs: ['p'], outputs: ['q'] },
    settings: {},
  });
  expect(table).toEqual({ inputs: ['a', 'b'], outputs: ['y'], rows: ['-', '0', '1', '1'] });
  await expect(call('saveTruthTable', { table: { ...table, outputs: ['a'] } })).rejects.toThrow("named 'a'");
  await expect(call('saveTruthTable', { table: { ...table, inputs: ['#a', 'b'] } })).rejects.toMatchObject({
    kind: 'input',
  });
  await expect(call('saveTruthTable', { table: { ...table, rows: ['1'] } })).rejects.toThrow('4 rows');
});

test('every example opens, in a project made for the first', async () => {
  const { call, latest } = startWorkbench();
  const { examples } = await call('catalogue');
  // One Verilog example stands for all, since each takes Yosys seconds. The journey in test/e2e opens the system.
  const chosen = [
    ...examples.filter(({ key }) => !/^(verilog|system)/.test(key)),
    examples.find(({ key }) => key.startsWith('verilog')),
  ];
  for (const { key } of chosen) await call('addExample', { key });
  const { name, circuits, exampleSets } = latest('project');
  expect(name).toBe(chosen[0].title);
  expect(circuits.filter(({ figures }) => figures).length + exampleSets.length).toBe(chosen.length);
});

test('a learned circuit has its accuracy and no proof, and maps like any other', async () => {
  const { call, finished } = await startProject();
  const exampleSetId = await call('addExampleSet', { file: fileOf('samples.csv', examplesCsv()) });
  const settings = { learner: 'idsd', seed: 1, test: { share: 0.25 } };
  const { id, figures } = await finished(await call('startLearning', { exampleSetId, settings }));
  expect([figures.accuracy, figures.proof, figures.cells]).toEqual([{ train: 1, test: 1 }, undefined, 2]);
  const circuitId = await call('circuitFromRun', { id });
  const mapped = await finished(await call('startRun', { circuitId, settings: { effort: 'quick' } }));
  expect(mapped.figures).toMatchObject({ cells: 1, proof: 'proved' });
});
