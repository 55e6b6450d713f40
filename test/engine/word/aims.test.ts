import { expect, test } from 'vitest';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../../engine/flow/options.ts';
import { tryOtherWords } from '../../../engine/flow/word-choices.ts';
import { inferenceIn } from '../../../engine/formats/hdl/attributes.ts';
import { readCircuit } from '../../../engine/formats/read.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { readFor, verifyText } from '../../support/designs.ts';
import { exportText, textSource } from '../../support/hdl.ts';

const TEXT = `module top(input clk, go, input [15:0] a, output reg [15:0] q, output [7:0] late, output reg tick);
  reg [15:0] x; reg [8*24-1:0] line = 0; reg [11:0] n = 0;
  always @(posedge clk) begin
    x <= a; q <= x / 7;
    if (go) line <= {line, a[7:0]};
    n <= n == 3003 ? 0 : n + 1;
    if (n == 3003) tick <= !tick;
  end
  assign late = line[8*23 +: 8];
endmodule`;

const reading = readFor('ice40', TEXT);
const mapped = async (options) =>
  mapCircuit((await reading).circuit, { fabric: 'ice40', effort: 'quick', ...options }, { fitsFlipFlops: true });
const told = ({ changes }) => changes.map(({ sentence }) => sentence).join(' ');

test('the objective sets the aims, a recorded script repeats them, and the written netlist is proved with them', async () => {
  const [small, fast] = [await mapped({ objective: 'area' }), await mapped({ objective: 'speed' })];
  expect(told(small)).toMatch(/long division.*block RAM|block RAM.*long division/);
  expect(told(fast)).toMatch(/product with its reciprocal/);
  expect(fast.script).toMatch(/dividers aim=speed/);
  expect((await mapped({ objective: 'speed', script: fast.script })).netlist).toEqual(fast.netlist);

  const text = await exportText('json', { ...fast, fabric: fabricNamed('ice40') });
  const { circuit } = await readCircuit([textSource('design.v', TEXT)], { inference: inferenceIn(text) });
  expect((await verifyText(circuit, text, 'json')).status).toBe('proved');
});

test('a script switches single passes off, and those come first in it', async () => {
  const run = await mapped({ script: 'shift-registers aim=off; look-ahead aim=speed' });
  expect([run.proof, run.ports.hardCells]).toEqual(['proved', undefined]);
  await expect(mapped({ script: 'plan; ranges aim=off' })).rejects.toThrow('have to come before');
});

test('a search tries the other aims that may pay, and goes on with the best design', async () => {
  const plain = await (await reading).circuit.words.withAims({ 'shift-registers': 'off' });
  const prospects = [
    { aims: { 'shift-registers': 'area' }, share: 0.5 },
    { aims: { 'look-ahead': 'off' }, share: 0 },
  ];
  const starts = await tryOtherWords(
    { ...plain, words: { ...plain.words, prospects } },
    { effort: 'normal', method: 'auto' },
    { clock: { seconds: 0 } },
    async ({ ports }) => ({ cost: ports.latches.length, blocks: ports.hardCells?.length ?? 0 }),
  );
  expect(starts.map(({ blocks }) => blocks)).toEqual([1, 0]);
});

test('a care circuit may name any stage of a shift register', async () => {
  const care = textSource(
    'care.blif',
    '.model care\n.inputs line[9] n[11]\n.outputs y\n.names line[9] n[11] y\n0- 1\n-0 1\n.end\n',
  );
  const { circuit } = await readCircuit([textSource('design.v', TEXT)], {
    inference: inferenceFor({ fabric: 'ice40' }),
    care,
  });
  expect(circuit.ports.inference.aims).toMatchObject({ 'shift-registers': 'off', ranges: 'off' });
  expect(circuit.ports.latches.map(({ name }) => name)).toContain('line[9]');
});

test('flip-flops that are to be kept stay as they are written', async () => {
  const { circuit } = await readFor('ice40', TEXT, { merge: false });
  expect([circuit.ports.latches.length, circuit.ports.hardCells]).toEqual([16 + 16 + 8 * 24 + 12 + 1, undefined]);
});
