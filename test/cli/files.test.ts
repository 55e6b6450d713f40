import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { caremap, ROOT, scratchFolder } from '../support/cli.ts';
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
