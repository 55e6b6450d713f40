import { expect, test } from 'vitest';
import { mapFor } from '../support/designs.ts';
import { exportText } from '../support/hdl.ts';
import { cellModels, folderWith, ICARUS } from '../support/icarus.ts';

const SOURCE = `module memories (input c, on, input [1:0] w, input [11:0] at, input [15:0] d, output reg [15:0] p, q);
  reg [15:0] inferred [0:4095];
  (* ram_style = "huge" *) reg [15:0] asked [0:4095];
  always @(posedge c) if (on) begin
    if (w[0]) inferred[at][7:0] <= d[7:0];
    if (w[1]) inferred[at][15:8] <= d[15:8];
    if (!w) p <= inferred[at];
  end
  always @(posedge c) if (w[0]) asked[at] <= d; else q <= asked[at];
endmodule`;

const BENCH = `module bench; reg c = 0, on; reg [1:0] w; reg [11:0] at; reg [15:0] d; wire [31:0] wanted, got;
  integer cycle, compared = 0, differences = 0;
  source source (c, on, w, at, d, wanted[15:0], wanted[31:16]); memories netlist (c, on, w, at, d, got[15:0], got[31:16]);
  initial begin
    for (cycle = 0; cycle < 1000; cycle = cycle + 1) begin
      {on, w, d} = $random; at = $random & 12'h903;
      #1 c = 1; #1 c = 0;
      if (^wanted !== 1'bx) begin compared = compared + 1; differences = differences + (wanted !== got); end
    end
    $display("%0d differences, compared most: %0d", differences, compared > 800);
  end endmodule`;

test('a memory in SPRAM keeps the word that it has read while it is written', async () => {
  const { design } = await mapFor('ice40', SOURCE, { device: 'up5k' });
  const netlist = await exportText('verilog', design);
  expect(netlist.match(/SB_SPRAM256KA /g)).toHaveLength(2);
  const run = folderWith({
    ...(await cellModels('ice40')),
    'all.v': [SOURCE.replace('memories', 'source'), netlist, BENCH].join('\n'),
  });
  run('iverilog', ...ICARUS, '-s', 'bench', 'all.v');
  expect(run('vvp', '-n', 'compiled')).toBe('0 differences, compared most: 1\n');
});
