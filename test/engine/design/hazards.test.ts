import { describe, expect, test } from 'vitest';
import { editable, relowered } from '../../../engine/design/retiming/relower.ts';
import { withoutHazards } from '../../../engine/design/without-hazards.ts';
import { RunClock } from '../../../engine/flow/clock.ts';
import { DesignFlow } from '../../../engine/flow/design-flow.ts';
import { mapCircuit } from '../../../engine/flow/map-circuit.ts';
import { goalOf } from '../../../engine/flow/map-design.ts';
import { completeOptions } from '../../../engine/flow/options.ts';
import { readCircuit, readNetlist } from '../../../engine/formats/read.ts';
import { tableBit } from '../../../engine/logic/table.ts';
import { tidyLuts } from '../../../engine/network/lut-builder.ts';
import { netSignals } from '../../../engine/network/nets.ts';
import { logicInputNames } from '../../../engine/network/ports.ts';
import { range } from '../../../engine/support/arrays.ts';
import { ruleBreaches } from '../../../engine/verify/cell-rules.ts';
import { sensitivitiesOf } from '../../../engine/verify/sensitive-pins.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { firstMismatch } from '../../support/circuits.ts';
import { mapFor, readFor, verifyText } from '../../support/designs.ts';
import { exportText, textSource, VENDORS } from '../../support/hdl.ts';

/** The value of every signal while the inputs that are not given are changing, by trying each row of each cell. */
function settled({ ports, netlist }, steady) {
  const stored = new Map(ports.latches.map(({ name, inverted }) => [name, Number(inverted ?? false)]));
  const values = logicInputNames(ports).map((name) => (name in steady ? steady[name] ^ stored.get(name) : undefined));
  for (const { fanins, table } of netlist.cells) {
    const rows = range(2 ** fanins.length).filter((row) =>
      fanins.every((fanin, at) => values[fanin] !== ((~row >> at) & 1)),
    );
    const results = new Set(rows.map((row) => Number(tableBit(table, row))));
    values.push(results.size === 1 ? [...results][0] : undefined);
  }
  return values;
}

const latchOf = ({ ports }, name) => ports.latches.find((latch) => latch.name === name);
const isSteady = (design, net, steady) =>
  settled(design, steady)[netSignals(design.ports, design.netlist).get(net)] !== undefined;

// Each output tempts the optimiser to build a sensitive pin from XORs that cancel.
const TEMPTING = `module top(input clk, arm, input [3:0] a, b, input [1:0] mode, output y, z, w, spare, passed, output reg q, r, s);
  initial {q, r, s} = 0;
  assign y = clk ^ a[0] ^ a[1], z = arm ^ b[0] ^ b[1], w = clk ^ b[2] ^ b[3];
  wire gated = clk & ^a, clear = arm & ^b;
  always @(posedge gated) q <= !q;
  always @(posedge clk or posedge clear) if (clear) r <= 0; else r <= !r;
  reg picked;
  always @* case (mode) 0: picked = !clk | a[0] & a[2]; 1: picked = !clk | b[1] & a[3]; default: picked = 0; endcase
  always @(negedge picked) s <= !s;
  assign spare = mode == 0 && picked, passed = clk & ^b;
endmodule`;

const CROSSING = `module top(input fast, slow, input [3:0] d, input go, output y, output reg caught);
  reg [3:0] far = 0;
  reg take = 0;
  initial caught = 0;
  always @(posedge slow) far <= d;
  always @(posedge fast) begin take <= go; caught <= take & ^far; end
  assign y = take ^ far[0] ^ far[1];
endmodule`;

describe.each([...VENDORS, 'lut4', 'lut2', 'aig', 'mux'])('%s', (fabric) => {
  test('a clock, a reset and a clock that is passed on stay still while their source holds them', async () => {
    const { circuit, run, design } = await mapFor(fabric, TEMPTING, {
      effort: fabric === 'ice40' ? 'normal' : 'quick',
    });
    expect(run.proof).toBe('proved');
    expect(ruleBreaches(design.netlist, design.fabric)).toEqual([]);
    expect(isSteady(design, latchOf(design, 'q').clock, { clk: 0 })).toBe(true);
    expect(isSteady(design, latchOf(design, 'r').reset.net, { arm: 0 })).toBe(true);
    expect(isSteady(design, latchOf(design, 's').clock, { clk: 0, 'mode[1]': 0 })).toBe(true);
    expect(settled(design, { clk: 0 })[design.netlist.outputs[design.ports.outputs.indexOf('passed')]]).toBe(0);
    expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
  });
});

test.each(['ice40', 'lut4'])('on %s, what another clock launches is masked as in the source', async (fabric) => {
  const { run, design } = await mapFor(fabric, CROSSING, { effort: 'normal', objective: 'area' });
  expect(run.proof).toBe('proved');
  const { ports, netlist } = design;
  const index = ports.latches.findIndex(({ name }) => name === 'caught');
  const { reset } = ports.latches[index];
  const pin = reset ? netSignals(ports, netlist).get(reset.net) : netlist.outputs[ports.outputs.length + index];
  expect(settled(design, { take: 0 })[pin]).toBeDefined();
});

test('a design on one clock has no sensitive logic, and a crossing is sensitive only to the clocks and to the far flip-flops', async () => {
  const { circuit: plain } = await readFor('ice40', CROSSING.replace('posedge slow', 'negedge fast'));
  expect(sensitivitiesOf(plain).filter(Boolean)).toEqual([]);
  const { circuit } = await readFor('ice40', CROSSING);
  const [changing, ...others] = new Set(sensitivitiesOf(circuit).filter(Boolean));
  expect(others).toEqual([]);
  expect(logicInputNames(circuit.ports).filter((_, input) => changing[input])).toEqual([
    'fast',
    'slow',
    ...range(4).map((bit) => `far[${bit}]`),
  ]);
});

test('a pin of a hard cell that leads to a clock is sensitive', async () => {
  const text = `module top(input clk, input [3:0] a, output y, output reg q);
    wire gated;
    assign y = clk ^ a[0] ^ a[1];
    SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(clk & ^a), .GLOBAL_BUFFER_OUTPUT(gated));
    always @(posedge gated) q <= !q;
  endmodule`;
  const { design } = await mapFor('ice40', text, { effort: 'normal' });
  const [net] = design.ports.hardCells[0].pins.find(({ direction }) => direction === 'input').bits;
  expect(isSteady(design, net, { clk: 0 })).toBe(true);
});

test("an x on the way to another clock's flip-flop is not spent", async () => {
  const text = `module top(input a, b, d, e, output reg q); reg far, near;
    always @(posedge a) far <= d;
    always @(posedge b) begin near <= e; q <= (near ? far : 1'b0) | (near ? 1'b0 : far & 1'bx); end
  endmodule`;
  const { circuit } = await readCircuit([textSource('design.v', text)]);
  const run = await mapCircuit(circuit, { fabric: 'lut4', effort: 'quick' });
  const at = run.ports.latches.findIndex(({ name }) => name === 'q');
  const { reset } = run.ports.latches[at];
  expect(
    settled(run, { near: 0 })[reset ? netSignals(run.ports, run.netlist).get(reset.net) : run.netlist.outputs[1 + at]],
  ).toBeDefined();
});

test('the proof refuses a netlist that is equal to its source but can glitch', async () => {
  const model = (gates) => `.model m\n.inputs clk a b d\n.outputs q\n.latch d q re gated 0\n${gates}\n.end\n`;
  const { circuit } = await readCircuit([textSource('m.blif', model('.names clk a gated\n11 1'))]);
  const verdict = async (gates) => verifyNetlist(circuit, await readNetlist([textSource('n.blif', model(gates))]));
  expect(await verdict('.names clk a either\n10 1\n01 1\n.names either a gated\n01 1')).toMatchObject({
    status: 'different',
    difference: { cause: "'q (clock, as active high)' can glitch where its source cannot, on a change of 'a'" },
  });
  expect((await verdict('.names clk low\n0 1\n.names low a gated\n01 1')).status).toBe('proved');
});

test.each([
  ['a clock', 'input clk', 'clk', 'always @(posedge clk) q <= d;'],
  [
    "another clock's flip-flop",
    'input clk, other',
    'far',
    'reg far; always @(posedge other) far <= a; always @(posedge clk) q <= d;',
  ],
  ['a clock that is only used gated', 'input clk, go', 'clk', 'wire gated = clk & go; always @(posedge gated) q <= d;'],
  ['its own pad', 'inout pad', 'pad', "assign pad = d ? b : 1'bz; always @* q = a;"],
])(
  'logic that has come to read %s through XORs that cancel is refused, and is rebuilt',
  async (_, ports, stray, body) => {
    const text = `module top(input a, b, ${ports}, output y, output reg q); wire d = a ^ b; ${body} assign y = a ^ ${stray}; endmodule`;
    const { circuit, design } = await mapFor('ice40', text, { infer: { merge: false } });
    const { inputCount, cells, outputs } = design.netlist;
    const names = logicInputNames(design.ports);
    const [a, b, other] = ['a', 'b', stray].map((name) => names.indexOf(name));
    const at = cells.findIndex(({ fanins }) => fanins.length === 2 && fanins.includes(a) && fanins.includes(b));
    const longWay = [
      { kind: 'lut', fanins: [a, other], table: 0x6n },
      { kind: 'lut', fanins: [inputCount + cells.length, other, b], table: 0x96n },
    ];
    const moved = outputs.map((signal) => (signal === inputCount + at ? inputCount + cells.length + 1 : signal));
    const glitchy = { ports: design.ports, netlist: { inputCount, cells: [...cells, ...longWay], outputs: moved } };
    expect((await verifyNetlist(circuit, glitchy)).difference?.cause).toMatch(/can glitch/);
    expect((await verifyNetlist(circuit, withoutHazards(circuit, glitchy, design.fabric))).status).toBe('proved');
  },
);

test('hazards that are mended before the search stay mended through it', async () => {
  // The first mapping of this gated clock has a hazard.
  const text = `module top(input clk, input [3:0] a, b, input [1:0] mode, output y, output reg q);
    reg picked;
    always @* case (mode) 0: picked = !clk | &a; 1: picked = !clk | &b; 2: picked = !clk | a == b; default: picked = !clk; endcase
    always @(negedge picked) q <= !q;
    assign y = picked;
  endmodule`;
  const { run, design } = await mapFor('ice40', text, { script: 'keep-steady; save-cells' });
  expect([run.script, run.proof]).toEqual([expect.stringMatching(/keep-steady/), 'proved']);
  expect(isSteady(design, latchOf(design, 'q').clock, { clk: 0 })).toBe(true);
});

test('a design without hazards is left as it is', async () => {
  const text = 'module top(input c, d, output reg q); always @(posedge c) q <= d; endmodule';
  const { run } = await mapFor('ice40', text, { script: 'keep-steady' });
  expect(run.script).not.toMatch(/keep-steady/);
});

test('a mended LUT that reads a constant can be searched on', async () => {
  const text = 'module top(input c, a, b, output reg q); always @(posedge c) q <= a ^ b; endmodule';
  const options = completeOptions({ fabric: 'ice40' });
  const { first } = new DesignFlow((await readFor('ice40', text)).circuit, goalOf(options), options, {
    clock: new RunClock(),
  });
  const { ports, netlist } = editable(first);
  const zero = netlist.inputCount + netlist.cells.findIndex(({ kind, table }) => kind === 'constant' && table === 0n);
  // The further pin picks between the LUT's table and 0.
  const cells = netlist.cells.map((cell) => (cell.kind === 'lut' ? { ...cell, fanins: [...cell.fanins, zero] } : cell));
  const { lowered, logic } = relowered({ ports, netlist: { ...netlist, cells } }, first.lowered);
  expect(tidyLuts(logic).cells).toEqual([{ kind: 'lut', fanins: [0, 1], table: 0b0110n }]);
  expect(firstMismatch(lowered.specification, first.logic)).toBeUndefined();
});

test('a product with a factor from another clock keeps its carry chains, and a hazard behind it is still found', async () => {
  const text = `module top(input clk, bus, input [9:0] d, x0, output reg [9:0] y);
    reg [9:0] k, offset, limit, x; reg [2:0] shift;
    always @(posedge bus) {shift, limit, offset, k} <= {limit, offset, k, d};
    wire [19:0] p = (x * k >> shift) + offset;
    always @(posedge clk) begin x <= x0; y <= p > limit ? limit : p[9:0]; end
  endmodule`;
  const { circuit, run } = await mapFor('ice40', text);
  expect(run.proof).toBe('proved');
  expect(run.netlist.cells.filter(({ kind }) => kind === 'carry').length).toBeGreaterThan(60);
  const options = completeOptions({ fabric: 'ice40' });
  const { first } = new DesignFlow(circuit, goalOf(options), options, { clock: new RunClock() });
  expect((await verifyNetlist(circuit, first.design)).difference.cause).toMatch(/can glitch/);
});

test('flip-flops that sample another clock through unlike gates stay apart, though they are always equal', async () => {
  const textFor = (other) => `module top(input clk, far, input [2:0] d, output reg p = 0, q = 0);
    reg [2:0] s = 0;
    always @(posedge ${other}) s <= d;
    always @(posedge clk) if (s[0] && s[1]) begin p <= s[0] ^ s[2]; q <= s[1] ^ s[2]; end
  endmodule`;
  const removedIn = async (other) => (await mapFor('ice40', textFor(other))).run.ports.removed ?? [];
  expect([(await removedIn('clk')).length, await removedIn('far')]).toEqual([1, []]);
});
