import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cone, criticalPath } from '../../renderer/logic/cones.ts';
import { NetlistGraph } from '../../renderer/logic/netlist-graph.ts';
import { chain, netlists, viewOf } from './netlists.ts';

const nodesOf = (graph: NetlistGraph) => [...Array(graph.size).keys()];

test('a cone holds exactly the nodes that a path joins to its root, and each prefix is connected', () => {
  fc.assert(
    fc.property(netlists, fc.nat(), ({ view }, pick) => {
      const graph = new NetlistGraph(view);
      const above: Set<number>[] = [];
      for (const node of nodesOf(graph))
        above.push(new Set([node, ...graph.fanins(node).flatMap((fanin) => [...above[fanin]])]));
      const root = pick % graph.size;
      const fanin = cone(graph, root, 'fanins');
      expect(fanin.toSorted()).toEqual([...above[root]].sort());
      expect(cone(graph, root, 'fanouts').sort()).toEqual(
        nodesOf(graph)
          .filter((node) => above[node].has(root))
          .sort(),
      );
      fanin.slice(1).forEach((node, before) => {
        expect(fanin.slice(0, before + 1).flatMap((earlier) => graph.fanins(earlier))).toContain(node);
      });
    }),
    { seed: 1 },
  );
});

test('the critical path runs along wires from an output to an input, through as many cells as the depth', () => {
  fc.assert(
    fc.property(netlists, ({ view }) => {
      const graph = new NetlistGraph(view);
      const path = criticalPath(graph);
      expect([graph.kind(path[0]), graph.kind(path[path.length - 1])]).toEqual(['output', 'input']);
      path.slice(1).forEach((node, before) => expect(graph.fanins(path[before])).toContain(node));
      expect(path.length - 2).toBe(Math.max(...view.outputSignals.map((signal) => view.levels[signal])));
    }),
    { seed: 2 },
  );
});

test('a netlist 100,000 levels deep overflows no stack', () => {
  const graph = new NetlistGraph(chain(100_000));
  expect(criticalPath(graph)).toHaveLength(100_002);
  expect(cone(graph, 0, 'fanouts')).toHaveLength(100_002);
});

test('search ignores case and puts the exact match first, then ports, then cells', () => {
  const graph = new NetlistGraph({
    ...viewOf(2, [{ fanins: [0, 1], table: 8n }], [2]),
    inputs: ['an2', 'b'],
    outputs: ['N'],
  });
  expect(graph.search('n', 5).map((node) => graph.name(node))).toEqual(['N', 'an2', 'n0']);
  expect(graph.search('zz', 5)).toEqual([]);
});
