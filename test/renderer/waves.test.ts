import { expect, test } from 'vitest';
import { RANDOM, stimulusOf, usualDrive, withChange } from '../../renderer/logic/bench.ts';
import { groupBuses, parseValue, valueText } from '../../renderer/logic/buses.ts';
import { X, Z } from '../../renderer/logic/simulator.ts';
import { vcdText } from '../../renderer/logic/vcd.ts';

const busOf = (name, input = {}, names = [name]) => ({ label: name, names, input: { name, isClock: false, ...input } });

test('a vector that counts up has its highest bit first', () => {
  const names = ['a[0]', 'a[1]', 'a[2]', 'b[-1]', 'b[0]'];
  expect(groupBuses(names, ['a'])).toEqual([
    { label: 'a[0:2]', bits: [2, 1, 0] },
    { label: 'b[0:-1]', bits: [3, 4] },
  ]);
});

test('numbers are shown and typed in each radix', () => {
  const bits = [0, 1, 0, 1, 1, 1];
  const texts = { hex: '3A', unsigned: '58', signed: '-6', binary: '111010' };
  for (const [radix, text] of Object.entries(texts))
    expect([valueText(bits, radix), parseValue(text, 6, radix)]).toEqual([text, bits]);
  for (const text of ['0x3a', "6'h3A", "6'd58", "'b11_1010"]) expect(parseValue(text, 6, 'binary')).toEqual(bits);
  expect(['64', '-33', '1A', ''].map((text) => parseValue(text, 6, 'unsigned'))).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
  expect([valueText([X, X, X, X, 1, X]), valueText([Z, Z]), valueText([1, undefined])]).toEqual(['Xx', 'z', '·']);
});

test('a reset is active in the first cycle, at the level that its name or its use shows', () => {
  const first = (name, input) => usualDrive(busOf(name, input)).changes[0][1];
  expect(
    ['rst', 'i_reset', 'wb_rst_i', 'resetn', 'rst_ni', 'nreset', 'aresetn', 'first', 'burst'].map((name) =>
      first(name),
    ),
  ).toEqual(['1', '1', '1', '0', '0', '0', '0', RANDOM, RANDOM]);
  expect(first('arst_i', { resetsAt: 0 })).toBe('0');
});

test('a typed value holds until the next change, and leaves the random values before it', () => {
  const [bus, random] = [busOf('a', {}, ['a[0]', 'a[1]']), { changes: [[0, RANDOM]] }];
  const traceOf = (drive) => [...stimulusOf({ cycles: 200, drives: { a: drive } }, [bus]).get('a[1]')];
  const [before, after] = [random, withChange(withChange(random, 150, RANDOM), 100, '2')].map(traceOf);
  expect(after).toEqual([...before.slice(0, 200), ...new Array(100).fill(1), ...before.slice(300)]);
  expect(before.filter(Boolean).length / 400).toBeCloseTo(0.5, 0.7);
});

test('a VCD has a scope for each instance, and no name that reads as more than one word', () => {
  const traces = new Map(['u.v.a', 'u.$end x', 'b'].map((name) => [name, Uint8Array.of(0)]));
  const buses = [...traces.keys()].map((name) => ({ label: name, names: [name] }));
  expect(vcdText({ netlist: traces }, buses, 1).split('\n').slice(2, 11)).toEqual([
    '$scope module netlist $end',
    '$var wire 1 ! b $end',
    '$scope module u $end',
    '$var wire 1 " _$end_x $end',
    '$scope module v $end',
    '$var wire 1 # a $end',
    ...new Array(3).fill('$upscope $end'),
  ]);
});
