import { describe, expect, test } from 'vitest';
import { readRows } from '../../../engine/formats/read.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { fileOf, read, readColumns } from '../../support/formats.ts';

describe('PLA', () => {
  test.each([
    ['f', '1000'],
    ['fd', '10-0'],
    ['fr', '10--'],
    ['fdr', '10--'],
    ['r', '1011'],
    ['dr', '10-1'],
  ])('.type %s', async (type, column) => {
    expect(await readColumns('t.pla', `.i 2 / .o 1 / .type ${type} / 00 1 / 01 0 / 10 - / 11 ~`)).toEqual([column]);
  });

  test('.type esop joins rows by XOR', async () => {
    expect(await readColumns('t.pla', '.i 2 / .o 1 / .type esop / 1- 1 / -1 1')).toEqual(['0110']);
  });

  test('free beats on and off, even where those two clash', async () => {
    expect(await readColumns('t.pla', '.i 2 / .o 1 / 1- 1 / 11 2')).toEqual(['001-']);
    expect(await readColumns('t.pla', '.i 2 / .o 1 / .type fdr / 1- 1 / -- 0 / 10 - / 11 -')).toEqual(['00--']);
  });

  test('takes titles, bars, wrapped rows and names, other spellings and any letter case', async () => {
    const text = 'a title / .I 3 / .O 2 / .ilb a b / c / .OB p q / .P 77 / 1 1|0  4~ # on / 0 / 21 01 / .END / notes';
    const { circuit, warnings } = await read('folder/lamp.pla', text);
    expect(circuit.ports).toMatchObject({ name: 'lamp', inputs: ['a', 'b', 'c'], outputs: ['p', 'q'] });
    expect(await readColumns('t.pla', text)).toEqual(['00000010', '01010000']);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['.type fr / 1 3 / 0 1', /t.pla:4: '3' was read as '~'/],
    ['.type fdr / 1 1', /should list every minterm/],
    ['#.phase 0 / 1 1', /t.pla:3: #.phase/],
    ['.p 2 / 1 1', /t.pla:3: .p announces 2 rows, but the file ends after 1/],
    ['1 - / 0 -', /the output 'y0' is a don't care for every input/],
    ['.e / 1 1', /t.pla:4: the PLA ended on line 3/],
    ['.ilb a / .ob a', /'a' became 'a_2'/],
  ])('warns of %s', async (body, warning) => {
    expect((await read('t.pla', `.i 1 / .o 1 / ${body}`)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    ['.i 2 / .o 1 / .type fr / 1- 1 / 00 0 / -1 0', /^t.pla:6: .*'11'.* line 4/],
    ['.mv 3 2 4', /^t.pla:1: \.mv/],
    ['.i 2 / .o 1 / .kiss', /^t.pla:3: \.kiss/],
    ['.i 2 / .o 1 / .type fx', /^t.pla:3: unknown \.type/],
    ['.i 2 / .o 1 / 11 1 / 1 1', /^t.pla:4: this row does not have 2 inputs/],
    ['.i 2 / .o 1 / 1 1 / 101 1 / 11 1', /^t.pla:3: this row does not have/],
    ['.i 3 / .o 1 / 11 1 / 10 1 / 01 1 / 00 1', /^t.pla:3: this row does not have/],
    ['.i 2 / .o 1 / 1q 1', /^t.pla:3: unexpected 'q'/],
    ['.i 2 / .o 1 / .ilb a / 11 1', /^t.pla:3: .* 1 name for 2 inputs/],
    ['11 1 / .i 2 / .o 1', /^t.pla:1: a row comes before/],
  ])('refuses %s', async (text, message) => {
    await expect(read('t.pla', text)).rejects.toThrow(message);
  });

  test('finds a contradiction among many rows exactly when brute force does', async () => {
    const outcomes = new Set();
    for (const seed of range(60)) {
      const random = new Random(seed);
      const cubes = range(60).map(() =>
        range(16)
          .map(() => (random.chance(0.15) ? '-' : random.below(2)))
          .join(''),
      );
      const meet = (a, b) => [...a].every((cell, at) => cell === '-' || b[at] === '-' || cell === b[at]);
      const clashes = cubes.slice(0, 30).some((on) => cubes.slice(30).some((off) => meet(on, off)));
      const text = `.i 16 / .o 1 / .type fr / ${cubes.map((cube, row) => `${cube} ${Number(row < 30)}`).join('\n')}`;
      expect(
        await read('t.pla', text).then(
          () => false,
          (error) => /but line/.test(error.message),
        ),
      ).toBe(clashes);
      outcomes.add(clashes);
    }
    expect(outcomes.size).toBe(2);
  });

  test('as rows, may repeat and contradict itself', async () => {
    const { rows } = await readRows(fileOf('t.pla', '.i 2 / .o 1 / .type fr / 1- 1 / 1- 0'));
    expect([rows.count, [...rows.cells], rows.lines]).toEqual([2, [1, 2, 1, 1, 2, 0], [4, 5]]);
  });
});
