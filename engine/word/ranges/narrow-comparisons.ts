import { constantWord, resized } from '../../network/words.ts';
import { groupBy } from '../../support/arrays.ts';
import { quoted } from '../../support/text.ts';
import { Builder } from '../builder.ts';
import { keepsLogic } from '../check-logic.ts';
import { inputsOf, Patch } from '../design.ts';
import { operandOn } from '../sums.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';
import { type Test, testOf } from './counters.ts';

/** A number with all the ones of a value is that value, unless one more 1 would leave it within the range. */
function tellingTest({ bits, isNegated, value }: Test, most: bigint): JsonCell {
  const wanted = resized(constantWord(value, bits.length), bits.length);
  const tells = (_: JsonBit, at: number): boolean => value > most || (value | (1n << BigInt(at))) <= most;
  return {
    type: isNegated ? '$ne' : '$eq',
    connections: { A: ['0' as const, ...bits.filter(tells)], B: [value > most ? '1' : '0', ...wanted.filter(tells)] },
  };
}

/** A place tells nothing where both numbers have the same net, or the nets of the place above, as copies of signs do. */
function withoutRepeats(cell: JsonCell): JsonCell {
  const words = ['A', 'B'].map((pin) => operandOn(cell, pin));
  const width = Math.max(...words.map(({ bits }) => bits.length));
  const [a, b] = words.map((word) => resized(word, width));
  const tells = (_: JsonBit, at: number): boolean =>
    at === width - 1 || (a[at] !== b[at] && (a[at] !== a[at + 1] || b[at] !== b[at + 1]));
  return { type: cell.type, parameters: cell.parameters, connections: { A: a.filter(tells), B: b.filter(tells) } };
}

/** Compares numbers, and registers with a range, only on the bits that tell. */
export function* narrowComparisons({ design, survey, invariants }: WordContext): Iterable<CheckedPatch> {
  const ways = Object.values(design.cells).flatMap((cell) => {
    const test = testOf(cell, invariants.ranges);
    const range = test?.isEquality ? test.range : undefined;
    const narrow =
      test && range ? tellingTest(test, range.most) : /^\$[lg][te]$/.test(cell.type) && withoutRepeats(cell);
    const saved = narrow ? inputsOf(cell).length - inputsOf(narrow).length : 0;
    return narrow && (saved > 0 || (range && narrow.type !== cell.type)) && survey.isOpen(cell)
      ? [{ cell, narrow, range, saved }]
      : [];
  });
  for (const [range, own] of groupBy(ways, ({ range }) => range)) {
    const build = new Builder(new Patch(design), own[0].cell);
    for (const { cell, narrow } of own) {
      build.origin = cell;
      // An earlier patch may have merged a net that it reads.
      build.replace(cell, build.cell(range ? narrow : withoutRepeats(cell)));
    }
    const saved = own.reduce((sum, { saved }) => sum + saved, 0);
    if (range && saved > 0) {
      const sentence = `The counter ${quoted(design.wireNameOf(range.bits[0]) ?? '')} never passes ${range.most}, so it is compared on fewer bits.`;
      build.patch.report(own[0].cell, 'range', sentence, { luts: saved / 3 });
    }
    yield [build.patch, () => keepsLogic(build.patch, design, survey, range ? [range] : [])];
  }
}
