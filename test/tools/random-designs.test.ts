import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { checkDesign } from '../support/random-designs/check.ts';
import { randomDesign, sourceOf } from '../support/random-designs/design.ts';
import { seedsIn } from '../support/random-text.ts';

// CAREMAP_SEEDS=100-200 tries others. test/bench/random-designs.ts is for long runs, and shrinks what fails.
const CASES = [
  ...seedsIn(process.env.CAREMAP_SEEDS ?? '1-10').map((seed) => [seed, 'quick']),
  ...seedsIn(process.env.CAREMAP_SEEDS ?? '11-15').map((seed) => [seed, 'normal']),
];

test.each(CASES)('the netlist of seed %i at %s effort runs as its source does', async (seed, effort) => {
  const design = randomDesign(seed, effort);
  const { fault, compared } = await checkDesign(design, scratchFolder());
  expect(fault, sourceOf(design)).toBeUndefined();
  expect(compared).toBeGreaterThan(1000);
});

test.each([
  ['a wrong edge', (netlist) => netlist.replace('posedge clock', 'negedge clock')],
  ['a wrong initial value', (netlist) => netlist.replace(/(reg .*)1'b1/, "$11'b0")],
  ['a pin that always drives', (netlist) => netlist.replace("1'bz", "1'b0")],
  [
    'a glitch on a clock',
    (netlist) =>
      netlist.replace(
        /\);\n([^]*?)posedge clock/,
        ');\nwire #1 late = a[0]; wire glitchy = clock ^ late ^ a[0];\n$1posedge glitchy',
      ),
  ],
])('the check finds %s', async (_, change) => {
  const lines = ["reg [5:0] y0_q = 6'd1; always @(posedge clock) y0_q <= ~y0_q;", "assign y0 = c[0] ? y0_q : 6'bz;"];
  const blocks = [{ name: 'y0', kind: 'toggle', lines, reads: [], place: 'top' }];
  const design = { ...randomDesign(1), fabric: 'lut4', options: { effort: 'quick' }, blocks };
  expect((await checkDesign(design, scratchFolder())).fault).toBeUndefined();
  expect((await checkDesign(design, scratchFolder(), change)).fault).toMatch(/^y0 \(toggle\) is/);
});
