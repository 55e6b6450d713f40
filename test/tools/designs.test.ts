import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { caremap, ROOT, scratchFolder } from '../support/cli.ts';
import { mapFor, MIXED } from '../support/designs.ts';
import { exportText, VENDORS } from '../support/hdl.ts';
import { cellModels, folderWith, ICARUS } from '../support/icarus.ts';
import { LAUNCHER } from '../support/paths.ts';

const example = (name) => join(ROOT, 'examples/system', name);
const SYSTEM = ['system.v', 'processor.v', 'uart.v'].map(example);
const BOARD = [example('board.v'), ...SYSTEM];
const renamed = (text) => text.replace(/^(\(\*.*\*\) )?module \w+/m, 'module netlist');

const MIXED_BENCH = `module bench;
  reg clock; reg [3:0] controls = 4'b0100; reg [7:0] a = 0, b = 0; wire [58:0] wanted, got; integer step, differences = 0;
  \`define PINS(y) (clock, controls[3], controls[2], controls[1], controls[0], a, b, y[7:0], y[15:8], y[23:16], y[31:24], y[39:32], y[40], y[41], y[42], y[46:43], y[47], y[48], y[56:49], y[57], y[58])
  mixed source \`PINS(wanted);
  netlist mapped \`PINS(got);
  initial begin
    #1 clock = 0;
    for (step = 0; step < 3000; step = step + 1) begin
      #5 {a, b} = $random; controls = $random & ($random | 4'b0101);
      #5 clock = 1; #5 differences = differences + (wanted !== got);
      clock = 0; #5 differences = differences + (wanted !== got);
    end
    $display("%0d differences, %0d unknown", differences, ^wanted === 1'bx);
  end
endmodule`;

test.each(VENDORS)("adders and flip-flops on %s simulate like their source on Yosys's cell models", async (fabric) => {
  const { design } = await mapFor(fabric, MIXED, { objective: 'area' });
  const netlist = renamed(await exportText('verilog', design));
  const run = folderWith({
    ...(await cellModels(fabric)),
    'netlist.v': netlist,
    'source.v': MIXED,
    'bench.v': MIXED_BENCH,
  });
  run('iverilog', '-s', 'bench', ...ICARUS, 'bench.v', 'netlist.v', 'source.v');
  expect(run('vvp', 'compiled')).toBe('0 differences, 0 unknown\n');
});

/** Sends two bytes to the source and to the netlist, prints what the netlist sends, and counts the cycles in which they differ. */
const SYSTEM_BENCH = `module bench;
  reg clock = 0, line = 1; wire wanted_line, got_line; wire [7:0] wanted_leds, got_leds, wanted_pins, got_pins;
  integer differences = 0, at, bit_; reg [7:0] letter;
  assign (weak0, weak1) wanted_pins = 8'h90, got_pins = 8'h90;
  system #(.CLOCKS_PER_BIT(8), .ADDRESS_BITS(BITS)) source (clock, 1'b1, line, wanted_line, wanted_leds, wanted_pins);
  netlist mapped (clock, 1'b1, line, got_line, got_leds, got_pins);
  always #5 clock = !clock;
  always @(negedge clock) differences = differences + ({wanted_line, wanted_leds, wanted_pins} !== {got_line, got_leds, got_pins});
  always @(negedge got_line) if ($time > 0) begin
    #40 repeat (8) #80 letter = {got_line, letter[7:1]};
    #80 $write("%c", letter);
  end
  task send(input [7:0] data); begin line = 0; for (bit_ = 0; bit_ < 8; bit_ = bit_ + 1) #80 line = data[bit_]; #80 line = 1; #4000; end endtask
  initial begin #9002 send("a"); send("c"); $display(" %0d differences, leds %h, pins %h", differences, got_leds, got_pins); $finish; end
endmodule`;

test.each(VENDORS)('the example system on %s runs its program as its source does', async (fabric) => {
  // Yosys has a working model of block RAM for iCE40 alone.
  const [bits, flags] = fabric === 'ice40' ? [10, []] : [6, ['--no-bram']];
  const netlist = join(scratchFolder(), 'netlist.v');
  const settings = ['--top', 'system', '--param', 'CLOCKS_PER_BIT=8', '--param', `ADDRESS_BITS=${bits}`];
  expect(
    caremap('map', ...SYSTEM, ...settings, '--fabric', fabric, ...flags, '--time', '2', '-o', netlist).status,
  ).toBe(0);
  const files = {
    'netlist.v': renamed(readFileSync(netlist, 'utf8')),
    'program.hex': readFileSync(example('program.hex')),
  };
  const run = folderWith({
    ...(await cellModels(fabric)),
    ...files,
    'bench.v': SYSTEM_BENCH.replace('(BITS)', `(${bits})`),
  });
  run('iverilog', '-s', 'bench', ...ICARUS, 'bench.v', 'netlist.v', ...SYSTEM);
  expect(run('vvp', '-n', 'compiled')).toContain('Hello\naIcI 0 differences, leds c4, pins 93');
  expect(caremap('verify', ...SYSTEM, netlist, ...settings).status).toBe(0);
});

test('the example system goes to a bitstream, with the cells that were expected', () => {
  const [bitstream, netlist] = ['board.bin', 'board.json'].map((name) => join(scratchFolder(), name));
  const target = ['--device', 'hx8k', '--package', 'ct256', '--pcf', example('board.pcf')];
  const { status, stdout } = caremap(
    'build',
    ...BOARD,
    ...target,
    '--effort',
    'quick',
    '--clock',
    '12',
    '--tries',
    '2',
    '--netlist',
    netlist,
    '-o',
    bitstream,
    '--json',
  );
  const { placement, estimate, cellCounts, warnings } = JSON.parse(stdout);
  expect(warnings).toEqual([]);
  expect([status, statSync(bitstream).size > 100_000]).toEqual([0, true]);
  expect(cellCounts).toMatchObject({ SB_PLL40_CORE: 1, SB_RAM40_4K: 4, $_TBUF_: 8 });
  // The first try meets the clock, so the second is not made.
  expect(placement.clocks[0].megahertz).toBeGreaterThanOrEqual(48);
  expect(placement).toMatchObject({ tries: 1, blockRams: { used: 4 }, clocks: [{ name: 'clock', target: 48 }] });
  expect(Math.abs(placement.logicCells.used / estimate.area - 1)).toBeLessThan(0.03);
  expect(caremap('verify', ...BOARD, netlist).status).toBe(0);
  const [clock] = JSON.parse(caremap('timing', netlist, '--json').stdout).clocks;
  expect(clock.paths[0].start).toMatch(/^system\./);
  expect(Math.abs(Math.log(clock.megahertz / placement.clocks[0].megahertz))).toBeLessThan(Math.log(1.3));
});

test('a clock that is missed still gives a bitstream, and a wrong pin gives the reason', () => {
  const folder = scratchFolder();
  const [bitstream, pins] = ['top.bin', 'pins.pcf'].map((name) => join(folder, name));
  const words = [
    'build',
    join(ROOT, 'examples/verilog/traffic_light.v'),
    '--device',
    'hx1k',
    '--package',
    'tq144',
    '--effort',
    'quick',
    '-o',
    bitstream,
  ];
  expect(caremap(...words, '--clock', '900')).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/placer picks the pins[^]*short of 900/),
  });
  expect(existsSync(bitstream)).toBe(true);
  writeFileSync(pins, 'set_io clock Z99\n');
  expect(caremap(...words, '--pcf', pins)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/nextpnr-ice40 failed: .*Z99/),
  });
});

test("without the family's tools it says what to install, and with them it passes on the device and the constraints", () => {
  const folder = scratchFolder();
  const build = () => {
    const words = [
      'build',
      join(ROOT, 'examples/verilog/traffic_light.v'),
      '--device',
      '25k',
      '--package',
      'CABGA256',
      '--constraints',
      'pins.lpf',
      '--effort',
      'quick',
      '-o',
      'top.bit',
    ];
    return spawnSync(process.execPath, [LAUNCHER, ...words], {
      cwd: folder,
      env: { ...process.env, PATH: folder },
      encoding: 'utf8',
    });
  };
  writeFileSync(join(folder, 'pins.lpf'), 'LOCATE COMP "clock" SITE "P6";');
  expect(build()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/nextpnr-ecp5 and ecppack are not on the PATH.*Trellis/),
  });
  const report = {
    fmax: { $glbnet$clock$TRELLIS_IO_IN: { achieved: 99, constraint: 12 } },
    utilization: { TRELLIS_COMB: { used: 7, available: 9 } },
  };
  writeFileSync(
    join(folder, 'nextpnr-ecp5'),
    `#!/bin/sh\nread -r pins < constraints; echo "$* $pins" > routed; echo '${JSON.stringify(report)}' > report.json\n`,
  );
  chmodSync(join(folder, 'nextpnr-ecp5'), 0o755);
  symlinkSync('/bin/cp', join(folder, 'ecppack'));
  expect(build()).toMatchObject({ status: 0, stdout: expect.stringMatching(/7 of 9 logic cells[^]*clock: 99.0 MHz/) });
  expect(readFileSync(join(folder, 'top.bit'), 'utf8')).toMatch(
    /^--25k --package CABGA256 --lpf constraints .*LOCATE COMP/,
  );
});
