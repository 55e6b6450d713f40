import { expect, test } from 'vitest';
import { withPlainLatches } from '../../../engine/formats/latches.ts';
import { markCones } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { evaluateAig } from '../../support/circuits.ts';
import { mapFor, readFor } from '../../support/designs.ts';

// The first four stay within a range. The others only look as if they did.
const COUNTERS = `module top(input clk, rst, go, jump, output [7:0] y);
  integer a = 0, b = 3;
  reg [7:0] c = 0, d = 0, e = 0, f = 50, g = 0;
  (* keep *) reg [7:0] h = 0;
  always @(posedge clk) begin
    a <= a == 20 ? 0 : a + 1;
    if (rst) b <= 3; else if (go) b <= b < 18 ? b + 1 : 0;
    if (22 <= c) c <= 1; else c <= c + go;
    if (d > 16) d <= 0; else d <= d + 1;
    if (e == 20) e <= 0; else e <= e + 1 + jump;
    if (f == 20) f <= 0; else f <= f + 1;
    if (rst) g <= 40; else if (g == 20) g <= 0; else g <= g + 1;
    h <= h == 20 ? 0 : h + 1;
  end
  assign y = {a == 20, b >= 7, c == 4, d != 17, e == 20, f == 20, g == 20, h == 20};
endmodule`;

function trace(source) {
  const { aig, values, ports } = withPlainLatches(source);
  const random = new Random(2);
  let states = ports.latches.map(({ initial }) => initial === 'one');
  return range(1500).map(() => {
    const inputs = [0, 0.003, 0.8, 0.3].map((share) => random.chance(share));
    const outputs = evaluateAig(aig, values, [...inputs, ...states]);
    states = outputs.slice(8, 8 + states.length);
    return outputs.slice(0, 8).map(Number).join('');
  });
}

test('counters behave as before from power-up, and those that stay within a range are compared on fewer bits', async () => {
  const { circuit } = await readFor('ice40', COUNTERS);
  const plain = await circuit.words.withAims({ 'look-ahead': 'off' });
  expect(trace(circuit)).toEqual(trace((await readFor('lut4', COUNTERS)).circuit));
  const bitsRead = range(8).map((output) =>
    markCones(plain.aig, [plain.values[7 - output]])
      .subarray(1, plain.aig.firstAnd)
      .reduce((a, b) => a + b),
  );
  expect(bitsRead).toEqual([2, 5, 5, 2, 8, 8, 8, 8]);
});

test('an integer that counts to 103 is seven flip-flops, unless flip-flops are to be kept', async () => {
  const text = `module top(input clk, output tick); integer n = 0;
    always @(posedge clk) n <= n >= 103 ? 0 : n + 1;
    assign tick = n >= 103; endmodule`;
  const { run } = await mapFor('ice40', text);
  expect(run.proof).toBe('proved');
  expect(run.ports.latches).toHaveLength(7);
  expect((await mapFor('ice40', text, { infer: { merge: false } })).run.ports.latches).toHaveLength(32);
});
