import { expect, test } from 'vitest';
import { circuitGroups, stem } from '../../renderer/logic/file-kinds.ts';
import { parametersText, parseParameters } from '../../renderer/logic/parameters.ts';
import { sourceTokens } from '../../renderer/logic/source-tokens.ts';
import { percent, problemText, shortened } from '../../renderer/logic/text.ts';

test('an accuracy reads 100% only if nothing is missed', () => {
  expect([0, 0.00001, 0.5, 0.99999, 1].map(percent)).toEqual(['0%', '<0.1%', '50.0%', '>99.9%', '100%']);
});

test("a shortened name keeps its bit's index", () => {
  expect(shortened('a_very_long_bus_name[12]', 12)).toBe('a_very…e[12]');
});

test('a problem is told with as much of its place as is known', () => {
  expect(problemText({ kind: 'input', message: 'bad row', file: 'a.pla', line: 3 })).toBe('a.pla:3: bad row');
  expect(problemText({ kind: 'limit', message: 'too large' })).toBe('too large');
});

test('dropped Verilog files make one circuit, and each other file its own', () => {
  const groups = circuitGroups(['a.pla', 'macros.vh', 'top.V', 'b.blif', 'part.sv.gz'].map((name) => ({ name })));
  expect(groups.map((group) => group.map(({ name }) => stem(name)))).toEqual([['top', 'part', 'macros'], ['a'], ['b']]);
});

test('parameters are read from lines, and a line of another form is named', () => {
  const parameters = parseParameters(' WIDTH = 8\n\nMODE="a=b"\n');
  expect(parameters).toEqual({ WIDTH: '8', MODE: '"a=b"' });
  expect(parseParameters(parametersText(parameters))).toEqual(parameters);
  expect(() => parseParameters('WIDTH 8')).toThrow('“WIDTH 8”');
});

test('colouring a line finds its x literals and loses no character', () => {
  const line = "default: index = {4'b10xx, 'x, 2'b01}; // 1'bx";
  const tokens = sourceTokens(line, true);
  expect(tokens.map(({ text }) => text).join('')).toBe(line);
  expect(tokens.flatMap(({ kind, text }) => (kind ? `${kind} ${text}` : []))).toEqual([
    'keyword default',
    'name index',
    "free 4'b10xx",
    "free 'x",
    "comment // 1'bx",
  ]);
});
