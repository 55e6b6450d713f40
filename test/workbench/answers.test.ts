import { beforeAll, describe, expect, test } from 'vitest';
import { encodeCircuit, encodeNetlist, pack } from '../../db/encode.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { readCircuit, readNetlist } from '../../engine/formats/read.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { timingOf } from '../../engine/timing/report.ts';
import { cone } from '../../renderer/logic/cones.ts';
import { find } from '../../renderer/logic/find.ts';
import { cellsByPlace } from '../../renderer/logic/line-facts.ts';
import { conditionText } from '../../renderer/logic/machines.ts';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import { matchSignals } from '../../workbench/jobs/matching.ts';
import { stateGraphs } from '../../workbench/machines/state-graphs.ts';
import { StateNames } from '../../workbench/machines/state-names.ts';
import { resultOf } from '../../workbench/results.ts';
import { modelOfCircuit, modelOfNetlist } from '../../workbench/simulation/models.ts';
import { annotationsOf } from '../../workbench/views/annotations.ts';
import { moduleAreas } from '../../workbench/views/area.ts';
import { comparisonOf } from '../../workbench/views/comparison.ts';
import { viewOf } from '../../workbench/views/netlist-view.ts';
import { textSource } from '../support/hdl.ts';
import { SHOP, SHOP_INPUTS, SHOP_STATES, SHOP_VALUES } from '../support/shop.ts';
import { listed, simulated } from '../support/simulation.ts';

const files = [textSource('shop.v', SHOP)];
const drives = Object.fromEntries(Object.entries(SHOP_INPUTS).map(([label, values]) => [label, listed(values)]));
const BENCH = { cycles: 9, drives: { ...drives, slow: { period: 3 } } };

let source;
beforeAll(async () => void (source = (await readCircuit(files)).circuit), 60_000);

function runOf(circuit, { ports, netlist }, fabric) {
  const design = { ports, netlist, fabric: fabricNamed(fabric) };
  const annotations = annotationsOf(circuit, design);
  const view = viewOf(design, annotations);
  const stored = { netlist: encodeNetlist({ ports, netlist, fabric }), annotations: pack(annotations) };
  return { design, annotations, view, stored, graph: new NetlistGraph(view), timing: timingOf(design, Infinity) };
}

const areaOf = ({ view }, path) => moduleAreas(view).find((area) => area.path === path);

test('the source runs as its text says', () => {
  const { valuesOf } = simulated([modelOfCircuit(source)], BENCH);
  for (const [label, values] of Object.entries(SHOP_VALUES))
    expect([label, valuesOf(0, label).join(' ')]).toEqual([label, values]);
  for (const [label, values] of Object.entries(SHOP_STATES)) expect(valuesOf(0, label).join(' ')).toBe(`x ${values}`);
  // A register on the falling edge is half a cycle behind.
  expect(valuesOf(0, 'count[3:0]', 1).slice(2, 7)).toEqual(['9', 'A', 'A', 'B', 'B']);
  expect(valuesOf(0, 'late[3:0]', 1).slice(2, 7)).toEqual(['9', '9', 'A', 'A', 'B']);
});

describe.each(['ice40', 'ecp5', 'gowin'])('on %s', (fabric) => {
  let ours, theirs;
  beforeAll(async () => {
    const inference = inferenceFor({ fabric });
    const { circuit } = await readCircuit(files, { inference });
    ours = runOf(
      circuit,
      await mapCircuit(circuit, { fabric, effort: 'quick', verify: false }, { fitsFlipFlops: true }),
      fabric,
    );
    theirs = runOf(circuit, await readNetlist(files, { inference, yosysFlow: true }), fabric);
  }, 120_000);

  test("our netlist and Yosys's have the source's values, whatever their flip-flops store", () => {
    for (const run of [ours, theirs]) {
      const { valuesOf, fault } = simulated(
        [modelOfCircuit(source), modelOfNetlist(run.design, run.annotations)],
        BENCH,
      );
      expect(fault).toBeUndefined();
      for (const [label, values] of Object.entries(SHOP_VALUES))
        expect([label, valuesOf(1, label).join(' ')]).toEqual([label, values]);
      // Yosys's codes are not known, so its flip-flops must not pass for the source's.
      const phases = run === ours ? SHOP_STATES['lamp.phase[1:0]'] : '· · · · · · · ·';
      expect(valuesOf(1, 'lamp.phase[1:0]').slice(1).join(' ')).toBe(phases);
    }
    expect(ours.design.ports.recoded).toHaveLength(1);
    if (fabric === 'ice40')
      expect(theirs.view.inputs).toEqual(
        expect.arrayContaining(['~tick.n[0]', 'tick.n[1]', '~tick.n[3]', '~trail[1]']),
      );
  });

  test('like instances take like areas, and the buffers of ports take none', () => {
    for (const run of [ours, theirs]) {
      const [left, right] = ['left', 'right'].map((path) => areaOf(run, path));
      // Yosys brings the last carry out of a chain through one more bit of it.
      const carries = run === theirs && fabric !== 'ice40' ? 11 : 10;
      expect(left.own).toEqual({ cells: fabric === 'ice40' ? 10 : 0, carries, flipFlops: 0, rams: 0, others: 0 });
      expect([right.own, right.share]).toEqual([left.own, left.share]);
      expect(left.share.own).toBeGreaterThan(0.15);
      expect(['', 'tick', 'lamp'].map((path) => areaOf(run, path).own.flipFlops)).toEqual([11, 4, 4]);
      expect(areaOf(run, '').total).toMatchObject({ cells: resultOf(run.design, {}, {}).figures.cells, others: 0 });
    }
  });

  test('the rows of the differences add up, and each register and port has one row for both runs', () => {
    const { modules, outputs, paths } = comparisonOf(theirs, ours);
    const [whole, ...parts] = modules;
    expect(parts.map(({ name }) => name)).toEqual(['shop, own logic', 'lamp', 'left', 'right', 'tick']);
    for (const side of ['left', 'right'])
      for (const resource of ['cells', 'carries', 'flipFlops'])
        expect(parts.reduce((sum, row) => sum + row[side][resource], 0)).toBe(whole[side][resource]);
    const inBoth = (rows) => rows.filter(({ left, right }) => left && right).map(({ name }) => name);
    expect(inBoth(outputs)).toEqual(
      expect.arrayContaining(['t', 'both', 'count', 'tick.n', 'trail', 'register of late', 'lamp.phase']),
    );
    expect(inBoth(paths)).toEqual(expect.arrayContaining(['tick.n', 'trail', 'register of late']));
    const sums = outputs.find(({ name }) => name === 't');
    expect([sums.left.cells, sums.right.cells]).toEqual(fabric === 'ice40' ? [20, 20] : [0, 0]);
    expect(outputs.find(({ name }) => name === 'both').left).toMatchObject({ cells: 1, depth: 1 });
  });

  test("a cone goes on through Yosys's carry cells", () => {
    const { graph } = theirs;
    const ports = cone(graph, graph.ofOutput(graph.view.outputs.indexOf('t[10]')), 'fanins').filter(
      (node) => node < graph.view.portInputCount,
    );
    expect(ports.map((node) => graph.name(node)).sort()).toEqual(
      ['p', 'q'].flatMap((bus) => [...'0123456789'].map((bit) => `${bus}[${bit}]`)),
    );
  });

  test("Yosys's sums and flip-flops are matched with ours", () => {
    const { leftToRight } = matchSignals({ left: theirs.stored, right: ours.stored, logic: encodeCircuit(source) });
    theirs.view.outputs.slice(0, theirs.view.portOutputCount).forEach((name, output) => {
      if (name === 'open') return;
      const own = ours.view.outputSignals[ours.view.outputs.indexOf(name)];
      expect([name, leftToRight[theirs.view.outputSignals[output]]]).toEqual([name, 2 * own]);
    });
  });

  test('each line has its own cells, and the lines have all of them', () => {
    for (const { view } of [ours, theirs]) {
      const lines = new Map(cellsByPlace(view).map((cells, place) => [view.places[place].line, cells]));
      expect([6, 14, 31, 32, 34].map((line) => lines.get(line).flipFlops)).toEqual([4, 4, 4, 4, 3]);
      expect(lines.get(2)).toMatchObject(
        areaOf({ view }, 'left').own.cells ? { cells: 20, carries: 20 } : { cells: 0 },
      );
      expect([lines.get(36), lines.get(37)]).toMatchObject([{ cells: 0, within: 1 }, { cells: 1 }]);
    }
  });

  test('a state machine has its names, its transitions and the codes that it was given', () => {
    const [machine, ...others] = stateGraphs(source, ours.design.ports, new StateNames(new Map([['shop.v', SHOP]])));
    const names = machine.states.map(({ name }) => name);
    expect([others, machine.register, names, machine.resets]).toEqual([
      [],
      'lamp.phase',
      ['RED', 'READY', 'GREEN', 'AMBER'],
      [{ to: 0, signals: ['rst'] }],
    ]);
    expect(
      machine.transitions
        .map(({ from, to, condition }) => `${names[from]} ${names[to]} ${conditionText(condition)}`)
        .sort(),
    ).toEqual([
      'AMBER RED always',
      'GREEN AMBER ~go',
      'GREEN GREEN go',
      'READY GREEN always',
      'RED READY go',
      'RED RED ~go',
    ]);
    // The codes are what the flip-flops hold while the source is in each state, which is in cycles 1 to 4.
    const model = modelOfNetlist(ours.design, ours.annotations);
    const { traces } = simulated([model], BENCH);
    const heldIn = (cycle) =>
      machine.flipFlops.map((name) => traces[0].get(name.replace('~', ''))[2 * cycle] ^ name.startsWith('~')).join('');
    expect(machine.states.map(({ netlist }) => netlist)).toEqual([1, 2, 3, 4].map(heldIn));
    const codes = Array.from({ length: 16 }, (_, code) => code.toString(2).padStart(4, '0'));
    const isUnused = (code) => machine.unused.cubes.some((cube) => new RegExp(cube.replaceAll('-', '.')).test(code));
    expect([machine.unused.count, codes.filter((code) => !isUnused(code))]).toEqual([
      '12',
      [1, 2, 3, 4].map(heldIn).sort(),
    ]);
  });

  test('Find says where each signal of the source has gone', () => {
    const first = (run, text) => find(run.graph, text, 10)[0];
    for (const run of [ours, theirs]) {
      expect(first(run, 'early')).toMatchObject({ remark: 'contains early', node: run.graph.named('both') });
      expect([first(run, 'fixed[0]').remark, first(run, 'fixed[1]').remark]).toEqual(['always 0', 'always 1']);
      expect(first(run, 'right.q[2]')).toMatchObject({ name: 'q[12]', remark: 'also right.q[2]' });
    }
    const state = first(ours, 'phase[0]');
    expect([state.remark, ours.graph.kind(state.node)]).toEqual([
      expect.stringMatching(/^recoded as lamp\.phase/),
      'latch',
    ]);
  });
});

test("a flip-flop of another tool goes by the source's name for it, and not by one after a pin that reads it", async () => {
  const cell = (type, connections) => ({ type, connections });
  const top = {
    ports: { clk: { direction: 'input', bits: [2] }, y: { direction: 'output', bits: [3] } },
    cells: { y_LUT: cell('$_NOT_', { A: [4], Y: [3] }), flop: cell('$_DFF_P_', { C: [2], D: [3], Q: [4] }) },
    netnames: { y_LUT_A: { bits: [4] }, 'inner.phase': { bits: [4], attributes: { hdlname: 'inner phase' } } },
  };
  const { circuit } = await readCircuit([textSource('top.json', JSON.stringify({ modules: { top } }))]);
  expect(circuit.ports.latches.map(({ name }) => name)).toEqual(['inner.phase']);
});
