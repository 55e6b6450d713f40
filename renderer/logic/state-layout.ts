import { coordGreedy, coordSimplex, graph, layeringLongestPath, layeringSimplex, sugiyama } from 'd3-dag';
import type { Box, Point } from '../graph/drawing.ts';

/** Up to so many boxes, the slower operators that draw a tidier graph are affordable. */
const MOST_BOXES_FOR_CARE = 80;
const GAP = [22, 16] as const;

type Size = Pick<Box, 'width' | 'height'>;

export interface StateLayout extends Size {
  states: Box[];
  /** Each transition's label, and the points from its first state's centre to its second's. */
  transitions: { label: Box; points: Point[] }[];
}

/** The edges that lead back to a state on the way from the first, which are drawn upwards. */
function backEdges(stateCount: number, edges: readonly { from: number; to: number }[]): Set<number> {
  const [back, open, seen] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const visit = (state: number): void => {
    if (seen.size === seen.add(state).size) return;
    open.add(state);
    edges.forEach(({ from, to }, edge) => from === state && (open.has(to) ? back.add(edge) : visit(to)));
    open.delete(state);
  };
  for (let state = 0; state < stateCount; state++) visit(state);
  return back;
}

/** Lays a state graph out from the top down. Each label is a box of its own, so that no two overlap. No edge may be a loop. */
export function layOutStates(
  states: readonly Size[],
  edges: readonly ({ from: number; to: number } & Size)[],
): StateLayout {
  const dag = graph<Size, undefined>();
  const nodes = states.map((size) => dag.node(size));
  const back = backEdges(states.length, edges);
  const parts = edges.map((edge, at) => {
    const [upper, lower] = back.has(at) ? [edge.to, edge.from] : [edge.from, edge.to];
    const label = dag.node(edge);
    return { label, links: [dag.link(nodes[upper], label, undefined), dag.link(label, nodes[lower], undefined)] };
  });
  const isCareful = states.length + edges.length <= MOST_BOXES_FOR_CARE;
  const { width, height } = sugiyama()
    .layering(isCareful ? layeringSimplex() : layeringLongestPath())
    .coord(isCareful ? coordSimplex() : coordGreedy())
    .nodeSize(({ data }: { data: Size }) => [data.width, data.height] as const)
    .gap(GAP)(dag);
  const boxOf = ({ x, y, data }: (typeof nodes)[number]): Box => ({ x, y, width: data.width, height: data.height });
  return {
    width,
    height,
    states: nodes.map(boxOf),
    transitions: parts.map(({ label, links: [upper, lower] }, at) => {
      const points = [...upper.points, ...lower.points.slice(1)].map(([x, y]) => ({ x, y }));
      return { label: boxOf(label), points: back.has(at) ? points.reverse() : points };
    }),
  };
}

/** An SVG path through some points that starts and ends at the upper or lower edge of a box. */
export function transitionPath(points: readonly Point[], first: Box, last: Box): string {
  const side = Math.sign(last.y - first.y);
  const atEdge = (box: Box, next: Point, towards: number): Point => {
    const reach = box.width / 2 - 10;
    return { x: box.x + reach * Math.tanh((next.x - box.x) / (3 * reach)), y: box.y + (towards * box.height) / 2 };
  };
  const all = [atEdge(first, points[1], side), ...points.slice(1, -1), atEdge(last, points[points.length - 2], -side)];
  const curves = all.slice(1).map(({ x, y }, at) => {
    const [before, middle] = [all[at], (all[at].y + y) / 2];
    // The arrow points the way that the line comes from.
    const end = at === all.length - 2 ? `${(before.x + 3 * x) / 4},${(middle + y) / 2}` : `${x},${middle}`;
    return `C${before.x},${middle} ${end} ${x},${y}`;
  });
  return `M${all[0].x},${all[0].y}${curves.join('')}`;
}
