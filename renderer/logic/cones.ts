import type { NetlistGraph, Node } from './netlist-graph.ts';

/** The root and all that feeds it or that it feeds, nearest first, so that any prefix is connected. */
export function cone(graph: NetlistGraph, root: Node, direction: 'fanins' | 'fanouts'): Node[] {
  const seen = new Uint8Array(graph.size);
  const nodes = direction === 'fanouts' && graph.block(root) ? [root, ...graph.signals(root)] : [root];
  for (const node of nodes) seen[node] = 1;
  for (const node of nodes) {
    for (const next of graph.neighbours(node, direction)) {
      if (!seen[next]) nodes.push(next);
      seen[next] = 1;
    }
  }
  return nodes;
}

function deepest(graph: NetlistGraph, nodes: readonly Node[]): Node | undefined {
  return nodes.length ? nodes.reduce((best, node) => (graph.level(node) > graph.level(best) ? node : best)) : undefined;
}

/** One longest path, in levels, from its end back to its start. */
export function criticalPath(graph: NetlistGraph): Node[] {
  const path = new Set<Node>();
  // A latch that is a LUT reads itself.
  for (
    let node = deepest(graph, graph.endpoints);
    node !== undefined && !path.has(node);
    node = deepest(graph, graph.neighbours(node, 'fanins'))
  ) {
    path.add(node);
  }
  return [...path];
}
