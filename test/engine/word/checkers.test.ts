import { describe, expect, test } from 'vitest';
import { range } from '../../../engine/support/arrays.ts';
import { buildSums } from '../../../engine/word/build-sums.ts';
import { keepsParities } from '../../../engine/word/check-parities.ts';
import { keepsResults } from '../../../engine/word/check-sharing.ts';
import { keepsSums } from '../../../engine/word/check-sums.ts';
import { Patch } from '../../../engine/word/design.ts';
import { gatherSums } from '../../../engine/word/gather-sums.ts';
import { Parities } from '../../../engine/word/parities.ts';
import { rebuildXors } from '../../../engine/word/rebuild-xors.ts';
import { shareOperators } from '../../../engine/word/share-operators.ts';
import { sumCell } from '../../../engine/word/sums.ts';
import { parseDesign } from '../../../engine/word/text.ts';
import { contextOf, missedChanges } from '../../support/words.ts';

/** A design whose output is `y`, and whose operators are all signed or all unsigned. */
function designOf(text, signed = false) {
  return parseDesign(`${signed ? `${text};`.replaceAll(';', ' signed;') : text}; output y`);
}

describe.each([false, true])('signed: %s', (signed) => {
  test('the checker of sums refuses every change to the adders of a product', () => {
    const [patch] = buildSums(contextOf(designOf('y:12 = mul a:6 b:6', signed)));
    expect(missedChanges(patch, () => keepsSums(patch))).toBe(0);
  });

  test('it refuses every change to a gathered sum', () => {
    const design = designOf('t:7 = add a:6 b:6; y:12 = sub t c:6', signed);
    const [patch] = gatherSums(contextOf(design), () => false);
    expect(missedChanges(patch, () => keepsSums(patch))).toBe(0);
  });

  test.each([
    't:12 = add a:12 b:12; u:12 = sub a b',
    't:12 = sub a:12 b:12; u:12 = sub b a',
    't:12 = mul a:6 b:6; u:12 = mul c:6 d:6',
    't:12 = div a:12 b:6; u:12 = div c:12 d:6',
    't:16 = shl a:16 b:4; u:16 = sshr a c:4',
  ])('the checker of sharing refuses every change to the operator for %s', (operators) => {
    const design = designOf(`${operators}; y:${operators.slice(2, 4)} = mux t u s:1; z:40 = div e:40 f:2`, signed);
    const [patch] = shareOperators(contextOf(design));
    expect(missedChanges(patch, () => keepsResults(patch, design))).toBe(0);
  });
});

test('a sum that may overflow is not gathered, and a patch that gathers it is refused', () => {
  const design = designOf('t:6 = add a:6 b:6; y:12 = add t c:6');
  expect([...gatherSums(contextOf(design), () => false)]).toEqual([]);
  const { t: inner, y: outer } = design.cells;
  const terms = [inner.connections.A, inner.connections.B, outer.connections.B].map((bits) => ({
    weight: 1n,
    factors: [{ bits, signed: false }],
  }));
  const patch = new Patch(design);
  patch.removed.push(inner, outer);
  patch.add(outer, sumCell(terms), outer.connections.Y);
  expect(keepsSums(patch)).toBe(false);
});

test('sharing is refused once one of the results is always read', () => {
  const lines = 't:12 = mul a:6 b:6; u:12 = mul c:6 d:6; y:12 = mux t u s:1; z:40 = div e:40 f:2';
  const design = designOf(lines);
  const [patch] = shareOperators(contextOf(design));
  const reader = new Patch(design);
  reader.add(design.cells.y, { type: '$dff', connections: { D: design.cells.t.connections.Y } }, 12);
  design.apply(reader);
  expect(keepsResults(patch, design)).toBe(false);
});

test('a patch may not take away what is still read', () => {
  const design = designOf('t:7 = add a:6 b:6; y:8 = add t c:6');
  const patch = new Patch(design);
  patch.removed.push(design.cells.t);
  expect(() => design.apply(patch)).toThrow('is still read');
});

test('the checker of XORs refuses every change to a rebuilt network', () => {
  const steps = range(8).map(
    (step) =>
      `t${step + 1}:8 = xor t${step}:8 ${step % 2 ? 'a:8' : `b${step}:8`}; s${step}:1 = reduce_xor t${step + 1}`,
  );
  const design = designOf(`${steps.join(';')}; m:8 = not t8; y:8 = mux t8 m s6`);
  const parities = new Parities((net) => design.driverOf(net));
  const [patch] = rebuildXors(contextOf(design), parities);
  // The copy of a removed cell gives only nets that nothing reads.
  for (const [name, { type }] of patch.added) if (type === '$mux') patch.added.delete(name);
  expect(missedChanges(patch, () => keepsParities(patch, design, parities))).toBe(0);
});
