import { describe, expect, test } from 'vitest';
import { readCircuit, readNetlist } from '../../../../engine/formats/read.ts';
import { writeCircuit } from '../../../../engine/formats/write.ts';
import { hasDontCares } from '../../../../engine/network/circuit.ts';
import { range } from '../../../../engine/support/arrays.ts';
import { Random } from '../../../../engine/support/random.ts';
import { exportText, fixture, mapPlainly, readVerilog, rowsOf, textSource, yosysProves } from '../../../support/hdl.ts';

describe.each(['slang', 'yosys'])("x as a don't care, through %s", (reader) => {
  const read = (text, options = {}) => readVerilog(text, { reader, ...options });

  test('holds bit by bit, and only where the bit is x', async () => {
    const { circuit } = await read(`
      module m (input [1:0] a, output reg [1:0] table_, output masked, agreed, compared, strict, output reg item, output indexed);
        always @* case (a) 0: table_ = 2'b01; 1: table_ = 2'bx0; 2: table_ = 2'b1x; default: table_ = 'x; endcase
        assign masked = a[0] & 1'bx;
        wire unsure = a[0] ? 1'bx : 1'b1;
        assign agreed = unsure ? a[1] : 1'b1;
        assign compared = {unsure, a[1]} == 2'b11;
        assign strict = unsure === 1'b1;
        always @* case (a) 2'b1x: item = 1; default: item = 0; endcase
        wire [2:0] short = 3'b011;
        assign indexed = short[a];
      endmodule`);
    expect(rowsOf(circuit)).toEqual(['10xx', '0x1x', '0x0x', '0x11', '001x', '1010', '0000', '110x']);
  });

  test('is never made up, whatever the operators', async () => {
    const random = new Random(5);
    const operators = [
      '&',
      '|',
      '^',
      '~^',
      '+',
      '-',
      '*',
      '==',
      '!=',
      '===',
      '!==',
      '<',
      '>>',
      '<<',
      '>>>',
      '&&',
      '||',
    ];
    const leaves = ['a', 'b', 's', 'a[1:0]', 'b[2]', '$signed(b)', 'picked', 'picked[0]', "(c ? 3'b1x0 : a)", "3'd5"];
    const expression = (depth) => {
      if (depth === 0) return random.pick(leaves);
      const [x, y, z] = range(3).map(() => expression(depth - 1));
      const shape = random.below(6);
      if (shape === 0) return `(${x} ? ${y} : ${z})`;
      return shape === 1
        ? `(${random.pick(['~', '!', '&', '|', '^', '~^', '-'])}${x})`
        : `(${x} ${random.pick(operators)} ${y})`;
    };
    const count = 120;
    const source = [
      `module m (input [2:0] a, b, input signed [1:0] s, input c, output [${4 * count - 1}:0] y, output reg [1:0] nested);`,
      'reg [2:0] picked;',
      "always @* case (a) 0: picked = b; 1, 5: picked = {1'bx, s}; 2: picked = 3; default: picked = 3'b0xx; endcase",
      "always @* case (picked) 0: nested = 1; 1: nested = {c, 1'b1}; 6: nested = 2'bx0; default: nested = 3; endcase",
      ...range(count).map((at) => `assign y[${4 * at} +: 4] = ${expression(1 + (at % 2))};`),
      'endmodule',
    ].join('\n');
    const { circuit } = await read(source);
    expect(hasDontCares(circuit)).toBe(true);
    const netlist = await exportText('json', await mapPlainly(circuit, 'aig'));
    expect(await yosysProves([{ source, netlist }])).toEqual([true]);
  });

  test.each(['verilog', 'json'])('survives a trip through %s', async (format) => {
    const { circuit } = await read(fixture('asymmetric.v'));
    const { bytes, warnings } = await writeCircuit(format, circuit);
    const back = await readCircuit([{ name: 'back', bytes }], { format });
    expect(warnings).toEqual([]);
    expect(back.circuit.ports).toEqual(circuit.ports);
    expect(rowsOf(back.circuit)).toEqual(rowsOf(circuit));
  });

  test('a case table and a memory that nothing writes are logic', async () => {
    const entries = range(15).map((row) => `${row}: y = ${(row * 7) % 4};`);
    const text = `module m (input [3:0] a, output reg [1:0] y, output z);
      always @* case (a) ${entries.join(' ')} default: y = 'x; endcase
      reg rom [0:3]; initial $readmemb("rom.mem", rom); assign z = rom[a[1:0]];
    endmodule`;
    const { circuit } = await read(text, { findInclude: (path) => textSource(path, '1\n0\n1\n') });
    expect(rowsOf(circuit)).toEqual(['010101010101010x', '011001100110011x', '101x101x101x101x']);
  });
});

test('buses keep their ranges, and ports their order', async () => {
  const { ports } = (await readVerilog(fixture('asymmetric.v'))).circuit;
  expect(ports.buses.map(({ name, left, right, signed }) => [name, left, right, signed])).toEqual([
    ['a', 0, 7, undefined],
    ['y', 5, 2, undefined],
    ['b', 1, -1, true],
    ['single', 3, 3, undefined],
  ]);
  expect(ports.inputs.slice(6)).toEqual(['a[1]', 'a[0]', 'b[-1]', 'b[0]', 'b[1]', 'single[3]', 'unused']);
  expect(ports.declared.slice(0, 5).map(({ name }) => name)).toEqual(['first', 'a', 'y', 'b', 'zero']);
});

test('flip-flops keep their clock, edge, enable, reset and initial value', async () => {
  const { latches, controls } = (await readVerilog(fixture('registers.v'))).circuit.ports;
  const byName = Object.fromEntries(latches.map(({ name, ...rest }) => [name, rest]));
  const clocked = { trigger: 'rising', clock: 'clock' };
  expect(byName.unset).toEqual({ ...clocked, initial: 'unknown' });
  expect(byName.cleared_low).toEqual({
    ...clocked,
    initial: 'zero',
    enable: { net: 'enable', activeHigh: false },
    reset: { net: 'reset', activeHigh: false, value: false, asynchronous: false },
  });
  expect(byName.async_set_low.reset).toEqual({ net: 'reset', activeHigh: false, value: true, asynchronous: true });
  expect(byName.falling_all).toMatchObject({ trigger: 'falling', initial: 'one', enable: { net: 'enable' } });
  expect(byName.divided.clock).toBe('plain');
  expect(byName['count[1]']).toMatchObject({
    enable: { net: 'count_enable' },
    reset: { net: 'count_reset', value: true },
  });
  expect(controls.toSorted()).toEqual(['count_enable', 'count_reset', 'gated_clock']);
});

describe('several files', () => {
  const sources = [
    textSource(
      'src/my top.sv',
      '`include "inc/defs.svh"\nmodule top #(parameter N = 1, K = 0) (input [N-1:0] a, output y, z);\n part #(N) p (a, y); assign z = K < 0 ? `VALUE : `OTHER; endmodule',
    ),
    textSource(
      'part.v',
      'module part #(parameter W = 1) (input [W-1:0] a, output y); assign y = &a; endmodule\nmodule spare (input a, output y); assign y = ~a; endmodule',
    ),
  ];
  const findInclude = (path, from) =>
    `${from}:${path}` === 'src/my top.sv:inc/defs.svh' ? textSource(path, "`define OTHER 1'b0\n") : undefined;

  test('with includes, macros and parameters', async () => {
    const options = { findInclude, parameters: { N: '2', K: '-3' }, defines: { VALUE: '~a[0] | 0' } };
    const { circuit, warnings } = await readCircuit(sources, options);
    expect(circuit.ports.name).toBe('top');
    expect(rowsOf(circuit)).toEqual(['0001', '1010']);
    expect(new Set(warnings)).toEqual(new Set([expect.stringMatching(/read the module 'top'.*'spare'; --top/)]));
  });

  test('with a chosen top', async () => {
    const { circuit, warnings } = await readCircuit(sources, { findInclude, top: 'spare', defines: { VALUE: '1' } });
    expect([rowsOf(circuit), warnings]).toEqual([['10'], []]);
  });
});

test('a package may come after its user', async () => {
  const user = textSource('a.sv', 'module m (input p::pair_t a, output y); assign y = a * 2 == p::SIX; endmodule');
  const pack = textSource('b.sv', 'package p; typedef logic [1:0] pair_t; localparam SIX = 6; endpackage');
  expect(rowsOf((await readCircuit([user, pack])).circuit)).toEqual(['0001']);
});

test('plain Verilog may use the keywords of SystemVerilog as names', async () => {
  const { circuit } = await readCircuit([
    textSource('old.v', 'module m (input logic, output bit); assign bit = logic; endmodule'),
  ]);
  expect(circuit.ports.inputs).toEqual(['logic']);
});

test('bits of one bus may feed each other, and slips are named', async () => {
  const { circuit, warnings } =
    await readVerilog(`module m (input [1:0] a, output [1:0] y, output open, output reg held);
    wire [2:0] carry = {carry[1:0] & a, 1'b1}; assign y = carry[2:1];
    always @* if (a[0]) held = a[1];
  endmodule`);
  expect(rowsOf(circuit).slice(0, 3)).toEqual(['01010101', '00010001', 'xxxxxxxx']);
  expect(circuit.ports.latches).toMatchObject([{ name: 'held', trigger: 'high', clock: 'a[0]' }]);
  expect(warnings).toEqual([
    expect.stringMatching(/:1: nothing drives 'open'/),
    expect.stringMatching(/:3: 'held' is a level/),
    expect.stringMatching(/'open' is a don't care for every input/),
  ]);
});

const inModule = (body) => `module m (input c, a, b, input [3:0] at, output y);\n\n${body}\nendmodule\n`;

test.each([
  ['a syntax error', inModule('assign y = a +;'), /^design.sv:3: syntax error/],
  [
    'an unknown cell',
    inModule('assign y = at * 3; SENSOR unread (.I(a));'),
    /:3: the cell 'unread' is of the unknown type 'SENSOR'/,
  ],
  [
    'a loop',
    inModule('wire p, q; assign p = a & q, q = b | p; assign y = p ^ c;'),
    /:3: '[pq]' is in a combinational loop/,
  ],
  ['two drivers', inModule('assign y = a & b; assign y = a | b;'), /:3: 'y' has more than one driver/],
  [
    'a set and a reset',
    inModule(
      'reg q; always @(posedge c, posedge a, posedge b) if (a) q <= 0; else if (b) q <= 1; else q <= at[0]; assign y = q;',
    ),
    /:3: the register 'q'/,
  ],
  ['a missing include', '\n`include "gone.vh"\n', /design.sv:2: .*gone.vh/],
  ['an endless include', '`include "design.sv"\n', /includes itself/],
  ['a module inside itself', 'module m (input a, output y); m again (a, y); endmodule', /design.sv/],
  ['no module', '// nothing\n', /no module/],
  ['a wrong top', inModule('assign y = a;'), /there is no module 'n'/, { top: 'n' }],
  ['a wrong top with parameters', inModule('assign y = a;'), /no module/, { top: 'n', parameters: { W: '1' } }],
  ['a top that is no name', inModule('assign y = a;'), /there is no module 'm; stat'/, { top: 'm; stat' }],
  ['a wrong parameter', inModule('assign y = a;'), /parameter 'W'/, { top: 'm', parameters: { W: '1' } }],
  ['a wrong value', inModule('assign y = a;'), /W needs a value/, { parameters: { W: '1 2' } }],
])('refuses %s', async (_, text, message, options = {}) => {
  await expect(readVerilog(text, options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test("gives the netlist of Yosys's own flow, with the names of its nets", async () => {
  const source = textSource('m.v', 'module m (input [3:0] a, output y); assign y = ^a; endmodule');
  const inference = { family: 'ice40', blockRam: true, lutRam: true, carry: true, dsp: false, fsm: true, merge: true };
  const { ports, netlist, netNames } = await readNetlist([source], { inference, yosysFlow: true });
  expect([ports.synthesized, netlist.cells.map(({ table }) => table), netNames]).toEqual([true, [0x6996n], ['y']]);
});
