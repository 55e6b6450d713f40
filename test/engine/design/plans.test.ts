import { describe, expect, test } from 'vitest';
import { DesignFront, finished } from '../../../engine/design/designs.ts';
import { Goal } from '../../../engine/design/goal.ts';
import { lower } from '../../../engine/design/lower.ts';
import { machineOf } from '../../../engine/design/machine.ts';
import { prepare } from '../../../engine/design/prepare.ts';
import { Starter } from '../../../engine/design/starts.ts';
import { fabricNamed } from '../../../engine/targets/fabrics.ts';
import { countCells } from '../../../engine/targets/area.ts';
import { writeNetlist } from '../../../engine/formats/write.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { ruleBreaches } from '../../../engine/verify/cell-rules.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { mapFor, MIXED, readFor, verifyText, writtenModule } from '../../support/designs.ts';
import { exportText, VENDORS } from '../../support/hdl.ts';

describe.each(VENDORS)('%s', (name) => {
  const fabric = fabricNamed(name);

  test('every plan gives a right design, which is written with the LUTs that were counted', async () => {
    const { circuit } = await readFor(name, MIXED);
    const prepared = prepare(circuit, machineOf(circuit), fabric, new Budget());
    const goal = new Goal(fabric, { objective: 'area', slowness: 1 });
    const random = new Random(3);
    for (const share of [0, 0.3, 0.5, 0.7, 1]) {
      const lowered = lower(prepared, new Set(prepared.decisions.filter(() => random.chance(share))), fabric);
      const { design, cells } = finished(new Starter(lowered, new DesignFront(goal), new Budget()).run(), goal);
      expect((await verifyNetlist(circuit, design)).status).toBe('proved');
      expect(ruleBreaches(design.netlist, fabric)).toEqual([]);
      expect((await writeNetlist('json', { ...design, fabric })).warnings).toEqual([]);
      const module = await writtenModule({ ...design, fabric });
      expect(module.ofType(/LUT\d$/).filter(({ type }) => !type.startsWith('MUX'))).toHaveLength(cells);
      if (share === 0 || share === 1) expect(fabric.carry in countCells(design.netlist, fabric)).toBe(share === 0);
      expect((await verifyText(circuit, await exportText('json', { ...design, fabric }), 'json')).status).toBe(
        'proved',
      );
    }
  });
});

test('an iCE40 counter takes one logic cell a bit, even where it can be loaded', async () => {
  const source = `module m (input clock, load, input [15:0] start, output reg [15:0] count);
    always @(posedge clock) count <= load ? start : count + 1; endmodule`;
  const { design, run } = await mapFor('ice40', source, { objective: 'area' });
  expect(run).toMatchObject({ proof: 'proved', cells: 16 });
  expect((await writtenModule(design)).ofType(/SB_CARRY/)).toHaveLength(15);
});

describe('flip-flops that need not be there', async () => {
  const { circuit, run, design } = await mapFor('ice40', MIXED);

  test('are found by induction, and only those', () => {
    const removed = Object.fromEntries(run.ports.removed.map(({ name, reason }) => [name, reason]));
    expect(removed).toMatchObject({ never: 'zero', later: 'zero' });
    expect(['first', 'second', 'opposite'].filter((name) => name in removed)).toHaveLength(2);
    expect(Object.keys(removed)).toHaveLength(4);
  });

  test.each([
    ['a constant', { name: 'less', reason: 'zero' }],
    ['an equality', { name: 'less', reason: 'equal', other: 'low' }],
    ['an unused one', { name: 'less', reason: 'unused' }],
  ])('a false claim of %s fails the proof', async (_, claim) => {
    const { ports, netlist } = design;
    const index = ports.latches.findIndex(({ name }) => name === 'less');
    const [state, data] = [ports.inputs.length + index, ports.outputs.length + index];
    const standIn = ports.inputs.length + ports.latches.findIndex(({ name }) => name === 'low');
    const moved = (signal) => (signal === state ? moved(standIn) : signal - Number(signal > state));
    const without = {
      ports: { ...ports, latches: ports.latches.toSpliced(index, 1), removed: [...ports.removed, claim] },
      netlist: {
        inputCount: netlist.inputCount - 1,
        cells: netlist.cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(moved) })),
        outputs: netlist.outputs.toSpliced(data, 1).map(moved),
      },
    };
    expect((await verifyNetlist(circuit, without)).status).toBe('different');
  });

  test('a constant that a flip-flop does not start at fails the proof', async () => {
    const latches = circuit.ports.latches.map((latch) =>
      latch.name === 'never' ? { ...latch, initial: 'one' } : latch,
    );
    const { difference } = await verifyNetlist({ ...circuit, ports: { ...circuit.ports, latches } }, design);
    expect(difference.cause).toMatch(/'never' can be 1/);
  });

  test('stay where a flag or an attribute says so, and where their clocks or starts differ', async () => {
    const kept = await mapFor('ice40', MIXED, { infer: { merge: false } });
    expect(kept.run.ports.latches.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['first', 'second', 'opposite', 'never', 'later']),
    );
    const { run: marked } = await mapFor(
      'ice40',
      `module m (input c, d, a, output [6:0] y);
      (* keep *) reg p = 0, q = 0; (* ASYNC_REG = "TRUE" *) reg r = 0, s = 0; reg t = 0, u = 0, v = 1;
      always @(posedge c) {p, q, r, s, t, v} <= {6{a}}; always @(posedge d) u <= a;
      assign y = {p, q, r, s, t, u, v}; endmodule`,
    );
    expect(marked.ports.latches.length).toBeGreaterThanOrEqual(6);
    expect(marked.ports.latches.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['p', 'q', 'r', 's', 'u', 'v']),
    );
  });
});

test('states that never occur are free in a design that is too large to traverse whole', async () => {
  const source = `module m (input clock, step, input [63:0] data, output reg [63:0] wide, output reg [25:0] ring = 1, output [12:0] y);
    always @(posedge clock) begin wide <= wide ^ data; if (step) ring <= {ring[24:0], ring[25]}; end
    assign y = ring[12:0] & ~ring[25:13] & ~{13{ring[0] & ring[1]}} | ring[13:1] & ring[12:0] & data[12:0]; endmodule`;
  const [plain, reachable] = [await mapFor('ice40', source), await mapFor('ice40', source, { reachable: true })];
  expect(reachable.run.proof).toBe('proved');
  expect(plain.run.cells - reachable.run.cells).toBeGreaterThanOrEqual(13);
  expect((await verifyNetlist(plain.circuit, reachable.design)).status).toBe('different');
});

test('two equal registers that only cancel each other are both removed, and a wrong such claim is refused', async () => {
  const source = (step) => `module m (input clock, output [2:0] y); reg [3:0] p = 0; reg [4:0] q = 0;
    always @(posedge clock) begin p <= p == 9 ? 0 : p + 1; q <= p == 9 ? 0 : q + ${step}; end
    assign y = p[2:0] ^ q[2:0]; endmodule`;
  const { run, design } = await mapFor('ice40', source(1));
  expect(run).toMatchObject({ proof: 'proved', cells: 0, ports: { latches: [] } });
  const { circuit: other } = await readFor('ice40', source('1 + 2 * p[1]'));
  expect((await verifyNetlist(other, design)).status).toBe('different');
});

test('on Gowin, a register may start at another value than a computed asynchronous reset gives it', async () => {
  const source = `module m (input clock, a, b, c, d, output reg q); initial q = 1; wire clear = a | b & c;
    always @(posedge clock or posedge clear) if (clear) q <= 0; else q <= d; endmodule`;
  expect((await mapFor('gowin', source)).run.proof).toBe('proved');
});

test('a late load stays out of a carry chain, though it would save cells there', async () => {
  const { design } = await mapFor(
    'ice40',
    `module m (input clock, input [7:0] d, input [31:0] start, output reg [31:0] count, output reg [99:0] other);
      reg [7:0] r;
      always @(posedge clock) begin r <= d; other <= {other, d[0]} ^ other; count <= ^r ? start : count + 1; end endmodule`,
  );
  const { inputCount, cells } = design.netlist;
  const carries = cells.filter(({ kind }) => kind === 'carry');
  expect(carries.length).toBeGreaterThan(16);
  expect(carries.flatMap(({ fanins }) => fanins).filter((pin) => cells[pin - inputCount]?.kind === 'lut')).toEqual([]);
});

test('registers whose states come back over a shared bus do not each get a copy of it', async () => {
  const text = `module top(input clk, input [2:0] from, to, input [7:0] d, input [1:0] op, output [7:0] y);
    reg [7:0] r0, r1, r2, r3, r4, r5, r6, r7, x;
    always @* case (from) 0: x = r0; 1: x = r1; 2: x = r2; 3: x = r3; 4: x = r4; 5: x = r5; 6: x = r6; 7: x = r7; endcase
    assign y = op == 0 ? x : op == 1 ? d : op == 2 ? x & d : ~x;
    always @(posedge clk) case (to) 0: r0 <= y; 1: r1 <= y; 2: r2 <= y; 3: r3 <= y; 4: r4 <= y; 5: r5 <= y; 6: r6 <= y; 7: r7 <= y; endcase
  endmodule`;
  const { circuit } = await readFor('ice40', text);
  // Each of the 64 flip-flops loads one of the bus's 8 bits.
  const data = circuit.values.slice(8, 8 + 64);
  expect([circuit.ports.latches.length, new Set(data).size]).toEqual([64, 8]);
});
