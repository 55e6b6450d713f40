import type { Drawing, DrawingEdge, DrawingNode } from '../graph/drawing.ts';
import { isNegativeIn } from './formula.ts';
import type { NetlistGraph, Node } from './netlist-graph.ts';

/** Up to so many layers, ports line up at the two sides. In deeper drawings they stand beside their cells. */
const MOST_LAYERS_FOR_ALIGNED_PORTS = 8;

function label(graph: NetlistGraph, node: Node): string {
  const kind = graph.kind(node);
  if (kind === 'constant') return `${graph.table(node) & 1n}`;
  return kind === 'inverter' ? '' : graph.name(node);
}

function alignPorts(graph: NetlistGraph, nodes: DrawingNode[]): void {
  const last = nodes.reduce((most, { layer }) => Math.max(most, layer), 0);
  if (last > MOST_LAYERS_FOR_ALIGNED_PORTS) return;
  for (const node of nodes) {
    if (node.id < graph.firstCell) node.layer = 0;
    if (node.id >= graph.firstOutput) node.layer = last;
  }
}

/** The part of a netlist that these nodes make, each one layer after the last of its fan-ins that is there. */
export function netlistDrawing(graph: NetlistGraph, members: Iterable<Node>): Drawing {
  const ordered = [...members].sort((a, b) => a - b);
  const positions = new Map(ordered.map((node, position) => [node, position]));
  const nodes: DrawingNode[] = [];
  const edges: DrawingEdge[] = [];
  for (const [target, id] of ordered.entries()) {
    const node: DrawingNode = { id, label: label(graph, id), kind: graph.kind(id), layer: 0, folded: false };
    graph.fanins(id).forEach((fanin, pin, fanins) => {
      const source = positions.get(fanin);
      if (source === undefined) return void (node.folded = true);
      node.layer = Math.max(node.layer, nodes[source].layer + 1);
      const complemented = node.kind === 'and' && isNegativeIn(graph.table(id), fanins.length, pin);
      const isSelect = (node.kind === 'mux' || node.kind === 'dedicated-mux') && pin === fanins.length - 1;
      edges.push({ source, target, complemented, dashed: isSelect });
    });
    nodes.push(node);
  }

  // What nothing in the drawing feeds moves up to its first reader, which spares a long wire.
  const firstReader = new Map<number, number>();
  for (const { source, target } of edges) {
    if (nodes[source].layer === 0)
      firstReader.set(source, Math.min(firstReader.get(source) ?? Infinity, nodes[target].layer));
  }
  for (const [source, layer] of firstReader) nodes[source].layer = layer - 1;
  alignPorts(graph, nodes);
  return { direction: 'right', nodes, edges };
}
