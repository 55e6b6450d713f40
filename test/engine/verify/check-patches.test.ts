import { afterEach, describe, expect, it, vi } from 'vitest';
import { onesTable } from '../../../engine/logic/table.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { restated } from '../../../engine/network/convert.ts';
import { decodePatches, encodePatches } from '../../../engine/network/patch-bytes.ts';
import { CircuitSolver } from '../../../engine/sat/circuit-solver.ts';
import { LightSolver } from '../../../engine/sat/light-solver.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { PatchChecker } from '../../../engine/verify/check-patches.ts';
import { Equalities } from '../../../engine/verify/equalities.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';
import { product } from '../../support/multiplier.ts';
import { linksOf, plainStart } from '../../support/patches.ts';

const follow = (netlist, patches, freedom?, work = Infinity) =>
  new PatchChecker(new Budget({ work })).follow(netlist, patches, freedom);

const bigints = (_, value) => (typeof value === 'bigint' ? String(value) : value);

afterEach(() => vi.restoreAllMocks());

describe('the patches of a pass settle it without a direct proof', () => {
  const wide = [fullySpecified(product(10)), randomCircuit(5, { inputs: 30, outputs: 20, gates: 400 })];
  it.each([
    'resubstitute',
    'reduce-depth depth=6',
    'windows inputs=10',
    'windows inputs=30 luts=100',
    'exact',
    'redecompose',
    'restructure rounds=1 work=2e7',
    'restructure rounds=1 work=1e7 seed=2',
    'restructure rounds=1 work=5e7 depth=0',
    'shorten depth=5 tries=1 work=2e7',
    'partition parts=3; windows inputs=20; redecompose; merge',
  ])('%s', async (script) => {
    let changes = 0;
    for (const specification of wide) {
      const links = await linksOf(script, specification, 4);
      const direct = vi.spyOn(PatchChecker.prototype, 'compare');
      for (const { from, to, patches } of links) {
        const reached = await follow(from.netlist, patches, specification);
        expect(reached.cells.map(({ table }) => table)).toEqual(to.netlist.cells.map(({ table }) => table));
        changes += Number(JSON.stringify(to.netlist, bigints) !== JSON.stringify(from.netlist, bigints));
      }
      expect(direct).not.toHaveBeenCalled();
    }
    expect(changes).toBeGreaterThan(0);
  });
});

it('shares no solver with the search, nor does the direct proof', async () => {
  const specification = fullySpecified(product(12));
  const [{ from, to, patches }] = await linksOf('restructure rounds=1 work=1e8 depth=0', specification, 4);
  const solves = [CircuitSolver, LightSolver].map(({ prototype }) => vi.spyOn(prototype, 'solve'));
  expect(await follow(from.netlist, patches)).toBeDefined();
  expect((await prove(specification, plainStart(specification, 6).netlist)).status).toBe('proved');
  for (const solve of solves) expect(solve).not.toHaveBeenCalled();
  expect(await follow(from.netlist, patches, undefined, 1e5)).toBeUndefined();
  expect(to.depth).toBeLessThan(from.depth);
});

describe('wrong patches', () => {
  const changed = (list, random, value) => list.length > 0 && (list[random.below(list.length)] = value);
  const flipBit = ({ cells }, random) => {
    const cell = random.pick(cells);
    if (cell) cell.table ^= 1n << BigInt(random.below(1 << cell.fanins.length));
  };
  const anySignal = ({ inputCount, cells }, random) => random.below(inputCount + cells.length);
  const inWindow = (spoil) => (patch, random) =>
    patch.windows.length > 0 && spoil(random.pick(patch.windows), random, patch);
  const FAULTS = {
    'a wrong table': ({ netlist }, random) => flipBit(netlist, random),
    'a wrong output': ({ netlist }, random) => changed(netlist.outputs, random, anySignal(netlist, random)),
    'a lost output': ({ netlist }) => netlist.outputs.pop(),
    'false names': ({ names, netlist }, random) => {
      flipBit(netlist, random);
      for (const own of names ? [names.after, ...names.graphs.map((graph) => graph.names)] : [])
        changed(own, random, own[random.below(own.length)] ^ random.below(2));
    },
    'a wrong graph on the way': ({ names, netlist }, random) => {
      const { gates } = random.pick(names?.graphs ?? []) ?? {};
      if (gates) gates.fanin0[gates.nodeCount - 1 - random.below(3)] ^= 1;
      flipBit(netlist, random);
    },
    'a wrong boundary': inWindow(({ inputs }, random, { netlist }) =>
      changed(inputs, random, anySignal(netlist, random)),
    ),
    'other cells': inWindow(({ cells }, random, { netlist }) => changed(cells, random, anySignal(netlist, random))),
    'cells out of order': inWindow(({ cells }) => cells.reverse()),
    'outputs in another order': inWindow(({ outputs }) => outputs.reverse()),
    'a lost window': (patch) => patch.windows.shift(),
    'a wrong replacement': inWindow((window, random) => {
      const inner = [...decodePatches(window.patches)];
      flipBit(inner.at(-1).netlist, random);
      window.patches = encodePatches(inner);
    }),
  };
  const SCRIPTS = [
    'windows inputs=6 luts=8',
    'restructure rounds=1 depth=0',
    'redecompose',
    'partition parts=2; windows inputs=5 luts=6; merge',
  ];

  it('pass exactly where brute force finds their netlists right', async () => {
    const verdicts = { right: 0, wrong: 0 };
    for (const seed of range(24)) {
      const circuit = randomCircuit(seed, { inputs: 7, outputs: 4, gates: 60 });
      const [{ from, patches } = {}] = await linksOf(SCRIPTS[seed % 4], circuit, 3, { seed, work: 1e6 });
      if (!from) continue;
      for (const [fault, spoil] of Object.entries(FAULTS)) {
        const random = new Random(seed);
        const spoilt = [...decodePatches(patches)];
        spoil(spoilt.at(-1), random);
        const { netlist } = spoilt.at(-1);
        const isRight = netlist.outputs.length === 4 && !firstMismatch(restated(circuit, from.netlist), netlist);
        const reached = await follow(from.netlist, encodePatches(spoilt), circuit);
        expect(reached !== undefined, `${fault}, seed ${seed}`).toBe(isRight);
        verdicts[isRight ? 'right' : 'wrong']++;
      }
    }
    expect(Math.min(verdicts.right, verdicts.wrong)).toBeGreaterThan(50);
  });

  it('lead to no wrong netlist when their bytes are damaged or cut short', async () => {
    let refused = 0;
    for (const seed of range(8)) {
      const circuit = randomCircuit(seed, { inputs: 7, outputs: 4, gates: 60 });
      const [{ from, patches }] = await linksOf(SCRIPTS[seed % 4], circuit, 3, { seed, work: 1e6 });
      const random = new Random(seed);
      for (const trial of range(40)) {
        const bytes = patches.slice(0, trial % 8 ? undefined : random.below(patches.length));
        bytes[random.below(bytes.length)] = random.below(trial % 2 ? 256 : 8);
        const reached = await follow(from.netlist, bytes, circuit);
        if (reached) expect(firstMismatch(circuit, reached)).toBeUndefined();
        else refused++;
      }
    }
    expect(refused).toBeGreaterThan(50);
  });

  const lut = (table, ...fanins) => ({ kind: 'lut', fanins, table });
  const [AND, OR, WIRE] = [0b1000n, 0b1110n, 0b10n];
  const replacing = (window, cells, outputs) => ({
    ...window,
    patches: encodePatches([], { inputCount: window.inputs.length, cells, outputs }),
  });

  it("use only don't cares that nothing outside can notice", async () => {
    // Where c is 1, the OR of a, b and not c is the OR of a and b.
    const before = (reader) => ({ inputCount: 3, cells: [lut(0b11101111n, 0, 1, 2), lut(reader, 3, 2)], outputs: [4] });
    const check = (reader, care) => {
      const cares = { inputCount: 3, cells: [lut(care, 2)], outputs: [3] };
      const window = replacing({ inputs: [0, 1, 2], cells: [3], outputs: [3], cares }, [lut(OR, 0, 1)], [3]);
      const netlist = { inputCount: 3, cells: [lut(OR, 0, 1), lut(reader, 3, 2)], outputs: [4] };
      return follow(before(reader), encodePatches([{ netlist, windows: [window] }]));
    };
    const direct = vi.spyOn(PatchChecker.prototype, 'compare');
    expect(await check(AND, WIRE)).toBeDefined();
    expect(direct).toHaveBeenCalledTimes(1);
    expect(await check(OR, WIRE)).toBeUndefined();
    expect(await check(OR, 0n)).toBeUndefined();
  });

  it('cannot make a wrong netlist right by closing a loop, or by reading what is no input of the window', async () => {
    // Signal 3 equals signal 2, so the AND of the two would be right for signal 2, if it were no loop.
    const before = { inputCount: 2, cells: [lut(AND, 0, 1), lut(WIRE, 2), lut(WIRE, 3)], outputs: [4] };
    const zero = { inputCount: 2, cells: [lut(0n)], outputs: [2] };
    for (const window of [
      replacing({ inputs: [0, 1, 3], cells: [2], outputs: [2] }, [lut(AND, 0, 1), lut(0b11001100n, 2, 3, 2)], [4]),
      replacing({ inputs: [0], cells: [2], outputs: [2] }, [lut(0n)], [1]),
      replacing({ inputs: [0, 1], cells: [2], outputs: [0] }, [lut(0n)], [2]),
      replacing({ inputs: [0, 1, 2], cells: [2], outputs: [2] }, [], [2]),
    ])
      expect(await follow(before, encodePatches([{ netlist: zero, windows: [window] }]))).toBeUndefined();
  });
});

it('unites exactly the LUTs that brute force finds equal', () => {
  const [inputs, ones] = [5, onesTable(5)];
  let united = 0;
  for (const seed of range(30)) {
    const random = new Random(seed);
    const graph = new Equalities(inputs, new Budget());
    const rowsWhere = (holds) => range(32).reduce((rows, row) => rows | (BigInt(holds(row)) << BigInt(row)), 0n);
    const signals = range(inputs).map((input) => ({
      literal: 2 * input + 2,
      rows: rowsWhere((row) => (row >> input) & 1),
    }));
    signals.push({ literal: 0, rows: 0n });
    const pick = () => {
      const [{ literal, rows }, flip] = [random.pick(signals), random.below(2)];
      return { literal: literal ^ flip, rows: flip ? rows ^ ones : rows };
    };
    for (const step of range(120)) {
      const fanins = range(step % 3 ? 2 : 1 + random.below(8)).map(pick);
      const table = range(1 << fanins.length).reduce((bits) => (bits << 1n) | BigInt(random.below(2)), 0n);
      const entry = (row) =>
        fanins.reduce((sum, { rows }, pin) => sum | (((rows >> BigInt(row)) & 1n) << BigInt(pin)), 0n);
      const literal = graph.lut(
        fanins.map((fanin) => fanin.literal),
        table,
      );
      const made = { literal, rows: rowsWhere((row) => (table >> entry(row)) & 1n) };
      const other = signals.find(({ rows, literal: own }) => rows === made.rows && own !== literal) ?? pick();
      signals.push(made);
      graph.generation += Number(step % 30 === 0);
      if (step % 2 === 0) continue;
      expect(graph.unite(made.literal, other.literal)).toBe(made.rows === other.rows);
      united += Number(made.rows === other.rows);
    }
    for (const a of signals)
      for (const b of signals) if (graph.classOf(a.literal) === graph.classOf(b.literal)) expect(a.rows).toBe(b.rows);
  }
  expect(united).toBeGreaterThan(200);
});
