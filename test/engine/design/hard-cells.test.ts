import { describe, expect, test } from 'vitest';
import { decodeNetlist } from '../../../db/decode.ts';
import { encodeNetlist } from '../../../db/encode.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { writeNetlist } from '../../../engine/formats/write.ts';
import { mapFor, MIXED, readFor, verifyText, writtenModule } from '../../support/designs.ts';
import { exportText, textSource, VENDORS, yosys } from '../../support/hdl.ts';

const BOARD = `(* blackbox *) module sensor #(parameter GAIN = 1, parameter MODE = "slow") (input [1:0] a, output [1:0] y); endmodule
(* keep_hierarchy *) module stage (input clock, a, output reg q); always @(posedge clock) q <= !a; endmodule
module board ((* LOC = "A1" *) input clock, input drive, input [1:0] a, inout [1:0] pads, inout line, output open_drain, output [4:0] y);
  wire [1:0] got;
  (* note = "say \\"hi\\"" *) SB_IO #(.PIN_TYPE(6'b101001), .PULLUP(1'b1)) io[1:0] (.PACKAGE_PIN(pads), .OUTPUT_ENABLE(drive & a[0]), .D_OUT_0(~a), .D_IN_0(got));
  sensor #(.GAIN(12), .MODE("fast")) probe (.a(got ^ a), .y(y[1:0]));
  SB_LUT4 #(.LUT_INIT(16'h8000)) placed (.I0(a[0]), .I1(a[1]), .I2(drive), .I3(1'b1), .O(y[4]));
  assign line = a[1] ? got[0] : drive ? got[1] : 1'bz;
  assign open_drain = line & a[0] ? 1'bz : 1'b0;
  (* keep *) wire watched = got[0] & drive;
  stage left (clock, line, y[2]), right (clock, line, y[3]);
endmodule`;

describe.each(['board.v', 'board.sv'])('the hard cells of %s', async (file) => {
  const { circuit, design, run } = await mapFor('ice40', BOARD, {}, file);
  const module = await writtenModule(design);

  test('pass through with their names, parameters and attributes', () => {
    expect(run.proof).toBe('proved');
    const pads = module.ofType(/^SB_IO$/).sort((a, b) => a.name.localeCompare(b.name));
    expect(pads.map(({ name, connections }) => [name, ...connections.PACKAGE_PIN])).toEqual(
      module.ports.pads.bits.map((bit, at) => [`io[${at}]`, bit]),
    );
    expect(pads[0]).toMatchObject({
      parameters: { PIN_TYPE: '101001', PULLUP: '1' },
      attributes: { note: 'say "hi"' },
    });
    expect(module.ofType(/^sensor$/)).toMatchObject([
      { name: 'probe', parameters: { GAIN: '1100'.padStart(32, '0'), MODE: 'fast' } },
    ]);
    expect(module.cells.find(({ name }) => name === 'placed').parameters.LUT_INIT).toBe('1'.padEnd(16, '0'));
    expect(
      module
        .ofType(/TBUF/)
        .map(({ connections }) => connections.Y[0])
        .sort(),
    ).toEqual([...module.ports.line.bits, ...module.ports.open_drain.bits].sort());
    expect([module.ports.line.direction, module.netnames.clock.attributes.LOC]).toEqual(['inout', 'A1']);
    expect(module.netnames.watched.attributes).toHaveProperty('keep');
    expect(module.ofType(/^SB_DFF/)).toHaveLength(2);
    expect(module.ofType(/^SB_LUT4$/)).toHaveLength(run.cells);
  });

  test.each(['verilog', 'json'])('are proved again from %s', async (format) => {
    expect((await verifyText(circuit, await exportText(format, design), format)).status).toBe('proved');
  });

  test("have only the fields of Yosys's JSON, whose reader refuses a boolean", async () => {
    const { cells } = JSON.parse(await exportText('json', design)).modules.board;
    const fields = new Set(Object.values(cells).flatMap((cell) => Object.keys(cell)));
    expect([...fields].sort().join(' ')).toBe('attributes connections hide_name parameters port_directions type');
  });

  test.each([
    ['a parameter', '"PULLUP":"1"', '"PULLUP":"0"', /SB_IO 'io.*another PULLUP/],
    ['a cell', '"sensor"', '"other"', /lacks the sensor 'probe'/],
    ['a pin', /("OUTPUT_ENABLE":\[)\d+/, '$1"1"', /OUTPUT_ENABLE' should be 0/],
    ['a pad', /("PACKAGE_PIN":\[)\d+/, '$19999', /PACKAGE_PIN/],
  ])('show a change of %s', async (_, from, to, cause) => {
    const text = (await exportText('json', design)).replace(from, to);
    const outcome = await verifyText(circuit, text, 'json').then(
      ({ difference }) => difference?.cause,
      ({ message }) => message,
    );
    expect(outcome).toMatch(new RegExp(`${cause.source}|which the specification lacks`));
  });

  test('are stored, and refused by formats that cannot hold them', async () => {
    const back = decodeNetlist(encodeNetlist({ ...design, fabric: 'ice40' }));
    expect(await exportText('json', { ...back, fabric: design.fabric })).toBe(await exportText('json', design));
    for (const format of ['blif', 'aiger', 'pla'])
      await expect(writeNetlist(format, design)).rejects.toThrow(/cannot hold the cell/);
  });
});

const memory = (words, attribute = '') => `module m (input c, w, input [9:0] at, input [7:0] d, output reg [7:0] q);
  ${attribute} reg [7:0] words [0:${words - 1}]; initial words[1] = 8'hff;
  always @(posedge c) if (w) words[at] <= d; else q <= words[at]; endmodule`;
const typesIn = ({ circuit }) => [...new Set(circuit.ports.hardCells?.map(({ type }) => type))];

test.each([
  ['ice40', 'SB_RAM40_4K', 'SB_MAC16'],
  ['ecp5', 'DP16KD', 'MULT18X18D'],
  ['xilinx7', 'RAMB18E1', 'DSP48E1'],
  ['gowin', 'SPX9', 'MULT18X18'],
])('%s has a memory as %s, and a multiplier as %s where asked', async (fabric, ram, dsp) => {
  const source = memory(1024).replace('q);', 'q, input [15:0] a, b, output [31:0] p); assign p = a * b;');
  const read = await readFor(fabric, source, { dsp: true });
  expect(typesIn(read).sort()).toEqual([ram, dsp].sort());
  expect(
    read.circuit.ports.hardCells.some(({ parameters }) =>
      Object.values(parameters).some((bits) => bits.length > 200 && bits.includes('1')),
    ),
  ).toBe(true);
});

test('flags and ram_style decide what a memory becomes', async () => {
  expect(typesIn(await readFor('ecp5', memory(32), { blockRam: false }))).toEqual(['TRELLIS_DPR16X4']);
  expect(typesIn(await readFor('ecp5', memory(32), { blockRam: false, lutRam: false }))).toEqual([]);
  expect(typesIn(await readFor('ice40', memory(4, '(* ram_style = "block" *)')))).toEqual(['SB_RAM40_4K']);
  expect(typesIn(await readFor('ice40', memory(64, '(* ram_style = "logic" *)')))).toEqual([]);
});

test('a memory that cannot have its style is built another way, and the others keep theirs', async () => {
  const source = `module top(input clock, input [1:0] a, input [3:0] d, output [3:0] now, output reg [3:0] later);
    (* ram_style = "block" *) reg [3:0] fits [0:3];
    (* ram_style = "block" *) reg [3:0] misfit [0:3];
    always @(posedge clock) begin fits[a] <= d; misfit[a] <= d; later <= fits[~a]; end
    assign now = misfit[~a];
  endmodule`;
  const read = await readFor('ice40', source);
  expect(typesIn(read)).toEqual(['SB_RAM40_4K']);
  expect(read.warnings).toEqual([expect.stringMatching(/^design.v:3: the ports of the memory 'misfit' fit no RAM/)]);
});

test("a RAM's write data is free while it is not written", async () => {
  const source = memory(256).replace('<= d;', '<= data;').replace('always', 'wire [7:0] data = d & {8{w}}; always');
  const [free, exact] = [await mapFor('ice40', source), await mapFor('ice40', source, { ignoreDontCares: true })];
  expect(exact.run.cells - free.run.cells).toBeGreaterThanOrEqual(8);
});

test('on a generic fabric a memory becomes flip-flops, and a black box stays', async () => {
  const source = `(* blackbox *) module box (input a, output y); endmodule\n${memory(4).replace('q);', 'q, output y); box b (q[0] ^ w, y);')}`;
  const { circuit } = await readCircuit([textSource('m.v', source)]);
  expect(circuit.ports.latches.filter(({ initial }) => initial === 'one')).toHaveLength(8);
  const run = await mapCircuit(circuit, { fabric: 'lut4', effort: 'quick' });
  const text = await exportText('verilog', { ...run, fabric: fabricNamed('lut4') });
  expect([circuit.ports.latches.length, text]).toEqual([40, expect.stringMatching(/box b \(\.a\(b\$a\), \.y\(/)]);
});

test.each([
  ['xilinx7', { IBUF: 3, BUFG: 1, OBUF: 1, OBUFT: 1, IOBUF: 1 }],
  ['gowin', { IBUF: 3, OBUF: 1, TBUF: 1, IOBUF: 1 }],
])('JSON for %s has I/O buffers, and Verilog only where asked', async (fabric, wanted) => {
  const source = `module m (input c, e, a, inout p, output t, output reg q);
    assign p = e ? a : 1'bz, t = a ? q : 1'bz; always @(posedge c) q <= p; endmodule`;
  const { circuit, design } = await mapFor(fabric, source);
  const module = await writtenModule(design);
  expect(
    Object.fromEntries(Object.keys(wanted).map((type) => [type, module.ofType(new RegExp(`^${type}$`)).length])),
  ).toEqual(wanted);
  expect(await exportText('verilog', design)).not.toContain('BUF');
  const texts = {
    json: await exportText('json', design),
    verilog: await exportText('verilog', { ...design, ioBuffers: true }),
  };
  expect(texts.verilog).toContain('IOBUF');
  for (const [format, text] of Object.entries(texts))
    expect((await verifyText(circuit, text, format)).status).toBe('proved');
});

const SET_AND_RESET = `module m (input c, s, r, d, output reg both);
  always @(posedge c, posedge s, posedge r) if (r) both <= 0; else if (s) both <= 1; else both <= d; endmodule`;

test.each(VENDORS)('%s builds latches and loops', async (fabric) => {
  const source =
    'module m (input c, d, output reg held, output ring); always @* if (c) held = d; assign ring = !(ring & d); endmodule';
  const { circuit, design, run, warnings } = await mapFor(fabric, source);
  expect([run.proof, warnings.join()]).toEqual(['proved', expect.stringMatching(/'ring' is in a combinational loop/)]);
  expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
});

test('a flip-flop with both a set and a reset is built where Yosys can, and else refused by name', async () => {
  for (const fabric of ['xilinx7', 'gowin']) expect((await mapFor(fabric, SET_AND_RESET)).run.proof).toBe('proved');
  for (const fabric of ['ice40', 'ecp5'])
    await expect(mapFor(fabric, SET_AND_RESET)).rejects.toThrow(/design.v:2: the register 'both'/);
});

test.each([
  ['ice40', 'zero'],
  ['ecp5', 'one'],
  ['xilinx7', 'one'],
  ['gowin', 'one'],
])('on %s, a flip-flop with a set and no initial value powers up at %s', async (fabric, initial) => {
  const { circuit } = await readFor(
    fabric,
    'module m (input c, s, d, output reg q, p); always @(posedge c) begin q <= s ? 1 : d; p <= d; end endmodule',
  );
  expect(Object.fromEntries(circuit.ports.latches.map((latch) => [latch.name, latch.initial]))).toEqual({
    q: initial,
    p: 'zero',
  });
});

test.each([
  ['ice40', 'synth_ice40'],
  ['gowin', 'synth_gowin'],
])('a netlist from Yosys for %s keeps all but its LUTs, and gains none', async (fabric, flow) => {
  const { written } = await yosys(['read_verilog source', flow, 'delete =A:blackbox =t:* %M %d', 'write_json out'], {
    source: MIXED.replaceAll(/ = (8'h5a|1|4'b0011)\b/g, ''),
  });
  const { circuit, design, run } = await mapFor(fabric, written.out, {}, 'yosys.json');
  const isLogic = ({ type }) => /LUT\d$/.test(type);
  const before = Object.entries(JSON.parse(written.out).modules.mixed.cells).map(([name, cell]) => ({ name, ...cell }));
  const { cells: after } = await writtenModule(design);
  const rest = (cells) =>
    cells
      .filter((cell) => !isLogic(cell))
      .map(({ name, type, parameters }) => [name, type, parameters])
      .sort();
  expect(rest(after)).toEqual(rest(before));
  const luts = (cells) => cells.filter((cell) => isLogic(cell) && !cell.type.startsWith('MUX')).length;
  expect([run.proof, run.cells]).toEqual(['proved', luts(after)]);
  expect(luts(after)).toBeLessThanOrEqual(luts(before));
  expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
});

test('formats with one clock refuse a design with two', async () => {
  const { circuit } = await readCircuit([
    textSource(
      'm.v',
      'module m (input c, d, a, output reg p, q); always @(posedge c) p <= a; always @(posedge d) q <= p; endmodule',
    ),
  ]);
  const run = await mapCircuit(circuit, { fabric: 'lut4', effort: 'quick' });
  for (const format of ['aiger', 'bench'])
    await expect(writeNetlist(format, { ...run, fabric: fabricNamed('lut4') })).rejects.toThrow(
      /has one clock.*cannot hold 'q'/,
    );
});
