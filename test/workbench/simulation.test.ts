import { expect, test } from 'vitest';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { Simulator } from '../../renderer/logic/simulator.ts';
import { vcdText } from '../../renderer/logic/vcd.ts';
import { modelOfCircuit, modelOfNetlist } from '../../workbench/simulation/models.ts';
import { annotationsOf } from '../../workbench/views/annotations.ts';
import { textSource, VENDORS } from '../support/hdl.ts';
import { listed, simulated } from '../support/simulation.ts';

async function netlistModel(text, fabric, infer = {}, script = undefined) {
  const { circuit } = await readCircuit([textSource('top.v', text)], { inference: inferenceFor({ fabric, infer }) });
  const run = await mapCircuit(
    circuit,
    { fabric, infer, script, effort: 'quick', verify: false },
    { fitsFlipFlops: true },
  );
  return { run, model: modelOfNetlist(run, annotationsOf(circuit, run)) };
}

const benchOf = (inputs) => ({
  cycles: Math.max(...Object.values(inputs).map((values) => values.split(' ').length)),
  drives: Object.fromEntries(Object.entries(inputs).map(([label, values]) => [label, listed(values)])),
});

const MEMORIES = `module top(input clk, we, input [9:0] w, r, input [15:0] d, input signed [11:0] x, y,
    output reg [15:0] wide, output reg [3:0] narrow, output reg [7:0] rom, output [3:0] soon, output reg [23:0] total = 0);
  (* ram_style = "block" *) reg [15:0] words [0:15];
  reg [3:0] nibbles [0:1023];
  reg [3:0] few [0:15];
  (* rom_style = "block" *) reg [7:0] squares [0:15];
  integer i;
  initial for (i = 0; i < 16; i = i + 1) squares[i] = i * i;
  always @(posedge clk) begin
    if (we) {words[w[3:0]], nibbles[w], few[w[3:0]]} <= {d, d[3:0], d[7:4]};
    {wide, narrow, rom} <= {words[r[3:0]], nibbles[r], squares[r[3:0]]};
    total <= $signed(total) + x * y;
  end
  assign soon = few[r[3:0]];
endmodule`;

test.each(VENDORS)(
  'the memories and multipliers of %s are simulated',
  async (fabric) => {
    const { run, model } = await netlistModel(MEMORIES, fabric, { dsp: true });
    expect(run.ports.hardCells.length).toBeGreaterThan(3);
    expect(model.inputs.filter(({ cell }) => cell)).toEqual([]);
    const bench = benchOf({
      we: '1 1 1 0 1 0 0',
      'w[9:0]': '003 303 10C 003 10C',
      'd[15:0]': 'BEEF 1234 A5C7 FFFF 0F1E',
      'r[9:0]': '000 000 003 303 10C 10C',
      'x[11:0]': '003 FFE 7FF 000',
      'y[11:0]': '005 004 800',
    });
    const { valuesOf } = simulated([model], bench);
    // A read gives the word from before a write in the same cycle.
    expect(valuesOf(0, 'wide[15:0]').slice(3)).toEqual(['1234', '1234', 'A5C7', '0F1E']);
    expect(valuesOf(0, 'narrow[3:0]').slice(3)).toEqual(['F', '4', '7', 'E']);
    expect(valuesOf(0, 'rom[7:0]').slice(3)).toEqual(['09', '09', '90', '90']);
    expect(valuesOf(0, 'soon[3:0]').slice(2)).toEqual(['3', '3', 'C', '1', '1']);
    // 15, less 8, less 2047 × 2048.
    expect(valuesOf(0, 'total[23:0]').slice(0, 5)).toEqual(['000000', '00000F', '000007', 'C00807', 'C00807']);
  },
  120_000,
);

const ODD_PARTS = `module top(input clk, clear_n, gate, d, drive, inout pin, output let_go, back, x_out, same, output reg held,
    output reg [1:0] slow = 0, output reg [1:0] gated = 0, output reg kept = 1);
  reg half = 0, one = 0, twin = 0, anti = 1;
  always @(posedge clk) {half, one, twin, anti} <= {!half, d, d, !d};
  always @(posedge half) slow <= slow + 1;
  wire enabled = clk & gate;
  always @(posedge enabled) gated <= gated + 1;
  always @(posedge clk or negedge clear_n) if (!clear_n) kept <= 0; else if (d) kept <= 1;
  always @* if (gate) held = d;
  assign pin = drive ? d : 1'bz, let_go = drive ? !d : 1'bz, back = pin;
  assign x_out = gate ? d : 1'bx, same = one & twin & !anti;
endmodule`;

test('derived and gated clocks, an asynchronous reset, a latch, tri-states and removed flip-flops', async () => {
  const source = modelOfCircuit((await readCircuit([textSource('top.v', ODD_PARTS)])).circuit);
  const { run, model } = await netlistModel(ODD_PARTS, 'ice40');
  expect(run.ports.latches.filter(({ name }) => /one|twin|anti/.test(name))).toHaveLength(1);
  const bench = benchOf({
    clear_n: '1 1 0 1 1 1',
    gate: '0 1 1 0 0 1',
    d: '0 1 0 1 1 0',
    drive: '0 0 1 1 0 0',
    pin: '1 0 1 0 1 0',
  });
  const { valuesOf, fault, rows, traces } = simulated([source, model], bench);
  expect(fault).toBeUndefined();
  const expected = {
    'slow[1:0]': '0 1 1 2 2 3',
    'gated[1:0]': '0 0 1 2 2 2',
    kept: '1 1 0 0 1 1',
    held: 'x 1 0 0 0 0',
    pin: '1 0 0 1 1 0',
    back: '1 0 0 1 1 0',
    let_go: 'z z 1 0 z z',
    twin: '0 0 1 0 1 1',
    anti: '1 1 0 1 0 0',
  };
  for (const side of [0, 1])
    expect(Object.fromEntries(Object.keys(expected).map((label) => [label, valuesOf(side, label).join(' ')]))).toEqual(
      expected,
    );
  expect(valuesOf(0, 'x_out').join(' ')).toBe('x 1 0 x x 0');

  const shown = rows.filter(({ label }) => label === 'slow[1:0]' || label === 'let_go');
  expect(vcdText({ source: traces[0] }, shown, 6).replaceAll('\n', ' ')).toBe(
    '$version Caremap $end $timescale 1ns $end $scope module source $end $var wire 1 ! let_go $end $var wire 2 " slow [1:0] $end ' +
      '$upscope $end $enddefinitions $end #0 $dumpvars z! b00 " $end #5 b01 " #20 1! #25 b10 " #30 ',
  );

  // Setting a register that was merged into another sets the flip-flop that stands for both.
  const simulator = new Simulator(model, 0);
  simulator.assign(new Map([['anti', 0]]));
  simulator.settle(false);
  expect(['one', 'twin', 'same'].map((name) => simulator.valueOf(name))).toEqual([1, 1, 1]);
  expect(simulator.nextOf('anti')).toBe(1);
}, 120_000);

test('the outputs of a cell without a model are inputs, and a PLL runs and has locked', async () => {
  const { model } = await netlistModel(
    `module top(input crystal, output reg [1:0] n = 0, output ready);
      wire fast;
      SB_PLL40_CORE #(.DIVF(63), .DIVQ(3), .FILTER_RANGE(1)) pll(.REFERENCECLK(crystal), .PLLOUTCORE(fast), .LOCK(ready), .RESETB(1'b1), .BYPASS(1'b0));
      always @(posedge fast) n <= n + 1;
    endmodule`,
    'ice40',
  );
  expect(
    model.inputs
      .filter(({ cell }) => cell?.type === 'SB_PLL40_CORE')
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['pll.LOCK', 'pll.PLLOUTCORE']);
  const { valuesOf } = simulated([model], { cycles: 3, drives: {} });
  expect([valuesOf(0, 'n[1:0]'), valuesOf(0, 'ready')]).toEqual([
    ['0', '1', '2'],
    ['1', '1', '1'],
  ]);
}, 120_000);

const PIPELINES = `module top(input clk, input [3:0] a, b, output reg [7:0] late = 0, soon = 0);
  reg [3:0] p = 0, q = 0, r = 0, s = 0;
  reg [7:0] product = 0;
  always @(posedge clk) begin
    {p, q} <= {a, b};
    product <= p * q;
    late <= product;
    {r, s} <= {p, q};
    soon <= r * s + r;
  end
endmodule`;

test("a retimed netlist shows the source's value of a register, or none", async () => {
  const { run, model } = await netlistModel(PIPELINES, 'ice40', { dsp: false }, 'retime; finish');
  expect(run.ports.removed.filter(({ reason }) => reason === 'moved').length).toBeGreaterThan(0);
  const source = modelOfCircuit((await readCircuit([textSource('top.v', PIPELINES)])).circuit);
  const inputs = { 'a[3:0]': '2 3 5 7 0 0 0', 'b[3:0]': '1 2 3 4 0 0 0' };
  const { rows, traces, valuesOf, fault } = simulated([source, model], benchOf(inputs));
  expect(fault).toBeUndefined();
  expect(valuesOf(1, 'late[7:0]').join(' ')).toBe('00 00 00 02 06 0F 1C');
  expect(valuesOf(1, 'soon[7:0]').join(' ')).toBe('00 00 00 04 09 14 23');
  for (const name of rows.flatMap(({ names }) => names))
    if (traces.every((side) => side.has(name)))
      expect([name, traces[1].get(name)]).toEqual([name, traces[0].get(name)]);
}, 120_000);
