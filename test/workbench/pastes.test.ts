import { describe, expect, test } from 'vitest';
import { readPaste } from '../../workbench/jobs/tables.ts';
import { examplesCsv } from '../support/sources.ts';
import { fileOf, startProject } from '../support/workbench.ts';

const into = { inputs: ['a', 'b'], outputs: ['y', 'z'] };
const paste = (text, settings = {}) => readPaste({ text: text.replaceAll(' / ', '\n'), into, settings });

describe('a paste', () => {
  test.each([
    ['1\tX\r\n0\t-\r\n', ['1-', '0-']],
    ['1,x\n\n0,?', ['1-', '0-']],
    ['1;-\r0;-', ['1-', '0-']],
    ['1-\n0 -', ['1-', '0-']],
    ['TRUE\t\u2013\n0.0\t\u00d7\n', ['1-', '0-']],
    ['\t1\n0\t\n\t\n1\t1\n', [' 1', '0 ', '  ', '11']],
    ['\t1\n0\n', [' 1', '0 ']],
    ['\n1\n\n-\n', [' ', '1', ' ', '-']],
    ['1', ['1']],
  ])('of %j is a block in which each value keeps its place', async (text, block) => {
    expect((await paste(text)).block).toEqual(block);
  });

  test.each([
    ['0\t0\t1\t0 / 1\t1\t0\t1', ['10', '  ', '  ', '01']],
    ['0\t0\t\t1\t0 / 1\tX\t\t0\tX', ['10', '  ', '0-', '0-']],
    ['00 10 / 1- 01', ['10', '  ', '01', '01']],
    ['0 0 1 0 / 1 1 0 1 / X X X X', ['10', '--', '--', '01']],
    ['- - - - / 0 0 1 0', ['10', '--', '--', '--']],
  ])('of the rows %j sets those that it lists, and an X frees only what the others leave', async (text, rows) => {
    expect((await paste(text)).rows).toEqual(rows);
  });

  test.each([
    ['Instruction\tp\tq\tr / ADD\t0\t0\t1 / SUB\t1\tX\t0', { inputs: 2 }],
    ['| p | q | r | / |:-:|:-:|:-:| / | 0 | 0 | 1 | / | 1 | x | 0 |', { inputs: 2 }],
    ['p | q | r / :-: | :-: | :-: / 0 | 0 | 1 / 1 | x | 0', { inputs: 2 }],
    ['Some prose, 1, 0. /  / | p | q | | r | / |-|-|-|-| / | 0 | 0 | | 1 | / | 1 | x | | 0 | /  / More.', {}],
    ['p,q,,r / 0,0,,1 / 1,x,,0 / x,x,,x', {}],
    ['r;Op;p;q / 1;ADD;0;0 / 0;SUB;1;', { columns: { r: 'output', Op: 'ignore' }, empty: 'free' }],
  ])('of %j is the table that a file would be', async (text, settings) => {
    expect((await paste(text, settings)).table).toEqual({ inputs: ['p', 'q'], outputs: ['r'], rows: [...'1-00'] });
  });

  test('of one column names a cell that is no value', async () => {
    await expect(paste('1 / 2')).rejects.toThrow("line 2: a cell is 0, 1 or X, but this one holds '2'");
  });

  test("leaves the roles to the user, unless its columns are the editor's own", async () => {
    const open = await paste('Instruction\tp\tq\tr / ADD\t0\t0\t1');
    expect([open.table, open.columns.map(({ role }) => role)]).toEqual([
      undefined,
      ['ignore', undefined, undefined, undefined],
    ]);
    expect(open.columns[0]).toMatchObject({ label: 'Instruction', cells: ['ADD'] });
    expect((await paste('y\ta\tb / 1\t0\t0')).table).toEqual({ inputs: ['a', 'b'], outputs: ['y'], rows: [...'1---'] });
    const rows = await paste('ADD\t0\t0\t1\t0 / SUB\t0\t1\t0\t0', { columns: { 'column 1': 'ignore' } });
    expect(rows.rows).toEqual(['10', '00', '  ', '  ']);
  });

  test.each([
    ['0\t0\t1\t0 / 0\tX\t0\t0', 2, 'line 1 makes it 1'],
    ['0\t\t1\t0 / 1\t1\t0\t0', 1, 'is empty'],
    ['0 0 1 0 / 1 1 0', 2, 'is empty'],
  ])('of %j is refused at its line', async (text, line, message) => {
    const { problem, table, rows, block } = await paste(text);
    expect([problem, table ?? rows ?? block]).toMatchObject([
      { line, message: expect.stringContaining(message) },
      undefined,
    ]);
  });
});

test("a page's tables and a set of examples take the options that their previews offer", async () => {
  const { add, call, finished } = await startProject();
  const table = (y) => `| Op | a | b | y |\n|---|---|---|---|\n| one | 0 | x | ${y} |\n| two | 1 | x | ${1 - y} |\n`;
  const id = await add('gates.md', `# Wire\n${table(0)}\n# Inverter\n${table(1)}`);
  const preview = await call('previewTable', { id, settings: { top: 'Gone' } });
  expect(preview).toMatchObject({
    sheets: ['Wire', 'Inverter'],
    problem: { message: expect.stringContaining('Gone') },
  });
  await call('reviseCircuit', { id, settings: { top: 'Inverter', columns: { Op: 'ignore', y: 'output' } } });
  expect((await call('getTruthTable', { id })).rows.join('')).toBe('1100');
  const { command } = await finished(await call('startRun', { circuitId: id, settings: { effort: 'quick' } }));
  expect(command).toContain('--top Inverter --column Op=ignore --column y=output');

  const examples = fileOf(
    'bus.csv',
    `Op,s[1:0],y\n${['00,0', '01,1', '10,1', '11,0'].map((row) => `add,${row}\n`).join('')}`,
  );
  const exampleSetId = await call('addExampleSet', { file: examples, settings: { columns: { Op: 'ignore' } } });
  const { figures } = await finished(
    await call('startLearning', { exampleSetId, settings: { learner: 'idsd', seed: 1 } }),
  );
  expect(figures.accuracy.train).toBe(1);
  expect(
    (await call('previewTable', { examples: fileOf('e.csv', examplesCsv()), settings: {} })).problem,
  ).toBeUndefined();
});
