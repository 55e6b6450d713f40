import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formula, initValue } from '../../renderer/logic/formula.ts';

const NAMES = [...'abcdefgh'];

/** JavaScript's bitwise operators bind as Verilog's do. */
function tableOf(text: string, variables: number): bigint {
  const evaluate = new Function(...NAMES, `return (${text}) & 1`);
  let table = 0n;
  for (let row = 0; row < 1 << variables; row++) {
    table |= BigInt(evaluate(...NAMES.map((_, variable) => (row >> variable) & 1))) << BigInt(row);
  }
  return table;
}

test('every function of three variables is written as itself', () => {
  for (let table = 0n; table < 256n; table++) expect(tableOf(formula(table, NAMES.slice(0, 3)), 3)).toBe(table);
});

test('so are random functions of up to eight', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 8 }), fc.bigInt(0n, 2n ** 256n - 1n), (variables, bits) => {
      const table = BigInt.asUintN(1 << variables, bits);
      expect(tableOf(formula(table, NAMES.slice(0, variables)), variables)).toBe(table);
    }),
    { seed: 1 },
  );
});

test.each(['a ^ b ^ c ^ d ^ e ^ f', 'a & ~b & (c | d)', '(a & ~c) | (b & c)', '~d', '1'])(
  '%s keeps its short form',
  (text) => {
    expect(formula(tableOf(text, 6), NAMES.slice(0, 6))).toBe(text);
  },
);

test('INIT has all the bits of its LUT', () => {
  expect(initValue(0b10n, 1, 4)).toBe("16'hAAAA");
  expect(initValue(1n, 4, 4)).toBe("16'h0001");
  expect(initValue(0b01n, 1, 1)).toBe("2'h1");
});
