import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readRows } from '../../../engine/formats/read.ts';
import { writeCircuit } from '../../../engine/formats/write.ts';
import { withoutDontCares } from '../../../engine/network/circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { randomCircuit } from '../../support/circuits.ts';
import { columnsOf, fileOf, read, readColumns } from '../../support/formats.ts';
import { workbookOf } from '../../support/workbook.ts';

/** The bits that a column's cells stand for, and the warnings. */
async function readBus(heading, cells) {
  const text = [`${heading},,y`, ...cells.split(' ').map((cell) => `${cell},,1`)].join('\n');
  const { rows, warnings } = await readRows(fileOf('t.csv', text));
  const width = rows.inputs.length;
  const bits = range(rows.count).map((row) => range(width).map((bit) => '01x'[rows.cells[row * (width + 1) + bit]]));
  return [bits.map((row) => row.join('')).join(' '), ...warnings];
}

describe('a column for a bus', () => {
  test.each([
    ['op[2:0]', ['op[2]', 'op[1]', 'op[0]']],
    ['s[1..3]', ['s[1]', 's[2]', 's[3]']],
    ['d(7 downto 5)', ['d[7]', 'd[6]', 'd[5]']],
    ['a<2:0> (bin)', ['a[2]', 'a[1]', 'a[0]']],
  ])('%s has its bits in the order written', async (heading, inputs) => {
    const { circuit } = await read('t.csv', `${heading},,y / 100,,1 / 0XX,,0`);
    expect([circuit.ports.inputs, columnsOf(circuit)]).toEqual([inputs, ['00001---']]);
  });

  test.each([
    ['a[3:0]', '0101 1x-? 10_01 X --', '0101 1xxx 1001 xxxx xxxx'],
    ['a[3:0]', '0 1 2 10 11 15', '0000 0001 0010 1010 1011 1111'],
    ['a[3:0]', "0xA 0X3 0b11 4'b1x00 4'hc 'd10 4'bx1", '1010 0011 0011 1x00 1100 1010 xxx1'],
    ['a[3:0]', '3 A f 0011', '0011 1010 1111 0011'],
    ['a[3:0]', '7.0 12.00 1xxx', '0111 1100 1xxx'],
    ['a[7:0]', '0x1F 0x3x 200', '00011111 0011xxxx 11001000'],
    ['a[7:0]', '10 C3 0B Ax', '00010000 11000011 00001011 1010xxxx'],
    ['a[5:0]', '0x3F 0xX1', '111111 xx0001'],
    ['a[2:0]', '0x0 0x1 0x5', '000 001 101'],
    ['a[2:0]', '0x0 0x1 11x', '0x0 0x1 11x'],
    ['a[3:0]', '0x01 0x0f', '0001 1111'],
    ['a[1:0]', '0x x1', '0x x1'],
    ['a[3:0](dec)', '10 11', '1010 1011'],
    ['a[3:0](bin)', '10 11', '0010 0011'],
    ['a[7:0](hex)', '10 09', '00010000 00001001'],
    ['a[63:0]', '18446744073709551615 2', `${'1'.repeat(64)} ${'0'.repeat(62)}10`],
  ])('%s reads %s', async (heading, cells, bits) => {
    expect(await readBus(heading, cells)).toEqual([bits]);
  });

  test.each([
    ['a[1:0]', '0 1 10 11', '00 01 10 11'],
    ['a[3:0]', '1 10 1000', '0001 0010 1000', /lost their leading zeros/],
    ['a[3:0]', '11 100', '0011 0100', /lost their leading zeros/],
    ['a[1:0]', '0 1', '00 01', /only 0 and 1/],
    ['a[7:0]', '12 45', '00001100 00101101', /read as decimal/],
  ])('%s reads %s, and says so if there is a doubt', async (heading, cells, bits, warning = undefined) => {
    expect(await readBus(heading, cells)).toEqual(warning ? [bits, expect.stringMatching(warning)] : [bits]);
  });

  test.each([
    ['a[3:0]', '0 1 10 11', /:4: '10' may be binary or decimal.*'a\[3:0\]\(dec\)'/],
    ['a[7..0]', '12 45', /:2: '12' may be decimal or hexadecimal/],
    ['a[7:0]', '09 10', /may be decimal or hexadecimal/],
    ['a[2:0]', '0x0 0x1', /:2: '0x0' may be binary or hexadecimal/],
    ['a[2:0]', '0x5 110 0x1', /:4: '0x1' may be/],
    ['a[3:0]', '0011 101', /:3: .*holds '101'/],
    ['a[3:0]', '0011 0121', /:3: .*holds '0121'/],
    ['a[3:0]', '0011 1x1', /:3: .*holds '1x1'/],
    ['a[3:0]', '3 16', /:3: .*holds '16'/],
    ['a[3:0]', '3 -2', /:3: .*holds '-2'/],
    ['a[3:0]', '0x3 0x1f', /:3: .*holds '0x1f'/],
    ['a[3:0]', "0000 3'b101", /:3: .*holds/],
    ['a[3:0]', '0000  1111', /:3: .*is empty/],
    ['a[3:0]', 'zzzz 1111', /:2: .*holds 'zzzz'/],
    ['a[9999999:0]', 'x', /too many columns/],
  ])('%s refuses %s', async (heading, cells, message) => {
    await expect(readBus(heading, cells)).rejects.toThrow(message);
  });

  test.each([
    ['t.csv', 'en,s[1:0],,q[1:0] / 0,X,,0 / 1,0,,1 / 1,1,,2 / 1,1x,,3'],
    [
      't.csv',
      'A decoder of s[1:0] / Inputs;;;Outputs / en;s[1:0];;q[1:0] / 0;x;;0x0 / 1;0;;0x1 / 1;1;;0x2 / 1;1?;;0x3',
    ],
    ['t.csv', '"en","s[1..0]",,"|","q[1..0]", / 0,-,-,"|",0,0 / 1,0,0,"|",0,1 / 1,0,1,"|",1,0 / 1,1,-,"|",1,1'],
    ['t.csv', ',s[1:0],,,q[1:0], / en,s[1],s[0],,q[1],q[0] / 0,x,x,,0,0 / 1,0,0,,0,1 / 1,0,1,,1,0 / 1,1,x,,1,1'],
    ['t.txt', '# a, b[1..0] /  / en s[1..0] | q[1..0] / ~~~~~~~ / 0 -- | 00 / 1 00 | 1 # on / 1 01 | 2 / 1 1- | 11'],
    ['t.md', '|en|`s[1:0]`||q\\[1:0\\]| / |-|-|-|-| / |0|--||00| / |**1**|`00`||01| / |1|01||10| / |1|1x||11|'],
  ])('%s: %s', async (name, text) => {
    const { circuit, warnings } = await read(name, text);
    expect([circuit.ports.inputs, circuit.ports.outputs, columnsOf(circuit), warnings]).toEqual([
      ['en', 's[1]', 's[0]'],
      ['q[1]', 'q[0]'],
      ['00000111', '00001011'],
      [],
    ]);
  });

  test('--inputs counts columns, and two columns need no gap', async () => {
    expect(await readColumns('t.csv', 'a[1:0],b,y / 1x,1,1', { inputs: 2, unlisted: 'zero' })).toEqual(['00000101']);
    expect(await readColumns('t.txt', 'a[1..0] | y / ~~~ / 1- | 1 / 0- | 0')).toEqual(['0011']);
  });

  test('a port that is named like a bus is not written as one', async () => {
    const circuit = randomCircuit(1, { inputs: 2, outputs: 1 });
    circuit.ports.inputs[0] = 'a[3:0]';
    expect(await readColumns('t.csv', (await writeCircuit('csv', circuit)).bytes)).toEqual(columnsOf(circuit));
  });
});

describe('rules', () => {
  const zero = { inputs: 2, unlisted: 'zero' };

  describe.each(['t.md', 't.csv'])('in %s', (name) => {
    test.each(['|-|-|-|', '| - | - | - |', '|:-|-:|:-:|', '-|-|-', '|---|---|---|'])('%s is no row', async (rule) => {
      expect(await readColumns(name, `| a | b | y | / ${rule} / | 0 | 1 | 1 |`, zero)).toEqual(['0100']);
    });

    test("further dashes are a row of don't cares", async () => {
      for (const rows of ['|-|-|-| / |0|1|1|', '|0|1|1| / |-|-|-|'])
        expect(await readColumns(name, `|a|b|y| / |-|-|-| / ${rows}`, zero)).toEqual(['-1--']);
    });

    test('a repeated header takes its rule with it', async () => {
      const text = '|a|b|y| / |-|-|-| / |0|1|1| /  / |a|b|y| / |-|-|-| / |1|0|1|';
      expect(await readColumns(name, text, zero)).toEqual(['0110']);
    });
  });

  test.each([
    ['a b | y / - - | - / 0 1 | 1', '0100'],
    ['+-+-+-+ / |a|b|y| / +-+-+-+ / |0|1|1| / +-+-+-+', '0100'],
    ['a,b,y / -,-,- / 0,1,1', '-1--'],
    ['a[1..0] | y / ~~~~ / -- | - / 01 | 1', '-1--'],
  ])('%s', async (text, column) => {
    expect(await readColumns('t.csv', text, text.includes('..') ? { unlisted: 'zero' } : zero)).toEqual([column]);
  });
});

test('a Markdown page has prose and other tables around its truth table', async () => {
  const table = (y) => `| a | y | / |---|---| / | 0 | ${y} | / | 1 | ${1 - y} |`;
  const legend = '| signal | width | / |-|-| / | reset | 1 |';
  const page = `# Lamp / It is 1, or a | b. /  / ${legend} /  / ## Off / ${table(1)} /  / Done, 1, 0. / ## On / ${table(0)}`;
  const { circuit, warnings } = await read('t.md', page);
  expect([columnsOf(circuit), warnings]).toEqual([['10'], [expect.stringMatching(/'Off' was read.*'On'/)]]);
  expect(await readColumns('t.md', page, { top: 'On' })).toEqual(['01']);
});

describe('a workbook', () => {
  const decoder = [
    ['Decoder'],
    [],
    ['op[1:0]', 'en', undefined, 'y'],
    [0, true, undefined, { formula: 'A4+1', value: 1 }],
    [10, 'x', undefined, 0],
    ['x1', 1, undefined, false],
  ];
  const sheets = {
    Notes: [['Revision', 3]],
    Decoder: decoder,
    Wire: [
      ['a', 'y'],
      [0, 0],
      [1, 1],
    ],
  };

  test('gives its first truth table, whatever the file is called, or the sheet that is named', async () => {
    for (const name of ['t.xlsx', 't.csv', 'stdin']) {
      const { circuit, warnings } = await read(name, workbookOf(sheets));
      expect([columnsOf(circuit), warnings[0]]).toEqual([['-1-000-0'], expect.stringMatching(/'Decoder'.*'Wire'/)]);
    }
    expect(await readColumns('t.xlsx', workbookOf(sheets), { top: 'Wire' })).toEqual(['01']);
    await expect(read('t.xlsx', workbookOf(sheets), { top: 'No' })).rejects.toThrow(/no sheet is named 'No'.*'Wire'/);
  });

  test.each([
    [workbookOf({ A: [...decoder, [1, 2, undefined, 0]] }), /^t.xlsx:7: the column 'en' holds '2'/],
    [
      workbookOf({
        A: [
          ['a[15:0]', 'y'],
          [0, 1],
          [1010101010101010, 0],
        ],
      }),
      /^t.xlsx:3: .*rounded/,
    ],
    [workbookOf({ A: [] }), /^t.xlsx:1: no rows/],
    [workbookOf(sheets).fill(7, 60, 120), /^t.xlsx: the workbook is damaged/],
  ])('is refused with its row (%#)', async (bytes, message) => {
    await expect(read('t.xlsx', bytes)).rejects.toThrow(message);
  });
});

describe('a workbook that LibreOffice Calc wrote', () => {
  const bytesOf = (name) => readFileSync(new URL(`fixtures/${name}.xlsx`, import.meta.url));

  test.each([
    [
      'titles, remarks and a last row of X, after a hidden sheet',
      'control',
      { columns: { Effect: 'ignore' }, inputs: 2 },
      'op1 op0 write jump',
      ['10--', '001-'],
    ],
    ['numbered rows, truth values and formulas', 'control', { top: 'ALU & flags' }, 'a b sum carry', ['0110', '0001']],
    ['merged cells below a margin', 'merged', {}, 'en sel y0 y1', ['-010', '--01']],
    ['buses whose zeros are only a format', 'buses', {}, 'op[2] op[1] op[0] y[1] y[0]', ['01010101', '00001111']],
  ])('has %s', async (_, name, options, ports, columns) => {
    const { circuit } = await read('t.xlsx', bytesOf(name), options);
    expect([[...circuit.ports.inputs, ...circuit.ports.outputs].join(' '), columnsOf(circuit)]).toEqual([
      ports,
      columns,
    ]);
  });

  test("never has a formula's error for an empty cell", async () => {
    await expect(read('t.xlsx', bytesOf('error'), { empty: 'free' })).rejects.toThrow(
      /^t.xlsx:4: the column 'y' holds 'the error #DIV/,
    );
  });
});

describe("the contests' truth tables", () => {
  test('end in minterm 0, and have the first input as the low bit', async () => {
    expect(await readColumns('t.truth', '0010 / 1-00 / 0x1')).toEqual(['0010', '0-01', '1000']);
  });

  test.each([1, 4, 12])('are written for %i inputs', async (inputs) => {
    const circuit = withoutDontCares(randomCircuit(inputs, { inputs, outputs: 3, gates: 60 }));
    const back = await read('file', (await writeCircuit('truth', circuit)).bytes);
    expect([back.format, columnsOf(back.circuit)]).toEqual(['truth', columnsOf(circuit)]);
  });

  test.each([
    ['0110 / 01', /^t.truth:2: this table has 2 bits, but the first has 4/],
    ['011', /^t.truth:1: .*no power of two/],
    ['6996', /^t.truth:1: unexpected '6'.*after 0x/],
  ])('refuses %s', async (text, message) => {
    await expect(read('t.truth', text)).rejects.toThrow(message);
  });
});
