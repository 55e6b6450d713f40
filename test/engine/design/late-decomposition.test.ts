import { expect, test } from 'vitest';
import { LateDecomposer } from '../../../engine/design/shortening/late-decomposition.ts';
import { tableBit, tableFromRows } from '../../../engine/logic/table.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';

const DELAYS = { pins: [300, 350, 400, 450], wire: 600 };

const built = (times, valueAt) =>
  new LateDecomposer(DELAYS).build(
    tableFromRows(times.length, valueAt),
    times.map((time, leaf) => ({ time, leaf, fanins: [], table: 0n, luts: 0 })),
  );

function valueOf({ leaf, fanins, table }, row) {
  if (leaf !== undefined) return (row >> leaf) & 1;
  expect(fanins.length).toBeLessThanOrEqual(4);
  return Number(
    tableBit(
      table,
      fanins.reduce((own, fanin, pin) => own | (valueOf(fanin, row) << pin), 0),
    ),
  );
}

test('two LUTs in a row keep their function, whenever their inputs come', () => {
  const random = new Random(1);
  for (let round = 0; round < 60; round++) {
    // Few rows of 1 give the ANDs and multiplexers of real logic.
    const [inner, outer] = [0, 0].map(() => random.word() & (round % 2 ? random.word() : -1));
    const valueAt = (row) => ((outer >> (((inner >> (row & 15)) & 1) | ((row >> 4) << 1))) & 1) === 1;
    const root = built(
      range(7).map(() => random.below(3000)),
      valueAt,
    );
    expect(range(128).map((row) => valueOf(root, row))).toEqual(range(128).map((row) => Number(valueAt(row))));
  }
});

test('a late input of a wide AND passes one LUT, on its fastest pin', () => {
  const root = built([5000, 0, 0, 0, 0, 0, 0], (row) => row === 127);
  expect(root).toMatchObject({ time: 5000 + 300 + 600, luts: 2 });
});
