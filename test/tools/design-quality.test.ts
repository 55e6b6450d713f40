// The guard on quality for whole designs, by the area and the clock that Caremap estimates. Nothing here is timed.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { estimateOf } from '../../engine/flow/estimate.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { readFor } from '../support/designs.ts';

/** Geometric means. Change them when they get better, and otherwise only for a reason that the commit gives. */
const RECORDED = { ice40: { area: 47.2, megahertz: 300.8 }, ecp5: { area: 40.9, megahertz: 329.4 } };
/** Any change to the search draws other random numbers, which moves a mean a little either way. */
const NOISE = { area: 1.03, megahertz: 1.05 };

const example = (name) => readFileSync(new URL(`../../examples/verilog/${name}`, import.meta.url), 'utf8');

/** A round-robin arbiter. As a chain its logic is small, and as a tree it is fast. */
const ARBITER = `module arbiter (input clock, input [15:0] ask, output reg [15:0] grant = 1);
  reg [15:0] asked, next;
  reg after, found;
  integer i;
  always @* begin
    {next, after, found} = 0;
    for (i = 0; i < 32; i = i + 1) begin
      if (after && !found && asked[i % 16]) {next[i % 16], found} = 2'b11;
      after = after | grant[i % 16];
    end
  end
  always @(posedge clock) begin asked <= ask; if (found) grant <= next; end
endmodule`;

/** Each bit waits for the one above it, and a faster form takes many more cells. */
const RIPPLE = `module ripple (input clock, input [15:0] word, output reg [15:0] state);
  reg [15:0] held, next;
  integer i;
  always @* begin
    next[15] = held[15];
    for (i = 14; i >= 0; i = i - 1) next[i] = next[i + 1] ? held[i] ^ state[i] : held[i] & state[15 - i];
  end
  always @(posedge clock) begin held <= word; state <= next; end
endmodule`;

async function meansOf(texts, options) {
  const means = { area: 1, megahertz: 1 };
  for (const text of texts) {
    const run = await mapCircuit((await readFor(options.fabric, text)).circuit, options, { fitsFlipFlops: true });
    expect(run.proof).toBe('proved');
    const { area, clocks } = estimateOf({ ...run, fabric: fabricNamed(options.fabric) });
    means.area *= area ** (1 / texts.length);
    means.megahertz *= clocks[0].megahertz ** (1 / texts.length);
  }
  return means;
}

const LIMIT = { timeout: 900_000 };

it.each(['ice40', 'ecp5'])('maps designs for %s no larger and no slower than before', LIMIT, async (fabric) => {
  const designs = [example('sdram_controller.v'), example('cpu_sequencer.v'), ARBITER];
  const { area, megahertz } = await meansOf(designs, { fabric });
  expect(area).toBeLessThanOrEqual(NOISE.area * RECORDED[fabric].area);
  expect(megahertz).toBeGreaterThanOrEqual(RECORDED[fabric].megahertz / NOISE.megahertz);
});

it('gives smaller designs for area than for balanced, and faster ones for speed', LIMIT, async () => {
  const map = (objective) => meansOf([ARBITER, RIPPLE], { fabric: 'ice40', objective });
  const [area, balanced, speed] = [await map('area'), await map('balanced'), await map('speed')];
  expect(balanced.area).toBeGreaterThan(NOISE.area * area.area);
  expect(speed.area).toBeGreaterThan(NOISE.area * balanced.area);
  expect(balanced.megahertz).toBeGreaterThan(NOISE.megahertz * area.megahertz);
  expect(speed.megahertz).toBeGreaterThan(NOISE.megahertz * balanced.megahertz);
});
