import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../renderer/graph/layout.ts';
import { groupBuses, valueText, parseValue } from '../../renderer/logic/buses.ts';
import { Hierarchy } from '../../renderer/logic/hierarchy.ts';
import { layersOf } from '../../renderer/logic/layers.ts';
import { netlistDrawing } from '../../renderer/logic/netlist-drawing.ts';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import { viewOf } from './netlists.ts';

/** A two-bit counter in the instance `c`, whose state goes to the port `y`. */
function counter() {
  const pin = (name, direction, bit, role?) => ({ name, direction, role, bits: [bit] });
  const flipFlop = (bit) => ({
    kind: 'latch',
    name: `c.q[${bit}]`,
    type: 'DFF',
    parameters: {},
    pins: [pin('D', 'input', 3 + bit), pin('C', 'input', 0, 'clock'), pin('Q', 'output', 1 + bit)],
  });
  const cells = [
    { fanins: [1], table: 1n },
    { fanins: [1, 2], table: 6n },
  ];
  const graph = new NetlistGraph({
    ...viewOf(3, cells, [1, 2, 3, 4]),
    inputs: ['clk', 'c.q[0]', 'c.q[1]'],
    outputs: ['y[0]', 'y[1]', 'd0', 'd1'],
    portInputCount: 1,
    portOutputCount: 2,
    blocks: [0, 1].map(flipFlop),
    modules: [
      { path: '', module: 'top', parent: -1 },
      { path: 'c', module: 'counter', parent: 0 },
    ],
    origins: [{ module: 1, places: [], approximate: false }],
    originOf: [0, 0, 0, 0],
  });
  return new Hierarchy(graph);
}

function wiresOf(hierarchy, options) {
  const all = new Set(Array(hierarchy.graph.size).keys());
  const drawing = netlistDrawing(hierarchy, all, { buses: true, folded: new Set(), pinLabels: false, ...options });
  const { nodes, edges } = drawing;
  expect(
    layOut(drawing)
      .routes.flat()
      .every(({ x, y }) => Number.isFinite(x + y)),
  ).toBe(true);
  return edges
    .map(({ source, target, toPin, bits }) => {
      const pin = nodes[target].pins ? `.${nodes[target].pins.inputs[toPin]}` : '';
      return `${nodes[source].label} -${bits}-> ${nodes[target].label}${pin}`;
    })
    .sort();
}

test('a register is one symbol with its clock, and its bus is one wire', () => {
  expect(wiresOf(counter(), {})).toEqual([
    'clk -1-> q[1:0].>C',
    'n0 -1-> q[1:0].D',
    'n1 -1-> q[1:0].D',
    'q[1:0] -1-> n0',
    'q[1:0] -1-> n1',
    'q[1:0] -1-> n1',
    'q[1:0] -2-> y[1:0]',
  ]);
  expect(wiresOf(counter(), { buses: false })).toHaveLength(9);
});

test('a folded module shows only the wires that cross its boundary', () => {
  const hierarchy = counter();
  const folded = new Set([hierarchy.idOf({ module: 1, own: false })]);
  expect(wiresOf(hierarchy, { folded, pinLabels: true })).toEqual(['c -2-> y[1:0]', 'clk -1-> c.clk']);
});

test('where every loop passes through state, only wires that leave state run backwards', () => {
  const wires = fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { maxLength: 30 });
  fc.assert(
    fc.property(wires, (pairs) => {
      const holdsState = (node) => node >= 8;
      const legal = pairs.filter(([from, to]) => (holdsState(from) ? !holdsState(to) : from < to));
      const fanins = Array.from({ length: 12 }, (_, node) => [
        ...new Set(legal.filter(([, to]) => to === node).map(([from]) => from)),
      ]);
      const layers = layersOf(fanins, holdsState);
      expect(legal.filter(([from, to]) => layers[from] >= layers[to] && !holdsState(from))).toEqual([]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a gap starts another bus, and a value survives hexadecimal', () => {
  expect(groupBuses(['a[3]', 'b', 'a[0]', 'a[1]'])).toEqual([
    { label: 'a[1:0]', bits: [2, 3] },
    { label: 'a[3]', bits: [0] },
    { label: 'b', bits: [1] },
  ]);
  const bits = fc.array(fc.nat(1), { minLength: 1, maxLength: 80 });
  fc.assert(
    fc.property(bits, (value) => void expect(parseValue(valueText(value), value.length)).toEqual(value)),
    { seed: 1 },
  );
  expect([valueText([0, 1, 0, 1, 1]), parseValue('20', 5), parseValue('g', 5)]).toEqual(['1A', undefined, undefined]);
});
