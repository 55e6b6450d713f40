import { expect, test } from 'vitest';
import { boundSetsOf } from '../../../engine/design/shortening/bound-sets.ts';
import { LateDecomposer } from '../../../engine/design/shortening/late-decomposition.ts';
import { tableBit, tableFromRows } from '../../../engine/logic/table.ts';
import { groupBy, range } from '../../../engine/support/arrays.ts';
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

test('the bound sets are those whose rows have few cofactors, by brute force', () => {
  const random = new Random(2);
  let count = 0;
  for (let round = 0; round < 40; round++) {
    const [size, inner] = [5 + (round % 5), random.word()];
    const outer = range(128).map(() => random.below(round % 2 ? 2 : 8) === 0);
    const rows = Uint8Array.from(range(1 << size), (row) =>
      Number(outer[((inner >> (row & 7)) & 1) | ((row >> 3) << 1)]),
    );
    const free = random.below(size);
    const wanted = range(1 << size).flatMap((mask) => {
      const variables = range(size).filter((at) => (mask >> at) & 1);
      if (variables.length < 2 || variables.length > 4 || variables.includes(free)) return [];
      const cofactors = [...groupBy(range(1 << size), (row) => row & mask).values()].map(
        (own) => `${own.map((row) => rows[row])}`,
      );
      const kinds = [...new Set(cofactors)];
      return kinds.length > (variables.length > 2 ? 4 : 2)
        ? []
        : `${variables}: ${cofactors.map((one) => kinds.indexOf(one))}`;
    });
    const found = boundSetsOf(rows, size, free, 4).map(({ variables, classes }) => `${variables}: ${classes}`);
    expect(found.sort()).toEqual(wanted.sort());
    count += wanted.length;
  }
  expect(count).toBeGreaterThan(40);
});

test('a function with no structure keeps its values too, up to nine inputs', () => {
  const random = new Random(3);
  for (const size of [5, 6, 7, 8, 9]) {
    const values = range(1 << size).map(() => random.below(2));
    const root = built(
      range(size).map(() => random.below(3000)),
      (row) => values[row] === 1,
    );
    expect(range(1 << size).map((row) => valueOf(root, row))).toEqual(values);
  }
});
