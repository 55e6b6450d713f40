import { describe, expect, test } from 'vitest';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { keepsValues } from '../../../engine/word/check-values.ts';
import { cleanUp } from '../../../engine/word/clean/clean-up.ts';
import { pruneBranches } from '../../../engine/word/clean/dead-branches.ts';
import { EqualCells } from '../../../engine/word/clean/equal-cells.ts';
import { foldGate, merging, replacing } from '../../../engine/word/clean/fold-logic.ts';
import { foldComparison, foldShift, foldSum } from '../../../engine/word/clean/fold-numbers.ts';
import { findControls } from '../../../engine/word/clean/registers.ts';
import { parseDesign, printDesign } from '../../../engine/word/text.ts';
import { bitsOf, isSet, TWO_STATE_MARK } from '../../../engine/word/yosys-json.ts';
import { meaningOf } from '../../support/cell-meanings.ts';

/** A design after the clean-ups, without the line of its inputs. The checker has to prove every patch. */
function cleaned(design, merge = true) {
  expect(cleanUp(design, { merge, stays: () => false })).toBe(0);
  return printDesign(design).split('\n').slice(1).join('; ');
}

test.each([
  ["t:4 = and a:4 4'1100; y:4 = or t 4'0110; output y", "output y={a[3],3'110}"],
  ["e = eq s 1'0; y:4 = mux a:4 b:4 e; output y", 'y:4 = mux b a s; output y'],
  ["e = eq {1'0,a:2} 3'101; y:4 = pmux b:4 {c:4,d:4} {e,s}; output y", 'y:4 = mux b d s; output y'],
  ["t:8 = mul a:4 3'100; y:8 = shr t 2'01; output y", "output y={3'000,a,1'0}"],
  ['t:4 = add a:4 b:4; u:4 = add b a; y:4 = mux t u s; output y', 't:4 = add a b; output y=t'],
  ["t:32 = add {4'0000,a:4} 8'00000011; y = lt t 8'00001001; output y", "t:5 = add a 2'11; y = lt t 4'1001; output y"],
  ["y = lt a:4 5'10000; output y", "output y=1'1"],
  [
    't:8 = add q:8 a:8; q:8 = dff CLK=clk D=t; output y=q[1:0]',
    't:2 = add q a[1:0]; q:2 = dff CLK=clk D=t; output y=q',
  ],
  [
    "t:2 = mux 2'xx a:2 s; u:2 = mux b:2 t r; y:2 = mux c:2 u s; output y",
    'n1:2 = mux b a r; y:2 = mux c n1 s; output y',
  ],
  [
    "t:2 = mux q d:2 e; u:2 = mux 2'01 t r; q:2 = dff CLK=clk D=u; output q",
    'q:2 = sdffe CLK=clk D=d EN=e SRST=!r #SRST_VALUE=01; output q',
  ],
  [
    "t = mux d 1'0 r; u = mux t q e; q = dff CLK=clk D=u; output q",
    'q = sdffce CLK=clk D=d EN=!e SRST=r #SRST_VALUE=0; output q',
  ],
  ["q:2 = aldff CLK=clk D=d:2 ALOAD=r AD=2'10; output q", 'q:2 = adff ARST=r CLK=clk D=d #ARST_VALUE=10; output q'],
  ["q:2 = dff CLK=clk D=2'11; init q 01; output y=q", "q = dff CLK=clk D=1'1; init q 0; output y={q,1'1}"],
  [
    'p = dff CLK=clk D=d; q = dff CLK=clk D=d; init p 1; init q 1; output p q',
    'p = dff CLK=clk D=d; init p 1; output p q=p',
  ],
])('%s', (text, wanted) => {
  expect(cleaned(parseDesign(text))).toBe(wanted);
});

test.each([
  ['a branch that is x', "y:2 = mux 2'xx a:2 s", "y:2 = mux 2'xx a s"],
  ['an operand that is x', "y = and a 1'x", "y = and a 1'x"],
  ['the overlap of unique items', 'y = pmux a {a,a} s:2 @caremap_unique=1', 'y = pmux a {a,a} s @caremap_unique=1'],
  ['a cell that is marked keep', "y = and a 1'1 @keep=1", "y = and a 1'1 @keep=1"],
])('%s stays', (_, cell, printed) => {
  expect(cleaned(parseDesign(`${cell}; output y`))).toBe(`${printed}; output y`);
});

test('flip-flops stay where they are not to be merged', () => {
  expect(cleaned(parseDesign("q = dff CLK=clk D=1'0; output q"), false)).toBe("q = dff CLK=clk D=1'0; output q");
});

test('a two-state net is not passed by, since it takes 0 for x', () => {
  const design = parseDesign("t = mux a 1'x s; y = mux b t s; output y");
  design.module.netnames.t.attributes[TWO_STATE_MARK] = 1;
  expect(cleaned(design)).toBe("t = mux a 1'x s; y = mux b t s; output y");
});

describe('the checker', () => {
  const twin = (cell, design) => {
    const equals = new EqualCells(design);
    return [design.cells.t, cell].map((one) =>
      one.connections.Q ? equals.mergeRegister(one) : equals.mergeOperator(one),
    )[1];
  };

  test.each([
    ["y:4 = and a:4 {b,3'101}", foldGate],
    ["y:12 = mul {2'00,a:3} b:3 signed", foldSum],
    ["y = le {2'00,a:3} {1'0,b:2}", foldComparison],
    ["y:4 = sshr a:4 2'10 signed", foldShift],
    ["t:2 = mux 2'xx a:2 s; u:2 = mux b:2 t r; y:2 = mux c:2 u s", pruneBranches],
    ["s:2 = mux y d:2 f; t:2 = mux y s e; u:2 = mux 2'01 t r; y:2 = dff CLK=clk D=u", findControls],
    ['t:3 = sub a:3 b:3; y:3 = sub a b', twin],
    ['t:2 = dffe CLK=clk D=a:2 EN=e; y:2 = dffe CLK=clk D=a EN=e; init t 01; init y 01', twin],
  ])('refuses every change to the patch for %s', (text, rule) => {
    const design = parseDesign(`input other; ${text}; output y`);
    const [other] = design.module.ports.other.bits;
    const [patch, isRight] = [rule(design.cells.y, design), keepsValues(design)];
    const verdicts = [];
    for (const [net, bit] of patch.merged) {
      for (const wrong of [other, 'x', bit === '0' ? '1' : '0'])
        verdicts.push(isRight((patch.merged.set(net, wrong), patch)));
      patch.merged.set(net, bit);
    }
    for (const { connections, parameters = {} } of patch.added.values()) {
      for (const [pin, bits] of Object.entries(connections).filter(([pin]) => pin !== 'Y' && pin !== 'Q')) {
        for (const at of bits.keys()) verdicts.push(isRight(((connections[pin] = bits.with(at, other)), patch)));
        connections[pin] = bits;
      }
      for (const [name, value] of Object.entries(parameters).filter(([name]) => /POLARITY|VALUE/.test(name))) {
        verdicts.push(isRight(((parameters[name] = isSet(value) ? '00' : '11'), patch)));
        parameters[name] = value;
      }
    }
    expect([isRight(patch), verdicts.length > 3, verdicts.includes(true)]).toEqual([true, true, false]);
  });

  test.each([
    ['spends an x', "y = mux 1'x a s", 'a'],
    ['spends an x of an operand', 'y = xor a a', '0'],
    ['takes a z for an x', "y = mux 1'z 1'z s", 'x'],
    ['lets a loop vouch for itself', 'y = mux y a s', 'a'],
    ['forgets an initial value', "y = dff CLK=clk D=1'1; init y 0", '1'],
    ['forgets an asynchronous reset', "y = adff CLK=clk D=1'1 ARST=r #ARST_VALUE=0", '1'],
    ['takes a flip-flop for its data', 'y = dff CLK=clk D=a', 'a'],
    ['merges flip-flops that may start apart', 't = dff CLK=clk D=a; y = dff CLK=clk D=a', 't'],
    ['merges flip-flops of two edges', 't = dff CLK=!clk D=a; y = dff CLK=clk D=a; init t 0; init y 0', 't'],
  ])('refuses a patch that %s', (_, text, name) => {
    const design = parseDesign(`${text}; output y`);
    const patch = merging(design.cells.y, [design.module.netnames[name]?.bits[0] ?? name], design);
    if (design.cells.t) patch.context.add(design.cells.t);
    expect(keepsValues(design)(patch)).toBe(false);
  });

  test('refuses a narrower result of a signed logical shift, which would lose its copies of the sign', () => {
    const design = parseDesign('y:6 = shr a:3 b:2 signed; output y=y[2:0]');
    const { y } = design.cells;
    const narrow = { ...y, connections: { ...y.connections, Y: y.connections.Y.slice(0, 3) } };
    expect(keepsValues(design)(replacing(y, narrow, design))).toBe(false);
  });
});

const OPERATORS = 'and or xor xnor add sub mul eq ne lt ge shl shr sshr shift logic_and logic_or'.split(' ');
const REDUCTIONS = 'not neg pos reduce_and reduce_or reduce_xor logic_not'.split(' ');

/** Operators on words that have many constant and repeated bits, with registers that read any of them. */
function randomText(random) {
  const pick = (items) => items[random.below(items.length)];
  const words = ['a', 'b', 'p', 'q'];
  const bit = () => (random.below(4) === 0 ? `1'${random.below(2)}` : `${pick(words)}[${random.below(4)}]`);
  const word = () =>
    pick([
      () => pick(words),
      () => words.at(-1),
      () => `{${range(4).map(bit)}}`,
      () => pick(["4'0000", "4'0001", "4'1110"]),
    ])();
  const select = () => (random.below(2) ? `a[${random.below(2)}]` : bit());
  const lines = range(14).map((at) => {
    const sign = pick(['', ' signed']);
    const kinds = [() => `${pick(OPERATORS)} ${word()} ${word()}${sign}`, () => `${pick(REDUCTIONS)} ${word()}${sign}`];
    const line = `t${at}:${pick([4, 4, 9])} = ${pick(kinds)()}`;
    const mux = `t${at}:4 = mux ${word()} ${word()} ${select()}`;
    const isMux = random.below(2) === 0;
    words.push(isMux || line.includes(':4') ? `t${at}` : `t${at}[${pick(['3:0', '8:5'])}]`);
    return isMux ? mux : line;
  });
  const registers = ['p', 'q'].map(
    (name) => `${name}:4 = dff CLK=clk D=${words.at(-1 - random.below(3))}; init ${name} 0100`,
  );
  const text = ['input a:4 b:4 clk', ...lines, ...registers, `output p q y=${pick(words)}`].join('; ');
  return text.replace(/\[(\d):(\d)\]\[(\d)\]/g, (_, __, low, at) => `[${Number(low) + Number(at)}]`);
}

/** The outputs of a design in each cycle, by the meanings of its cells. */
function simulated(design, rows) {
  const { ports } = design.module;
  const registers = Object.values(design.cells).filter(({ connections }) => connections.Q);
  let states = registers.flatMap(({ connections }) =>
    connections.Q.map((net) => [net, Number(design.initialValueOf(net))]),
  );
  return rows.map((row) => {
    const values = new Map([['0', 0], ['1', 1], ...states]);
    [...ports.a.bits, ...ports.b.bits].forEach((net, at) => values.set(net, (row >> at) & 1));
    const valueOf = (net) => {
      const cell = values.has(net) ? undefined : design.driverOf(net);
      const pins = Object.entries(cell?.connections ?? {}).filter(([pin]) => pin !== 'Y');
      const result = cell && meaningOf(cell, Object.fromEntries(pins.map(([pin, bits]) => [pin, bits.map(valueOf)])));
      result?.forEach((digit, at) => values.set(cell.connections.Y[at], digit));
      return values.get(net);
    };
    states = registers.flatMap(({ type, parameters, connections }) => {
      const isOn = (pin) =>
        connections[pin] && valueOf(connections[pin][0]) === Number(isSet(parameters[`${pin}_POLARITY`]));
      const resets = isOn('SRST') && (type !== '$sdffce' || isOn('EN'));
      const next = (connections.EN && !isOn('EN') ? connections.Q : connections.D).map(valueOf);
      return connections.Q.map((net, at) => [net, resets ? Number(bitsOf(parameters.SRST_VALUE)[at]) : next[at]]);
    });
    return ['p', 'q', 'y'].flatMap((name) => ports[name].bits.map(valueOf)).join('');
  });
}

test('random designs do what they did, with half their cells', () => {
  const random = new Random(1);
  const sizes = [0, 0];
  for (const text of range(400).map(() => randomText(random))) {
    const [before, after] = [parseDesign(text), parseDesign(text)];
    const rows = range(24).map(() => random.below(256));
    cleanUp(after, { merge: true, stays: () => false });
    expect(simulated(after, rows), text).toEqual(simulated(before, rows));
    [before, after].forEach((design, side) => (sizes[side] += Object.keys(design.cells).length));
  }
  expect(sizes[1]).toBeLessThan(sizes[0] / 2);
});
