import { decodeCircuit } from '../../db/decode.ts';
import { type Diagram, drawMinimization } from '../../engine/minimize/drawing.ts';
import { minimizationReport } from '../../engine/minimize/report.ts';
import type { BddEdge, BddGraph, BddView, HeuristicsView } from '../api.ts';

const MOST_NODES_DRAWN = 400;
const TERMINALS = { one: 'one', zero: 'zero', dontCare: 'dont-care' } as const;

export function bddView({
  logic,
  output,
  heuristic,
}: {
  logic: Uint8Array;
  output: number;
  heuristic: string;
}): BddView {
  const drawing = drawMinimization(decodeCircuit(logic), output, { heuristic, maxNodes: MOST_NODES_DRAWN });
  const { listed, before, after, lowerBound, order: all } = drawing;
  const used = new Set([listed, before, after].flatMap(({ truncated, levels }) => (truncated ? [] : levels)));
  const order = all.filter((name) => used.has(name));
  const [asListed, specification, cover] = [listed, before, after].map((diagram) => graphOf(diagram, order));
  return { order, heuristic, before: asListed, specification, after: cover, lowerBound };
}

function graphOf({ size, truncated, root, nodes, edges }: Diagram, order: readonly string[]): BddGraph {
  if (truncated) return { size };
  const inner = nodes.filter(({ kind }) => kind === 'variable');
  const targets = new Map<number, BddEdge['to']>(inner.map(({ id }, position) => [id, position]));
  for (const { id, kind } of nodes) if (kind !== 'variable' && kind !== 'more') targets.set(id, TERMINALS[kind]);
  const edgeOf = ({ to, complemented }: Diagram['root']): BddEdge => ({
    to: targets.get(to) as BddEdge['to'],
    complement: complemented,
  });
  const drawn = inner.map(({ id, label }) => {
    const [then, otherwise] = ['then', 'else'].flatMap((wanted) =>
      edges.filter(({ from, branch }) => from === id && branch === wanted),
    );
    return { level: order.indexOf(label), then: edgeOf(then), else: edgeOf(otherwise) };
  });
  return { size, drawing: { root: edgeOf(root), nodes: drawn } };
}

export function heuristicsView(logic: Uint8Array): HeuristicsView {
  const { heuristics, outputs } = minimizationReport(decodeCircuit(logic));
  const rows = outputs.map(({ name, original, lowerBound, sizes }, output) => ({
    ...{ output, name, original, lowerBound },
    sizes: heuristics.flatMap((heuristic) => sizes[heuristic] ?? []),
  }));
  const isComplete = ({ sizes }: { sizes: number[] }): boolean => sizes.length === heuristics.length;
  return {
    heuristics,
    outputs: rows.filter(isComplete),
    skipped: rows.filter((row) => !isComplete(row)).map(({ name }) => name),
  };
}
