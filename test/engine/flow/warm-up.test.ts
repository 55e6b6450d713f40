import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { completeOptions, inferenceFor } from '../../../engine/flow/options.ts';
import { warmUp } from '../../../engine/flow/warm-up.ts';
import { readVerilog, VENDORS } from '../../support/hdl.ts';

const SOURCE = `module top (input clk, input [7:0] a, b, output reg [7:0] q);
  always @(posedge clk) q <= a > b ? q ^ {a[3:0], b[7:4]} : q + (a & ~b);
endmodule`;

test('warming up works on every family, and changes no later result', async () => {
  const options = completeOptions({ fabric: 'ice40', effort: 'quick' });
  const { circuit } = await readVerilog(SOURCE, { reader: 'yosys', inference: inferenceFor(options) });
  const cold = await mapCircuit(circuit, options, { fitsFlipFlops: true });
  await warmUp(options, new AbortController().signal);
  for (const fabric of VENDORS) await warmUp(completeOptions({ fabric }), AbortSignal.timeout(50));
  expect((await mapCircuit(circuit, options, { fitsFlipFlops: true })).netlist).toEqual(cold.netlist);
}, 60_000);
