import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { verifyRun } from '../../../engine/flow/prove-run.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { decodeRecord, encodeRecord } from '../../../engine/reuse/record.ts';
import { Random } from '../../../engine/support/random.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { readEarlier, recordOf } from '../../../workbench/earlier.ts';
import { readFor, writtenModule } from '../../support/designs.ts';
import { exportText, textSource } from '../../support/hdl.ts';

/** It has a counter that can be loaded, whose LUTs merge with its sums on iCE40, wide multiplexers, and a rare condition. */
const DESIGN = `module top (input clk, load, input [2:0] op, input [11:0] a, b, output reg [11:0] count, sum, mixed, output reg hit);
  // more
  always @(posedge clk) begin
    count <= load ? a : count + 1;
    if (op[0]) sum <= sum + (a ^ b);
    mixed <= {a, b} >> {op, load} ^ sum;
    hit <= {count, a, b} == 36'h9e3779b97;
  end
endmodule`;

const map = async (circuit, options, earlier) => {
  const run = await mapCircuit(circuit, { effort: 'quick', ...options }, { fitsFlipFlops: true, earlier });
  expect((await verifyRun(circuit, run, run.options)).status).toBe('proved');
  return { ...run, fabric: fabricNamed(options.fabric) };
};
const firsts = new Map();
async function firstRun(fabric) {
  const { circuit } = firsts.get(fabric) ?? (await readFor(fabric, DESIGN));
  if (!firsts.has(fabric)) firsts.set(fabric, { circuit, run: await map(circuit, { fabric }) });
  return firsts.get(fabric);
}
const cellsOf = async (run) =>
  (await writtenModule(run)).cells.map(({ name, type, parameters }) => JSON.stringify([name, type, parameters]));

test.each([
  ['ice40', 'json'],
  ['xilinx7', 'verilog'],
])('without an edit, %s keeps every cell of a netlist in %s', async (fabric, format) => {
  const { circuit, run } = await firstRun(fabric);
  const earlier = await readEarlier(textSource('earlier', await exportText(format, run)), expect.unreachable);
  const again = await map(circuit, { fabric }, earlier);
  expect(again).toMatchObject({ reused: { isEdited: false }, warnings: [], script: undefined });
  expect((await cellsOf(again)).sort()).toEqual((await cellsOf(run)).sort());
});

test.each([
  ['a constant that no random input meets', "36'h9e3779b97", "36'h9e3779b96"],
  ['a new adder before the others', '// more', '(* keep *) reg [7:0] age = 0; always @(posedge clk) age <= age + op;'],
])('%s leaves the other cells as they were', async (_, before, after) => {
  const { run } = await firstRun('ice40');
  const edited = await map(
    (await readFor('ice40', DESIGN.replace(before, after))).circuit,
    { fabric: 'ice40' },
    recordOf(run),
  );
  expect(edited).toMatchObject({ reused: { isEdited: true }, warnings: [] });
  const now = new Set(await cellsOf(edited));
  expect((await cellsOf(run)).filter((cell) => !now.has(cell) && !cell.includes('hit'))).toEqual([]);
});

test('a run with a search does not go on from a quick one', async () => {
  const { circuit, run } = await firstRun('ice40');
  expect((await map(circuit, { fabric: 'ice40', time: 0.01 }, recordOf(run))).reused).toBeUndefined();
});

test('a damaged or a foreign record gives a right netlist, even where no proof is asked for', async () => {
  const { circuit, run } = await firstRun('ice40');
  const random = new Random(1);
  const damages = [
    ({ logic }) => (random.pick(logic.cells.filter(({ fanins }) => fanins.length === 4)).table ^= 0x40n),
    ({ inputs }) => random.shuffle(inputs),
    ({ design }) => design.chains.reverse().forEach((chain) => chain.taken.push('chain')),
    ({ design }) => design.steps.push('no such step'),
    ({ logic }) => logic.cells.forEach((cell) => Object.assign(cell, { kind: 'dedicated-mux', tier: 3 })),
    (record) => (record.purpose = 'another'),
  ];
  for (const damage of damages) {
    const record = decodeRecord(run.ports.record);
    damage(record);
    await map(circuit, { fabric: 'ice40', verify: false }, decodeRecord(encodeRecord(record)));
  }
  expect(decodeRecord(run.ports.record.slice(0, -9))).toBeUndefined();
});

test('plain logic improves without an edit, and keeps the LUTs of the outputs that an edit leaves alone', async () => {
  const read = async (mask) => {
    const random = new Random(2);
    const bits = (value, width) => value.toString(2).padStart(width, '0');
    const table = Array.from({ length: 64 }, () => bits(random.below(8), 3));
    const rows = Array.from(
      { length: 128 },
      (_, row) => `${bits(row, 7)} ${table[row % 64]}${Number((row & mask) === mask)}`,
    );
    return (await readCircuit([textSource('t.pla', `.i 7\n.o 4\n${rows.join('\n')}\n`)])).circuit;
  };
  const [circuit, options] = [await read(65), { fabric: 'lut4', objective: 'area' }];
  const first = await map(circuit, options);
  const improved = await map(circuit, { ...options, time: 0.3 }, recordOf(first));
  expect(improved.warnings).toEqual([]);
  expect(improved.cells).toBeLessThanOrEqual(first.cells);
  const earlier = await readEarlier(textSource('t.blif', await exportText('blif', improved)), expect.unreachable);
  expect((await map(circuit, options, earlier)).reused).toEqual({ keptCells: improved.cells, isEdited: false });
  const { reused, cells } = await map(await read(67), options, earlier);
  expect(reused.isEdited).toBe(true);
  expect(cells - reused.keptCells).toBeLessThan(3);
});

const PIPELINE = `module top (input clk, en, input [3:0] a, b, output reg [7:0] y, output reg [5:0] other, output reg flag);
  reg [3:0] p, q; reg [7:0] first, second; reg [5:0] count;
  always @(posedge clk) begin
    {p, q} <= {a, b} ^ {b, a[2:0], en};
    first <= p * q + {q, p};
    second <= first;
    y <= second;
    other <= {a, b[1:0]} ^ other >> 1 & {6{en}};
    count <= count + a;
    flag <= ^count;
  end
endmodule`;

test.each(['ice40', 'ecp5'])(
  'on %s, moved flip-flops stay where an edit leaves them alone, and go back where it does not',
  async (fabric) => {
    const read = async (text) => (await readFor(fabric, text, { dsp: false })).circuit;
    const options = { fabric, infer: { dsp: false } };
    const run = await map(await read(PIPELINE), { ...options, script: 'retime; resubstitute moves=500; finish' });
    const addedIn = ({ ports }) => ports.relation?.added.map(({ name }) => name).sort() ?? [];
    expect(addedIn(run).length).toBeGreaterThan(3);
    const after = async (before, edit) => map(await read(PIPELINE.replace(before, edit)), options, recordOf(run));

    const elsewhere = await after('>> 1 &', '>> 1 |');
    expect(elsewhere.warnings).toEqual([]);
    expect(addedIn(elsewhere)).toEqual(addedIn(run));
    for (const edit of ['second <= first ^ 8', 'if (en) second <= first']) {
      const within = await after('second <= first', edit);
      expect(within).toMatchObject({ method: 'reused', warnings: [] });
    }
  },
);

test('a search starts afresh where an edit would undo much of what the earlier one saved', async () => {
  const read = async (text) => (await readFor('ice40', text)).circuit;
  const run = await map(await read(PIPELINE), { fabric: 'ice40', script: 'retime; resubstitute moves=500; finish' });
  const record = recordOf(run);
  const circuit = await read(PIPELINE.replace('>> 1 &', '>> 1 |'));
  const mapEdited = () => map(circuit, { fabric: 'ice40', time: 0.2 }, record);
  record.design.area -= 100;
  const edited = await mapEdited();
  expect([edited.reused, edited.warnings[0]]).toEqual([undefined, expect.stringMatching(/search would be lost/)]);
  // As many more cells are no loss where the source has grown too.
  record.design.sourceSize -= 100;
  expect(await mapEdited()).toMatchObject({ reused: { isEdited: true }, warnings: [] });
});

test('the cells that dedicated multiplexers save in a retimed netlist do not count as lost', async () => {
  const source = PIPELINE.replace(
    /module top ?\(/,
    'module top (input [3:0] pick, input [511:0] words, output [31:0] word, ',
  ).replace('endmodule', 'assign word = words >> 32 * pick; endmodule');
  const options = { fabric: 'xilinx7', infer: { dsp: false } };
  const read = async (text) => (await readFor('xilinx7', text, { dsp: false })).circuit;
  const run = await map(await read(source), { ...options, script: 'retime; resubstitute moves=500' });
  expect(run.ports.relation.added.length).toBeGreaterThan(0);
  expect(run.netlist.cells.filter(({ kind }) => kind === 'dedicated-mux').length).toBeGreaterThan(20);
  const edited = await map(
    await read(source.replace('>> 1 &', '>> 1 |')),
    { ...options, effort: 'normal' },
    recordOf(run),
  );
  expect(edited).toMatchObject({ reused: { isEdited: true }, warnings: [] });
});
