import { expect, test } from 'vitest';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { estimateOf } from '../../../engine/flow/estimate.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../../engine/flow/options.ts';
import { readNetlist } from '../../../engine/formats/read.ts';
import { writeNetlist } from '../../../engine/formats/write.ts';
import { familyDelays, wireDelay } from '../../../engine/timing/delays.ts';
import { timingOf } from '../../../engine/timing/report.ts';
import { mapFor, readFor } from '../../support/designs.ts';

const fabric = fabricNamed('ice40');
const latch = (name, clock, trigger = 'rising') => ({ name, clock, trigger, initial: 'zero' });
const lut = (...fanins) => ({ kind: 'lut', fanins, table: 1n });

test('each clock is held to its own paths, and a path between two edges has half a period', () => {
  // Signals: the clocks 0 and 1, a port 2, then the states p, q, r and s, then three LUTs.
  const ports = {
    name: 'm',
    inputs: ['a', 'b', 'in'],
    outputs: ['y'],
    controls: [],
    latches: [latch('p', 'a'), latch('q', 'a'), latch('r', 'b'), latch('s', 'b', 'falling')],
  };
  const netlist = { inputCount: 7, cells: [lut(3), lut(2, 7), lut(8, 4)], outputs: [9, 2, 8, 9, 5] };
  const delays = familyDelays(fabric);
  const wire = (readers) => wireDelay(delays, readers, 0);
  const [fastPin] = delays.lutPins.slice(-1);
  const byClock = Object.fromEntries(timingOf({ ports, netlist, fabric }, 5).map((timing) => [timing.clock, timing]));
  const throughTwo = delays.clockToOutput + 2 * (wire(1) + fastPin) + wire(2) + delays.setupFromWire;
  expect(byClock.a.period * 1000).toBeCloseTo(throughTwo);
  expect(byClock.a.paths.map(({ end, hops }) => [end, hops.map(({ signal }) => signal)])).toEqual([['q', [3, 7, 8]]]);
  expect(byClock.b.period * 1000).toBeCloseTo(2 * (delays.clockToOutput + wire(1) + delays.setupFromWire));
});

const PIPELINE = `module m (input clock, slow, input [11:0] a, output reg [11:0] total, output reg [11:0] other, output reg odd);
  reg [11:0] b, c;
  always @(posedge clock) begin b <= a; c <= b ^ total; total <= (b > c ? b : c) ^ (b[0] ? total >> 1 : total + c); odd <= ^(b & c); end
  always @(posedge slow) other <= other + (other[11] ? 3 : 5);
endmodule`;

test('the objectives and a clock trade cells against speed', async () => {
  const { circuit } = await readFor('ice40', PIPELINE);
  const figures = async (options) => {
    const run = await mapCircuit(circuit, { fabric: 'ice40', effort: 'quick', ...options }, { fitsFlipFlops: true });
    const { area, clocks } = estimateOf({ ...run, fabric }, options.device);
    return { area, megahertz: clocks.find(({ name }) => name === 'clock').megahertz, warnings: run.warnings };
  };
  const [small, fast] = [await figures({ objective: 'area' }), await figures({ objective: 'speed' })];
  expect(small.area).toBeLessThanOrEqual(fast.area);
  expect(fast.megahertz).toBeGreaterThanOrEqual(small.megahertz);
  const met = await figures({ clocks: { clock: fast.megahertz - 0.1 } });
  expect([met.warnings, met.megahertz >= fast.megahertz - 0.1, met.area <= fast.area]).toEqual([[], true, true]);
  expect((await figures({ clocks: { '': fast.megahertz }, device: 'up5k' })).warnings.join()).toMatch(
    /'clock' is estimated at .* short of/,
  );
  await expect(figures({ clocks: { clk: 50 } })).rejects.toThrow(/no clock 'clk'; the design has '(clock|slow)'/);
});

test('a depth bound counts levels, also in a design with carry chains', async () => {
  const shallowest = (await mapFor('ice40', PIPELINE, { objective: 'depth' })).run;
  const { run } = await mapFor('ice40', PIPELINE, { maxDepth: shallowest.depth });
  expect([run.depth <= shallowest.depth, run.warnings]).toEqual([true, []]);
});

test('an iCE40 netlist that is read back has the area that it was mapped to', async () => {
  const { design } = await mapFor(
    'ice40',
    'module m (input clock, input [31:0] a, b, output reg y, z); always @(posedge clock) {y, z} <= {a > b, a + 1 > b}; endmodule',
  );
  const { bytes } = await writeNetlist('json', design);
  const read = await readNetlist([{ name: 'm.json', bytes }], { inference: inferenceFor({ fabric: 'ice40' }) });
  expect(design.netlist.cells.filter(({ kind }) => kind === 'carry').length).toBeGreaterThan(31);
  expect(estimateOf({ ...read, fabric }).area).toBe(estimateOf(design).area);
});

test('a faster speed grade shortens every delay, and one that the chip lacks is refused', async () => {
  const { design, circuit } = await mapFor('ecp5', PIPELINE);
  const megahertz = (...chip) => estimateOf(design, ...chip).clocks[0].megahertz;
  const rising = [megahertz('25k'), megahertz('um-45k', 7), megahertz(undefined, 8), megahertz('um5g-85k')];
  expect(new Set(rising).size).toBe(4);
  expect(rising).toEqual(rising.toSorted((a, b) => a - b));
  expect([megahertz('25k', 6), megahertz('um5g-85k', 8)]).toEqual([rising[0], rising[3]]);
  await expect(mapCircuit(circuit, { fabric: 'ecp5', device: 'um5g-25k', speed: 6 })).rejects.toThrow(
    'the device um5g-25k has no speed grade 6, only 8',
  );
  await expect(mapCircuit(circuit, { fabric: 'ice40', speed: 8 })).rejects.toThrow('ice40 has no speed grades');
});

test('an ECP5 counter is estimated near what nextpnr makes of it', async () => {
  const source =
    'module m (input clock, output y); reg [31:0] n = 0; always @(posedge clock) n <= n + 1; assign y = n[31]; endmodule';
  const { area, clocks } = estimateOf((await mapFor('ecp5', source)).design);
  // nextpnr-ecp5 reports these for a 25F of speed grade 6.
  expect(area).toBe(39);
  expect(286.4 / clocks[0].megahertz).toBeGreaterThan(0.85);
  expect(286.4 / clocks[0].megahertz).toBeLessThan(1.15);
});
