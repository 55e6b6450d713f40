import type { BddEdge, BddGraph, DsdEdge, DsdNode, DsdView } from '../api/types.ts';
import type { Drawing, DrawingEdge, DrawingNode } from '../graph/drawing.ts';

/** The output's name, which points at the root. */
const ROOT_ID = -1;

const TERMINALS = {
  zero: { label: '0', kind: 'terminal' },
  one: { label: '1', kind: 'terminal' },
  'dont-care': { label: 'X', kind: 'dont-care' },
} as const;

export function bddDrawing(name: string, bdd: NonNullable<BddGraph['drawing']>, order: string[]): Drawing {
  const nodes = bdd.nodes.map(({ level }, id): DrawingNode => ({
    id,
    label: order[level],
    kind: 'decision',
    layer: level + 1,
  }));
  const terminals = new Map<string, number>();
  const layer = order.length + 1;

  function edge(source: number, { to, complement }: BddEdge, dashed: boolean): DrawingEdge {
    if (typeof to === 'number') return { source, target: to, dashed, complemented: complement };
    const id = terminals.get(to) ?? nodes.length;
    nodes[id] = { id, layer, ...TERMINALS[to] };
    terminals.set(to, id);
    return { source, target: id, dashed, complemented: complement && to !== 'dont-care' };
  }

  const root = nodes.push({ id: ROOT_ID, label: name, kind: 'root', layer: 0 }) - 1;
  const edges = bdd.nodes.flatMap((node, source) => [edge(source, node.then, false), edge(source, node.else, true)]);
  return { direction: 'down', nodes, edges: [...edges, edge(root, bdd.root, false)] };
}

export function blockLabel({ kind, name, children }: DsdNode): string {
  if (kind === 'input') return name ?? '';
  if (kind === 'constant') return '1';
  return kind === 'prime' ? `Prime ${children.length}` : kind.toUpperCase();
}

/** What an edge leads to, with its complement. */
export function edgeLabel({ nodes }: DsdView, { to, complement }: DsdEdge): string {
  if (nodes[to].kind === 'constant') return complement ? '0' : '1';
  return `${complement ? '~' : ''}${blockLabel(nodes[to])}`;
}

/** A larger tree lies on its side, where its leaves stack up and stay readable. */
const LARGEST_UPRIGHT_TREE = 12;

const BLOCK_KINDS = {
  constant: 'terminal',
  input: 'leaf',
  and: 'gate',
  or: 'gate',
  xor: 'gate',
  prime: 'prime',
} as const;

/** One output's tree. Its supports are disjoint, so no block is met twice. */
export function dsdDrawing(dsd: DsdView, output: number): Drawing {
  const { name, root } = dsd.outputs[output];
  const nodes: DrawingNode[] = [{ id: ROOT_ID, label: name, kind: 'root', layer: 0 }];
  const edges: DrawingEdge[] = [];
  const pending: [number, DsdEdge][] = [[0, root]];
  for (const [source, { to, complement }] of pending) {
    const block = dsd.nodes[to];
    const target = nodes.length;
    nodes.push({ id: to, label: blockLabel(block), kind: BLOCK_KINDS[block.kind], layer: nodes[source].layer + 1 });
    edges.push({ source, target, complemented: complement });
    for (const child of block.children) pending.push([target, child]);
  }
  return { direction: nodes.length > LARGEST_UPRIGHT_TREE ? 'right' : 'down', ordered: true, nodes, edges };
}
