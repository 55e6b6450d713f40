import { expect, test } from 'vitest';
import { keepsTotal } from '../../../../engine/formats/hdl/read/dsp/check-layout.ts';
import { range } from '../../../../engine/support/arrays.ts';
import { Random } from '../../../../engine/support/random.ts';
import { TARGETS } from '../../../../engine/targets/targets.ts';
import { readFor } from '../../../support/designs.ts';
import { yosys } from '../../../support/hdl.ts';

test.each([
  ['ecp5', 'map_ram'],
  ['gowin', 'map_ram'],
  ['xilinx7', 'map_memory'],
])("a block RAM on %s has the parameters that Yosys's own flow gives it", async (family, label) => {
  const random = new Random(1);
  const width = family === 'gowin' ? 8 : 18;
  const words = range(1024).flatMap((at) => (at % 13 ? [] : [`m[${at}] = ${random.below(2 ** width)};`]));
  const source = `module top(input clock, write, input [9:0] a, input [${width - 1}:0] d, output reg [${width - 1}:0] q);
    reg [${width - 1}:0] m [0:1023];
    initial begin ${words.join(' ')} end
    always @(posedge clock) if (write) m[a] <= d; else q <= m[a];
  endmodule`;
  const { hardCells } = (await readFor(family, source)).circuit.ports;
  const flow = `${TARGETS[family].yosys.synth} -run ${label}:map_ffram`;
  const { written } = await yosys(['read_verilog source', 'proc', 'opt', 'memory -nomap', flow, 'write_json json'], {
    source,
  });
  const blocks = Object.values(JSON.parse(written.json).modules.top.cells).filter(({ type }) => type[0] !== '$');
  const contentsOf = ({ type, parameters }) => [
    type,
    Object.entries(parameters)
      .filter(([name]) => /^INIT/.test(name))
      .sort(),
  ];
  expect(contentsOf(hardCells[0])[1].length).toBeGreaterThanOrEqual(64);
  expect(hardCells.map(contentsOf)).toEqual(blocks.map(contentsOf));
});

test('a product in two DSP blocks is proved, but not with a wrong weight, a wrong sign or a result that is too narrow', () => {
  const word = (first, width, signed) => ({ bits: range(width).map((at) => first + at), signed });
  const product = (...factors) => [{ weight: 1n, factors }];
  const [a, b] = [word(10, 8, true), word(20, 4, false)];
  const isProved = ({ weight = 16n, signed = true, width = 8 }) => {
    const results = [word(30, width, false), word(40, 8, true)];
    const parts = [word(10, 4, false), word(14, 4, signed)];
    const blocks = parts.map((part, at) => ({ terms: product(part, b), result: results[at] }));
    return keepsTotal(product(a, b), [...product(results[0]), { weight, factors: [results[1]] }], blocks, 12);
  };
  expect([{}, { weight: 8n }, { signed: false }, { width: 7 }].map(isProved)).toEqual([true, false, false, false]);
});
