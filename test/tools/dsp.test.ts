import { expect, test } from 'vitest';
import { mapFor } from '../support/designs.ts';
import { exportText } from '../support/hdl.ts';
import { cellModels, folderWith, ICARUS } from '../support/icarus.ts';
import { productsDesign } from '../support/products.ts';

const SEED = Number(process.env.CAREMAP_SEED ?? 1);
const COUNT = Number(process.env.CAREMAP_PRODUCTS ?? 12);

/** Prints each output that differs where the source's is known, and at the end how many comparisons were made. */
const bench = (
  outputs,
) => `module bench; reg c = 0, e = 0, clear = 0; reg [126:0] in = 0; integer cycle, at, compared = 0;
  wire [${48 * outputs - 1}:0] wanted, got; source source (c, e, clear, in, wanted); products netlist (c, e, clear, in, got);
  initial begin
    for (cycle = 0; cycle < 80; cycle = cycle + 1) begin
      in = {$random, $random, $random, $random}; e = cycle == 0 || $random % 3 != 0; clear = cycle == 0 || $random % 11 == 0;
      #5 for (at = 0; at < ${outputs}; at = at + 1) if (^wanted[48 * at +: 48] !== 1'bx) begin
        compared = compared + 1;
        if (wanted[48 * at +: 48] !== got[48 * at +: 48]) $display("case%0d", at);
      end
      c = 1; #5 c = 0;
    end
    $display("%0d", compared);
  end endmodule`;

test.each([
  ['ice40', { infer: { dsp: true } }, /SB_MAC16/],
  ['xilinx7', {}, /DSP48E1/],
  ['ecp5', { device: '25k' }, /MULT18X18D/],
  ['gowin', {}, /MULT36X36/],
])('products in the DSP blocks of %s run as their source does', async (fabric, options, block) => {
  const { text, outputs } = productsDesign(SEED, COUNT);
  const { design } = await mapFor(fabric, text, { ...options, verify: false });
  const netlist = await exportText('verilog', design);
  expect(netlist).toMatch(block);
  const run = folderWith({
    ...(await cellModels(fabric)),
    'all.v': [text.replace('products', 'source'), netlist, bench(outputs)].join('\n'),
  });
  run('iverilog', ...ICARUS, '-s', 'bench', 'all.v');
  const lines = run('vvp', '-n', 'compiled').trim().split('\n');
  expect(Number(lines.pop())).toBeGreaterThan(60 * outputs);
  expect([...new Set(lines)].map((name) => text.split('\n').find((line) => line.includes(`${name} `)))).toEqual([]);
});
