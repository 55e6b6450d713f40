import { describe, expect, test } from 'vitest';
import { tableBit } from '../../../engine/logic/table.ts';
import { netSignals } from '../../../engine/network/nets.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Random } from '../../../engine/support/random.ts';
import { verifyNetlist } from '../../../engine/verify/verify-netlist.ts';
import { mapFor, verifyText } from '../../support/designs.ts';
import { exportText, VENDORS } from '../../support/hdl.ts';

const CODES = [3, 4, 9, 20, 21, 17, 30];

/** A machine of seven states that waits in each for `go`, and that `back` sends to an earlier one. */
function machine(
  attribute,
  { start = '= 3', reset = 'if (rst) st <= 9; else', events = '', more = 'always @* other = go;' } = {},
) {
  const arms = CODES.map((code, at) => {
    const next = CODES[(at + 1) % CODES.length];
    return `${code}: if (go) st <= ${next === code + 1 ? 'st + 1' : next}; else if (back) st <= ${CODES[at >> 1]};`;
  });
  return `module top(input clk, rst, tick, go, back, output late, last, odd, output reg other);
    ${attribute} reg [4:0] st ${start};
    always @(posedge clk ${events}) ${reset} if (tick) case (st) ${arms.join(' ')} default: st <= 3; endcase
    assign late = st > 10, last = st == 30 && go, odd = st[0] ^ go;
    ${more}
  endmodule`;
}

/** Runs a netlist from power-up beside the machine's rule. An asynchronous reset is taken at the clock. */
function expectBehaviour({ ports, netlist }, state) {
  const random = new Random(5);
  const nets = netSignals(ports, netlist);
  let stored = ports.latches.map(({ initial }) => Number(initial === 'one'));
  for (let cycle = 0; cycle < 400; cycle++) {
    const [rst, tick, go, back] = [cycle > 200 ? 0.05 : 0, 0.8, 0.7, 0.3].map((share) => Number(random.chance(share)));
    const values = [0, rst, tick, go, back, ...stored];
    for (const { table, fanins } of netlist.cells)
      values.push(
        Number(
          tableBit(
            table,
            fanins.reduce((row, fanin, at) => row | (values[fanin] << at), 0),
          ),
        ),
      );
    const outputs = netlist.outputs.map((signal) => values[signal]);
    expect(outputs.slice(0, 3)).toEqual([state > 10, state === 30 && go, (state & 1) ^ go].map(Number));
    const isOn = ({ net, activeHigh }) => values[nets.get(net)] === Number(activeHigh);
    stored = ports.latches.map(({ enable, reset }, at) => {
      const loads = !enable || isOn(enable);
      if (reset && isOn(reset) && (loads || !reset.needsEnable)) return Number(reset.value);
      return loads ? outputs[ports.outputs.length + at] : stored[at];
    });
    const at = CODES.indexOf(state);
    if (rst) state = 9;
    else if (tick) state = at < 0 ? 3 : go ? CODES[(at + 1) % CODES.length] : back ? CODES[at >> 1] : state;
  }
}

describe.each(VENDORS)('%s', (fabric) => {
  const [encoding, width] = {
    ice40: ['one-hot', 7],
    ecp5: ['gray', 3],
    xilinx7: ['johnson', 4],
    gowin: ['sequential', 3],
  }[fabric];

  test(`a machine that asks for ${encoding} codes gets them, and starts in its initial state`, async () => {
    const { circuit, run, design } = await mapFor(fabric, machine(`(* fsm_encoding = "${encoding}" *)`));
    expect(run.proof).toBe('proved');
    expect(run.ports.latches).toHaveLength(width);
    expectBehaviour(design, 3);
    for (const format of ['json', 'verilog'])
      expect((await verifyText(circuit, await exportText(format, design), format)).status).toBe('proved');
  });
});

const ONE_HOT = '(* fsm_encoding = "one_hot" *)';

test('a machine without an initial value powers up in the code 0, which need not be one of its states', async () => {
  const { run, design } = await mapFor('ice40', machine(ONE_HOT, { start: '' }));
  expect(run.ports.recoded[0].source.codes).toHaveLength(8);
  expectBehaviour(design, 0);
});

test('an asynchronous reset leads to the new code of its state', async () => {
  const { run, design } = await mapFor('ice40', machine(ONE_HOT, { events: 'or posedge rst' }));
  expect(run.ports.latches.filter(({ reset }) => reset?.asynchronous)).toHaveLength(7);
  expectBehaviour(design, 3);
});

test('the search makes a machine one-hot where that costs less, unless it is told not to', async () => {
  const arms = range(14).map((state) => `${state}: if (on[${state % 5}]) st <= ${(state + 1) % 14};`);
  const text = `module top(input clk, input [4:0] on, output [13:0] at); reg [3:0] st = 0;
    always @(posedge clk) case (st) ${arms.join(' ')} endcase
    ${range(14)
      .map((state) => `assign at[${state}] = st == ${state};`)
      .join(' ')} endmodule`;
  const { run } = await mapFor('ice40', text, { effort: 'normal' });
  expect(run).toMatchObject({ proof: 'proved', depth: 1, ports: { recoded: [{ name: 'st' }] } });
  expect((await mapFor('ice40', machine(ONE_HOT), { infer: { fsm: false } })).run.ports.recoded).toBeUndefined();
});

test.each([
  ['is marked safe', '(* fsm_encoding = "one_hot", fsm_safe_state = "default_state" *)', undefined],
  ['is marked keep', '(* fsm_encoding = "one_hot", keep *)', undefined],
  ['drives a port', ONE_HOT, 'always @* other = st[2];'],
  ['leads to a clock', ONE_HOT, 'wire strobe = st[2] & clk; always @(posedge strobe) other <= !other;'],
  ['is sampled by another clock', ONE_HOT, 'always @(posedge back) other <= st[1] & st[2];'],
])('a machine that %s keeps its codes', async (_, attribute, more) => {
  const { run } = await mapFor('ice40', machine(attribute, { more }));
  expect(run).toMatchObject({ proof: 'proved' });
  expect(run.ports.recoded).toBeUndefined();
});

test('the proof refuses a wrong claim about the codes', async () => {
  const { circuit, design } = await mapFor('ice40', machine(ONE_HOT));
  const [claim] = design.ports.recoded;
  const causeWith = async (source, netlist = {}) => {
    const recoded = [{ ...claim, source: { ...claim.source, ...source }, netlist: { ...claim.netlist, ...netlist } }];
    return (await verifyNetlist(circuit, { ...design, ports: { ...design.ports, recoded } })).difference?.cause;
  };
  const [first, second, third, ...rest] = claim.source.codes;
  expect(await causeWith({})).toBeUndefined();
  expect(await causeWith({ codes: [first, third, second, ...rest] })).toMatch(/should be/);
  expect(await causeWith({ codes: [second, first, third, ...rest] })).toMatch(/should start at/);
  expect(await causeWith({ codes: ['11111', second, third, ...rest] })).toMatch(/no code for its initial state/);
  expect(await causeWith({ codes: [first, second, second, ...rest] })).toMatch(/do not pair off/);
  expect(
    await causeWith({ codes: claim.source.codes.slice(0, -1) }, { codes: claim.netlist.codes.slice(0, -1) }),
  ).toMatch(/can reach a state that has no code/);
  expect(await causeWith({ latches: claim.source.latches.with(0, 'go') })).toMatch(/is not in the specification/);
});

test.each(['json', 'verilog'])(
  'an export in %s with recoded and removed flip-flops can be mapped again',
  async (format) => {
    const { design } = await mapFor('ice40', machine(ONE_HOT, { more: 'always @(posedge clk) other <= other & go;' }));
    expect(design.ports.removed).toHaveLength(1);
    const { run } = await mapFor('ice40', await exportText(format, design), {}, format === 'json' ? 'a.json' : 'a.v');
    expect(run.proof).toBe('proved');
  },
);

test('searched codes are short, and the machine runs as before', async () => {
  const { run, design } = await mapFor('ice40', machine(''), { script: 'recode register=st codes=searched' });
  expect(run.proof).toBe('proved');
  expect(run.ports.latches.length).toBeLessThanOrEqual(5);
  expectBehaviour(design, 3);
});

/** A ring of eight states that a port shows, and logic that tests all its bits. */
const ring = (attribute) => `module top(input clk, rst, go, output reg [7:0] at, output [7:0] is);
  ${attribute} reg [7:0] r = 1;
  always @* at = r;
  always @(posedge clk) if (rst) r <= 1; else if (go) r <= {r[6:0], r[7]};
  ${range(8)
    .map((bit) => `assign is[${bit}] = r == ${1 << bit} && go;`)
    .join(' ')} endmodule`;

test('the states that never occur are free by default, unless the register is marked safe', async () => {
  const { circuit, run, design } = await mapFor('ice40', ring(''), { effort: 'normal' });
  const decoders = run.netlist.outputs.slice(8, 16).map((signal) => run.netlist.cells[signal - run.netlist.inputCount]);
  expect(decoders.map(({ fanins }) => fanins.length)).toEqual(Array(8).fill(2));
  expect(run.changes).toContainEqual(expect.objectContaining({ kind: 'states' }));
  expect(run.ports.latches.every(({ reset }) => reset)).toBe(true);
  expect((await verifyText(circuit, await exportText('json', design), 'json')).status).toBe('proved');
  const unclaimed = await verifyNetlist(circuit, { ...design, ports: { ...design.ports, relation: undefined } });
  expect(unclaimed.status).toBe('different');
  const safe = await mapFor('ice40', ring('(* syn_encoding = "safe" *)'), { script: 'use-states' });
  expect(safe.run.ports.relation).toBeUndefined();
});
