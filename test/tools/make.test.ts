import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LAUNCHER, scratchFolder } from '../support/cli.ts';

const HEADERS = ['a b.vh', 'c#d.vh', 'e$f.vh', 'g:h.vh', 'i%j.vh', 'k=l.vh', 'm[0].vh'];

test('make remakes a netlist when a header, a memory or a constraint changes, whatever their names', () => {
  const folder = scratchFolder();
  const files = {
    ...Object.fromEntries(HEADERS.map((name) => [name, '// empty\n'])),
    'rom.hex': '1 2\n',
    'pins.pcf': 'set_frequency clk 30\n',
    'top.v': `${HEADERS.map((name) => `\`include "${name}"\n`).join('')}module top (input clk, output reg [1:0] q = 0);
      reg [1:0] rom [0:1]; initial $readmemh("rom.hex", rom); always @(posedge clk) q <= rom[q[0]]; endmodule`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const flags = '--fabric ice40 --effort quick --jobs 1 --dependencies top.d -o $@';
  writeFileSync(
    join(folder, 'Makefile'),
    `top.json:\n\t'${process.execPath}' '${LAUNCHER}' map top.v pins.pcf ${flags}\n-include top.d\n`,
  );
  const make = (...words) => spawnSync('make', words, { cwd: folder, encoding: 'utf8' });
  expect(make().stdout).toMatch(/clk.* for 30/);
  for (const name of Object.keys(files)) {
    const touch = (seconds) => utimesSync(join(folder, name), seconds, seconds);
    expect(make('-q').status, readFileSync(join(folder, 'top.d'), 'utf8')).toBe(0);
    touch(Date.now() / 1000 + 60);
    expect(make('-q').status, name).toBe(1);
    touch(1000);
  }
  for (const name of HEADERS) rmSync(join(folder, name));
  expect(make('-q').status).toBe(1);
});
