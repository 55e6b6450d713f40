import { expect, test } from 'vitest';
import { completeOptions } from '../../../engine/flow/options.ts';
import { constrained } from '../../../engine/flow/stated-clocks.ts';
import { constraintFormatOf } from '../../../engine/formats/constraints/constraints.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { textSource } from '../../support/hdl.ts';

const TWO_CLOCKS =
  '.model top\n.inputs clk pix[0] d\n.outputs p q\n.latch d p re clk 0\n.latch d q re pix[0] 0\n.end\n';
const { ports } = (await readCircuit([textSource('top.blif', TWO_CLOCKS)])).circuit;
const given = (name, text, options) =>
  constrained(
    [{ name, format: constraintFormatOf(name), text }],
    ports,
    completeOptions({ fabric: 'ice40', ...options }),
  );

test.each([
  [
    'a.pcf',
    'set_io -nowarn clk 3\n# set_frequency clk 1\nset_frequency clk 12.5 # MHz\nset_frequency pix[0] 25MHz',
    { clk: 12.5, 'pix[0]': 25 },
  ],
  [
    'a.lpf',
    'BLOCK RESETPATHS;\nLOCATE COMP "clk" SITE "G2"; // FREQUENCY NET "clk" 1 MHZ;\nfrequency port "clk"\n 25000000.0 HZ;',
    { clk: 25 },
  ],
  ['a.LPF', '/* PERIOD NET "clk" 1 NS; */ PERIOD NET "pix[0]" 20 NS; FREQUENCY 30 MHz;', { 'pix[0]': 50, '': 30 }],
  ['a.cst', 'IO_LOC "clk" 52;\nIO_PORT "clk" PULL_MODE=UP;', undefined],
  [
    'a.xdc',
    'set_property -dict { PACKAGE_PIN E3 } [get_ports { clk }]; #IO\ncreate_clock -add -name sys -period 10.00 -waveform {0 5} [get_ports { clk }];',
    { clk: 100 },
  ],
  ['a.xdc', 'create_clock -period 8 \\\n  [get_ports pix[0]] # pixel', { 'pix[0]': 125 }],
  ['a.sdc', '//Gowin\ncreate_clock -name c -period "50 MHz" [get_ports {cl* pix[*]}]', { clk: 50, 'pix[0]': 50 }],
  ['a.sdc', 'set mhz 40\nset period [expr {1000.0 / $mhz}]\ncreate_clock -period ${period}ns clk', { clk: 40 }],
  ['a.sdc', 'create_clock -period [expr 2 + 1000 / (3 * 40) - 5] CLK', { clk: 200 }],
  [
    'a.sdc',
    'create_clock -period 10 [get_ports clk]\ncreate_generated_clock -source [get_ports clk] -divide_by 4 [get_nets {pix\\[0\\]}]',
    { clk: 100, 'pix[0]': 25 },
  ],
])('%s gives its clocks: %s', (name, text, clocks) => {
  expect(given(name, text)).toEqual({ clocks, warnings: [] });
});

test('each kind of constraint that is not used is named with its lines', () => {
  const text = [
    'set_false_path -from [get_ports d]',
    'create_clock -period 10 [get_ports d]',
    'if {1} {\n  set x 1\n}',
    'set_false_path -to [get_ports q]',
    'create_clock -period [lindex $all 0] clk',
    'create_clock -name virtual -period 5',
  ].join('\n');
  expect(given('a.sdc', text)).toEqual({
    clocks: undefined,
    warnings: [
      "a.sdc:1: 'set_false_path' is not used (also on line 6)",
      "a.sdc:2: 'create_clock' is not used: the design has no clock 'd'",
      "a.sdc:3: 'if' is not used",
      expect.stringMatching(/^a\.sdc:7: .*more of Tcl/),
      "a.sdc:8: 'create_clock' is not used: it names no net",
    ],
  });
});

test('a flag overrides the file, and the objective `speed` is not held to it', () => {
  const text = 'set_frequency clk 12\nset_frequency pix[0] 25';
  expect(given('a.pcf', text, { clocks: { clk: 48, '': 5 } }).clocks).toEqual({ clk: 48, 'pix[0]': 25, '': 5 });
  expect(given('a.pcf', text, { objective: 'speed' }).clocks).toBeUndefined();
  expect(given('a.pcf', text, { fabric: 'lut4' })).toEqual({
    clocks: undefined,
    warnings: [expect.stringContaining('no delays')],
  });
});

test.each([
  ['a.pcf', '\nset_frequency clk 12,5'],
  ['a.lpf', '\nFREQUENCY PORT "clk" fast;'],
  ['a.sdc', '\ncreate_clock -period 0 clk'],
  ['a.xdc', '\ncreate_clock -period 5 [get_ports clk\n'],
])('a clock that %s states wrongly is an error at its line', (name, text) => {
  expect(() => given(name, text)).toThrow(`${name}:2: `);
});
