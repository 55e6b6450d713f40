import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { range } from '../../../engine/support/arrays.ts';
import { ROOT } from '../../support/cli.ts';
import { columnsOf, fileOf, read } from '../../support/formats.ts';

const bytesOf = (name) => readFileSync(join(ROOT, 'examples', name));

test.each([
  ['seven-segment.pla', 'lut3'],
  ['instruction-decoder.csv', 'lut4'],
  ['one-hot-controller.blif', 'lut4'],
  ['sparse-table.tsv', 'lut4'],
])("%s needs fewer cells with its don't cares", async (name, fabric) => {
  const { circuit } = await read(name, bytesOf(name));
  const cells = async (ignoreDontCares) =>
    netlistSize((await mapCircuit(circuit, { fabric: fabricNamed(fabric), effort: 'quick', ignoreDontCares })).netlist)
      .cells;
  expect(await cells(false)).toBeLessThan(await cells(true));
});

test('the BCD adder adds, and its care file frees all but the digits', async () => {
  const care = fileOf('bcd-digits.pla', bytesOf('bcd-digits.pla'));
  const columns = columnsOf((await read('bcd-adder.bench', bytesOf('bcd-adder.bench'), { care })).circuit);
  for (const row of range(256)) {
    const [a, b] = [row >> 4, row & 15];
    const sum = parseInt(`${a + b}`, 16)
      .toString(2)
      .padStart(5, '0');
    expect(columns.map((column) => column[row]).join('')).toBe(a > 9 || b > 9 ? '-----' : sum);
  }
});
