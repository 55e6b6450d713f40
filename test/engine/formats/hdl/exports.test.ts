import { describe, expect, test } from 'vitest';
import { parseFabric } from '../../../../engine/formats/fabric/parse-fabric.ts';
import { countCells } from '../../../../engine/targets/area.ts';
import { readCircuit, readNetlist } from '../../../../engine/formats/read.ts';
import { writeNetlist } from '../../../../engine/formats/write.ts';
import { netlistSize } from '../../../../engine/network/netlist.ts';
import { verifyNetlist } from '../../../../engine/verify/verify-netlist.ts';
import {
  CELL_MODELS,
  exportText,
  fixture,
  HOSTILE_BLIF,
  mapPlainly,
  readVerilog,
  textSource,
  VENDORS,
  yosysProves,
} from '../../../support/hdl.ts';
import { ruleBreaches } from '../../../../engine/verify/cell-rules.ts';

async function design(file, proof = {}) {
  const source = fixture(file);
  return { source, proof, circuit: (await readVerilog(source)).circuit };
}

const asymmetric = await design('asymmetric.v');
const wide = await design('wide.v');
const registers = await design('registers.v', { steps: 5, clocks: true });
const hostile = await design('hostile.v', { steps: 3 });
const latches = await design('latches.v', { steps: 4, clocks: true });

async function pair({ source, proof, circuit }, fabric, format = 'verilog') {
  return { source, ...proof, netlist: await exportText(format, await mapPlainly(circuit, fabric)) };
}

async function readBack(circuit, text, format) {
  const back = await readNetlist([textSource('back', text)], { format });
  return { ...back, status: (await verifyNetlist(circuit, back)).status };
}

describe.each(VENDORS)('%s', (fabric) => {
  test('Yosys proves the exports equal to their sources, and sees a swap of two pins', async () => {
    const pairs = await Promise.all([asymmetric, wide, registers, hostile].map((one) => pair(one, fabric)));
    pairs.push(await pair(asymmetric, fabric, 'json'), await pair(registers, fabric, 'json'));
    const swapped = pairs[0].netlist.replaceAll(/\.(I0|A)(\([^)]*\)), \.(I1|B)(\([^)]*\))/g, '.$1$4, .$3$2');
    const verdicts = await yosysProves([...pairs, { ...pairs[0], netlist: swapped }], CELL_MODELS[fabric]);
    expect(verdicts).toEqual([...pairs.map(() => true), false]);
  });

  test('the wide multiplexers use every tier, and read back as the same cells', async () => {
    const mapped = await mapPlainly(wide.circuit, fabric);
    const counts = countCells(mapped.netlist, mapped.fabric);
    for (const { name } of mapped.fabric.muxes ?? []) expect(counts[name]).toBeGreaterThan(0);
    const back = await readBack(wide.circuit, await exportText('verilog', mapped), 'verilog');
    expect(back.status).toBe('proved');
    expect(ruleBreaches(back.netlist, mapped.fabric)).toEqual([]);
    expect(countCells(back.netlist, mapped.fabric)).toEqual(counts);
  });

  test.each(['verilog', 'json'])('flip-flops read back from %s', async (format) => {
    const text = await exportText(format, await mapPlainly(registers.circuit, fabric));
    const back = await readBack(registers.circuit, text, format);
    expect([back.status, back.warnings]).toEqual(['proved', []]);
    expect(back.ports.latches.map(({ name }) => name)).toEqual(registers.circuit.ports.latches.map(({ name }) => name));
  });
});

test('Yosys proves the plain exports equal to their sources', async () => {
  const pairs = [];
  for (const one of [asymmetric, latches]) pairs.push(await pair(one, 'lut3'), await pair(one, 'aig', 'json'));
  pairs.push(await pair(hostile, 'lut3'), await pair(registers, 'aig'), await pair(registers, 'lut6', 'json'));
  expect(await yosysProves(pairs)).toEqual(pairs.map(() => true));
});

test('a plain export reads back with its cells and controls', async () => {
  const mapped = await mapPlainly(registers.circuit, 'lut4');
  const back = await readBack(registers.circuit, await exportText('verilog', mapped), 'verilog');
  expect(back.status).toBe('proved');
  expect(countCells(back.netlist, mapped.fabric)).toEqual(countCells(mapped.netlist, mapped.fabric));
});

test.each([
  ['a LUT bit', /(LUT_INIT":")(.)/g, (_, head, bit) => head + (1 - bit)],
  ['an edge', '"SB_DFFN"', '"SB_DFF"'],
  ['a reset that waits for the clock', '"SB_DFFER"', '"SB_DFFESR"'],
])('verify sees a change of %s in the file', async (_, from, to) => {
  const text = await exportText('json', await mapPlainly(registers.circuit, 'ice40'));
  expect((await readBack(registers.circuit, text.replaceAll(from, to), 'json')).status).toBe('different');
});

test.each([
  ['blif', '.model m\n.inputs c d e r\n.outputs q\n.subckt $_SDFFCE_PN0P_ C=c D=d E=e Q=q R=r\n.end\n'],
  ['verilog', 'module m (input c, d, e, r, output q); SB_DFFESR f (.C(c), .D(d), .E(e), .R(r), .Q(q)); endmodule'],
  ['verilog', 'module m (input c, d, e, r, output q); LDCE f (.G(c), .D(d), .GE(e), .CLR(r), .Q(q)); endmodule'],
])('what a flip-flop does inside counts as no cell: %s, case %#', async (format, text) => {
  const { netlist } = await readNetlist([textSource('back', text)], { format });
  expect(netlistSize(netlist)).toEqual({ cells: 0, depth: 0 });
});

test('a latch that the fabric cannot build is refused by name', async () => {
  expect(await yosysProves([await pair(latches, 'xilinx7')], CELL_MODELS.xilinx7)).toEqual([true]);
  await expect(pair(latches, 'ice40')).rejects.toThrow(/ice40 has no cell for the level-sensitive latch 'open_/);
  const { circuit } = await readVerilog(latches.source.replaceAll('always @* if', 'always @(posedge gate) if'));
  await expect(pair({ circuit }, 'ecp5')).rejects.toThrow(
    /no flip-flop for 'odd'.*reset to 0 and an initial value of one/,
  );
});

test.each([
  ['verilog', 'ice40'],
  ['verilog', 'lut4'],
  ['json', 'gowin'],
])('names that Verilog cannot hold, and unnamed clocks, come back from %s for %s', async (format, fabric) => {
  const { circuit } = await readCircuit([textSource('names.blif', HOSTILE_BLIF)]);
  const { bytes, warnings } = await writeNetlist(format, await mapPlainly(circuit, fabric));
  expect(warnings.join()).toMatch(/distinct names.*one more input, 'clock_2'/);
  const back = await readBack(circuit, new TextDecoder().decode(bytes), format);
  expect(back.status).toBe('proved');
  expect(back.ports).toMatchObject({ inputs: circuit.ports.inputs, outputs: circuit.ports.outputs });
  expect(back.ports.latches.map(({ name, clock }) => [name, clock])).toEqual([
    ['é', undefined],
    ['10', 'phi'],
  ]);
});

test("a fabric of the user's own is written with its cells, and read back", async () => {
  const fabric = await parseFabric(
    JSON.stringify({
      name: 'tiny',
      lutSize: 2,
      luts: [{ name: 'TABLE', inputs: ['P', 'Q'], output: 'R', parameter: 'BITS' }],
      muxes: [{ name: 'PICK', whenZero: 'L', whenOne: 'H', select: 'S', output: 'R' }],
      flipFlops: [{ name: 'STORE', clock: 'C', data: 'D', output: 'Q' }],
    }),
  );
  const models = `module TABLE (input P, Q, output R); parameter [3:0] BITS = 0; assign R = BITS[{Q, P}]; endmodule
    module PICK (input L, H, S, output R); assign R = S ? H : L; endmodule
    module STORE (input C, D, output reg Q = 0); always @(posedge C) Q <= D; endmodule`;
  const source = `module m (input c, r, e, a, output reg [1:0] q = 2'b01, output y);
    always @(posedge c) if (r) q <= 2'b11; else if (!e) q <= {q[0], a}; assign y = e ? q[1] : a; endmodule`;
  const { circuit } = await readVerilog(source);
  const netlist = await exportText('verilog', await mapPlainly(circuit, fabric));
  expect(netlist).toContain('PICK');
  expect(await yosysProves([{ source, netlist: `${netlist}${models}`, steps: 4 }])).toEqual([true]);
  expect((await readBack(circuit, netlist, 'verilog')).status).toBe('proved');
});

test('a netlist with an open net is refused, and one with x gets a warning', async () => {
  const read = (body) => readNetlist([textSource('n.v', `module m (input a, output y); wire w; ${body} endmodule`)]);
  await expect(read('SB_LUT4 #(.LUT_INIT(6)) c (.I0(a), .I1(w), .O(y));')).rejects.toThrow("n.v:1: nothing drives 'w'");
  await expect(read("FDRE #(.IS_D_INVERTED(1'b1)) f (.C(a), .D(a), .Q(y));")).rejects.toThrow(/'FDRE' has parameters/);
  expect((await read("assign y = a ? 1'bx : 1'b1;")).warnings).toEqual([expect.stringContaining('read as 0')]);
});

test('DOT has a node for each cell and an edge for each pin', async () => {
  const { circuit } = await readCircuit([
    textSource('m.blif', '.model a"b\n.inputs x\\y &z\n.outputs o\n.names x\\y &z o\n10 1\n'),
  ]);
  const text = await exportText('dot', await mapPlainly(circuit, 'ecp5'));
  for (const part of [
    'digraph "a\\"b"',
    '"x\\\\y"',
    '"&amp;z"',
    `"LUT4\\n16'h2222"`,
    'n0 -> n2 [label="A"]',
    'n2 -> o0',
  ]) {
    expect(text).toContain(part);
  }
  expect(await exportText('dot', await mapPlainly(circuit, 'aig'))).toContain('n1 -> n2 [arrowhead=odot]');
});
