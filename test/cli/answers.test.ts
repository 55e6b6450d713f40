import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { caremap, scratchFolder } from '../support/cli.ts';

// Each lane has 4 flip-flops and one LUT for each. The state starts at 1, so an iCE40 stores it inverted.
const LANES = `module lane (input clock, input [3:0] a, b, output reg [3:0] q);
  always @(posedge clock) q <= a ^ b;
endmodule
module top (input clock, input [3:0] a, b, c, output [3:0] y, output reg [1:0] z = 3);
  wire [3:0] middle;
  lane first (clock, a, b, middle);
  lane second (clock, middle, c, y);
  always @(posedge clock) z <= {z[0] ^ a[0], z[1] & z[0] | b[0]};
endmodule`;

function saved(text) {
  const path = join(scratchFolder(), 'top.v');
  writeFileSync(path, text);
  return path;
}

test('`map` prints the area by module, and `timing` of its netlist agrees with its estimate', () => {
  const source = saved(LANES);
  const { status, stdout } = caremap(
    'map',
    source,
    '--fabric',
    'ice40',
    '--effort',
    'quick',
    '--area',
    '-o',
    `${source}.json`,
  );
  expect(status).toBe(0);
  const rows = stdout
    .split('\n\n')[1]
    .trimEnd()
    .split('\n')
    .map((row) => row.trim().split(/ {2,}/));
  expect(rows[0]).toEqual(['instance', 'module', 'share', 'LUTs', 'flip-flops']);
  expect(rows.slice(3).map(([name, module, , ...counts]) => [name, module, ...counts])).toEqual([
    ['first', 'lane', '4', '4'],
    ['second', 'lane', '4', '4'],
  ]);
  expect([rows[1][4], rows[2][0], rows[2][3]]).toEqual(['10', '(own logic)', '2']);

  const [clock] = JSON.parse(caremap('timing', `${source}.json`, '--json', '--paths', '9').stdout).clocks;
  expect(stdout).toContain(`clock at ${clock.megahertz.toFixed(1)} MHz`);
  expect(new Set(clock.paths.flatMap(({ hops }) => hops.map(({ cell }) => cell)))).toEqual(
    new Set(['flip-flop', 'LUT']),
  );
});

test('no warning is folded into a count', () => {
  const many = (line) => Array.from({ length: 14 }, (_, at) => line(at)).join('\n');
  const source = saved(`module top (input e, input [13:0] a, output [13:0] x, y, output [7:0] w, output reg [13:0] q);
${many((at) => `wire open${at}; assign x[${at}] = open${at} ^ a[${at}];`)}
${many((at) => `assign implied${at} = a[${at}]; assign y[${at}] = implied${at};`)}
wire [7:0] bus; assign bus[3:2] = a[1:0]; assign w = bus ^ a[7:0];
always @* if (e) q = a;
endmodule
`);
  const { stderr } = caremap('map', source, '--top', 'top', '--effort', 'quick', '-o', `${source}.blif`);
  expect(stderr).not.toMatch(/\d more/);
  for (let at = 0; at < 14; at++) {
    expect(stderr).toContain(`top.v:${2 + at}: nothing drives 'open${at}'`);
    expect(stderr).toMatch(new RegExp(`top.v:${16 + at}: .*implied${at}\\b`));
  }
  expect(stderr).toContain("nothing drives 'bus[7:4]', 'bus[1:0]'");
  expect(stderr).toContain("'q[13:0]' is a level-sensitive latch");
});
