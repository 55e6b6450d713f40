import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Rebuilder } from '../../../engine/design/shortening/rebuild.ts';
import { DesignFlow } from '../../../engine/flow/design-flow.ts';
import { RunClock } from '../../../engine/flow/clock.ts';
import { goalOf } from '../../../engine/flow/map-design.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { registerOf } from '../../../engine/network/ports.ts';
import { readFor, verifyText } from '../../support/designs.ts';
import { exportText, VENDORS } from '../../support/hdl.ts';
import { mapped, traceOf } from '../../support/mapped-runs.ts';

/** The last carry of a comparison enables two registers and resets a third. `other` is the clock of one more. */
const LATE_CONTROLS = (other = 'clk') => `module top(input clk, far, rst, en, input [11:0] a, b,
    output reg [3:0] held = 5, cleared = 2, both = 9, caught = 0);
  reg [11:0] p = 3, q = 5;
  wire less = p < q && p[3:0] != q[7:4];
  always @(posedge clk) begin
    p <= a; q <= b;
    if (less) held <= a[3:0];
    cleared <= less ? 4'd0 : b[3:0];
    if (rst) both <= 9; else if (less && en) both <= b[7:4];
  end
  always @(posedge ${other}) if (less) caught <= a[7:4];
endmodule`;

const withControls = ({ ports }) =>
  new Set(ports.latches.filter(({ enable, reset }) => enable ?? reset).map(({ name }) => registerOf(name)));

describe.each(VENDORS)('%s', (fabric) => {
  test('shorter paths keep what the design does from power-up, and the script repeats them', async () => {
    const { circuit } = await readFor(fabric, LATE_CONTROLS());
    const [plain, short] = [await mapped(circuit, fabric, 'plan'), await mapped(circuit, fabric, 'shorten-paths')];
    expect(short.run.proof).toBe('proved');
    expect(short.megahertz).toBeGreaterThan(1.03 * plain.megahertz);
    const [before, after] = [plain, short].map(({ design }) => traceOf(design).map(({ outputs }) => outputs));
    expect(after).toEqual(before);
    expect(short.run.script).toMatch(/shorten-paths moves=\d+/);
    expect((await mapped(circuit, fabric, short.run.script)).run.netlist).toEqual(short.run.netlist);
    expect((await verifyText(circuit, await exportText('json', short.design), 'json')).status).toBe('proved');
  });
});

test('late controls become logic, which a search afterwards keeps right, but not on a flip-flop of another clock', async () => {
  const { circuit } = await readFor('ice40', LATE_CONTROLS('far'));
  const plain = await mapped(circuit, 'ice40', 'plan');
  const short = await mapped(circuit, 'ice40', 'shorten-paths; save-cells');
  expect([...withControls(plain.run)]).toEqual(expect.arrayContaining(['held', 'cleared', 'both']));
  expect(short.run.ports.latches.filter(({ enable }) => enable).map(({ name }) => name)).not.toContain('held[0]');
  expect(withControls(short.run).has('cleared')).toBe(false);
  expect(short.run.proof).toBe('proved');
  expect(traceOf(short.design).map(({ outputs }) => outputs)).toEqual(
    traceOf(plain.design).map(({ outputs }) => outputs),
  );
});

test('a flip-flop that only ports lead to may not get a path that is longer than the period', async () => {
  const source = `module top(input clk, input [7:0] a, output reg [31:0] wide, output reg [7:0] x);
    always @(posedge clk) begin x <= x * x + a; if (^a) wide <= {4{a}}; end endmodule`;
  const { circuit } = await readFor('ice40', source);
  const options = completeOptions({ fabric: 'ice40' });
  const flow = new DesignFlow(circuit, goalOf(options), options, { clock: new RunClock() });
  const { lowered, period } = flow.first;
  const timing = flow.timingOf(flow.first);
  const { arrivals, required } = timing.timingFor(period);
  const enable = lowered.sinks.at(-1).output;
  const launch = arrivals[lowered.inputs.findIndex((input) => input >= circuit.ports.inputs.length)];
  const { clockToOutput, controlSetup } = flow.goal.delays;
  expect(lowered.ports.controls).toEqual(['wide_enable']);
  expect(clockToOutput + (required[enable] - launch) * timing.level + controlSetup).toBeLessThanOrEqual(period);
});

test('moves that claim a gain and shorten nothing come to an end', async () => {
  const { circuit } = await readFor('ice40', LATE_CONTROLS());
  let made = 0;
  const idle = {
    make: () => ({ gain: 1000, undo: () => undefined }),
    closesLoop: () => (expect(++made).toBeLessThan(10_000), false),
  };
  const spy = vi.spyOn(Rebuilder.prototype, 'movesAt').mockImplementation(() => [idle]);
  onTestFinished(() => spy.mockRestore());
  expect((await mapped(circuit, 'ice40', 'shorten-paths')).run.proof).toBe('proved');
  expect(made).toBeGreaterThan(50);
});
