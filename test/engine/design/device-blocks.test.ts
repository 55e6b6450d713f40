import { expect, test } from 'vitest';
import { inferenceFor } from '../../../engine/flow/options.ts';
import { inferenceIn } from '../../../engine/formats/hdl/attributes.ts';
import { mapFor, readFor, verifyText } from '../../support/designs.ts';
import { exportText } from '../../support/hdl.ts';

const cellsOf = ({ circuit }, type) => circuit.ports.hardCells?.filter((cell) => cell.type === type) ?? [];
const netsOn = ({ pins }, name) => pins.find((pin) => pin.name === name).bits.filter((bit) => typeof bit === 'string');

test.each([
  [{ fabric: 'ecp5' }, true],
  [{ fabric: 'xilinx7' }, true],
  [{ fabric: 'gowin' }, true],
  [{ fabric: 'gowin', device: 'GW1N-1' }, false],
  [{ fabric: 'ecp5', infer: { dsp: false } }, false],
  [{ fabric: 'ice40' }, false],
  [{ fabric: 'ice40', infer: { dsp: true } }, true],
  [{ fabric: 'ice40', device: 'hx8k' }, false],
  [{ fabric: 'ice40', device: 'up5k' }, true],
])('with %j, DSP blocks are used: %s', (options, dsp) => {
  expect(inferenceFor(options).dsp).toBe(dsp);
});

test.each([
  ['ice40', 'SB_MAC16', "#(.TOPOUTPUT_SELECT(2'd2), .BOTOUTPUT_SELECT(2'd2), .MODE_8x8(1'b1))", 'O'],
  ['xilinx7', 'DSP48E1', '#(.AREG(0), .BREG(0), .MREG(0), .PREG(0))', 'P'],
])(
  'on %s a block that is placed by hand stays as it is, and an inferred one takes in its sum',
  async (fabric, type, parameters, output) => {
    const source = `module m (input c, clear, input [15:0] a, b, d, output reg [31:0] y, total);
    reg [15:0] held, factor; wire [31:0] p;
    ${type} ${parameters} mine (.CLK(c), .A(held), .B(b), .${output}(p));
    always @(posedge c) begin held <= a; y <= p + d; factor <= b; total <= clear ? 0 : total + factor * d; end endmodule`;
    const [inferred, plain] = [
      await readFor(fabric, source, { dsp: true }),
      await readFor(fabric, source, { dsp: false }),
    ];
    const [placed] = cellsOf(plain, type);
    expect(cellsOf(inferred, type)).toHaveLength(2);
    expect(cellsOf(inferred, type).find(({ name }) => name === 'mine')).toMatchObject({
      parameters: placed.parameters,
    });
    expect(new Set(inferred.circuit.ports.latches.map(({ name }) => name.split('[')[0]))).toEqual(
      new Set(['held', 'y']),
    );
  },
);

test("the largest products get the device's DSP blocks, and an export says which device that was", async () => {
  const widths = [6, 16, 7, 15, 14];
  const products = widths.map(
    (width, at) => `assign y[${32 * at} +: 32] = a[${at} +: ${width}] * b[${at} +: ${width}];`,
  );
  const source = `module m (input [19:0] a, b, output [191:0] y);
    SB_MAC16 mine (.A(a[3:0]), .B(b[3:0]), .O(y[191:160])); ${products.join(' ')} endmodule`;
  const mapped = await mapFor('ice40', source, { device: 'up3k' });
  expect(
    cellsOf(mapped, 'SB_MAC16')
      .map((cell) => netsOn(cell, 'A').length)
      .sort((a, b) => a - b),
  ).toEqual([4, 14, 15, 16]);
  expect(mapped.warnings.join()).toMatch(/would take 6 DSP blocks and the up3k has 4/);
  const text = await exportText('json', mapped.design);
  expect(inferenceIn(text)).toEqual(mapped.circuit.ports.inference);
  expect((await verifyText(mapped.circuit, text, 'json')).status).toBe('proved');
});

test.each([
  ['one that would take half of the block RAMs', [4096, 1024], 1, 4],
  ['as many as the block RAMs need', [2048, 3072, 2048, 2048], 1, 24],
  ['no more than the device has', [4096, 4096, 4096, 4096, 4096], 4, 16],
])('SPRAM takes, of some memories, %s', async (_, depths, sprams, blockRams) => {
  const memories = depths.map(
    (depth, at) => `reg [15:0] m${at} [0:${depth - 1}]; wire [${Math.ceil(Math.log2(depth)) - 1}:0] a${at} = a;
      always @(posedge c) if (w[${at}]) m${at}[a${at}] <= d; else q[${16 * at} +: 16] <= m${at}[a${at}];`,
  );
  const source = `module m (input c, input [4:0] w, input [11:0] a, input [15:0] d, output reg [${16 * depths.length - 1}:0] q);
    ${memories.join('\n')} endmodule`;
  const read = await readFor('ice40', source, {}, 'design.v', 'up5k');
  expect([cellsOf(read, 'SB_SPRAM256KA').length, cellsOf(read, 'SB_RAM40_4K').length]).toEqual([sprams, blockRams]);
});
