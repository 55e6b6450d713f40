import { expect, test } from 'vitest';
import {
  blankTable,
  namingFault,
  pastedBlock,
  undividedHeader,
  resized,
  withBlock,
  withListedRows,
} from '../../renderer/logic/truth-table.ts';

const ADDER = { inputs: ['a', 'b'], outputs: ['carry', 'sum'], rows: ['00', '01', '01', '10'] };

test.each(['1\tX\r\n0\t-\r\n', '1,x\n\n0,?', '1;-\r0;-', '1-\n0 -'])('%j pastes as the same block', (text) => {
  expect(pastedBlock(text)).toEqual(['1-', '0-']);
});

test.each(['', 'a\tb\n0\t1', '0\t1\n1', '0\t2'])('%j is no block', (text) => {
  expect(pastedBlock(text)).toBeUndefined();
});

test('a block changes only the cells under it', () => {
  expect(withBlock(ADDER, { row: 2, column: 1 }, ['--', '1-', '--']).rows).toEqual(['00', '01', '0-', '11']);
});

test('rows with their inputs go wherever those match', () => {
  expect(withListedRows(blankTable(2, 1), ['1-1', '010']).rows).toEqual(['-', '0', '1', '1']);
});

test('a new input changes no output, a new output is free, and taking both away again restores the table', () => {
  const grown = resized(ADDER, 3, 3);
  expect(grown.rows).toEqual(['00-', '00-', '01-', '01-', '01-', '01-', '10-', '10-']);
  expect(resized(grown, 2, 2)).toEqual(ADDER);
});

test('new columns get names that no other has', () => {
  expect(namingFault(resized({ inputs: ['y0', 'x1'], outputs: ['x0'], rows: [...'0110'] }, 4, 3))).toBeUndefined();
  expect(namingFault({ ...ADDER, outputs: ['a', 'sum'] })).toContain('“a”');
  expect(namingFault({ ...ADDER, outputs: [' ', 'sum'] })).toContain('needs a name');
});

test('a pasted header is in doubt unless an empty column parts it', () => {
  for (const gap of [' ', '\t', ',', ';']) {
    const text = ['s1 s0 en y0 y1', '0 0 1 1 0'].join('\n').replaceAll(' ', gap);
    expect(undividedHeader(text)).toEqual(['s1', 's0', 'en', 'y0', 'y1']);
  }
  expect(undividedHeader('| a | b | y |\n|---|---|---|\n| 0 | 1 | 1 |')).toEqual(['a', 'b', 'y']);
  expect(undividedHeader('a\tb\t\ty\n0\t0\t\t1')).toBeUndefined();
});
