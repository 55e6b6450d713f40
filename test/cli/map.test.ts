import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { caremap, LAUNCHER, ROOT, scratchFolder } from '../support/cli.ts';

const DIGITS = join(ROOT, 'examples/seven-segment.pla');

describe('caremap map', () => {
  it('writes a netlist that verifies, and sums it up', () => {
    const out = join(scratchFolder(), 'out.blif');
    const { status, stdout } = caremap('map', DIGITS, '-o', out, '--effort', 'quick');
    expect(status).toBe(0);
    expect(stdout).toMatch(/on lut6: 7 LUTs, depth 1, proved, \d+\.\d+ s/);
    expect(caremap('verify', DIGITS, out).status).toBe(0);
  });

  it('builds a flip-flop that needs logic around it, and refuses one that no logic makes', () => {
    const folder = scratchFolder();
    const map = (latch) => {
      writeFileSync(join(folder, 'in.blif'), `.model m\n.inputs c d\n.outputs q\n.latch d q ${latch}\n.end\n`);
      return caremap(
        'map',
        join(folder, 'in.blif'),
        '--fabric',
        'ice40',
        '--effort',
        'quick',
        '-o',
        join(folder, 'out.v'),
      );
    };
    expect(map('re c 1')).toMatchObject({ status: 0, stderr: '' });
    expect(map('ah c 0').stderr).toContain("ice40 has no cell for the level-sensitive latch 'q'");
  });

  it("gives the same bytes on any number of threads, and fewer LUTs than without the don't cares", () => {
    const folder = scratchFolder();
    const map = (name, ...flags) => {
      const { stdout } = caremap('map', DIGITS, '-o', join(folder, name), '--fabric', 'lut3', '--json', ...flags);
      return { ...JSON.parse(stdout), text: readFileSync(join(folder, name), 'utf8') };
    };
    const alone = map('a.blif', '--jobs', '1');
    expect(alone).toMatchObject({ fabric: 'lut3', proof: 'proved', stopped: false, warnings: [] });
    expect(map('b.blif', '--jobs', '3')).toMatchObject({ text: alone.text, moves: alone.moves });
    expect(map('c.blif', '--jobs', '1', '--ignore-dc').cells).toBeGreaterThan(alone.cells);
  });

  it.each(['1', '2'])('writes its best netlist on Ctrl-C, with %s jobs', async (jobs) => {
    const folder = scratchFolder();
    const [table, out] = [join(ROOT, 'examples/sparse-table.tsv'), join(folder, 'out.blif')];
    const child = spawn(process.execPath, [
      LAUNCHER,
      'map',
      table,
      '-o',
      out,
      '--time',
      '3600',
      '--jobs',
      jobs,
      '--json',
    ]);
    // The reader's warning about unlisted rows comes just before the mapping starts.
    await once(child.stderr, 'data');
    await setTimeout(1500);
    child.kill('SIGINT');
    // A launcher such as npx passes the same Ctrl-C on once more.
    void setTimeout(10).then(() => child.kill('SIGINT'));
    const [[report], [status]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
    expect(status).toBe(0);
    expect(JSON.parse(report)).toMatchObject({ stopped: true, proof: 'proved' });
    expect(caremap('verify', table, out).status).toBe(0);
  });

  it('refuses a latch that the format cannot hold before it searches', () => {
    const folder = scratchFolder();
    const source = join(folder, 'flop.v');
    const body = 'always @(posedge clk or posedge clear) if (clear) q <= 0; else q <= a ^ b;';
    writeFileSync(source, `module flop(input clk, clear, a, b, output reg q); ${body} endmodule`);
    const { status, stderr } = caremap('map', source, '-o', join(folder, 'out.blif'), '--time', '3600');
    expect([status, stderr]).toEqual([2, expect.stringContaining('asynchronous')]);
  });

  it('leaves the old output alone on bad input', () => {
    const folder = scratchFolder();
    const [bad, out] = [join(folder, 'bad.pla'), join(folder, 'out.blif')];
    writeFileSync(bad, '.i 2\n.o 1\n1z 1\n');
    writeFileSync(out, 'old');
    const { status, stderr } = caremap('map', bad, '-o', out);
    expect([status, readFileSync(out, 'utf8')]).toEqual([2, 'old']);
    expect(stderr).toMatch(/^\S*bad\.pla:3: .*\n$/);
  });

  it.each([['--fabric', 'lut9'], ['--seed', 'x'], ['--time', '0'], ['--jobs', '0'], ['--method', 'magic'], ['--what']])(
    'refuses %s %s as bad usage',
    (...flags) => {
      const { status, stderr } = caremap('map', DIGITS, '-o', join(scratchFolder(), 'out.blif'), ...flags);
      expect(status).toBe(2);
      expect(stderr).toContain(flags.at(-1));
    },
  );
});

it('--reuse takes the output itself, also before it exists, a saved run, and a file that is no netlist', () => {
  const folder = scratchFolder();
  const [source, netlist, saved] = ['top.blif', 'top.json', 'top.caremap-run'].map((name) => join(folder, name));
  writeFileSync(
    source,
    '.model top\n.inputs clk a b\n.outputs q\n.latch d q re clk 0\n.names q a b d\n01- 1\n1-1 1\n.end\n',
  );
  const map = (...words) =>
    JSON.parse(
      caremap('map', source, '--fabric', 'ice40', '--effort', 'quick', '--json', '-o', netlist, ...words).stdout,
    );
  expect(map('--reuse', netlist, '--save-run', saved)).toMatchObject({
    method: expect.not.stringMatching('reused'),
    warnings: [],
  });
  for (const earlier of [netlist, saved])
    expect(map('--reuse', earlier)).toMatchObject({ reused: { keptCells: 1 }, warnings: [] });
  writeFileSync(netlist, '{"modules": ');
  expect(map('--reuse', netlist)).toMatchObject({ proof: 'proved', warnings: [expect.stringContaining('not reused')] });
});
