import { expect, test } from 'vitest';
import { inferenceFor } from '../../../engine/flow/options.ts';
import { readCircuit, readNetlist } from '../../../engine/formats/read.ts';
import { printedDesign, runScript, YosysFiles } from '../../../engine/formats/hdl/yosys/run-script.ts';
import type { JsonDesign } from '../../../engine/word/yosys-json.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { ram } from '../../../engine/targets/ice40/ram.ts';
import { yosys } from '../../../engine/targets/ice40/yosys.ts';
import { readVerilog, textSource } from '../../support/hdl.ts';

const WIDTHS = [2, 4, 8, 16];

async function printed(script: (fileOf: (text: string) => string) => string[]): Promise<JsonDesign['modules']> {
  const workspace = new YosysFiles();
  const commands = [...script((text) => workspace.add('', text)), 'write_json'];
  return printedDesign(await runScript(commands, workspace, () => undefined)).modules;
}

test("the iCE40's blocks get the pins and contents that Yosys's own map gives them, at every width and edge", async () => {
  const random = new Random(1);
  const blocks = WIDTHS.map((width, at) => {
    const [written, contents] = [WIDTHS[3 - at], range(4096).map(() => random.pick(['0', '1', 'x']))];
    return `\\$__ICE40_RAM4K_ #(.INIT(4096'b${contents.join('')}), .PORT_R_WIDTH(${width}), .PORT_W_WIDTH(${written}),
        .PORT_R_CLK_POL(${at & 1}), .PORT_W_CLK_POL(${at >> 1})) block${at} (
      .PORT_R_CLK(a[0]), .PORT_R_RD_EN(a[1]), .PORT_W_CLK(a[2]), .PORT_W_WR_EN(a[3]), .PORT_R_ADDR(a[4 +: 11]),
      .PORT_W_ADDR(a[16 +: 11]), .PORT_W_WR_BE(a[32 +: 16]), .PORT_W_WR_DATA(a[48 +: ${written}]), .PORT_R_RD_DATA(y[${16 * at} +: ${width}]));`;
  });
  const source = `module top (input [63:0] a, output [63:0] y); ${blocks.join('\n')} endmodule`;
  const mapped = async (steps: (fileOf: (text: string) => string) => string[]): Promise<unknown[]> => {
    const { top } = await printed((fileOf) => [
      `read_verilog -icells ${fileOf(source)}`,
      ...steps(fileOf),
      'opt_expr',
      'opt_clean -purge',
    ]);
    return [
      top.ports,
      ...Object.values(top.cells ?? {}).map(({ type, parameters, connections }) => ({ type, parameters, connections })),
    ];
  };
  const ours = await mapped((fileOf) => [`techmap -map ${fileOf(ram.blockMap)}`]);
  expect(ours).toContainEqual(expect.objectContaining({ type: 'SB_RAM40_4KNRNW' }));
  expect(ours).toEqual(await mapped(() => ['synth_ice40 -run map_ram:map_ffram']));
}, 120_000);

test.each(['ecp5', 'gowin', 'xilinx7'])(
  "%s's blocks get the contents that Yosys's own flow gives them",
  async (fabric) => {
    const random = new Random(2);
    const source = `module top (input clock, write, input [9:0] at, input [53:0] data, output reg [35:0] y, output reg [17:0] z);
    reg [35:0] wide [0:1023]; reg [17:0] narrow [0:1023];
    initial begin $readmemh("36.hex", wide); $readmemh("18.hex", narrow); end
    always @(posedge clock) if (write) {wide[at], narrow[at]} <= data; else {y, z} <= {wide[at], narrow[at]};
  endmodule`;
    const words = (bits) => range(1024).map(() => Math.floor(random.fraction() * 2 ** bits).toString(16));
    const files = Object.fromEntries([36, 18].map((bits) => [`${bits}.hex`, words(bits).join('\n')]));
    const options = { inference: inferenceFor({ fabric }), findInclude: (path) => textSource(path, files[path]) };
    const contentsOf = ({ hardCells }) =>
      hardCells
        .map(({ type, parameters }) => [
          type,
          Object.entries(parameters).filter(([name]) => /^INIT\w*_[\dA-F]{2}$/.test(name)),
        ])
        .flatMap(([type, rows]) => (rows.length > 0 ? `${type} ${rows.sort().join(' ')}` : []))
        .sort();
    const ours = contentsOf((await readCircuit([textSource('top.v', source)], options)).circuit.ports);
    expect(ours.length).toBeGreaterThanOrEqual(2);
    expect(ours).toEqual(
      contentsOf((await readNetlist([textSource('top.v', source)], { ...options, yosysFlow: true })).ports),
    );
  },
);

test("the iCE40's RAM primitives are declared with the pins that Yosys's library gives them", async () => {
  const ours = await printed((fileOf) => [`read_verilog -lib ${fileOf(ram.declarations)}`]);
  const library = await printed(() => [`read_verilog -lib -nowb ${yosys.library}`]);
  expect(Object.keys(ours)).toHaveLength(5);
  for (const [name, { ports }] of Object.entries(ours)) expect(ports).toEqual(library[name].ports);
});

test('a block RAM has no place in the files that the reader adds, and the reading reports its progress', async () => {
  const source = `module top (input clk, we, input [7:0] a, b, d, output reg [7:0] q);
    reg [7:0] words [0:255];
    always @(posedge clk) begin if (we) words[a] <= d; q <= words[b]; end
  endmodule`;
  const shares: number[] = [];
  const options = {
    inference: inferenceFor({ fabric: 'ice40' }),
    onReadProgress: (share: number) => shares.push(share),
  };
  const [block] = (await readVerilog(source, { reader: 'yosys', ...options })).circuit.ports.hardCells ?? [];
  expect(block.type).toBe('SB_RAM40_4K');
  expect(block.attributes.src ?? 'design.sv').toMatch(/^design\.sv/);
  expect(shares).toEqual([0, 1 / 3, 2 / 3]);
});

test('a primitive is found where only a macro names it', async () => {
  const source = '`define BUFFER SB_GB\nmodule top (input a, output y); `BUFFER one (a, y); endmodule';
  const { circuit } = await readVerilog(source, { reader: 'yosys', inference: inferenceFor({ fabric: 'ice40' }) });
  expect(
    circuit.ports.hardCells?.map(({ type, pins }) => [type, pins.map(({ direction }) => direction).sort()]),
  ).toEqual([['SB_GB', ['input', 'output']]]);
});
