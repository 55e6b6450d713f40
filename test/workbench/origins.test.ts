import { beforeAll, describe, expect, test } from 'vitest';
import { inOrder } from '../../engine/network/netlist.ts';
import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import { encodeCircuit, encodeNetlist } from '../../db/encode.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { readCircuit, readNetlist } from '../../engine/formats/read.ts';
import { writeNetlist } from '../../engine/formats/write.ts';
import { withOrigins } from '../../engine/origins/trace.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { timingOf } from '../../engine/timing/report.ts';
import { verifyNetlist } from '../../engine/verify/verify-netlist.ts';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import { annotationsOf } from '../../workbench/views/annotations.ts';
import { moduleAreas } from '../../workbench/views/area.ts';
import { comparisonOf } from '../../workbench/views/comparison.ts';
import { lineSlacks } from '../../workbench/views/line-slacks.ts';
import { viewOf } from '../../workbench/views/netlist-view.ts';
import { textSource } from '../support/hdl.ts';

/** A file's name is text, whatever it holds. */
const PARTS_FILE = 'my "pärts" *) .v';
const PARTS = `module total(input [9:0] p, q, output [9:0] t);
  assign t = p + q;
endmodule
module unit(input clk, input [1:0] mode, input [11:0] u, w, output reg [11:0] z);
  reg [11:0] m, n, picked;
  always @(posedge clk) {m, n} <= {u, w};
  always @*
    case (mode)
      0: picked = m ^ n;
      1: picked = m & n;
      2: picked = m + n;
      3: picked = m | n;
    endcase
  always @(posedge clk) z <= picked;
endmodule
module gate(input [2:0] g, output o);
  wire both = g[0] & g[1];
  assign o = both ^ g[2];
endmodule
`;
const [XOR, AND, ADD, OR, CASE] = [9, 10, 11, 12, 8];

const top = (unrelated = ''): string => `module top(input clk, input [1:0] mode, input [29:0] p, q, input [11:0] u, w,
    input [3:0] g, output [29:0] t, output [11:0] z, output reg flag, output [1:0] k${unrelated && ', input [8:0] e, output reg [8:0] f'});
  wire mixed;
  for (genvar i = 0; i < 3; i = i + 1) begin : row
    total s(p[10 * i +: 10], q[10 * i +: 10], t[10 * i +: 10]);
  end
  unit alu(clk, mode, u, w, z);
  gate front(g[2:0], mixed);
  assign k = {mixed, u[0] & w[0] & p[0] & q[0]};
  always @(posedge clk) flag <= mixed | g[3] | &u[11:10];
  ${unrelated}
endmodule
`;

const filesOf = (text) => [textSource('top.v', text), textSource(PARTS_FILE, PARTS)];

function viewsOf(circuit, { ports, netlist }, family) {
  const design = { ports, netlist, fabric: fabricNamed(family) };
  const view = viewOf(design, annotationsOf(circuit, design));
  return { circuit, design, view, graph: new NetlistGraph(view) };
}

async function mapped(family, text = top(), reader = 'yosys') {
  const { circuit } = await readCircuit(filesOf(text), { inference: inferenceFor({ fabric: family }), reader });
  const run = await mapCircuit(circuit, { fabric: family, effort: 'quick', verify: false }, { fitsFlipFlops: true });
  return viewsOf(circuit, run, family);
}

async function written({ circuit, design }, format) {
  return Buffer.from((await writeNetlist(format, { ...design, ...withOrigins(circuit, design) })).bytes).toString();
}

const moduleOf = async (result) => JSON.parse(await written(result, 'json')).modules.top;
const ownOf = (view, path) => moduleAreas(view).find((area) => area.path === path).own;
const ROWS = ['row[0].s', 'row[1].s', 'row[2].s'];

let ice40, ecp5;
beforeAll(async () => {
  ice40 = await mapped('ice40');
  ecp5 = await mapped('ecp5', top(), 'slang');
}, 120_000);

describe('the views', () => {
  test('give each of three like adders its own cells', () => {
    // Ten sums, and a carry out of each bit but the last.
    for (const path of ROWS) expect(ownOf(ice40.view, path)).toMatchObject({ cells: 10, carries: 9 });
    for (const path of ROWS) expect(ownOf(ecp5.view, path)).toMatchObject({ cells: 0, carries: 10 });
    for (const { view } of [ice40, ecp5]) {
      expect(ownOf(view, 'front')).toMatchObject({ cells: 1, flipFlops: 0 });
      expect(ownOf(view, '')).toMatchObject({ cells: 2, flipFlops: 1, carries: 0 });
      expect(ownOf(view, 'alu').flipFlops).toBe(36);
    }
  });

  test('count a carry chain towards the share where it takes the places of LUTs', () => {
    const areas = moduleAreas(ecp5.view);
    const { cells, carries } = areas[0].total;
    expect(areas.find(({ path }) => path === ROWS[0]).share.own).toBe(10 / (cells + carries));
  });

  test("show on an adder's path only the adder and the case that picks it", () => {
    for (const { design, graph, view } of [ice40, ecp5]) {
      const linesOf = (origin) => origin.places.map((place) => view.places[place].line);
      const [{ hops }] = timingOf(design, 1).find(({ clock }) => clock === 'clk').paths;
      const lines = hops.slice(1).flatMap(({ signal }, at) => linesOf(graph.origin(signal, hops[at].signal)));
      expect(new Set(lines)).toEqual(new Set([ADD, CASE]));
      const inAlu = view.origins.filter(({ module }) => view.modules[module].path === 'alu');
      expect(inAlu.flatMap(linesOf)).toEqual(expect.arrayContaining([XOR, AND, OR]));
    }
  });

  test("give the adder's line the worst slack, and the lines beside its path more", () => {
    for (const { design, view } of [ice40, ecp5]) {
      const { period } = timingOf(design, 0).find(({ clock }) => clock === 'clk');
      const slacks = lineSlacks(design, view, new Map([['clk', 50]]), 1);
      const slackOf = (line) =>
        slacks.find(({ place }) => view.places[place].file === PARTS_FILE && view.places[place].line === line)?.slack;
      expect([slackOf(ADD), slackOf(CASE)]).toEqual([expect.closeTo(20 - period), expect.closeTo(20 - period)]);
      for (const line of [XOR, AND, OR]) expect(slackOf(line)).toBeGreaterThan(slackOf(ADD) + 0.5);
      // That adder lies between ports, where no clock times it.
      expect(slackOf(2)).toBeUndefined();
    }
  });

  test('find a net by any of its names, and the cell that absorbed a signal', () => {
    const { graph } = ice40;
    const [mixed] = graph.search('mixed', 1);
    expect(graph.aliases(mixed)).toEqual(['k[1]', 'mixed', 'front.o']);
    expect([graph.search('front.o', 1), graph.search('both', 1)]).toEqual([[mixed], [mixed]]);
    expect(graph.nameMatching(mixed, 'both')).toMatchObject({ name: 'front.both', isAbsorbed: true });
    expect(graph.name(graph.search('row[1].s.p[0]', 1)[0])).toBe('p[10]');
  });

  test("place Yosys's own netlist alike, and have rows that add up", async () => {
    const theirs = await readNetlist(filesOf(top()), { inference: inferenceFor({ fabric: 'ice40' }), yosysFlow: true });
    const { view } = viewsOf(ice40.circuit, theirs, 'ice40');
    for (const path of ROWS) expect(ownOf(view, path)).toMatchObject({ cells: 10, carries: 9 });
    const [whole, ...parts] = comparisonOf({ view }, { view: ice40.view }).modules;
    for (const side of ['left', 'right'])
      expect(parts.reduce((sum, row) => sum + row[side].cells, 0)).toBe(whole[side].cells);
  });

  test('get the same origins from a stored circuit and netlist', () => {
    const { circuit, design } = ice40;
    const stored = decodeNetlist(encodeNetlist({ ...design, fabric: 'ice40' }));
    expect(annotationsOf(decodeCircuit(encodeCircuit(circuit)), stored)).toEqual(annotationsOf(circuit, design));
  });
});

describe('an export', () => {
  test('names each cell after its signal, with its lines', async () => {
    const { cells, netnames } = await moduleOf(ice40);
    const sourceOf = (name) => cells[name].attributes.src;
    expect(sourceOf('row[1].s.t[3]$lut')).toBe(`${PARTS_FILE}:2`);
    expect(sourceOf('row[1].s.t[3]$carry1$chain')).toBe(`${PARTS_FILE}:2`);
    expect(sourceOf('front.o$lut')).toBe(`${PARTS_FILE}:18|${PARTS_FILE}:17`);
    expect([sourceOf('flag$ff'), sourceOf('flag$next$lut')]).toEqual(['top.v:10', 'top.v:10']);
    expect(Object.keys(cells).filter((name) => !sourceOf(name))).toEqual([]);
    expect(netnames.mixed.attributes.src).toBe(`${PARTS_FILE}:18`);
    expect(netnames['front.o'].bits).toEqual(netnames.mixed.bits);
    expect(netnames['alu.clk'].bits).toEqual(netnames.clk.bits);
    expect(netnames['front.both']).toBeUndefined();
  });

  test("gives a memory's cells the line of its declaration", async () => {
    const text = `module top(input clk, we, input [7:0] a, b, d, output [7:0] q, output [1:0] r);
      store #(8, 8) large_one(clk, we, a, b, d, q);
      store #(1, 2) small_one(clk, we, a[0], b[0], d[1:0], r);
    endmodule
    module store #(parameter A = 1, W = 1) (input clk, we, input [A-1:0] a, b, input [W-1:0] d, output reg [W-1:0] q);
      reg [W-1:0] words [0:2**A-1];
      always @(posedge clk) begin if (we) words[a] <= d; q <= words[b]; end
    endmodule`;
    const result = await mapped('ice40', text);
    const { cells } = await moduleOf(result);
    expect(cells['large_one.words.0.0'].attributes.src).toBe('top.v:6');
    expect(cells['small_one.words[1][0]$ff'].attributes.src).toBe('top.v:6');
    expect(Object.keys(cells).filter((name) => !cells[name].attributes.src)).toEqual([]);
    expect(ownOf(result.view, 'small_one').flipFlops).toBe(6);
    expect(ownOf(result.view, '')).toMatchObject({ cells: 0, flipFlops: 0, rams: 0 });
  });

  test('keeps its names when unrelated logic is added', async () => {
    const changed = await mapped('ice40', top('always @(posedge clk) f <= f + (e ^ {9{^e}});'));
    const [before, after] = [await moduleOf(ice40), await moduleOf(changed)];
    // The search may map the multiplexers of `alu` differently.
    const kept = (names) =>
      Object.keys(names).filter((name) => !name.startsWith('alu.') && !/^(e|f|f_reg)\b/.test(name));
    expect(kept(after.cells).sort()).toEqual(kept(before.cells).sort());
    expect(kept(after.netnames).sort()).toEqual(kept(before.netnames).sort());
  });

  test('has names that do not depend on the order of the cells', async () => {
    const { circuit, design } = ice40;
    const { inputCount, cells, outputs } = design.netlist;
    const turned = (signal) => (signal < inputCount ? signal : 2 * inputCount + cells.length - 1 - signal);
    const { netlist } = inOrder({
      inputCount,
      cells: cells.toReversed().map((cell) => ({ ...cell, fanins: cell.fanins.map(turned) })),
      outputs: outputs.map(turned),
    });
    const [before, after] = [
      await written(ice40, 'verilog'),
      await written({ circuit, design: { ...design, netlist } }, 'verilog'),
    ];
    expect(after).not.toBe(before);
    expect(after.split('\n').sort()).toEqual(before.split('\n').sort());
  });

  test('of plain Verilog keeps the names under a care circuit, and reads back as LUTs', async () => {
    const care = textSource('care.pla', '.i 1\n.o 1\n.ilb g[2]\n1 1\n');
    const { circuit } = await readCircuit([textSource(PARTS_FILE, PARTS)], { top: 'gate', care });
    const run = await mapCircuit(circuit, { fabric: 'lut4', effort: 'quick' });
    const text = await written(viewsOf(circuit, run, 'lut4'), 'verilog');
    expect(text).toMatch(/^ {2}\(\* src = ".*\.v:17" \*\) wire both_inverted = /m);
    const { netlist } = await readNetlist([textSource('out.v', text)]);
    expect(netlist.cells.map(({ kind, table }) => [kind, table])).toEqual([['lut', 0b0111n]]);
  });

  test.each(['json', 'verilog'])('in %s reads back and verifies', async (format) => {
    const { circuit } = ecp5;
    const file = textSource(format === 'json' ? 'out.json' : 'out.v', await written(ecp5, format));
    const back = await readNetlist([file], { inference: circuit.ports.inference, hardCells: new Map() });
    expect((await verifyNetlist(circuit, back)).status).toBe('proved');
  });
});
