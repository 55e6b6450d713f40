import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { mapFor, verifyText } from '../../support/designs.ts';
import { exportText, textSource } from '../../support/hdl.ts';

test('a generic export keeps the registers that are never written, or always reset', async () => {
  const source = `module m (input c, w, input [1:0] to, from, d, output [1:0] q, output reg held = 1, cleared, stuck, shut);
    reg [1:0] words [0:3]; wire low = 0, high = 1;
    always @(posedge c) if (w && to != 0) words[to] <= d;
    assign q = words[from];
    always @(posedge c) if (low) held <= w;
    always @(posedge c) if (high) cleared <= 0; else cleared <= w;
    always @(posedge low) stuck <= w;
    always @* if (low) shut = w;
  endmodule`;
  const { circuit } = await readCircuit([textSource('design.v', source)]);
  const { ports, netlist } = await mapCircuit(circuit, { fabric: 'lut4', effort: 'quick' });
  expect(ports.latches.map(({ name }) => name)).toContain('words[0][0]');
  for (const format of ['verilog', 'json']) {
    const text = await exportText(format, { ports, netlist, fabric: fabricNamed('lut4') });
    expect((await verifyText(circuit, text, format)).status).toBe('proved');
  }
});

test('a pin that the source leaves open has to stay so, and one that it gives x may be tied', async () => {
  const source = `module m (inout [3:0] pads, input d, output [3:0] y); wire loose;
    SB_IO #(.PIN_TYPE(6'b101001)) unnamed (.PACKAGE_PIN(pads[0]), .D_OUT_0(d), .D_IN_0(y[0]));
    SB_IO #(.PIN_TYPE(6'b101001)) empty (.PACKAGE_PIN(pads[1]), .D_OUT_0(d), .D_IN_0(y[1]), .OUTPUT_ENABLE());
    SB_IO #(.PIN_TYPE(6'b101001)) undriven (.PACKAGE_PIN(pads[2]), .D_OUT_0(d), .D_IN_0(y[2]), .OUTPUT_ENABLE(loose));
    SB_IO #(.PIN_TYPE(6'b101001)) unknown (.PACKAGE_PIN(pads[3]), .D_OUT_0(d), .D_IN_0(y[3]), .OUTPUT_ENABLE(1'bx));
  endmodule`;
  const { circuit, design } = await mapFor('ice40', source);
  const withTied = async (name) => {
    const json = JSON.parse(await exportText('json', design));
    const cell = json.modules.m.cells[name];
    if (cell) [cell.connections.OUTPUT_ENABLE, cell.port_directions.OUTPUT_ENABLE] = [['1'], 'input'];
    return (await verifyText(circuit, JSON.stringify(json), 'json')).status;
  };
  const statuses = await Promise.all(['none', 'unnamed', 'empty', 'undriven', 'unknown'].map(withTied));
  expect(statuses).toEqual(['proved', 'different', 'different', 'different', 'proved']);
  expect((await verifyText(circuit, await exportText('verilog', design), 'verilog')).status).toBe('proved');
});

test('a long list of removed flip-flops is written in strings that Icarus can read, and is read back', async () => {
  const source = `module m (input c, d, output y); reg [999:0] always_the_same_as_q = 0; reg q = 0;
    always @(posedge c) begin always_the_same_as_q <= always_the_same_as_q ^ {1000{d}}; q <= q ^ d; end
    assign y = q ^ &always_the_same_as_q; endmodule`;
  const { circuit, design } = await mapFor('ice40', source);
  const text = await exportText('verilog', design);
  const lengths = text.match(/"[^"]*"/g).map(({ length }) => length);
  expect(lengths.reduce((sum, length) => sum + length)).toBeGreaterThan(16_384);
  expect(Math.max(...lengths)).toBeLessThan(16_384);
  expect((await verifyText(circuit, text, 'verilog')).status).toBe('proved');
});
