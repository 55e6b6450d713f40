import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pack } from '../../db/encode.ts';
import { caremap, LAUNCHER, scratchFolder } from '../support/cli.ts';
import { MAJORITY_PLA, majorityBlif, sparsePla } from '../support/sources.ts';
import { startProject } from '../support/workbench.ts';

function newProject() {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const write = (name, content) => (writeFileSync(at(name), content), at(name));
  const project = (command, ...words) => caremap('project', command, at('p.caremap'), ...words);
  expect(project('create').status).toBe(0);
  return { at, write, project };
}

const unpack = (bytes) => JSON.parse(gunzipSync(bytes).toString());

test('add, map, list and export', () => {
  const { at, write, project } = newProject();
  const source = write('majority.pla', MAJORITY_PLA);
  const added = project('add', write('bad.pla', '.i 1\n.o 1\nz 1\n'), source);
  expect(added).toMatchObject({
    status: 2,
    stdout: 'circuit 1 (majority): 3 inputs, 1 output\n',
    stderr: expect.stringContaining('bad.pla:3: '),
  });
  expect(project('map', '--effort', 'quick', '--name', 'first').stdout).toBe('run 1 (first): 1 LUT, depth 1, proved\n');
  const theirs = project('add', write('wrong.blif', majorityBlif('-1 1')), '--netlist-of', 'majority');
  expect(theirs).toMatchObject({ status: 1, stderr: 'run 2: y should be 1 for a=1 b=1 c=0\n' });
  expect(project('list').stdout).toMatch(/^1 +first +majority +proved +1 +1 .*\n2 +wrong +majority +different/m);
  expect(project('export', 'first', '-o', at('out.blif')).status).toBe(0);
  expect(caremap('verify', source, at('out.blif')).status).toBe(0);
  expect(project('export', '2', '-o', at('wrong.v')).status).toBe(2);
  expect(existsSync(at('wrong.v'))).toBe(false);
  expect(project('create')).toMatchObject({ status: 2, stderr: expect.stringContaining('already there') });
});

test('run files are proved again, and none of their claims is believed', () => {
  const { at, write, project } = newProject();
  const good = at('good.caremap-run');
  caremap(
    'map',
    write('majority.pla', MAJORITY_PLA),
    '--fabric',
    'lut3',
    '--effort',
    'quick',
    '--no-verify',
    '--save-run',
    good,
  );
  const altered = (name, alter) => {
    const run = unpack(readFileSync(good));
    const netlist = unpack(Buffer.from(run.netlist, 'base64'));
    alter(run, netlist);
    return write(`${name}.caremap-run`, pack({ ...run, netlist: Buffer.from(pack(netlist)).toString('base64') }));
  };
  const files = [
    good,
    altered('boastful', (run) => (run.figures.cells = 0)),
    altered('wrong', (run, netlist) => ((run.figures.proof = 'proved'), (netlist.tables[0] = '96'))),
    altered('wide', (run) => (run.options.fabric = 'lut2')),
    altered('newer', (run) => run.formatVersion++),
    write('cut.caremap-run', readFileSync(good).subarray(0, 100)),
  ];
  const { status, stdout, stderr } = project('add', ...files, '--json', '--jobs', '1');
  expect(status).toBe(2);
  expect(JSON.parse(stdout).runs).toMatchObject([
    { circuitId: 1, figures: { proof: 'proved', cells: 1 } },
    { circuitId: 1, figures: { proof: 'proved', cells: 1 } },
    { circuitId: 1, figures: { proof: 'different' } },
    { status: 'failed', problem: { file: files[3] } },
  ]);
  expect(stderr).toMatch(/newer.caremap-run: .*newer Caremap\n.*cut.caremap-run: .*not a whole run file/);
});

test('a run file holds what its Verilog includes', () => {
  const { at, write, project } = newProject();
  mkdirSync(at('rtl'));
  write('rtl/body.vh', 'assign y = a ^ b;\n');
  const top = write('rtl/top.v', 'module top(input a, b, output y);\n`include "body.vh"\nendmodule\n');
  expect(caremap('map', top, '--effort', 'quick', '--save-run', at('top.caremap-run')).status).toBe(0);
  rmSync(at('rtl'), { recursive: true });
  expect(project('add', at('top.caremap-run')).stdout).toContain('1 LUT, depth 1, proved');
});

test('an open workbench sees a run of the command line go, and Ctrl-C keeps its result', async () => {
  const { add, awaited, path } = await startProject();
  await add('sparse.pla', sparsePla({ inputs: 6 }));
  const child = spawn(process.execPath, [LAUNCHER, 'project', 'map', path, '--time', '600'], { timeout: 100_000 });
  const exited = once(child, 'exit');
  await awaited('project', ({ runs }) => runs[0]?.status === 'running');
  child.kill('SIGINT');
  expect(await exited).toEqual([0, null]);
  const { runs } = await awaited('project', ({ runs }) => runs[0]?.status === 'done');
  expect(runs[0].figures).toMatchObject({ stopped: true, proof: 'proved' });
});

test('a run on several threads gives the netlist of a run on one', () => {
  const { at, write, project } = newProject();
  project('add', write('majority.pla', MAJORITY_PLA));
  const netlists = ['1', '2'].map((jobs) => {
    expect(project('map', '--fabric', 'lut2', '--jobs', jobs).status).toBe(0);
    project('export', jobs, '-o', at(`${jobs}.blif`));
    return readFileSync(at(`${jobs}.blif`), 'utf8');
  });
  expect(netlists[1]).toBe(netlists[0]);
});
