import { expect, test } from 'vitest';
import { literalVectors, randomVectors, simulateAig } from '../../../engine/network/simulate.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { mapFor, readFor } from '../../support/designs.ts';

const SEEDS = Number(process.env.CAREMAP_SEEDS ?? 2);
const INPUTS = 'input [6:0] a, b, input signed [5:0] p, q, input [2:0] n, op, input s, t';

/** A module of sums, products and shifts, many of which a `case` or a `?:` picks among. */
function randomArithmetic(random) {
  const pick = (choices) => choices[random.below(choices.length)];
  const wires = [];
  const leaf = (signed) =>
    wires.length > 0 && random.chance(0.15)
      ? pick(wires).name
      : pick(
          signed
            ? ['p', 'q', '$signed(a)', '$signed(n)', '$signed(s)', "$signed({1'b0, b})"]
            : ['a', 'b', 'n', 's', 't', 'a[4:1]', "{b, 2'b0}", 'p'],
        );
  const constant = (signed) =>
    signed ? `${pick(['', '-'])}8'sd${random.below(120)}` : `8'd${pick([1, 1, 2, random.below(256)])}`;
  const term = (signed) =>
    pick([
      () => leaf(signed),
      () => leaf(signed),
      () => constant(signed),
      () => `${leaf(signed)} * ${constant(signed)}`,
      () => `${leaf(signed)} * ${leaf(signed)}`,
      () => `(${pick(['s', 't'])} ? ${leaf(signed)} : ${signed ? "2'sd0" : "1'd0"})`,
      () => `(${leaf(signed)} <<< ${random.below(4)})`,
      () => `(~${leaf(signed)})`,
      () => `(${sum(signed, 2)}) * ${constant(signed)}`,
    ])();
  const sum = (signed, count) =>
    range(count)
      .map(() => ` ${pick(['+', '+', '-'])} ${term(signed)}`)
      .join('');
  const operation = (operators) => {
    const signed = random.chance(0.4);
    const [x, y] = signed ? ['p', 'q'] : ['a', pick(['b', 'b', 'n', "1'b1"])];
    const operator = pick(operators);
    const [left, right] = /<<|>>/.test(operator) ? [x, pick(['n', 'b[3:0]'])] : random.chance(0.2) ? [y, x] : [x, y];
    const name = `w${wires.length}`;
    wires.push({
      name,
      width: 4 + random.below(9),
      signed,
      value: operator === 'neg' ? `-${y}` : `${left} ${operator} ${right}`,
    });
    return name;
  };
  for (let count = 0; count < 5; count++) {
    const signed = random.chance(0.5);
    const value = sum(signed, 1 + random.below(3));
    wires.push({ name: `w${wires.length}`, width: 3 + random.below(14), signed, value });
  }
  const sums = range(8).map(() => `${sum(random.chance(0.5), 1 + random.below(6))}`);
  const choices = [
    ['+', '-', '+', '-', 'neg', '<', '<=', '>', '>='],
    ['<<', '>>', '>>>', '<<<'],
    ['*'],
    ['/', '%'],
  ].map((operators, at) => {
    const items = range(3 + random.below(4)).map((item) => `${item}: z${at} = ${operation(operators)};`);
    return `always @* case (op) ${items.join(' ')} default: z${at} = s ? ${operation(operators)} : a ^ b; endcase`;
  });
  return `module top(${INPUTS}, ${sums.map((_, at) => `output [${random.below(20)}:0] y${at}`)}, output reg [9:0] z0, z1, z2, z3);
    ${wires.map(({ name, width, signed, value }) => `wire ${signed ? 'signed' : ''} [${width - 1}:0] ${name} = ${value};`).join('\n')}
    ${sums.map((value, at) => `assign y${at} = ${value};`).join('\n')}
    ${choices.join('\n')}
  endmodule`;
}

/** Each output's bits on some random rows, and where it is not x. */
function simulated({ aig, values, cares }) {
  const signals = simulateAig(aig, randomVectors(aig.inputCount, 64, new Random(1)));
  return [values, cares].map((roots) => [...literalVectors(signals, roots).bits]);
}

// On a generic fabric Yosys builds the sums, products and comparisons, and nothing is shared.
test.each(range(SEEDS))('random arithmetic is the same as Yosys builds it, seed %i', async (seed) => {
  const text = randomArithmetic(new Random(seed + 1));
  const [wanted, cares] = simulated((await readFor('lut4', text)).circuit);
  for (const [fabric, infer] of [
    ['ice40', {}],
    seed % 2 ? ['ecp5', { dsp: false }] : ['gowin', { dsp: false, carry: false }],
  ]) {
    const [values, known] = simulated((await readFor(fabric, text, infer)).circuit);
    const wrong = cares.findIndex((care, at) => (care & (~known[at] | (values[at] ^ wanted[at]))) !== 0);
    expect(wrong >> 6, `${fabric}: ${text}`).toBe(-1);
  }
});

const adderBits = ({ cut }) => cut.cells.length;

test('a product of a word with several constants shares its adders', async () => {
  const module = (values) => `module top(input [7:0] x, output [15:0] y, z); assign {y, z} = {${values}}; endmodule`;
  const { circuit: one } = await readFor('ice40', module("x * 16'd45, 16'd0"));
  const { circuit: both } = await readFor('ice40', module("x * 16'd45, x * 16'd5"));
  expect(adderBits(one)).toBeLessThanOrEqual(9 + 12);
  expect(adderBits(both)).toBe(adderBits(one));
});

test('on iCE40, adding a word or nothing takes one logic cell a bit', async () => {
  const { run } = await mapFor(
    'ice40',
    'module top(input [15:0] x, y, input s, output [15:0] z); assign z = x + (s ? y : 0); endmodule',
  );
  expect(run).toMatchObject({ proof: 'proved', cells: 16 });
});

test('a sum, a difference and a comparison that are never wanted at once take one chain', async () => {
  const { circuit } = await readFor(
    'ice40',
    `module top(input [15:0] a, b, input [1:0] op, output reg [15:0] y);
      always @* case (op) 0: y = a + b; 1: y = a - b; 2: y = a + 1; 3: y = a < b; endcase
    endmodule`,
  );
  expect(adderBits(circuit)).toBe(17);
});

test('operators are not shared where the choice between them depends on one', async () => {
  const { run, warnings } = await mapFor(
    'ice40',
    `module top(input [7:0] a, b, c, input s, output [15:0] y);
      wire [15:0] first = s ? a * b : 0, second = first[7:0] * c;
      assign y = s ? first : second;
    endmodule`,
  );
  expect(run.proof).toBe('proved');
  expect(warnings).toEqual([]);
});

test('a CRC that is written as a loop gives the same bits in a few levels', async () => {
  const text = `module top(input [15:0] crc, input [23:0] data, output reg [15:0] next, output early, odd);
    integer i;
    reg [15:0] halfway;
    always @* begin
      next = crc;
      for (i = 0; i < 24; i = i + 1) begin
        if (i % 3 == 0) next = (next << 1) ^ ({16{next[15] ~^ data[i]}} & 16'h1021);
        else if (next[15] ^ data[i]) next = (next << 1) ^ 16'h1021;
        else next = next << 1;
        if (i == 11) halfway = next;
      end
    end
    assign early = halfway[3] & halfway[9], odd = ~^next[7:0];
  endmodule`;
  const { circuit, run } = await mapFor('ice40', text);
  expect(simulated(circuit)).toEqual(simulated((await readFor('lut4', text)).circuit));
  expect(run.proof).toBe('proved');
  expect(run.depth).toBeLessThanOrEqual(4);
});
