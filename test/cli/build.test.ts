import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { LAUNCHER, scratchFolder } from '../support/cli.ts';

// The tools here are stand-ins, which keep what they were given and write a report.

const TOGGLE = '.model top\n.inputs clk\n.outputs q\n.latch d q re clk 0\n.names q d\n0 1\n.end\n';
const PACKER = 'echo bits > bitstream';

function folderWithTools(files, scripts) {
  const folder = scratchFolder();
  const write = (name, text, mode) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode });
  };
  for (const [name, text] of Object.entries({ 'top.blif': TOGGLE, 'tmp/.keep': '', ...files })) write(name, text);
  for (const [name, script] of Object.entries(scripts))
    write(`suite/bin/${name}`, `#!/bin/sh\nKEPT='${folder}'\n${script}\n`, 0o755);
  const command = (words) => [
    LAUNCHER,
    'build',
    'top.blif',
    '--effort',
    'quick',
    '--tools',
    'suite',
    '-o',
    'top.bit',
    ...words,
  ];
  const options = {
    cwd: folder,
    env: { ...process.env, XRAY_DATABASE_DIR: '', TMPDIR: join(folder, 'tmp') },
    encoding: 'utf8',
  };
  return {
    folder,
    write,
    kept: (name) => readFileSync(join(folder, name), 'utf8'),
    build: (...words) => spawnSync(process.execPath, command(words), options),
    start: (...words) => spawn(process.execPath, command(words), options),
  };
}

const reporting = (report) => `echo "$*" > "$KEPT/words"; cp * "$KEPT"; echo '${JSON.stringify(report)}' > report.json`;

test("Gowin's placer gets the clock on the net behind its buffer, and a miss has the status 3", () => {
  const report = { fmax: { clk_2: { achieved: 80, constraint: 12 } } };
  const { build, kept } = folderWithTools(
    { 'pins.cst': '  IO_LOC "clk" 52;\nIO_LOC "q" 10;\n', 'few.cst': 'IO_LOC "clk" 52;\n//IO_LOC "q" 10;\n' },
    { 'nextpnr-himbaechel': reporting(report), gowin_pack: PACKER },
  );
  const chip = ['--device', 'GW1N-9C', '--package', 'GW1NR-LV9QN88PC6/I5'];
  expect(build(...chip)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('picks no pins') });
  expect(build(...chip, '--constraints', 'few.cst')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining("for 'q'"),
  });
  expect(build(...chip, '--constraints', 'pins.cst', '--clock', 'clk=100')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("'clk' reaches 80.0 MHz, short of 100"),
  });
  const cells = Object.values(JSON.parse(kept('design.json')).modules.top.cells);
  const { netnames } = JSON.parse(kept('design.json')).modules.top;
  expect(netnames.clk_2.bits).toEqual(cells.find(({ type }) => type.startsWith('DFF')).connections.CLK);
  expect(kept('words')).toContain('--sdc clocks.sdc');
  expect(kept('clocks.sdc')).toContain('create_clock -period 10.000 [get_nets clk_2]');
  expect(kept('constraints')).toMatch(/^IO_LOC "clk"/);
});

test("Xilinx's database is looked for before mapping, and its large block RAMs count twice", () => {
  const utilization = { RAMB18E1_RAMB18E1: { used: 1, available: 150 }, RAMB36E1_RAMB36E1: { used: 3, available: 75 } };
  const pins = ['clk', 'q']
    .map((port) => `set_property -dict {LOC A1 IOSTANDARD LVCMOS33} [get_ports ${port}]\n`)
    .join('');
  const { build, write } = folderWithTools(
    { 'pins.xdc': pins },
    { 'nextpnr-himbaechel': reporting({ utilization }), fasm2frames: '', xc7frames2bit: PACKER },
  );
  const words = ['--device', 'xc7a35t', '--package', 'csg324-1', '--constraints', 'pins.xdc'];
  expect(build(...words)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('XRAY_DATABASE_DIR is not set'),
  });
  write('suite/prjxray-db/artix7/xc7a35tcpg236-1/part.yaml', '');
  expect(build(...words)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('no artix7/xc7a35tcsg324-1'),
  });
  write('suite/prjxray-db/artix7/xc7a35tcsg324-1/part.yaml', '');
  expect(build(...words)).toMatchObject({ status: 0, stdout: expect.stringContaining('7 of 150 block RAMs') });
});

test('an ECP5 placer gets the part and its speed grade', () => {
  const { build, kept } = folderWithTools({}, { 'nextpnr-ecp5': reporting({}), ecppack: PACKER });
  expect(build('--device', 'um-45k', '--speed', '8').status).toBe(0);
  expect(kept('words')).toMatch(/^--um-45k --speed 8 .*--ignore-loops/);
});

test.each([
  ['', PACKER, 'nextpnr-ice40 ended without an error, but wrote no report'],
  ['echo { > report.json', PACKER, 'nextpnr-ice40 wrote a report that cannot be read'],
  [reporting({}), '', 'icepack ended without an error, but wrote no bitstream'],
  [
    'echo "Info:    SB_GB:    9/    8   112%"; echo "ERROR: no BELs"; exit 1',
    '',
    'it needs 9 SB_GB, and the chip has 8',
  ],
])("a tool's failure is not called our fault (%#)", (placer, packer, message) => {
  const { build } = folderWithTools({}, { 'nextpnr-ice40': placer, icepack: packer });
  expect(build('--device', 'hx1k')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('SIGTERM ends the placer with all that it has started, and leaves no files', async () => {
  const placer = '(while :; do echo >> "$KEPT/beats"; sleep 0.05; done) & wait';
  const { start, folder, kept } = folderWithTools({}, { 'nextpnr-ice40': placer, icepack: '' });
  const child = start('--device', 'hx1k');
  await vi.waitUntil(() => existsSync(join(folder, 'beats')), 60_000);
  child.kill('SIGTERM');
  expect((await once(child, 'exit'))[1]).toBe('SIGTERM');
  const beats = kept('beats');
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(kept('beats')).toBe(beats);
  expect(readdirSync(join(folder, 'tmp'))).toEqual(['.keep']);
});
