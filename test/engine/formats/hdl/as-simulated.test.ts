import { describe, expect, test } from 'vitest';
import { readCircuit } from '../../../../engine/formats/read.ts';
import { rowsOf, textSource } from '../../../support/hdl.ts';

const FOR_ECP5 = { family: 'ecp5', blockRam: true, lutRam: true, carry: true, dsp: false, fsm: true, merge: true };
const FILES = { 'two.hex': '2//first\n1', 'raw.hex': 'v2.0 raw\n2 1', 'wrong.mem': '01\n\n12' };

/** The first line is the module's header. Rows count up with `a[0]` as the low bit. */
async function read(outputs, lines, options, name = 'm.sv') {
  const text = `module m (input [1:0] a, output logic ${outputs});\n${lines.join('\n')}\nendmodule\n`;
  const findInclude = (path) => (path in FILES ? textSource(path, FILES[path]) : undefined);
  const { circuit, warnings } = await readCircuit([textSource(name, text)], { findInclude, ...options });
  return { rows: rowsOf(circuit), latches: circuit.ports.latches, warnings };
}

const warningsAt = (...places) => places.map(([line, cause]) => expect.stringMatching(`^m.sv:${line}: .*${cause}`));

describe.each([
  ['yosys', undefined],
  ['yosys', FOR_ECP5],
  ['slang', undefined],
  ['slang', FOR_ECP5],
])('through %s (%#)', (reader, inference) => {
  const options = { reader, inference };

  test('an x that is no wildcard never matches, and takes nothing from the items after it', async () => {
    const { rows, warnings } = await read(
      'p, q, r',
      [
        "localparam HIGH = 2'b1x;",
        'always_comb case (a)',
        '  0: p = 0;',
        '  HIGH: p = 0;',
        '  default: p = 1; endcase',
        "always_comb case (a) 2'b?1, 2'b10: q = 1; default: q = 0; endcase",
        "always_comb casez (a) 2'b?x: r = 0; 2'b1?: r = 1; default: r = 0; endcase",
      ],
      options,
    );
    expect([rows, warnings]).toEqual([['0111', '0010', '0011'], warningsAt([5, 'casez.*also line 7, line 8'])]);
  });

  test('an initial block runs in order', async () => {
    const { rows } = await read(
      '[1:0] y',
      [
        'logic [1:0] rom [0:3];',
        'initial begin for (int k = 0; k < 4; k++) rom[k] = 3; $readmemh("two.hex", rom); rom[0] = 0; end',
        'assign y = rom[a];',
      ],
      options,
    );
    expect(rows).toEqual(['0111', '0011']);
  });

  test("keeps the don't cares of unique, of shifts and of a ROM's index", async () => {
    const { rows, warnings } = await read(
      'p, q, r, s, t',
      [
        "always_comb unique case (1'b1) a[0]: p = 0; a[1]: p = 1; endcase",
        'always_comb unique if (a[0]) q = 1; else if (a[1]) begin q = 0; end else q = 1;',
        "wire [3:0] moved = 4'b1x01 << a; assign r = moved[3];",
        "wire [2:0] short = 3'b010; assign s = short[a +: 1];",
        'logic [1:0] rom [0:1]; initial $readmemh("two.hex", rom); assign t = rom[a][0];',
      ],
      options,
    );
    expect([rows, warnings]).toEqual([['x01x', '110x', '1x01', '010x', '01xx'], []]);
  });

  test('a ROM need not start at index 0', async () => {
    const roms = [
      'logic [1:0] high [2:5], low [-2:1], wide [-4:3];',
      'initial for (int k = 0; k < 4; k++) begin high[k + 2] = k + 1; low[k - 2] = k + 1; wide[k - 2] = k; end',
    ];
    const reads = ['wire signed [3:0] i = $signed(a);', 'assign p = high[a][0], q = low[i][1];'];
    expect((await read('p, q', [...roms, ...reads], options)).rows).toEqual(['xx10', '1001']);
    await expect(read('[1:0] y', [...roms, 'assign y = wide[$signed(a)];'], options)).rejects.toThrow(
      /'wide' has negative indices/,
    );
  });

  test('branches that cover every case make no latch', async () => {
    const { rows, latches, warnings } = await read(
      'p, q',
      [
        'always_comb if (a[0] && a[1]) p = 0; else if (!a[0]) p = a[1]; else if (!a[1]) p = 1;',
        'always @* if (p) q = a[0]; else if (a[0] == a[1]) q = 1;',
      ],
      options,
    );
    expect([rows, latches, warnings]).toEqual([['0110', '1101'], [], []]);
  });

  test('a two-state variable starts at 0 and takes 0 for x', async () => {
    const { rows, latches } = await read(
      'p, q, r',
      [
        'typedef bit flag_t; flag_t state; bit taken; bit [1:0] rom [3];',
        "assign taken = a[0] ? 1'bx : a[1]; assign p = taken;",
        'initial rom[1] = 1; assign q = rom[a][0];',
        'always_ff @(posedge a[0], posedge a[1]) if (a[1]) state <= 1; else state <= !state; assign r = state;',
      ],
      { ...options, inference: inference && { ...inference, family: 'xilinx7' } },
    );
    expect(rows[0].slice(0, 4)).toBe('0010');
    expect(rows[1].slice(0, 3)).toBe('010');
    expect(latches).toMatchObject([{ initial: 'zero' }]);
  });

  test('warns where synthesis may differ from simulation, and only there', async () => {
    const { rows, warnings } = await read(
      'p, q, r, s, t, u, v',
      [
        "wire unsure = a[0] ? a[1] : 1'bx;",
        'always_comb if (unsure) p = 0; else p = 1;',
        'always_comb if (a[0]) begin if (unsure) q = 1; else q = 0; end else q = 0;',
        "always_comb (* parallel_case *) casez (a) 2'b1?: r = 0; 2'b?1: r = 1; default: r = 0; endcase",
        "always_comb (* parallel_case *) casez (a) 2'b1?: s = 0; 2'b01: s = 1; default: s = 0; endcase",
        "always_comb case (1'b1) // synopsys parallel_case",
        '  a[0]: t = 1; a[1]: t = 0; default: t = 0; endcase',
        "assign u = a == 2'b1x;",
        'logic rom [0:3]; assign v = rom[a];',
      ],
      options,
    );
    expect(rows.slice(2, 5)).toEqual(['0100', '0100', '0101']);
    expect(warnings.toSorted()).toEqual([
      expect.stringMatching(/^m.sv: the output 'v' is a don't care/),
      ...warningsAt(
        [10, "the memory 'rom'"],
        [3, 'an x.* can reach this condition.*anything$'],
        [9, 'comparison with x'],
      ),
    ]);
  });
});

describe.each(['yosys', 'slang'])("a memory's file through %s", (reader) => {
  const load = (...lines) => read('[1:0] y', ['logic [1:0] rom [0:3]; assign y = rom[a];', ...lines], { reader });

  test.each([
    ['initial $readmemh("raw.hex", rom);', /^raw.hex:1: 'v2.0' .*Logisim/],
    ['parameter FILE = "raw.hex"; initial $readmemh(FILE, rom);', /^raw.hex:1: /],
    ['initial $readmemb("wrong.mem", rom);', /^wrong.mem:3: '12' is no binary word/],
    ['initial $readmemh("gone.hex", rom);', /^m.sv:3: cannot find .*'gone.hex'/],
  ])('is refused in %s', async (line, message) => {
    await expect(load(line)).rejects.toThrow(message);
  });

  test('does not matter in a branch that is off', async () => {
    const lines = [
      '`ifdef OTHER',
      'initial $readmemh("raw.hex", rom);',
      '`endif',
      'initial $readmemh("two.hex", rom);',
    ];
    expect((await load(...lines)).rows).toEqual(['01xx', '10xx']);
  });
});

test.each([
  [
    'in a task',
    'reg [1:0] rom [0:3]; initial begin fill; $readmemh("two.hex", rom); end task fill; begin rom[0] = 3; rom[3] = 3; end endtask',
  ],
  [
    'made of registers',
    '(* mem2reg *) reg [1:0] rom [0:3]; initial begin rom[0] = 3; rom[3] = 3; $readmemh("two.hex", rom); end',
  ],
])('slang takes over the order of a memory filled %s', async (_, line) => {
  expect((await read('[1:0] y', [line, 'assign y = rom[a];'], {}, 'm.v')).rows).toEqual(['01x1', '10x1']);
});

test.each([
  [['assign y = a[0]', 'always @* y = 1;'], /^m.v:2: syntax error, expected ';'/],
  [['assign y = a[0]', 'always @* y = 1;'], /^m.v:3: syntax error, unexpected 'always'/, { reader: 'yosys' }],
  [['', 'always @(posedge a[0] or posedge a[1]) y <= !y;'], /^m.v:3: this always block has several edges/],
  [['', 'initial y = a[1];', 'always @(posedge a[0]) y <= !y;'], /^m.v:3: the initial value of 'y' is not a constant/],
  [
    ['n u (.z(a[0]), .y(y)); endmodule', 'module n (input a, output y); assign y = a;'],
    /^m.v:2: the instance 'u' has no port 'z'/,
  ],
  [['n #(.W(2)) u (a[0], y); endmodule', 'module n (input a, output y); assign y = a;'], /^m.v:2: .*parameter 'W'/],
])("a message has the user's line and words (%#)", async (lines, message, options = {}) => {
  await expect(read('y', lines, options, 'm.v')).rejects.toThrow(message);
});

describe('a z', () => {
  const drivers = async (line, options = {}) => {
    const text = `module m (input a, b, c, output logic [1:0] y);\n${line}\nendmodule\n`;
    return (await readCircuit([textSource('m.sv', text)], options)).circuit.ports.hardCells?.length ?? 0;
  };

  test.each([
    "assign y = a ? {b, c} : b ? 2'd1 : 2'bzz;",
    "always_comb if (a) y = {b, c}; else y = 'z;",
    "assign y = {a ? b : 1'bz, c ? 1'b z : b};",
  ])('is kept in %s, where slang writes an x', async (line) => {
    expect([await drivers(line, { reader: 'yosys' }), await drivers(line, { reader: 'slang' })]).toEqual([2, 2]);
  });

  test.each([
    ["assign y = a ? {b, c} : 'z;", 2],
    ["assign y = a == b ? {2{1'bz}} : {b, c};", 2],
    ["always_comb casez ({a, b}) 2'b1z: y = 1; 2'bz1: y = 2; default: y = {a, c} ==? 2'bz1; endcase", 0],
  ])('is read by slang in %s', async (line, count) => {
    expect(await drivers(line, { reader: 'slang' })).toBe(count);
  });
});

test('a register that a family cannot build is refused by name', async () => {
  const lines = [
    '',
    'always @(posedge a[0], posedge a[1], posedge y) if (a[1]) q <= 0; else if (y) q <= 1; else q <= !q;',
  ];
  const reading = read('q, y', [...lines, 'always @(negedge a[0]) y <= !y;'], { inference: FOR_ECP5 }, 'm.v');
  await expect(reading).rejects.toThrow(/^m.v:3: the register 'q' .*only xilinx7 and gowin/);
});
