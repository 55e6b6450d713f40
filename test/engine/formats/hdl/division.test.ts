import { expect, test } from 'vitest';
import { inferenceFor } from '../../../../engine/flow/options.ts';
import { readCircuit } from '../../../../engine/formats/read.ts';
import { range } from '../../../../engine/support/arrays.ts';
import { mapFor } from '../../../support/designs.ts';
import { rowsOf, textSource } from '../../../support/hdl.ts';

const WIDTH = 7;
const signed = (value, bits) => (value << (32 - bits)) >> (32 - bits);
const quotient = (a, b) => (b === 0 ? undefined : Math.trunc(a / b));
const remainder = (a, b) => (b === 0 ? undefined : a % b);

/** Each output has to be as its function of a 6-bit `a` and a 3-bit `b` gives it, and x where that gives nothing. */
function expectValues(circuit, functions) {
  const rows = rowsOf(circuit);
  functions.forEach(([name, valueOf], index) => {
    const values = range(512).map((row) => valueOf(row & 63, row >> 6));
    const wanted = range(WIDTH).map((bit) => values.map((value) => (value === undefined ? 'x' : (value >> bit) & 1)));
    expect(rows.slice(WIDTH * index, WIDTH * (index + 1)), name).toEqual(wanted.map((bits) => bits.join('')));
  });
}

const EXPRESSIONS = Object.entries({ '/': quotient, '%': remainder }).flatMap(([operator, result]) => [
  [`a ${operator} b`, result],
  [`b ${operator} a`, (a, b) => result(b, a)],
  [`a ${operator} {b, 1'b0}`, (a, b) => result(a, 2 * b)],
  [`50 ${operator} b`, (_, b) => result(50, b)],
  [`(a - 5) ${operator} 4`, (a) => result((a - 5) >>> 0, 4)],
  [`(a - 5) ${operator} 10`, (a) => result((a - 5) >>> 0, 10)],
  [`$signed(a) ${operator} $signed(b)`, (a, b) => result(signed(a, 6), signed(b, 3))],
  [`$signed(b) ${operator} $signed(a)`, (a, b) => result(signed(b, 3), signed(a, 6))],
  ...[0, 1, 3, 8, 10, 15, 17, 37, 64, 100].map((by) => [`a ${operator} ${by}`, (a) => result(a, by)]),
  ...[1, -1, 4, -4, 6, -7, 21, 32, 64].map((by) => [`$signed(a) ${operator} ${by}`, (a) => result(signed(a, 6), by)]),
]);

test.each([
  ['lut4', 'design.v', {}],
  ['lut4', 'design.sv', {}],
  ['ice40', 'design.v', {}],
  ['ecp5', 'design.sv', { carry: false }],
])('quotients and remainders are right on every input, for %s from %s', async (fabric, name, infer) => {
  const text = `module top(input [5:0] a, input [2:0] b, ${EXPRESSIONS.map((_, at) => `output [${WIDTH - 1}:0] y${at}`)});
    ${EXPRESSIONS.map(([expression], at) => `assign y${at} = ${expression};`).join('\n')}
  endmodule`;
  const { circuit } = await readCircuit([textSource(name, text)], { inference: inferenceFor({ fabric, infer }) });
  expectValues(circuit, EXPRESSIONS);
  expect(circuit.cut !== undefined).toBe(fabric === 'ice40');
});

test("Yosys's cells that round down are read from JSON", async () => {
  const bits = (first, count) => range(count).map((bit) => first + bit);
  const [A, B, q, r] = [bits(2, 6), bits(8, 3), bits(11, WIDTH), bits(11 + WIDTH, WIDTH)];
  const parameters = { A_SIGNED: 1, B_SIGNED: 1, A_WIDTH: 6, B_WIDTH: 3, Y_WIDTH: WIDTH };
  const [input, output] = ['input', 'output'].map((direction) => (bits) => ({ direction, bits }));
  const top = {
    ports: { a: input(A), b: input(B), q: output(q), r: output(r) },
    cells: {
      q_cell: { type: '$divfloor', parameters, connections: { A, B, Y: q } },
      r_cell: { type: '$modfloor', parameters, connections: { A, B, Y: r } },
    },
  };
  const { circuit } = await readCircuit([textSource('design.json', JSON.stringify({ modules: { top } }))]);
  const floored = (a, b) => (b === 0 ? undefined : Math.floor(signed(a, 6) / signed(b, 3)));
  expectValues(circuit, [
    ['quotient', floored],
    ['remainder', (a, b) => (b === 0 ? undefined : signed(a, 6) - floored(a, b) * signed(b, 3))],
  ]);
});

test('a 32-bit number is divided by a constant in a few LUTs a bit', async () => {
  const { run } = await mapFor(
    'ice40',
    'module top(input [31:0] a, output [31:0] q, shifted, output [3:0] r); assign q = a / 10, r = a % 10, shifted = a / 4; endmodule',
  );
  expect(run.proof).toBe('proved');
  expect(run.cells).toBeLessThanOrEqual(4 * 32);
});
