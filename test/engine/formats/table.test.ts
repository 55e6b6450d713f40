import { describe, expect, test } from 'vitest';
import { readRows } from '../../../engine/formats/read.ts';
import { columnsOf, fileOf, read, readColumns } from '../../support/formats.ts';

describe('tables', () => {
  test.each([
    ['commas', 'a,b,,y / 0,0,,1 / 0,1,,X / 1,X,,0'],
    ['tabs and other marks', 'a\tb\t\ty / 0\t0\t\t1 / 0\t1\t\t? / 1\t-\t\t0'],
    [
      'a title, a group header and empty rows',
      'Valve 5" bore;;; / ;;; / Inputs;;;Output / a;b;;y / 0;0;;1 / ;;; / 0;1;;x / 1;x;;0',
    ],
    ['quotes', '"Two\nlines" / "a","b","","y" / "0","0","","1" / "0","1","","x" / ="1","x","","0"'],
    ['a declared delimiter', 'sep=; / a;b;;y / 0;0;;1 / 0;1;;x / 1;x;;0'],
    ['padding and margins', ', a , b ,,, y , / , 0 , 0 ,,, 1 , / ,0,1,,,x, / ,1,x,,,0,'],
    ["a spreadsheet's spellings", 'a;b;;y / FALSE;0,0;;TRUE / 0;1,00;;– / 1.0;×;;false'],
    ['Markdown', '| a | b | | y | / |---|:-:|-|---| / | 0 | 0 | | 1 | / | 0 | 1 | | x | / | 1 | x | | 0 |'],
    ['a code fence and exponents', '```csv / a,b,,y / 0E+00,0,,1.0e+00 / 0,1,,x / 1,x,,0 / ```'],
    ['blanks', 'a b | y / ----+-- / 0 0 | 1 / 0 1 | - / 1 - | 0'],
    ['comments and a repeated header', '# note, 1, 0 / a,b,,y / 0,0,,1 / a,b,,y / 0,1,,x / 1,x,,0'],
  ])('reads %s', async (_, text) => {
    const { circuit, warnings } = await read('t.csv', text);
    expect([circuit.ports.inputs, circuit.ports.outputs, columnsOf(circuit), warnings]).toEqual([
      ['a', 'b'],
      ['y'],
      ['1-00'],
      [],
    ]);
  });

  test('says how many rows are not listed, and frees them unless told otherwise', async () => {
    const text = 'a,b,c,,y / 0,X,0,,1 / 0,0,X,,1 / 1,1,1,,X';
    expect((await read('t.csv', text)).warnings).toEqual([expect.stringMatching(/4 of the 8 rows/)]);
    expect(await readColumns('t.csv', text)).toEqual(['111-----']);
    expect(await readColumns('t.csv', text, { unlisted: 'zero' })).toEqual(['1110000-']);
  });

  test('a value beats an X where rows overlap', async () => {
    expect(await readColumns('t.csv', 'a,b,,y / 0,0,,0 / 1,1,,1 / X,X,,X')).toEqual(['0--1']);
  });

  test('--inputs parts the columns, and x is a name in the header', async () => {
    expect(await readColumns('t.csv', 'x,y,z / 0,1,0 / 1,0,0', { inputs: 1 })).toEqual(['10', '00']);
  });

  test('a quoted name may hold quotes and delimiters', async () => {
    const { ports } = (await read('t.csv', 'x,X,,"a, ""b""","c;\t2" / 0,0,,0,X')).circuit;
    expect([ports.inputs, ports.outputs]).toEqual([
      ['x', 'X'],
      ['a, "b"', 'c;\t2'],
    ]);
  });

  test.each([',', ';', '\t', '|', ' '])('a doubled quote is one, in every short name parted by %j', async (mark) => {
    const grow = (starts) => starts.flatMap((start) => ['a', '"', ',', '='].map((letter) => start + letter));
    const rows = [['0', '0', '1'].join(mark), ['0', '1', '0'].join(mark)];
    for (const name of [grow(['']), grow(grow([''])), grow(grow(grow([''])))].flat()) {
      const header = [`"${name.replaceAll('"', '""')}"`, '"b"', 'y'].join(mark);
      const { inputs } = (await readRows(fileOf('t.csv', [header, ...rows].join(' / ')))).rows;
      expect(inputs, header).toEqual([name, 'b']);
    }
  });

  test('quotes inside a name without quotes around it stay', async () => {
    expect((await read('t.csv', 'a"b"c,,y / 0,,1')).circuit.ports.inputs).toEqual(['a"b"c']);
  });

  test('columns of remarks are skipped, with a warning', async () => {
    const { circuit, warnings } = await read(
      't.csv',
      'Mnemonic,a,b,,y,Notes / nop,0,0,,1,idle / ,0,1,,x, / jump,1,x,,0,"far, too"',
    );
    expect([circuit.ports.inputs, columnsOf(circuit), warnings.length]).toEqual([['a', 'b'], ['1-00'], 2]);
  });

  test.each([
    ['Op,y,a,b / AND,1,0,0 / OR,x,0,1 / NOT,0,1,x', { columns: { Op: 'ignore', y: 'output' } }],
    ['Op,,a,b,,y / AND,,0,0,,1 / OR,,0,1,,x / NOT,,1,x,,0', { columns: { Op: 'ignore' } }],
    ['a,,b,y / 0,,0,1 / 0,,1,x / 1,,x,0', { columns: { b: 'input' } }],
    [',a,b,,y / 0,0,0,,1 / 1,0,1,,x / 2,1,x,,0', { columns: { 'column 1': 'ignore' } }],
    ['a,b,,y,y / 0,0,,1,0 / 0,1,,x,0 / 1,x,,0,0', { columns: { 'column 5': 'ignore' } }],
    ['#,a,b,,y / 0,0,0,,1 / 1,0,1,,x / 2,1,x,,0', {}],
    ['Name,a,b,y / X,0,0,1 / LOAD,0,1,x / JUMP,1,x,0', { inputs: 2 }],
    ['a,b,,y / 0,0,,1 / 0,1,, / 1,,,0', { empty: 'free' }],
    ['a,b,,y / ,,,1 / 0,1,,x / 1,x,,', { empty: 'zero' }],
  ])('the columns of %s get their roles from %j', async (text, options) => {
    const { circuit } = await read('t.csv', text, options);
    expect([circuit.ports.inputs, circuit.ports.outputs, columnsOf(circuit)]).toEqual([['a', 'b'], ['y'], ['1-00']]);
  });

  test.each([
    ['a,b,y / 0,0,1', { columns: { z: 'output' } }, "no column is named 'z'; the table has 'a', 'b', 'y'"],
    ['a,b,y / 0,0,1', { columns: { a: 'input', y: 'output' } }, 'nothing parts'],
    ['a,,y / 0,,1', { columns: { y: 'ignore', a: 'input' } }, 'leave no output'],
    ['a,b,,y / 0,0,,1 / 1,,0,1', { empty: 'free' }, 'outside the named columns'],
  ])('%s is refused with %j', async (text, options, message) => {
    await expect(read('t.csv', text, options)).rejects.toThrow(message);
  });

  test.each([
    'Name,a,b,,y,Notes / nop,0,0,,1,idle / jump,1,x,,0,far / bad,x,x,,x,all others',
    'Name,a,b,,y,Notes / nop,FALSE,FALSE,,TRUE,idle / bad,x,x,,x,all others / jump,TRUE,x,,FALSE,far',
  ])('no row of %s is lost between two columns of words', async (text) => {
    expect(await readColumns('t.csv', text, { unlisted: 'zero' })).toEqual(['1-00']);
  });

  test('a table without a header keeps its first row', async () => {
    const { circuit, warnings } = await read('t.csv', '0,,1 / 1,,0');
    expect([columnsOf(circuit), warnings]).toEqual([['10'], [expect.stringMatching(/no header/)]]);
  });

  test.each([
    ['a,b,y / 0,0,1', /^t.csv:1: .*--inputs/],
    ['a,b,,y / 0,2,,1 / 1,1,,1', /^t.csv:2: the column 'b' holds '2'/],
    ['a,b,,y / 2,3,,1 / 1,1,,1', /^t.csv:2: the column 'a' holds '2'/],
    ['a,b,,y / H,L,,1 / 1,1,,1', /^t.csv:2: the column 'a' holds 'H'/],
    ['a,b,,y / 2,,,3 / 1,1,,1', /^t.csv:2: /],
    ['a,b,,y / 0,0,,1 / #N/A,1,,1', /^t.csv:3: the column 'a' holds '#N\/A'/],
    ['a,b,,y / 0,0,,1 / 1,,,1', /^t.csv:3: the column 'b' is empty/],
    ['a,b,,y / 0,0,,1 / 1,1,1,1', /^t.csv:3: .*outside/],
    [',a,b,,y / 0,0,0,,1', /^t.csv:1: column 1 has values, but no name/],
    ['a,b,,y / 0,X,,1 / 1,1,,1 / 0,1,,0', /^t.csv:4: .* line 2/],
    ['a,b,,y', /^t.csv:1: no rows/],
    ['"a,b,,y / 0,0,,1', /^t.csv:1: a quote is not closed/],
  ])('refuses %s', async (text, message) => {
    await expect(read('t.csv', text)).rejects.toThrow(message);
  });

  test('as examples, rows may contradict each other and the last column is the output', async () => {
    const { rows } = await readRows(fileOf('t.csv', 'a,b,y / 0,1,1 / 0,1,0'));
    expect([rows.inputs, rows.outputs, [...rows.cells]]).toEqual([['a', 'b'], ['y'], [0, 1, 1, 0, 1, 0]]);
  });
});
