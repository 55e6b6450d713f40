import { describe, expect, test } from 'vitest';
import { FlowNetwork } from '../../../engine/design/retiming/min-cut.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { registerOf } from '../../../engine/network/ports.ts';
import { latchesReadBy, sourceStates, storedStates } from '../../../engine/network/state-relation.ts';
import { withOrigins } from '../../../engine/origins/trace.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { readFor, verifyText } from '../../support/designs.ts';
import { exportText, VENDORS } from '../../support/hdl.ts';
import { mapped, traceOf } from '../../support/mapped-runs.ts';

/** Deep logic before two registers, deep logic after two, and a counter whose end enables many. All start and reset to odd values. */
const stages = (
  events,
) => `module top(input clk, rst, en, input [5:0] a, b, output reg [7:0] y = 1, output reg [5:0] z = 0, w = 0);
  reg [5:0] p = 3, q = 5, m = 9, n = 33, u = 6, v = 7; reg [7:0] first = 15, second = 35; reg [11:0] count = 40;
  wire [5:0] mixed = (u + v + (u ^ {v[2:0], v[5:3]})) ^ (u - {v[0], v[5:1]});
  always @(posedge clk ${events})
    if (rst) begin p <= 3; q <= 5; m <= 9; n <= 33; u <= 6; v <= 7; first <= 15; second <= 35; y <= 1; z <= 0; count <= 40; end
    else if (en) begin
      p <= a ^ b; q <= b & ~a; first <= p * q; second <= first; y <= second;
      m <= a | b; n <= a ^ {b[0], b[5:1]}; u <= m; v <= n; z <= mixed + (mixed[0] ? m : n);
      count <= count == 0 ? {a[3:0], 1'b1} : count - 1;
    end
  always @(posedge clk) if (count == 0 && en) w <= w + {m[2:0], n[2:0]} + 1;
endmodule`;

describe.each(VENDORS)('%s', (fabric) => {
  const events = fabric === 'ecp5' || fabric === 'xilinx7' ? 'or posedge rst' : '';

  test('moved flip-flops make the clock faster, and the netlist runs as before from power-up and through resets', async () => {
    const { circuit } = await readFor(fabric, stages(events), { dsp: false });
    const [plain, { run, design, megahertz }] = [
      await mapped(circuit, fabric, 'plan'),
      await mapped(circuit, fabric, 'retime'),
    ];
    expect(run.proof).toBe('proved');
    expect(megahertz).toBeGreaterThan(1.1 * plain.megahertz);
    expect(run.ports.relation.moved.map(({ name }) => registerOf(name))).toContain('first');
    expect(run.ports.relation.added.some(({ value }) => value !== undefined)).toBe(true);
    const [before, after] = [plain.design, design].map(traceOf);
    expect(after.map(({ outputs }) => outputs)).toEqual(before.map(({ outputs }) => outputs));

    const aig = new Aig(0);
    for (const cycle of [0, 7, 149]) {
      const source = sourceStates(aig, plain.run.ports, before[cycle].states);
      const found = [...sourceStates(aig, run.ports, after[cycle].states)].filter(([name]) => source.has(name));
      expect(found.map(([name]) => name)).toContain('first[7]');
      expect(found).toEqual(found.map(([name]) => [name, source.get(name)]));
      const stored = [...storedStates(aig, run.ports, source)].filter(([name]) => after[cycle].states.has(name));
      expect(stored.some(([name]) => name.includes('_ahead'))).toBe(true);
      expect(stored).toEqual(stored.map(([name]) => [name, after[cycle].states.get(name)]));
    }
    const format = events ? 'verilog' : 'json';
    expect((await verifyText(circuit, await exportText(format, design), format)).status).toBe('proved');
  });
});

describe('on one design', async () => {
  const { circuit } = await readFor('ice40', stages(''));
  const { run, design } = await mapped(circuit, 'ice40', 'speed-up');
  const { relation, latches } = design.ports;
  const causeWith = async (change, ports = {}) => {
    const wrong = { ...design.ports, relation: { ...relation, ...change }, ...ports };
    return (await verifyNetlist(circuit, { ...design, ports: wrong })).difference?.cause;
  };

  test('the script repeats the moves, the changes are listed, and a new flip-flop has the line of its register', async () => {
    expect(run.script).toMatch(/retime moves=\d+/);
    expect((await mapped(circuit, 'ice40', run.script)).run.netlist).toEqual(run.netlist);
    expect(run.changes).toContainEqual(
      expect.objectContaining({
        kind: 'retiming',
        sentence: expect.stringMatching(/'first' are moved backward.*'first_early'/),
      }),
    );
    const { origins } = withOrigins(circuit, design);
    const lineOf = (name) =>
      origins.places[
        origins.origins[origins.originOf[run.netlist.cells.length + latches.findIndex((latch) => latch.name === name)]]
          .places[0]
      ].line;
    expect(lineOf('first_early')).toBe(lineOf('p[0]'));
  });

  test('the proof refuses each kind of wrong claim', async () => {
    const ahead = relation.added.findIndex(({ value }) => value !== undefined);
    const [added, [moved, other]] = [relation.added[ahead], relation.moved];
    const withAdded = (change) => ({ added: relation.added.with(ahead, { ...added, ...change }) });
    const withLatch = (name, change) => ({
      latches: latches.map((latch) => (latch.name === name ? { ...latch, ...change(latch) } : latch)),
    });
    const [early] = latchesReadBy(relation, [relation.moved.at(-1).value]).filter((name) => name.includes('_early'));
    const variable = (name) => 2 * (relation.variables.indexOf(name) + 1);
    const flipped = ({ initial }) => ({ initial: initial === 'one' ? 'zero' : 'one', inverted: false });
    expect(await causeWith({})).toBeUndefined();
    expect(
      await causeWith(
        withAdded({ value: added.value ^ 1 }),
        withLatch(added.name, () => ({ inverted: false })),
      ),
    ).toMatch(/should/);
    expect(await causeWith(withAdded({ value: variable(latchesReadBy(relation, [added.value])[0]) }))).toMatch(
      /should/,
    );
    expect(await causeWith(withAdded({ value: undefined }))).toMatch(/should be/);
    expect(await causeWith(withAdded({ value: variable(early) }))).toMatch(
      /does not follow from flip-flops with one clock/,
    );
    expect(await causeWith(withAdded({ like: 'a[0]' }))).toMatch(/is like no flip-flop/);
    expect(await causeWith(withAdded({ name: 'p[0]' }))).toMatch(/name that is taken/);
    expect(await causeWith({}, withLatch(added.name, flipped))).toMatch(/should start at/);
    expect(
      await causeWith(
        {},
        withLatch(added.name, () => ({ trigger: 'falling' })),
      ),
    ).toMatch(/clock/);
    expect(await causeWith({ moved: relation.moved.with(0, { ...moved, value: other.value }) })).toMatch(/should/);
    expect(await causeWith({ moved: relation.moved.slice(1) })).toMatch(/should be/);
    expect(await causeWith({ moved: [...relation.moved, moved] })).toMatch(/is no flip-flop of the specification/);
    expect(await causeWith({ moved: relation.moved.with(0, { ...moved, value: added.value }) })).toMatch(
      /same pins|should/,
    );
    expect(await causeWith({ moved: [...relation.moved, { name: 'y[0]', value: moved.value }] })).toMatch(/same pins/);
    expect(
      await causeWith(
        {},
        withLatch(early, () => ({ enable: undefined })),
      ),
    ).toMatch(/same pins/);
    expect(await causeWith({ ands: relation.ands.with(0, 1e6) })).toMatch(/damaged/);
    const invariant = (literal) => causeWith({ invariants: [literal] });
    const [read] = latchesReadBy(relation, [added.value]);
    const starts = Number(circuit.ports.latches.find(({ name }) => name === read).initial === 'one');
    expect(await invariant(0)).toMatch(/does not hold at power-up/);
    expect(await invariant(variable(read) ^ starts ^ 1)).toMatch(/can be left in one step/);
    expect(await invariant(variable(early))).toMatch(/is no latch of the specification/);
  });
});

test('flip-flops that are marked, synchronise, or touch a port, a clock, a reset or a kept module stay', async () => {
  const deep = (name) =>
    `${name} <= p * q + {p[2:0], q[5:3]}; ${name}_2 <= ${name}; ${name}_3 <= ${name}_2; p <= p ^ a; q <= q + b;`;
  const lane = (
    name,
    declaration = '',
    more = '',
  ) => `module ${name}_lane(input clk, other, input [5:0] a, b, output reg [5:0] ${name}_3, output [5:0] seen);
    reg [5:0] p, q, ${name}_2; ${declaration} reg [5:0] ${name}; always @(posedge clk) begin ${deep(name)} end ${more} endmodule`;
  const lanes = {
    free: [],
    kept: ['(* keep *)'],
    marked: ['(* ASYNC_REG = "TRUE" *)'],
    safe: ['(* fsm_safe_state = "reset_state" *)'],
    shown: ['', 'assign seen = shown;'],
    ticks: ['', 'reg r = 0; always @(posedge ticks[5]) r <= !r; assign seen = r;'],
    clears: [
      '',
      'reg r = 0; always @(posedge clk, posedge clears[5]) if (clears[5]) r <= 0; else r <= !r; assign seen = r;',
    ],
    sent: ['', 'reg [5:0] r; always @(posedge other) r <= sent; assign seen = r;'],
  };
  const names = Object.keys(lanes);
  const text = `${names.map((name) => lane(name, ...lanes[name])).join('\n')}
    (* keep_hierarchy *) module product(input [5:0] p, q, output [5:0] y); assign y = p * q + {p[2:0], q[5:3]}; endmodule
    module top(input clk, other, input [5:0] a, b, output [${12 * names.length - 1}:0] y, output reg [5:0] z, apart_3);
      ${names.map((name, at) => `${name}_lane ${name}(clk, other, a ^ 6'd${at + 1}, b ^ a >> ${at % 5}, y[${12 * at} +: 6], y[${12 * at + 6} +: 6]);`).join('\n')}
      reg [5:0] meta, stable, apart, apart_2; wire [5:0] made; product inner(stable, z, made);
      always @(posedge clk) begin meta <= b; stable <= meta; z <= stable * stable + z; apart <= made; apart_2 <= apart; apart_3 <= apart_2; end
    endmodule`;
  const { circuit } = await readFor('ice40', text);
  const { run } = await mapped(circuit, 'ice40', 'retime moves=3');
  expect(run.proof).toBe('proved');
  const { added, moved } = run.ports.relation;
  const touched = [
    ...moved.map(({ name }) => name),
    ...latchesReadBy(
      run.ports.relation,
      added.flatMap(({ value }) => value ?? []),
    ),
  ];
  expect(touched.map(registerOf)).toContain('free.free');
  expect(
    touched.filter((name) => /\.(kept|marked|safe|shown|sent)\[|(ticks|clears)\[5|^(meta|stable|apart)\[/.test(name)),
  ).toEqual([]);
});

test('flip-flops move forward where that saves cells, unless they are to be kept', async () => {
  const text = `module top(input clk, input [15:0] a, b, output [3:0] y); reg [15:0] p, q, r;
    always @(posedge clk) begin p <= a & b; q <= p; r <= q; end
    assign y = {^r[15:12], &r[11:8], |r[7:4], ~^r[3:0]}; endmodule`;
  const { circuit } = await readFor('ice40', text);
  const [plain, moved] = [
    await mapped(circuit, 'ice40', 'plan'),
    await mapped(circuit, 'ice40', 'retime', { objective: 'area' }),
  ];
  expect(plain.area - moved.area).toBeGreaterThanOrEqual(24);
  expect(traceOf(moved.design).map(({ outputs }) => outputs)).toEqual(
    traceOf(plain.design).map(({ outputs }) => outputs),
  );
  const kept = (await readFor('ice40', text, { merge: false })).circuit;
  expect((await mapped(kept, 'ice40', 'retime', { objective: 'area' })).run.ports.latches).toHaveLength(48);
});

test('a flip-flop whose many readers make a path late gets a copy', async () => {
  const text = `module top(input clk, input [1:0] s, input [63:0] a, output [63:0] y, output reg [7:0] sum); reg on; reg [7:0] k;
    always @(posedge clk) begin on <= ^s; k <= k + s; sum <= sum + (k ^ {7'd0, on}); end
    assign y = a ^ {64{on}}; endmodule`;
  const { run } = await mapped((await readFor('ecp5', text)).circuit, 'ecp5', 'retime moves=1');
  expect(run.proof).toBe('proved');
  expect(run.ports.relation.added.map(({ name }) => name)).toEqual([expect.stringMatching(/^(on|k)_(copy|ahead)$/)]);
});

test('the least cut is that of a search through all cuts', () => {
  const random = new Random(2);
  for (let round = 0; round < 200; round++) {
    const edges = range(16).map(() => [random.below(7), 1 + random.below(7), 1 + random.below(9)]);
    const network = new FlowNetwork();
    for (const edge of edges) network.add(...edge);
    const weight = (has) =>
      edges.reduce((sum, [from, to, capacity]) => sum + (has(from) && !has(to) ? capacity : 0), 0);
    const near = network.cut(0, 7);
    const least = Math.min(...range(64).map((set) => weight((vertex) => ((2 * set + 1) >> vertex) & 1)));
    expect([near.has(7), weight((vertex) => near.has(vertex))]).toEqual([false, least]);
  }
});

test('a forward move with an enable and a reset through a multiplier is proved with little work', async () => {
  const text = `module top(input clk, en, rst, input [13:0] a, b, output reg [27:0] y); reg [13:0] a1, b1, a2, b2;
    always @(posedge clk) if (rst) {a2, b2} <= 0; else if (en) begin a1 <= a ^ b; b1 <= b & ~(a >> 1); a2 <= a1; b2 <= b1; y <= a2 * b2; end
  endmodule`;
  const { circuit } = await readFor('ice40', text);
  const { design } = await mapped(circuit, 'ice40', 'retime', { verify: false });
  expect(design.ports.relation.ands.length).toBeGreaterThan(1500);
  expect((await verifyNetlist(circuit, design, new Budget({ work: 1e8 }))).status).toBe('proved');
});
