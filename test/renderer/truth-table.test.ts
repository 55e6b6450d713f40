import { expect, test } from 'vitest';
import { namingFault, resized, withBlock } from '../../renderer/logic/truth-table.ts';

const ADDER = { inputs: ['a', 'b'], outputs: ['carry', 'sum'], rows: ['00', '01', '01', '10'] };

test('a block changes only the cells under it', () => {
  expect(withBlock(ADDER, { row: 2, column: 1 }, ['--', '1-', '--']).rows).toEqual(['00', '01', '0-', '11']);
});

test('a blank in a block keeps its cell', () => {
  expect(withBlock(ADDER, { row: 0, column: 0 }, [' 1', '  ', '- ']).rows).toEqual(['01', '01', '-1', '10']);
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
