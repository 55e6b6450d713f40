import { describe, expect, test } from 'vitest';
import { estimateOf } from '../../../engine/flow/estimate.ts';
import { checkPlaceable, placerInput } from '../../../engine/flow/placer-input.ts';
import { ClockTree } from '../../../engine/timing/clocks.ts';
import { mapFor, readFor, verifyText, writtenModule } from '../../support/designs.ts';
import { exportText } from '../../support/hdl.ts';

const COUNTER = 'module counter (input tick, output reg [3:0] q = 0); always @(posedge tick) q <= q + 1; endmodule';

/** A design with the input `osc`, and a counter on each of some clocks. */
const clocked = (cells, clocks) => `${COUNTER}
  module top (input osc, output [${4 * clocks.length - 1}:0] y); wire ${clocks.join()}; ${cells}
  ${clocks.map((clock, at) => `counter u${at} (${clock}, y[${4 * at} +: 4]);`).join(' ')} endmodule`;

const frequenciesIn = ({ ports }, fabric, asked) => Object.fromEntries(new ClockTree(ports, fabric).frequencies(asked));

// The frequencies are worked out from the formulas in the vendors' guides.
test.each([
  [
    'ice40',
    `wire pad; SB_GB buffer (osc, pad);
     SB_PLL40_2F_CORE #(.DIVF(79), .DIVQ(2), .PLLOUT_SELECT_PORTB("GENCLK_HALF")) p (.REFERENCECLK(pad), .PLLOUTGLOBALA(a), .PLLOUTCOREB(b));
     SB_PLL40_CORE #(.FEEDBACK_PATH("DELAY"), .DIVR(3), .DIVF(1), .DIVQ(4)) q (.REFERENCECLK(b), .PLLOUTCORE(c));
     SB_HFOSC #(.CLKHF_DIV("0b10")) o (.CLKHF(d));`,
    { '': 12 },
    { a: 240, b: 120, c: 60, d: 12 },
  ],
  [
    'ecp5',
    `EHXPLLL #(.CLKI_DIV(5), .CLKFB_DIV(24), .CLKOP_DIV(5), .CLKOS_DIV(12)) p (.CLKI(osc), .CLKFB(a), .CLKOP(a), .CLKOS(b));
     CLKDIVF #(.DIV("2.0")) half (.CLKI(a), .CDIVX(c)); OSCG #(.DIV(10)) o (.OSC(d));`,
    { osc: 25 },
    { a: 120, b: 50, c: 60, d: 31 },
  ],
  [
    'gowin',
    `rPLL #(.FCLKIN("27"), .IDIV_SEL(2), .FBDIV_SEL(13), .ODIV_SEL(4), .DYN_SDIV_SEL(4)) p (.CLKIN(osc), .CLKOUT(a), .CLKOUTD(b), .CLKOUTD3(c));
     CLKDIV #(.DIV_MODE("5")) fifth (.HCLKIN(a), .CLKOUT(d));`,
    {},
    { a: 126, b: 31.5, c: 42, d: 25.2 },
  ],
  [
    'xilinx7',
    `wire back, raw; BUFG buffer (.I(raw), .O(a)); BUFR #(.BUFR_DIVIDE("4")) quarter (.I(raw), .O(c));
     MMCME2_BASE #(.CLKIN1_PERIOD(10.0), .CLKFBOUT_MULT_F(10.5), .CLKOUT0_DIVIDE_F(2.5), .CLKOUT1_DIVIDE(21))
       p (.CLKIN1(osc), .CLKFBIN(back), .CLKFBOUT(back), .CLKOUT0(raw), .CLKOUT1(b));
     PLLE2_BASE #(.CLKFBOUT_MULT(20), .CLKOUT0_DIVIDE(8)) q (.CLKIN1(b), .CLKOUT0(d));`,
    {},
    { a: 420, b: 50, c: 105, d: 125 },
  ],
])("on %s, clocks follow from their cells' parameters", async (fabric, cells, asked, wanted) => {
  const { circuit } = await readFor(fabric, clocked(cells, Object.keys(wanted)));
  const tree = new ClockTree(circuit.ports, fabric);
  const found = tree.frequencies(asked);
  expect(Object.fromEntries(Object.keys(wanted).map((name) => [name, found.get(tree.netNamed(name))]))).toEqual(wanted);
});

describe('a PLL from 12 to 240 MHz', () => {
  const source = clocked('SB_PLL40_CORE #(.DIVF(79), .DIVQ(2)) p (.REFERENCECLK(osc), .PLLOUTGLOBAL(fast));', ['fast']);

  test('takes a frequency for its input or its output, under any name of the net', async () => {
    const { circuit, design } = await mapFor('ice40', source, { clocks: { 'u0.tick': 100 } });
    const fastFor = (asked) => frequenciesIn(circuit, 'ice40', asked).fast;
    expect([{ '': 12 }, { osc: 10 }, { '': 240 }, { 'u0.tick': 100, '': 12 }, {}].map(fastFor)).toEqual([
      240,
      200,
      240,
      100,
      undefined,
    ]);
    expect(estimateOf(design, undefined, undefined, { '': 12 }).clocks).toMatchObject([{ name: 'fast', target: 240 }]);
    expect(() => new ClockTree(circuit.ports, 'ice40').check({ y: 1 })).toThrow(
      "no clock 'y'; the design has 'fast', 'osc'",
    );

    const constraints = 'set_frequency u0.tick 90 # by another name\nset_frequency osc 12\n';
    const { files, warnings } = await placerInput(design, { device: 'hx8k', constraints, clocks: { '': 50 } });
    expect(files.constraints.match(/set_frequency \S+ \d+/g)).toEqual([
      'set_frequency osc 12',
      'set_frequency fast 90',
    ]);
    expect(warnings).toEqual([expect.stringContaining('no clock is held to 50 MHz')]);
  });
});

test.each(['design.v', 'design.sv'])(
  'a gated clock, a bit of a bus and a kept module have their names in %s',
  async (file) => {
    const source = `(* keep_hierarchy *) ${COUNTER}
    module top (input [1:0] clocks, input on, output [7:0] y);
      wire gated = clocks[0] & on, same = clocks[1]; counter u0 (gated, y[3:0]); counter u1 (same, y[7:4]); endmodule`;
    const { circuit } = await readFor('ice40', source, {}, file);
    const tree = new ClockTree(circuit.ports, 'ice40');
    const groups = [
      ['gated', 'u0.tick'],
      ['clocks[1]', 'same', 'u1.tick'],
    ].map((names) => [...new Set(names.map((name) => tree.netNamed(name)))]);
    expect(new Set(groups.flat())).toEqual(tree.clocks);
    expect(groups.map(({ length }) => length)).toEqual([1, 1]);
  },
);

describe('on Xilinx', () => {
  const source = `${COUNTER}
    module top (input clk, write_clock, read_clock, w, input [8:0] at, input [35:0] d, output reg [35:0] q, output [7:0] y, output tap);
      reg half = 0; always @(posedge clk) half <= !half; counter u0 (half, y[3:0]);
      wire mine; BUFG buffer (.I(clk), .O(mine)); counter u1 (mine, y[7:4]);
      reg [35:0] words [0:511];
      always @(posedge write_clock) if (w) words[at] <= d;
      always @(posedge read_clock) q <= words[at];
      assign tap = half ^ w;
    endmodule`;
  let mapping;
  const mapped = () => (mapping ??= mapFor('xilinx7', source));
  const pinsFor = ({ inputs, outputs }) =>
    [...inputs, ...outputs].map(
      (port, at) => `set_property -dict { PACKAGE_PIN A${at} IOSTANDARD LVCMOS33 } [get_ports { ${port} }]; # ${at}\n`,
    );

  test('every clock pin is behind one global buffer', async () => {
    const { circuit, design } = await mapped();
    const { ofType } = await writtenModule(design);
    const buffered = ofType(/^BUFG$/).map(({ connections }) => connections.O[0]);
    const onPins = ofType(/^(FD|RAMB)/).flatMap(
      ({ connections: { C, CLKARDCLK, CLKBWRCLK } }) => C ?? [...CLKARDCLK, ...CLKBWRCLK],
    );
    expect(buffered).toHaveLength(5);
    expect(new Set(onPins)).toEqual(new Set(buffered));
    expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
  });

  test('a net gets one create_clock, and every port needs its pin and its standard', async () => {
    const { design } = await mapped();
    const pins = pinsFor(design.ports);
    const own = (port) =>
      `create_clock -add -name ${port}_pin -period 10.00 -waveform {0 5} [get_ports { ${port} }];\n`;
    const constraints = [...pins, own('clk'), own('read_clock'), `#${own('write_clock')}`].join('');
    const { files, clocks } = await placerInput(design, { device: 'xc7a35t', constraints, clocks: { clk: 50 } });
    const periods = [...files.constraints.matchAll(/^create_clock.*-period (\S+).*\[get_\w+ \{?(\w+)\}?\] *$/gm)].map(
      ([, period, net]) => [net, Number(period)],
    );
    expect(new Map(periods).size).toBe(periods.length);
    expect(Object.fromEntries(periods)).toMatchObject({
      clk: 20,
      clk_buffered: 20,
      mine: 20,
      read_clock: 10,
      read_clock_buffered: 10,
    });
    expect(clocks.find(({ name }) => name === 'write_clock').target).toBeUndefined();

    const check = (text) => () => checkPlaceable(design.ports, { device: 'xc7a35t', constraints: text });
    expect(check(undefined)).toThrow(/picks no pins.*\.xdc/);
    expect(check(`#${pins.join('')}`)).toThrow("no pin (PACKAGE_PIN) for 'clk',");
    expect(check(pins.join('').replace(/IOSTANDARD LVCMOS33(?=.*tap)/, ''))).toThrow("no IOSTANDARD for 'tap',");
  });
});

test('a design that cannot fit says what it lacks, and what takes the most', async () => {
  const source = `module top (input c, w, input [10:0] at, input [15:0] d, output reg [15:0] q, output y);
    reg [15:0] words [0:2047]; always @(posedge c) if (w) words[at] <= d; else q <= words[at];
    reg [499:0] line; always @(posedge c) line <= {line, w}; assign y = line[499]; endmodule`;
  const { design, run } = await mapFor('ice40', source, { device: 'lp384' });
  expect(run.warnings.join()).toMatch(
    /not fit the lp384: it needs 5\d\d logic cells.*flip-flops \(\d+ for 'line'.*8 block RAMs \(8 for 'words'\), and the chip has none/,
  );
  expect(() => checkPlaceable(design.ports, { device: 'up5k', package: 'sg48' })).toThrow(
    '46 pins, and the sg48 has 39',
  );
  expect(() => checkPlaceable(design.ports, { device: 'hx1k', package: 'tq144' })).not.toThrow();
});
