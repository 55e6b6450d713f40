import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { caremap, ROOT, scratchFolder } from '../support/cli.ts';
import { cellModels, folderWith, ICARUS } from '../support/icarus.ts';

const SOURCE = join(ROOT, 'test/tools/closure/packets.v');
const PINS = { clock: [21], spare: [11], in: [1, 2, 3, 4, 7, 8, 9, 10], out: [112, 113, 114, 115, 116, 117, 118, 119] };
const PCF = Object.entries(PINS)
  .flatMap(([port, pins]) => pins.map((pin, bit) => `set_io ${pins.length > 1 ? `${port}[${bit}]` : port} ${pin}\n`))
  .join('');

const BENCH = `module bench;
  reg clock = 0;
  reg [7:0] in = 0;
  wire [7:0] wanted, got;
  integer step, differences = 0, changes = 0;
  packets source (.clock(clock), .in(in), .out(wanted));
  chip bitstream (.clock(clock), .in(in), .out(got));
  always @(wanted) changes = changes + 1;
  initial begin
    for (step = 0; step < 1500; step = step + 1) begin
      #2 in = $random;
      #3 clock = 1;
      #5 clock = 0;
      #1 differences = differences + (wanted !== got);
    end
    $display("%0d differences, busy %0d", differences, changes > 1000);
  end
endmodule`;

function build(...words) {
  const folder = scratchFolder();
  const [pins, bitstream, netlist] = ['pins.pcf', 'top.bin', 'top.json'].map((name) => join(folder, name));
  writeFileSync(pins, PCF);
  const chip = ['--device', 'hx1k', '--package', 'tq144', '--pcf', pins, '--effort', 'quick', '--jobs', '1'];
  const result = caremap('build', SOURCE, '--top', 'packets', ...chip, '-o', bitstream, '--netlist', netlist, ...words);
  return { ...result, bitstream, netlist };
}

test('timing closure makes the clock faster, and its bitstream runs as the source does', async () => {
  const { status, stdout, stderr, bitstream, netlist } = build(
    '--objective',
    'area',
    '--clock',
    '400',
    '--tries',
    '4',
    '--json',
  );
  expect(status, stderr).toBe(3);
  const { clocks, history, kept, timing } = JSON.parse(stdout).placement;
  expect(history.map(({ how, problem }) => problem ?? how)).toEqual(['placed', 'moved', 'moved', 'moved']);
  expect(clocks[0].megahertz).toBe(Math.max(...history.map(({ megahertz }) => megahertz)));
  expect(history[kept].megahertz).toBeGreaterThan(1.08 * history[0].megahertz);
  // The path is ours, from the delays, and the frequency is nextpnr's.
  expect(timing[0].megahertz / clocks[0].megahertz).toBeCloseTo(1, 1.5);
  expect(caremap('verify', SOURCE, netlist, '--top', 'packets').status).toBe(0);

  const run = folderWith({
    ...(await cellModels('ice40')),
    'top.bin': readFileSync(bitstream),
    'pins.pcf': PCF,
    'bench.v': BENCH,
  });
  run('iceunpack', 'top.bin', 'top.asc');
  run('sh', '-c', 'icebox_vlog -s -c -d tq144 -p pins.pcf top.asc > chip.v');
  run('iverilog', '-s', 'bench', ...ICARUS, 'bench.v', 'chip.v', SOURCE);
  expect(run('vvp', 'compiled')).toBe('0 differences, busy 1\n');
});

test('the tries that are left go to further seeds when two in a row have failed', () => {
  // This nextpnr places and packs, and refuses to route a design that is placed already.
  const tools = scratchFolder();
  const script =
    '#!/bin/sh\ncase "$*" in *--pre-pack*) echo "ERROR: no routes" >&2; exit 1;; esac\nPATH=${PATH#*:} exec nextpnr-ice40 "$@"\n';
  writeFileSync(join(tools, 'nextpnr-ice40'), script, { mode: 0o755 });
  const { status, stdout, stderr } = build('--tries', '5', '--tools', tools, '--json');
  expect(status, stderr).toBe(0);
  const { clocks, history } = JSON.parse(stdout).placement;
  expect(history.map(({ how, problem }) => (problem ? 'failed' : how))).toEqual([
    'placed',
    'failed',
    'failed',
    'placed',
    'placed',
  ]);
  expect(new Set(history.map(({ megahertz }) => megahertz)).size).toBeGreaterThan(2);
  expect(history.map(({ megahertz }) => megahertz)).toContain(clocks[0].megahertz);
});

test('a miss is followed by its routed path in the terms of the source', () => {
  const { status, stdout } = build('--clock', '400');
  expect(status).toBe(3);
  const [, slack, table] = /critical path of clock:\n\n.* slack (\S+) ns\nnet .*\n([^]*)/.exec(stdout);
  const rows = table.trim().split('\n');
  const lines = readFileSync(SOURCE, 'utf8').split('\n');
  for (const row of rows) expect(lines[/packets\.v:(\d+)/.exec(row)[1] - 1]).toMatch(/=|always|reg|memory|check/);
  expect(rows[0]).toMatch(/^~?(check\.)?(sum|data|length)\[\d+\] +flip-flop/);
  const [total, megahertz] = [/(\S+)$/.exec(rows.at(-1))[1], /clock: (\S+) MHz/.exec(stdout)[1]];
  expect(2.5 - total).toBeCloseTo(Number(slack), 1);
  expect((total * megahertz) / 1000).toBeCloseTo(1, 1.5);
});
