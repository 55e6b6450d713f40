import { describe, expect, it } from 'vitest';
import { OPERATIONS } from '../../../../engine/learn/words/operations.ts';
import { Aig, compact } from '../../../../engine/network/aig.ts';
import { range } from '../../../../engine/support/arrays.ts';
import { allRows, numberOf, onesIn, sampleRows, shareRight } from '../../../support/examples.ts';

const WIDTHS = [
  [],
  [[1], [6], [7]],
  [
    [4, 4],
    [5, 2],
    [2, 5],
    [3, 1],
  ],
  [
    [3, 3, 1],
    [2, 3, 3],
  ],
];

function wordsOf(items, widths) {
  return widths.map((width, at) => items.slice(onesIn(widths.slice(0, at))).slice(0, width));
}

function build(operation, widths, bits, signed, precision) {
  const aig = new Aig(onesIn(widths));
  const operands = wordsOf(
    range(aig.inputCount).map((input) => aig.input(input)),
    widths,
  );
  const network = compact({
    aig,
    outputs: bits.map((bit) => operation.build({ aig, bit, signed, precision }, operands)),
  });
  return { aig: network.aig, values: network.outputs };
}

function resultBits(operation, widths, bits, signed) {
  return (inputs) => {
    const values = wordsOf(inputs, widths).map((word) =>
      signed && word.length > 1 ? BigInt.asIntN(word.length, numberOf(word)) : numberOf(word),
    );
    return bits.map((bit) => (operation.evaluate(values, widths) >> BigInt(bit)) & 1n);
  };
}

describe('the circuit of an operation', () => {
  it.each(OPERATIONS)('is $formula on every input, at full precision', (operation) => {
    for (const widths of WIDTHS[operation.arity].filter((widths) => operation.width(widths) > 0)) {
      for (const signed of new Set([false, operation.signable])) {
        const bits = range(operation.width(widths));
        const rows = allRows(onesIn(widths), resultBits(operation, widths, bits, signed));
        expect(
          shareRight(build(operation, widths, bits, signed, 2 * onesIn(widths)), rows),
          `${widths} ${signed}`,
        ).toBe(1);
      }
    }
  });

  it.each([
    ['a + b', [40, 40], 39],
    ['a - b', [40, 40], 39],
    ['a * b', [32, 32], 31],
    ['a / b', [40, 40], 0],
    ['a / b', [40, 40], 2],
    ['a % b', [40, 40], 0],
    ['a % b', [40, 40], 20],
    ['a % b', [40, 40], 39],
    ['sqrt(a)', [64], 4],
  ])('for %s of %j bits, bit %i, is smaller and nearly right at a low precision', (formula, widths, bit) => {
    const operation = OPERATIONS.find((known) => known.formula === formula);
    const rough = build(operation, widths, [bit], false, 8);
    const rows = sampleRows(onesIn(widths), 300, resultBits(operation, widths, [bit], false));
    expect(shareRight(rough, rows)).toBeGreaterThan(0.96);
    expect(rough.aig.andCount).toBeLessThan(0.8 * build(operation, widths, [bit], false, 200).aig.andCount);
  });
});
