import { spawnSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { caremap, LAUNCHER, ROOT, scratchFolder } from '../support/cli.ts';
import { MAJORITY_PLA, majorityBlif } from '../support/sources.ts';

const example = (name) => join(ROOT, 'examples', name);

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name) => join(folder, name);
}

describe('info', () => {
  test("gives each output's share of don't cares", () => {
    const report = JSON.parse(caremap('info', example('seven-segment.pla'), '--json').stdout);
    expect(report.outputs.map(({ dontCareShare }) => 16 * dontCareShare)).toEqual([7, 6, 6, 7, 6, 7, 6]);
    expect(caremap('info', example('bcd-adder.bench'), '--care', example('bcd-digits.pla')).stdout).toMatch(
      /carry +60\.9%/,
    );
  });

  test('lists the latches', () => {
    expect(caremap('info', example('one-hot-controller.blif')).stdout).toMatch(/idle +one +rising clk +96\.9%/);
  });
});

describe('convert', () => {
  test("compresses, and warns where the don't cares are lost", () => {
    const at = folderWith({ 'in.pla': MAJORITY_PLA });
    const { status, stderr } = caremap('convert', at('in.pla'), '-o', at('out.aag.gz'));
    expect([status, stderr]).toEqual([0, expect.stringMatching(/cannot hold don't cares/)]);
    expect(gunzipSync(readFileSync(at('out.aag.gz'))).toString()).toMatch(/^aag /);
    expect(caremap('convert', at('in.pla'), '-o', '-', '--format', 'csv').stdout).toMatch(/^a,b,c,,y\n0,0,1,,0\n/);
  });

  test('on bad input, names the line and leaves the old output as it was', () => {
    const at = folderWith({ 'in.pla': '.i 2\n.o 1\n1q 1\n', 'out.blif': 'old' });
    const { status, stderr } = caremap('convert', at('in.pla'), '-o', at('out.blif'));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^\S+in\.pla:3: [^\n]+\n$/)]);
    expect([readFileSync(at('out.blif'), 'utf8'), readdirSync(at('.')).length]).toEqual(['old', 2]);
  });

  test.each([
    ['missing.pla', 'out.blif', /missing\.pla: cannot read it/],
    ['in.pla', 'nowhere/out.blif', /out\.blif: cannot write it/],
    ['in.pla', 'out.xyz', /out\.xyz: the name shows no format/],
  ])('refuses %s to %s', (input, output, message) => {
    const at = folderWith({ 'in.pla': MAJORITY_PLA });
    expect(caremap('convert', at(input), '-o', at(output))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

/** Runs a shell's command line in a folder, with `caremap` in it standing for the built one. */
function shell(folder, line) {
  const script = `node=$0 launcher=$1; caremap() { "$node" "$launcher" "$@"; }; ${line}`;
  return spawnSync('sh', ['-c', script, process.execPath, LAUNCHER], { cwd: folder, encoding: 'utf8' });
}

describe('an output that is an input is refused', () => {
  test.each([
    'map s.blif -o s.blif',
    'map s.blif -o ./sub/../s.blif',
    'map soft.blif -o s.blif',
    'map s.blif -o hard.blif',
    'map in.pla -o out.blif --save-run in.pla',
    'map in.pla --care s.blif -o soft.blif',
    'convert - -o s.blif < s.blif',
    'convert s.blif -o - --format blif >> s.blif',
    'learn in.pla -o in.pla',
  ])('%s', (line) => {
    const files = { 's.blif': majorityBlif(), 'in.pla': MAJORITY_PLA };
    const at = folderWith(files);
    symlinkSync('s.blif', at('soft.blif'));
    linkSync(at('s.blif'), at('hard.blif'));
    expect(shell(at('.'), `mkdir sub; caremap ${line}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/the output is .*input/),
    });
    for (const [name, text] of Object.entries(files)) expect(readFileSync(at(name), 'utf8')).toBe(text);
  });

  test('a project is not exported over itself, nor a run saved over its netlist', () => {
    const at = folderWith({ 'in.pla': MAJORITY_PLA });
    shell(at('.'), 'caremap project create p.caremap');
    const before = readFileSync(at('p.caremap'));
    expect(shell(at('.'), 'caremap project export p.caremap 1 -o ./p.caremap --format blif').stderr).toMatch(
      /the same file as the input p.caremap/,
    );
    expect(readFileSync(at('p.caremap')).equals(before)).toBe(true);
    expect(shell(at('.'), 'caremap map in.pla -o a.blif --save-run ./a.blif').stderr).toMatch(/two outputs/);
  });
});

test("a project's name is taken as it is written", () => {
  const at = folderWith({ 'in.pla': MAJORITY_PLA });
  const circuitsOf = (name) =>
    JSON.parse(shell(at('.'), `caremap project list '${name}' --json`).stdout).circuits.length;
  shell(at('.'), 'caremap project create a.caremap');
  for (const name of [' a.caremap', ':memory:', 'file:a.caremap']) {
    shell(at('.'), `caremap project create '${name}' && caremap project add '${name}' in.pla`);
    expect(circuitsOf(name), name).toBe(1);
  }
  expect(shell(at('.'), "caremap project create 'a.caremap '").stderr).toMatch(/cannot end in a blank/);
  expect([circuitsOf('a.caremap'), readdirSync(at('.')).includes('a.caremap ')]).toEqual([0, false]);
});

test.runIf(process.platform === 'linux').each([
  ['caremap convert in.pla -o - --format blif > /dev/full', 'the disk is full'],
  ['caremap info in.pla > /dev/full', 'the disk is full'],
  ['caremap --help > /dev/full', 'the disk is full'],
  ['ulimit -f 1; caremap convert wide.pla -o - --format csv > part', 'the file would be larger than the system allows'],
])('a standard output that cannot take it all is no fault of ours: %s', (line, cause) => {
  const at = folderWith({ 'in.pla': MAJORITY_PLA, 'wide.pla': '.i 9\n.o 1\n1-------- 1\n' });
  expect(shell(at('.'), line)).toMatchObject({ status: 2, stderr: `standard output: cannot write it: ${cause}\n` });
});

test('--reader picks one reader of Verilog', () => {
  const at = folderWith({ 'm.v': 'module m (input a, output y); assign y = a & typo; endmodule' });
  expect(caremap('info', at('m.v'), '--reader', 'slang', '--read-time', '600')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/m.v:1: use of undeclared identifier 'typo'/),
  });
});

describe('verify', () => {
  test('proves a netlist, or prints a counterexample by name', () => {
    const at = folderWith({ 'spec.pla': MAJORITY_PLA, 'good.blif': majorityBlif(), 'bad.blif': majorityBlif('-1 1') });
    expect(caremap('verify', at('spec.pla'), at('good.blif'))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^proved[^]*by name/),
    });
    expect(caremap('verify', at('spec.pla'), at('bad.blif'))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('a=1 b=1 c=0'),
    });
    const { counterexample } = JSON.parse(caremap('verify', at('spec.pla'), at('bad.blif'), '--json').stdout);
    expect(counterexample).toEqual({ inputs: { a: 1, b: 1, c: 0 }, output: 'y', expected: 1, actual: 0 });
  });

  test('--reachable ignores the states that never occur', () => {
    const ring = (rows) => `.inputs\n.outputs y\n.latch q p 1\n.latch p q 0\n.names p q y\n${rows}\n`;
    const at = folderWith({ 'spec.blif': ring('10 1'), 'good.blif': ring('1- 1'), 'bad.blif': ring('-1 1') });
    const statusOf = (netlist, ...flags) => caremap('verify', at('spec.blif'), at(netlist), ...flags).status;
    expect([statusOf('good.blif'), statusOf('good.blif', '--reachable'), statusOf('bad.blif', '--reachable')]).toEqual([
      1, 0, 1,
    ]);
  });
});
