import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { estimateOf } from '../../engine/flow/estimate.ts';
import { readCircuit } from '../../engine/formats/read.ts';
import { caremap, ROOT, scratchFolder } from '../support/cli.ts';
import { mapFor } from '../support/designs.ts';
import { exportText, fixture, HOSTILE_BLIF, mapPlainly, readVerilog, textSource, VENDORS } from '../support/hdl.ts';
import { cellModels, folderWith, ICARUS } from '../support/icarus.ts';

const EXAMPLE = join(ROOT, 'examples/verilog/traffic_light.v');

/** Drives the source and the netlist with the same random inputs, and counts the outputs that differ. */
const BENCH = `module bench;
  reg clock = 0, reset = 0, tick = 0, side = 0, turn = 0, button = 0;
  wire [7:0] wanted, got;
  integer step, differences = 0, walks = 0;
  traffic_light source (clock, reset, tick, side, turn, button, wanted[7:5], wanted[4:2], wanted[1], wanted[0]);
  netlist mapped (clock, reset, tick, side, turn, button, got[7:5], got[4:2], got[1], got[0]);
  initial begin
    for (step = 0; step < 5000; step = step + 1) begin
      {tick, side, turn} = $random;
      button = ($random & 63) == 0;
      reset = ($random & 255) == 0;
      #5 clock = 1;
      #5 clock = 0;
      differences = differences + (wanted !== got);
      walks = walks + wanted[0];
    end
    $display("%0d differences, walked %0d", differences, walks > 0);
  end
endmodule`;

test.each([...VENDORS, 'lut4', 'aig'])(
  'Icarus compiles the exports for %s, and simulates one like its source',
  async (fabric) => {
    const files = await cellModels(fabric);
    const circuits = [(await readCircuit([textSource('names.blif', HOSTILE_BLIF.replace('LUT4', 'names'))])).circuit];
    for (const name of ['asymmetric.v', 'wide.v', 'registers.v', 'hostile.v']) {
      circuits.push((await readVerilog(fixture(name))).circuit);
    }
    const exports = await Promise.all(
      circuits.map(async (circuit) => exportText('verilog', await mapPlainly(circuit, fabric))),
    );
    const { circuit } = await readVerilog(readFileSync(EXAMPLE, 'utf8'));
    const netlist = await exportText(
      'verilog',
      await mapPlainly({ ...circuit, ports: { ...circuit.ports, name: 'netlist' } }, fabric),
    );
    const run = folderWith({ ...files, 'exports.v': exports.join(''), 'netlist.v': netlist, 'bench.v': BENCH });
    run('iverilog', ...circuits.flatMap(({ ports }) => ['-s', ports.name]), ...ICARUS, 'exports.v');
    run('iverilog', '-s', 'bench', ...ICARUS, 'bench.v', 'netlist.v', EXAMPLE);
    expect(run('vvp', 'compiled')).toBe('0 differences, walked 1\n');
  },
);

function placeAndRoute(json, ...more) {
  const { status, stderr } = spawnSync('nextpnr-ice40', ['--hx1k', '--package', 'tq144', '--json', json, ...more], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  return stderr;
}

test('a sequential example goes from Verilog to an iCE40 bitstream', () => {
  const folder = scratchFolder();
  const [json, asc, bitstream] = ['top.json', 'top.asc', 'top.bin'].map((name) => join(folder, name));
  expect(caremap('map', EXAMPLE, '--fabric', 'ice40', '--effort', 'quick', '-o', json).status).toBe(0);
  expect(caremap('verify', EXAMPLE, json).status).toBe(0);
  const log = placeAndRoute(json, '--pcf', join(ROOT, 'examples/verilog/traffic_light.pcf'), '--asc', asc);
  expect(log).toMatch(/Max frequency for clock/);
  execFileSync('icepack', [asc, bitstream]);
  expect(statSync(bitstream).size).toBeGreaterThan(30_000);
});

test.each(['registers.v', 'hostile.v', 'asymmetric.v'])('nextpnr-ice40 routes %s', async (name) => {
  const json = join(scratchFolder(), 'top.json');
  writeFileSync(json, await exportText('json', await mapPlainly((await readVerilog(fixture(name))).circuit, 'ice40')));
  expect(placeAndRoute(json)).toContain('Routing complete');
});

/** Halfway up, the sum's flip-flops change their enable, so nextpnr has to break the chain. */
const BROKEN_CHAIN = `module m (input clock, first, second, input [11:0] step, output reg [11:0] low, output reg [11:0] high);
  wire [23:0] sum = {high, low} + {step, step};
  always @(posedge clock) begin if (first) low <= sum[11:0]; if (second) high <= sum[23:12]; end
endmodule`;

test.each([
  ['forks', readFileSync(join(ROOT, 'test/engine/design/designs/forks.v'), 'utf8')],
  ['a chain that breaks', BROKEN_CHAIN],
])('nextpnr-ice40 bears out the estimates for %s', async (_, source) => {
  const { design } = await mapFor('ice40', source);
  const json = join(scratchFolder(), 'top.json');
  writeFileSync(json, await exportText('json', design));
  const { stderr } = spawnSync('nextpnr-ice40', ['--hx8k', '--package', 'ct256', '--json', json], { encoding: 'utf8' });
  const { area, clocks } = estimateOf(design);
  expect(Math.abs(/ICESTORM_LC: +(\d+)\//.exec(stderr)[1] - area)).toBeLessThanOrEqual(2);
  const placed = [...stderr.matchAll(/Max frequency for clock.*: ([\d.]+) MHz/g)].at(-1)[1];
  expect(placed / clocks[0].megahertz).toBeGreaterThan(0.85);
});
