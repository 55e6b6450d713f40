import { expect, test } from 'vitest';
import { inferenceFor } from '../../../../engine/flow/options.ts';
import { readCircuit } from '../../../../engine/formats/read.ts';
import { rowsOf, textSource } from '../../../support/hdl.ts';

/** The first line is the module's header. Rows count up with `a[0]` as the low bit. */
async function read(name, lines, options = {}, outputs = '[1:0] y') {
  const text = `module m (input [1:0] a, output logic ${outputs});\n${lines.join('\n')}\nendmodule\n`;
  return (await readCircuit([textSource(name, text)], { top: 'm', ...options })).circuit;
}

test.each(['yosys', 'slang'])('%s leaves out all that lies between translate_off and translate_on', async (reader) => {
  const spellings = [
    ['// pragma translate_off', '// pragma translate_on'],
    ['/* synthesis translate off */', '/* synthesis translate on */'],
    ['//synopsys synthesis_off', '//synopsys synthesis_on'],
    ['// XILINX translate_off: only for the bench', '// xilinx translate_on'],
    [
      reader === 'yosys' ? '`ifndef NEVER\n// cadence translate_off\n`endif' : '// altera translate_off',
      '// cadence translate_on',
    ],
  ];
  const lines = [
    '// synopsys translate_off',
    '`define SIMULATED',
    '// synopsys translate_on',
    'localparam NAME = "// pragma translate_off";',
    'assign y = a',
    ...spellings.map(([off, on]) => `${off}\n | 1 /* ' */\n${on}`),
    '`ifdef SIMULATED',
    '| 2',
    '`endif',
    ';',
  ];
  expect(rowsOf(await read('m.v', lines, { reader }))).toEqual(['0101', '0011']);
});

test.each(['yosys', 'slang'])(
  '%s frees a statement without a match only where nothing else gives a value',
  async (reader) => {
    const lines = [
      'always_comb priority case (a) 0: p = 0; 1: p = 1; endcase',
      'always_comb begin q = 1; unique if (a == 0) q = 0; else if (a == 2) q = 0; end',
      'always @* (* full_case *) case (a) 1: r = 0; 2: r = 1; endcase',
      'always_comb begin s = a[0]; priority if (a == 2) s = 1; end',
    ];
    const circuit = await read('m.sv', lines, { reader }, 'p, q, r, s');
    expect([rowsOf(circuit), circuit.ports.latches]).toEqual([['01xx', '0101', 'x01x', '0111'], []]);
  },
);

test('a real parameter keeps all its digits', async () => {
  const lines = ['parameter real STEP = 1.0; assign y = $rtoi(STEP * 1e8 + 0.5);'];
  expect(rowsOf(await read('m.v', lines, { parameters: { STEP: '2e-8' } }))).toEqual(['0000', '1111']);
  await expect(read('m.v', lines, { parameters: { STEP: '2e-8' }, reader: 'yosys' })).rejects.toThrow(/six decimals/);
  const box = [
    'pll #(.PERIOD(83.3333333)) it (a[0], y); endmodule',
    '(* blackbox *) module pll #(parameter real PERIOD = 1.0) (input i, output [1:0] o);',
  ];
  expect((await read('m.v', box)).ports.hardCells).toMatchObject([
    { type: 'pll', parameters: { PERIOD: '83.3333333' } },
  ]);
});

test('a number without a size is widened with zeros', async () => {
  const numbers = ["'h8000_0001", "'hF_0000_0001", "'d3000000000", "'o77777777777", '`GIVEN', 'SET', "`W 'hFFFFFFFF"];
  const lines = [
    '`define W 33',
    'parameter [39:0] SET = 0;',
    ...numbers.map((number, at) => `wire [39:0] n${at} = ${number}; assign y[${at}] = n${at}[39] | !n${at}[39:31];`),
  ];
  const options = { reader: 'yosys', defines: { GIVEN: "'hFFFFFFFF" }, parameters: { SET: "'hC0000000" } };
  expect(rowsOf(await read('m.v', lines, options, '[6:0] y'))).toEqual(numbers.map(() => '0000'));
});

test.each([
  'localparam [7:0] GAIN = 200; localparam integer HALF = GAIN * 0.5; assign y = HALF == 100;',
  "localparam signed STEP = 4'b1100; assign y = STEP < 0;",
  "function f(input [1:0] v); casez (v) 2'b1?: f = 1; default: f = 0; endcase endfunction assign y = f(3);",
  'function [7:0] f(input [7:0] v); reg [0:7] t; begin t = v; t[0:1] = 1; t[4+:2] = 2; f = t; end endfunction assign y = f(200) == 72;',
])('a constant has the value that the language gives it: %s', async (line) => {
  expect(rowsOf(await read('m.v', [line]))).toEqual(['1111', '0000']);
});

test('$rtoi cuts a negative number toward zero', async () => {
  const lines = [
    '`define FIXED(x) $rtoi((x) * \\\n 2.0)',
    'reg [1:0] words [0:3]; integer i;',
    'initial begin for (i = 0; i < 3; i = i + 1) words[i] = $rtoi(1.5 - // from 1 to -2',
    '  2.0 * i); words[3] = `FIXED($rtoi(-1.9) * 0.7); end',
    'assign y = words[a];',
  ];
  expect(rowsOf(await read('m.v', lines))).toEqual(['1001', '0011']);
});

test("a connection of another width than its port's gets one warning, unless it is a number without a size", async () => {
  const text = `module leaf (input [1:0] a, input on, output y); assign y = on & ^a; endmodule
    module pair #(parameter N = 0) (input [2:0] a, output [1:0] y);
      leaf fits (.a(N), .on(1), .y(y[0]));
      leaf wide (.a(a), .on(a[2]), .y(y[1]));
    endmodule
    module m (input [2:0] a, output [3:0] y); pair #(1) p (a, y[1:0]); pair #(2) q (a, y[3:2]); endmodule`;
  const { warnings } = await readCircuit([textSource('m.v', text)], { top: 'm' });
  expect(warnings).toEqual(["m.v:4: the port 'a' of 'wide' has a width of 2, but is given 3 bits"]);
});

test('a bit that only a reset assigns keeps that value', async () => {
  const block = (value) => `always_ff @(posedge a[0], posedge a[1]) if (a[1]) y <= ${value}; else y[0] <= !y[0];`;
  expect(rowsOf(await read('m.sv', [block("'0")], { reader: 'slang' }))[1]).toBe('00000000');
  expect((await read('m.sv', [block(2)])).ports.latches.map(({ reset }) => reset.value)).toEqual([false, true]);
});

test('on a chip, an output that nothing drives is let go', async () => {
  const { ports } = await read('m.v', ['assign y[0] = a[0];'], {
    inference: inferenceFor({ fabric: 'ice40', infer: {} }),
  });
  expect(ports.hardCells).toMatchObject([
    { name: 'y[1]_driver', pins: [{ name: 'A' }, { name: 'E', bits: [0] }, { name: 'Y' }] },
  ]);
});

test('a test bench beside the design may use drive strengths', async () => {
  const lines = ['assign y = a; endmodule', 'module bench; wire w; assign (weak0, weak1) w = 1;'];
  expect(rowsOf(await read('m.sv', lines, { reader: 'slang' }))).toEqual(['0101', '0011']);
});

test.each([
  [
    'm.sv',
    'pad p (y[0]); reg r [0:1]; initial $readmemb("absent.mem", r); assign y[1] = r[a[0]]; endmodule module pad (inout p);',
    /cannot find the memory's file/,
  ],
  ['m.v', 'pullup (y[0]);', /pull the pin 'y'/],
  ['m.sv', 'trireg kept; assign y = kept;', /type trireg/],
  ['m.sv', 'assign (strong0, highz1) y = a;', /no drive strengths/],
  ['m.v', 'wire p, q; tran (p, q); assign p = a[0], y = q;', /two-way switch/],
  ['m.v', "wire w; assign w = a[0], w = a[1], w = 1'bz, y = w;", /'w' has more than one driver/],
  ['m.v', "reg [1:0] r [0:3]; always @(posedge a[0]) r[a] <= 2'bz; assign y = r[a];", /memory cannot hold z/],
  ['m.v', 'n it (); assign y = it.absent; endmodule module n;', /'it.absent' cannot be resolved/],
  ['m.v', 'assign y = a * 0.5;', /real number/],
  ['m.v', 'wire signed [2:0] s = a; assign y = s < 1.2;', /real number/],
  ['m.v', 'function real half(input real x); half = x / 2; endfunction assign y = $rtoi(half(4.0));', /can be real/],
  ['m.v', 'always @(posedge a[0]) y <= $random;', /\$random has a value only in a simulator/],
  ['m.sv', 'always @(posedge a[0]) begin y <= #1 0; @(posedge a[0]) y <= 1; end', /cannot wait/],
  ['m.sv', 'always @(posedge a[0]) begin y <= 0; wait (a[1]); y <= 1; end', /cannot wait/],
  ['m.sv', 'initial begin y = 0; #10 y = 1; end', /cannot wait/],
  ['m.sv', 'always @(edge a[0]) y <= a;', /both edges of a clock; use one on each edge$/],
  ['m.sv', 'always @(posedge a[0]) fork y <= a; join', /something that is written here$/],
  [
    'm.v',
    'localparam W = 3; initial if (W != 4) begin $display("no"); $finish; end assign y = a;',
    /stops itself here with \$finish/,
  ],
])('%s refuses at its line: %s', async (name, line, cause) => {
  await expect(read(name, [line])).rejects.toMatchObject({ file: name, line: 2, reason: expect.stringMatching(cause) });
});

test.each([
  ['sub #(.R(A + A)) inner (y);', '24'],
  ['sub #(A << 1) inner (y);', '24'],
  ['sub #(.R(~B)) inner (y);', '246'],
  ['localparam [7:0] C = same(A * B); assign y = C;', '108'],
])('a constant is widened before it is worked out, in %s', async (line, wanted) => {
  const lines = [
    "localparam [3:0] A = 12; parameter B = 4'd9;",
    'function [7:0] same(input [7:0] value); same = value; endfunction',
    line,
    'endmodule module sub #(parameter [7:0] R = 0) (output [7:0] y); assign y = R;',
  ];
  const digits = rowsOf(await read('m.v', lines, {}, '[7:0] y')).map(([digit]) => digit);
  expect(String(parseInt(digits.reverse().join(''), 2))).toBe(wanted);
});
