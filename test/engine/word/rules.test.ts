// Each rule on logic, at small widths, against plain arithmetic on every input.
import { describe, expect, test } from 'vitest';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { isArithmetic } from '../../../engine/word/sums.ts';
import { parseDesign } from '../../../engine/word/text.ts';
import { buildAdders, missedChanges, runPass, simulatorOf, stepsOf } from '../../support/words.ts';

const MOST_ROWS = 2048;
const asNumber = (value, width, signed) => (signed && value >= 2 ** (width - 1) ? value - 2 ** width : value);

/** Holds a design to some functions of its inputs: on all of their values, or on many. They give undefined for x. */
function expectOutputs(design, functions, signed = false) {
  const ports = Object.entries(design.module.ports).map(([name, { bits, direction }]) => ({
    name,
    width: bits.length,
    direction,
  }));
  const inputs = ports.filter(({ direction }) => direction === 'input');
  const rows = 2 ** inputs.reduce((sum, { width }) => sum + width, 0);
  const [simulate, random] = [simulatorOf(design), new Random(1)];
  for (let row = 0; row < Math.min(rows, MOST_ROWS); row++) {
    let rest = row;
    const digit = (size) => [rest % size, (rest = Math.floor(rest / size))][0];
    const given = Object.fromEntries(
      inputs.map(({ name, width }) => [name, rows > MOST_ROWS ? random.below(2 ** width) : digit(2 ** width)]),
    );
    const numbers = Object.fromEntries(inputs.map(({ name, width }) => [name, asNumber(given[name], width, signed)]));
    const outputs = simulate(given);
    for (const { name, width } of ports.filter(({ name }) => name in functions)) {
      const wanted = Number(functions[name](numbers));
      if (Number.isFinite(wanted) && outputs[name] !== (wanted & (2 ** width - 1)))
        expect.fail(`${name} is ${outputs[name]} for ${wanted} at ${JSON.stringify(numbers)}`);
    }
  }
}

/** The changes to a pass's first patch that its checker lets pass. */
function missedIn(text, pass, way?, family = 'ice40') {
  const design = parseDesign(`input stray; ${text}`, family);
  const [[patch, isRight]] = stepsOf(design, pass, way);
  return missedChanges(patch, isRight, design.module.ports.stray.bits[0]);
}

const constant = (value, width) => `${width}'${(value & (2 ** width - 1)).toString(2).padStart(width, '0')}`;

describe.each([false, true])('signed: %s', (signed) => {
  const sign = signed ? ' signed' : '';
  const dividers = (divisor) =>
    ['div', 'mod', 'divfloor', 'modfloor']
      .map((type) => `${type}:8 = ${type} a:6 ${divisor}${sign}; output ${type}`)
      .join(';');
  const results = (divisorOf) => ({
    div: (inputs) => Math.trunc(inputs.a / divisorOf(inputs)),
    mod: (inputs) => inputs.a % divisorOf(inputs),
    divfloor: (inputs) => Math.floor(inputs.a / divisorOf(inputs)),
    modfloor: (inputs) => inputs.a - divisorOf(inputs) * Math.floor(inputs.a / divisorOf(inputs)),
  });

  test.each([0, 1])('division by every constant, in way %i', (way) => {
    for (const divisor of range(signed ? 50 : 70).map((value) => value - (signed ? 20 : 0))) {
      const design = parseDesign(dividers(constant(divisor, 8)));
      expect(runPass(design, 'dividers', way)).toBe(1);
      buildAdders(design);
      expectOutputs(
        design,
        results(() => divisor),
        signed,
      );
    }
  });

  test.each(['b:4', "{b:3,1'0}", "{1'1,b:2}", 'b:1'])('division by %s', (divisor) => {
    const design = parseDesign(dividers(divisor));
    runPass(design, 'dividers');
    const valueOf = ({ b }) => (divisor[0] !== '{' ? b : divisor[1] === 'b' ? 2 * b : (signed ? -4 : 4) + (b & 3));
    expectOutputs(design, results(valueOf), signed);
    if (divisor === 'b:4') expect(simulatorOf(design)({ a: 5, b: 0 }).div).toBeUndefined();
  });

  test.each([5, 6])('a recoded product with a factor of %i bits, whole and cut off', (width) => {
    for (const [weight, result] of [
      [1, 12],
      [-2, 14],
      [1, 7],
    ]) {
      const mark = signed ? '~' : '';
      const design = parseDesign(`y:${result} = sum ${weight}*${mark}a:6*${mark}b:${width} 3; output y`);
      expect(runPass(design, 'recode-products', 1)).toBe(1);
      buildAdders(design);
      expectOutputs(design, { y: ({ a, b }) => weight * a * b + 3 }, signed);
    }
  });

  test.each(['ice40', 'xilinx7'])('a compressor tree and a square on %s', (family) => {
    const mark = signed ? '~' : '';
    for (const compresses of [false, true]) {
      const design = parseDesign(
        `y:10 = sum 1*${mark}a:4*${mark}a -1*${mark}a*${mark}b:4 5*${mark}c:3 -11; output y`,
        family,
      );
      if (compresses) expect(runPass(design, 'compress-sums', 1)).toBe(1);
      buildAdders(design);
      expectOutputs(design, { y: ({ a, b, c }) => a * a - a * b + 5 * c - 11 }, signed);
    }
  });

  test.each(['gt', 'le', 'lt', 'ge'])('a distance in a sum, by way of %s', (type) => {
    const legs = /gt|ge/.test(type) ? 'down up' : 'up down';
    const design = parseDesign(
      `s = ${type} a:4 b:4${sign}; up:4 = sub a b${sign}; down:4 = sub b a${sign}; d:4 = mux ${legs} s; y:6 = add d c:3; output y s`,
    );
    expect(runPass(design, 'distances', 1)).toBe(1);
    const s = ({ a, b }) => ({ gt: a > b, le: a <= b, lt: a < b, ge: a >= b })[type];
    expectOutputs(design, { y: ({ a, b, c }) => Math.abs(a - b) + (c & 7), s }, signed);
  });

  test.each([0, 1, 2])('comparisons of both kinds take the carry of a subtraction, in way %i', (way) => {
    const tests = ['lt', 'le', 'gt', 'ge'].map((type) => `${type} = ${type} a b${sign}; output ${type}`);
    const design = parseDesign(
      `input a:5 b:5; d:7 = sub a b${sign}; ${tests.join(';')}; other = gt b a${signed ? '' : ' signed'}; output d other`,
    );
    expect(runPass(design, 'share-carries', way)).toBe(1);
    expect(Object.values(design.cells).filter(({ type }) => /^\$[lg][te]$/.test(type))).toHaveLength(way === 0 ? 2 : 0);
    const otherwise = (value) => asNumber(value & 31, 5, !signed);
    const functions = {
      lt: ({ a, b }) => a < b,
      le: ({ a, b }) => a <= b,
      gt: ({ a, b }) => a > b,
      ge: ({ a, b }) => a >= b,
    };
    expectOutputs(
      design,
      { ...functions, d: ({ a, b }) => a - b, other: ({ a, b }) => otherwise(b) > otherwise(a) },
      signed,
    );
  });

  test('both differences take one adder without multiplexers', () => {
    const design = parseDesign(`up:5 = sub a:5 b:5${sign}; down:5 = sub b a${sign}; y:5 = mux down up s; output y`);
    expect(runPass(design, 'share-operators', 1)).toBe(1);
    expect(Object.values(design.cells).filter(({ type }) => type === '$_MUX_').length).toBeLessThanOrEqual(1);
    expectOutputs(design, { y: ({ a, b, s }) => (s ? a - b : b - a) }, signed);
  });

  test('results are narrowed to their intervals', () => {
    const design = parseDesign(
      `d:16 = sub a:4 ${constant(5, 4)}${sign}; m:16 = mux d ${constant(20, 16)} s; p:16 = mul m ${constant(3, 16)};
       r:16 = mod b:5 ${constant(7, 5)}${sign}; t:16 = add p r; y = lt t ${constant(9, 16)}; output t y`,
    );
    expect(runPass(design, 'ranges')).toBe(1);
    expect(new Set(design.module.ports.t.bits).size).toBe(8);
    expect(runPass(design, 'comparisons')).toBe(1);
    runPass(design, 'dividers');
    const t = ({ a, b, s }) => 3 * (s ? 20 : a - 5) + (b % 7);
    expectOutputs(design, { t, y: (inputs) => (t(inputs) & 0xffff) < 9 }, signed);
  });
});

test('a quotient comes from another by a factor of its divisor', () => {
  const design = parseDesign(`y:9 = div a:9 ${constant(10, 4)}; z:9 = div a ${constant(70, 7)}; output y z`);
  expect(runPass(design, 'dividers', 0)).toBe(3);
  expectOutputs(design, { y: ({ a }) => Math.floor(a / 10), z: ({ a }) => Math.floor(a / 70) });
});

const INDEXED = `back:5 = sub ${constant(6, 5)} i:3; far:7 = mul back ${constant(3, 7)}; y:3 = shiftx a:18 far`;

test('indexed reads and writes go by the index itself', () => {
  const design = parseDesign(
    `${INDEXED}; minus:5 = neg i; z:12 = shift v minus #B_SIGNED=1; w:12 = shl v far; output y z w`,
  );
  expect(runPass(design, 'selects')).toBe(3);
  expect(Object.values(design.cells).filter(({ type }) => !type.startsWith('$_'))).toEqual([]);
  const far = (i) => 3 * ((6 - i) & 31);
  expectOutputs(design, {
    y: ({ a, i }) => (far(i) < 18 ? a >> far(i) : undefined),
    z: ({ v, i }) => v << i,
    w: ({ v, i }) => (far(i) < 12 ? v << far(i) : 0),
  });
});

const WORDS = [...'abcdefg'].map((name) => `${name}:4`).join(' ');
const CHOICES = `input ${WORDS} s:3 t:2; k0 = eq t 2'00; k1 = eq t 2'01; k2 = eq t 2'10
  p:4 = pmux 4'xxxx {c,4'1111,a} {k2,k1,k0}; q:4 = mux p b s[0]; r:4 = mux d 4'0000 s[0]; u:4 = mux q r s[1]
  v:4 = pmux e {g,f} {k1,k0}; y:4 = mux u v s[2]; output y`;
const MASKS = `input ${WORDS} t:2; ${range(4)
  .map((at) => `k${at} = eq t ${constant(at, 2)}; m${at}:4 = mux 4'0000 ${'abcd'[at]} k${at}`)
  .join(';')}
  p:4 = or m0 m1; q:4 = or m2 m3; y:4 = or p q; output y`;

test.each([
  ['ice40', 1],
  ['ice40', 2],
  ['ice40', -1],
  ['ecp5', -1],
  ['xilinx7', -1],
])('trees of multiplexers on %s, in way %i', (family, way) => {
  const [choices, masks] = [CHOICES, MASKS].map((text) => parseDesign(text, family));
  expect([choices, masks].map((design) => runPass(design, 'multiplexers', way))).toEqual([1, 1]);
  expectOutputs(choices, {
    y: ({ a, b, c, d, e, f, g, s, t }) =>
      s & 4 ? ([f, g][t] ?? e) : s & 2 ? (s & 1 ? 0 : d) : s & 1 ? b : [a, 15, c][t],
  });
  expectOutputs(masks, { y: ({ a, b, c, d, t }) => [a, b, c, d][t] });
  expect(simulatorOf(choices)({ s: 0, t: 3 }).y).toBeUndefined();
});

test('a tree whose many branches hold one word and constants stays as it is', () => {
  const branches = range(40).map(
    (at) => `k${at} = eq t ${constant(at, 6)}; m${at}:8 = mux q ${constant(1 << (at % 8), 8)} go[${at}]`,
  );
  const listed = (stem) => `{${range(40).map((at) => stem + at)}}`;
  const text = `input q:8 t:6 go:40; ${branches.join(';')}; y:8 = pmux q ${listed('m')} ${listed('k')}; output y`;
  expect(runPass(parseDesign(text), 'multiplexers', 1)).toBe(0);
});

test('a tree stays as it is where its masks may overlap, or where it gives a clock or has an x on a select', () => {
  const texts = [
    MASKS.replace("k3 = eq t 2'11", 'k3 = pos t[0]'),
    `${MASKS}; state = dff CLK=y[0] D=a[0]; output state`,
    MASKS.replace(/k(\d) = eq t/g, 'k$1 = eq w') + "; w:2 = mux t 2'xx a[0]",
  ];
  expect(texts.map((text) => runPass(parseDesign(text), 'multiplexers', 1))).toEqual([0, 0, 0]);
});

test.each([
  ['dividers', 0, 'y:5 = div a:5 b:3; z:3 = mod a b; output y z'],
  ['dividers', 0, `y:6 = div a:6 ${constant(6, 3)}; z:3 = mod a ${constant(6, 3)}; output y z`],
  ['dividers', 1, `y:6 = div a:6 ${constant(7, 3)}; z:3 = mod a ${constant(7, 3)}; output y z`],
  ['dividers', 0, `y:6 = div a:6 ${constant(4, 4)} signed; output y`],
  ['dividers', 0, `y:9 = div a:9 ${constant(10, 4)}; z:9 = div a ${constant(70, 7)}; output y z`],
  ['recode-products', 1, 'y:11 = mul a:6 b:5; output y'],
  ['compress-sums', 1, 'y:8 = sum 1*a:3*b:3 -1*c:4; output y'],
  ['distances', 1, 's = gt a:4 b:4; up:4 = sub a b; down:4 = sub b a; d:4 = mux down up s; y:6 = add d c:3; output y'],
  ['share-carries', 1, 'd:5 = sub a:5 b:5; y = gt a b signed; output d y'],
  ['ranges', 0, `y:12 = sub a:4 ${constant(5, 4)}; output y`],
  ['selects', 0, `${INDEXED}; output y`],
  ['multiplexers', 2, CHOICES],
])('the checker of %s refuses every change to a patch in way %i for %s', (pass, way, text) => {
  expect(missedIn(text, pass, way)).toBe(0);
});

describe('a test of a sum for a constant', () => {
  const SUMS = [
    ['add a:5 b:5', ({ a, b }) => a + b],
    ['sub a:5 b:5', ({ a, b }) => a - b],
    ["sub {a:4,1'0} b:4", ({ a, b }) => 2 * a - b],
    ["add a:6 6'010011", ({ a }) => a + 19],
    ["sub 6'010011 a:6", ({ a }) => 19 - a],
    ['neg a:6', ({ a }) => -a],
  ];

  test.each(SUMS)('reads the operands of %s', (sum, totalOf) => {
    for (const value of [0, 1, 22, 37, 63]) {
      const design = parseDesign(
        `s:6 = ${sum}; y = eq s ${constant(value, 6)}; n = ne ${constant(value, 7)} s; z = logic_not s; output y n z`,
      );
      expect(runPass(design, 'zero-tests', 1)).toBe(3);
      expect(Object.values(design.cells).filter(({ type }) => /add|sub|neg/.test(type))).toEqual([]);
      const has = (wanted) => (inputs) => (totalOf(inputs) & 63) === wanted;
      expectOutputs(design, { y: has(value), n: (inputs) => !has(value)(inputs), z: has(0) });
    }
  });

  test('is left alone where it reads other bits than the lowest, or a product', () => {
    for (const text of ['s:8 = add a:8 b:8; y = logic_not s[7:1]', 's:8 = mul a:4 b:4; y = logic_not s'])
      expect(runPass(parseDesign(`${text}; output y`), 'zero-tests', 1)).toBe(0);
  });

  test('has a checker that refuses a changed patch', () => {
    expect(missedIn("s:6 = add a:6 b:6; y = eq s 6'010110; output y", 'zero-tests', 1)).toBeLessThan(0.2);
  });
});

test.each(["{b:2,1'0,c:1}", "{b:2,2'10,c:1}", "{1'1,b:2,1'0,c:1}"])(
  'the checkers read a - %s, with constants among its bits',
  (word) => {
    const valueOf = ({ b, c }) => (({ "{b:2,1'0,c:1}": 4 * b, "{b:2,2'10,c:1}": 8 * b + 4 })[word] ?? 16 + 4 * b) + c;
    expectOutputs(parseDesign(`y:6 = sub a:6 ${word}; output y`), { y: (inputs) => inputs.a - valueOf(inputs) });
  },
);

describe('conditional sums', () => {
  const CHAIN = `p:5 = add a:5 1'1; n1:5 = mux a p s:3[0]
    q:5 = sub n1 4'1010; n2:5 = mux q n1 s[1]
    r:5 = add b:3 n2; y:5 = mux n2 r s[2]; output y`;

  test('a chain of them becomes one sum', () => {
    const design = parseDesign(CHAIN);
    expect(runPass(design, 'conditional-sums')).toBe(3);
    expectOutputs(design, { y: ({ a, b, s }) => a + (s & 1) - (s & 2 ? 0 : 10) + (s & 4 ? b : 0) });
    runPass(design, 'gather-sums');
    expect(Object.values(design.cells).filter(isArithmetic)).toHaveLength(1);
    expect(missedIn(CHAIN, 'conditional-sums')).toBe(0);
  });

  test.each([
    ['a step is read elsewhere', `${CHAIN} n1`],
    ['an addend may be x', CHAIN.replace('add b:3', "add {1'x,b:3}")],
    ['the number that passes is subtracted', CHAIN.replace('add b:3', 'sub b:3')],
  ])('they stay where %s', (_, text) => {
    expect(runPass(parseDesign(text), 'conditional-sums')).toBe(0);
  });
});
