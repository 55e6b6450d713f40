import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLanes } from '../../renderer/graph/lanes.ts';
import { layOut } from '../../renderer/graph/layout.ts';
import { bddDrawing, dsdDrawing, edgeLabel } from '../../renderer/logic/diagram-drawings.ts';
import { Hierarchy } from '../../renderer/logic/hierarchy.ts';
import { netlistDrawing } from '../../renderer/logic/netlist-drawing.ts';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import type { DsdView, NetlistView } from '../../workbench/api.ts';
import { chain, netlists, viewOf } from './netlists.ts';

const PLAIN = { buses: false, folded: new Set<number>(), pinLabels: false };

function whole(view: NetlistView) {
  const graph = new NetlistGraph(view);
  return netlistDrawing(new Hierarchy(graph), new Set(Array(graph.size).keys()), PLAIN);
}

test('any part of a netlist is drawn with its wires running rightwards and no two nodes overlapping', () => {
  fc.assert(
    fc.property(netlists, fc.array(fc.nat(40)), fc.boolean(), ({ view }, hidden, pinLabels) => {
      const graph = new NetlistGraph(view);
      const members = [...Array(graph.size).keys()].filter((node) => !hidden.includes(node));
      const drawing = netlistDrawing(new Hierarchy(graph), new Set(members), { ...PLAIN, pinLabels });
      const wires = members.flatMap((node) => graph.fanins(node).filter((fanin) => members.includes(fanin)));
      expect(drawing.edges).toHaveLength(wires.length);
      for (const { id, folded } of drawing.nodes)
        expect(folded).toBe(graph.fanins(id).some((fanin) => hidden.includes(fanin)));

      const { boxes, routes } = layOut(drawing);
      for (const route of routes) expect(route.every((point, step) => !step || point.x > route[step - 1].x)).toBe(true);
      const overlapping = boxes.filter((a) =>
        boxes.some(
          (b) =>
            a !== b && 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height,
        ),
      );
      expect(overlapping).toEqual([]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('the wires of one net share their lanes', () => {
  const drawing = whole(chain(50));
  expect(withLanes(drawing).layers.length - drawing.nodes.length).toBe(49);
});

test('a drawing 1,500 layers deep is laid out', () => {
  const cells = Array.from({ length: 1500 }, (_, cell) => ({ fanins: [cell], table: 1n }));
  expect(new Set(layOut(whole(viewOf(1, cells, [1500]))).boxes.map(({ x }) => x)).size).toBe(1502);
});

test("an AND gate's complemented fan-ins have bubbles, and a multiplexer's select is dashed", () => {
  const cells = [
    { kind: 'and' as const, fanins: [0, 1], table: 0b0010n },
    { kind: 'mux' as const, fanins: [0, 1, 2], table: 0b11001010n },
  ];
  const { edges } = whole(viewOf(2, cells, [3]));
  expect(edges.filter(({ complemented }) => complemented)).toMatchObject([{ source: 1, target: 2 }]);
  expect(edges.filter(({ dashed }) => dashed)).toMatchObject([{ source: 2, target: 3 }]);
});

test('a BDD is drawn from its output down to terminals that appear once', () => {
  const edge = (to: number | 'one' | 'dont-care', complement = false) => ({ to, complement });
  const nodes = [
    { level: 2, then: edge('one'), else: edge('one', true) },
    { level: 0, then: edge(0), else: edge('dont-care') },
  ];
  const drawing = bddDrawing('f', { root: edge(1, true), nodes }, ['a', 'b', 'c']);
  const name = (node: number) => drawing.nodes[node].label;
  const edges = drawing.edges.map(
    (e) => `${name(e.source)}${e.dashed ? '..' : '--'}${e.complemented ? 'o' : ''}${name(e.target)}`,
  );
  expect(edges).toEqual(['c--1', 'c..o1', 'a--c', 'a..X', 'f--oa']);
  expect(drawing.nodes).toHaveLength(5);
  const { boxes } = layOut(drawing);
  for (const { source, target } of drawing.edges) expect(boxes[source].y).toBeLessThan(boxes[target].y);
});

test("a tree holds only its own output's blocks", () => {
  const input = (name: string) => ({ kind: 'input' as const, name, children: [], support: 1 });
  const children = [0, 2].map((to) => ({ to, complement: to === 2 }));
  const dsd: DsdView = {
    nodes: [input('a'), input('b'), input('c'), { kind: 'or', children, support: 2 }],
    outputs: [{ name: 'f', root: { to: 3, complement: false }, decomposable: true }],
    maxFanin: 2,
  };
  const { nodes, edges } = dsdDrawing(dsd, 0);
  expect(nodes.map(({ label, layer }) => `${label}@${layer}`)).toEqual(['f@0', 'OR@1', 'a@2', 'c@2']);
  expect(edges.map(({ complemented }) => complemented)).toEqual([false, false, true]);
});

test('an output that is the complement of the constant reads 0', () => {
  const dsd: DsdView = { nodes: [{ kind: 'constant', children: [], support: 0 }], outputs: [], maxFanin: 0 };
  expect([true, false].map((complement) => edgeLabel(dsd, { to: 0, complement }))).toEqual(['0', '1']);
});
