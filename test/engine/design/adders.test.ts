import { expect, test } from 'vitest';
import { DesignFront } from '../../../engine/design/designs.ts';
import { Goal } from '../../../engine/design/goal.ts';
import { lower } from '../../../engine/design/lower.ts';
import { machineOf } from '../../../engine/design/machine.ts';
import { prepare } from '../../../engine/design/prepare.ts';
import { Starter } from '../../../engine/design/starts.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { ruleBreaches } from '../../../engine/verify/cell-rules.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { readFor } from '../../support/designs.ts';
import { VENDORS } from '../../support/hdl.ts';

/** Maps a design with every decision of one kind taken, and with none. */
async function withAndWithout(name, source, kind) {
  const fabric = fabricNamed(name);
  const { circuit } = await readFor(name, source);
  const prepared = prepare(circuit, machineOf(circuit), fabric, new Budget());
  const goal = new Goal(fabric, { objective: 'speed', slowness: 1 });
  const decisions = prepared.decisions.filter((decision) => decision.kind === kind);
  const [taken, plain] = [decisions, []].map((plan) =>
    new Starter(lower(prepared, new Set(plan), fabric), new DesignFront(goal), new Budget()).run(),
  );
  expect((await verifyNetlist(circuit, taken.design)).status).toBe('proved');
  expect(ruleBreaches(taken.design.netlist, fabric)).toEqual([]);
  return { decisions, taken, plain };
}

test.each(VENDORS)('carry-select adders, subtractors and counters are right on %s', async (name) => {
  const source = `module m (input clock, c, input [17:0] a, b, output reg [18:0] sum, difference,
      output reg [17:0] up = 0, down = 0, output reg [18:0] by5 = 0);
    always @(posedge clock) begin
      sum <= a + b + c; difference <= b - up; up <= up + 1; down <= down - 1; by5 <= by5 + 5;
    end endmodule`;
  expect((await withAndWithout(name, source, 'select')).decisions).toHaveLength(5);
});

test('a long counter that selects its upper half is much faster for a few cells', async () => {
  const source = `module m (input clock, output reg [39:0] count = 0);
    always @(posedge clock) count <= count + 1; endmodule`;
  const { taken, plain } = await withAndWithout('ice40', source, 'select');
  expect(taken.period).toBeLessThan(0.7 * plain.period);
  expect(taken.area).toBeLessThanOrEqual(plain.area + 8);
});

test.each([
  ['ice40', 'period'],
  ['xilinx7', 'area'],
])('comparisons in groups are right on %s, and lower the %s', async (name, figure) => {
  const source = `module m (input clock, input [31:0] p, q, output reg less, atLeast);
    reg [31:0] a, b; reg signed [20:0] c, d;
    always @(posedge clock) begin {a, b, c, d} <= {p, q, a[20:0], b[31:11]}; less <= a < b; atLeast <= c >= d; end
    endmodule`;
  const { decisions, taken, plain } = await withAndWithout(name, source, 'groups');
  expect(decisions).toHaveLength(2);
  expect(taken[figure]).toBeLessThan(0.8 * plain[figure]);
});
