import {
  coordGreedy,
  coordSimplex,
  decrossTwoLayer,
  graph,
  type Graph,
  type SugiNode,
  sugiyama,
  twolayerAgg,
  twolayerGreedy,
} from 'd3-dag';
import type { Drawing, Layout, Point } from './drawing.ts';
import { type ProperGraph, withLanes } from './lanes.ts';
import { nodeSize, pinOffset } from './shapes.ts';

/** Up to so many links, the slower operators that draw straighter wires are affordable. */
const MOST_LINKS_FOR_CARE = 160;
const PASSES = { careful: 16, quick: 4 };
const NODE_GAP = 10;
const LANE_WIDTH = 7;
const WIDEST_EMPTY_BAND = 20;
const LEAST_CHANNEL = { right: 56, down: 26 };
/** Channels between layers widen until the drawing has about this ratio of length to breadth, within bounds. */
const ASPECT = { right: 1.3, down: 0.5 };
const WIDEST_CHANNEL_SHARE = { right: 0.35, down: 0.12 };
/** In a netlist, a channel also widens with the wires that cross it. */
const WIDTH_PER_WIRE = 5;
const WIDEST_BUSY_CHANNEL = 150;
/** Wires that turn round in one channel do so on this many tracks, so that they do not lie on each other. */
const TURNS = 9;
/** How far into a channel a wire bends. */
const BEND = 0.3;
/** The share of a node's side over which its pins are spread. */
const PIN_SPREAD = 0.75;

/** A node's extent along the flow and across it. */
interface Extent {
  along: number;
  across: number;
}

function inGivenOrder(layers: SugiNode<number, undefined>[][]): void {
  const place = ({ data }: SugiNode<number, undefined>): number => (data.role === 'node' ? data.node.data : 0);
  for (const layer of layers) layer.sort((a, b) => place(a) - place(b));
}

/** Each vertex's position across the flow, from Sugiyama's method on the given layers. */
function placeAcross({ layers, layerCount, links }: ProperGraph, extents: Extent[], ordered = false): number[] {
  const dag = graph<number, undefined>();
  const vertices = layers.map((_, vertex) => dag.node(vertex));
  for (const [source, target] of links) dag.link(vertices[source], vertices[target], undefined);
  const layering = <N extends number, L>(layered: Graph<N, L>): number => {
    for (const vertex of layered.nodes()) vertex.y = layers[vertex.data];
    return layerCount - 1;
  };
  const careful = links.length <= MOST_LINKS_FOR_CARE;
  const order = careful ? twolayerGreedy().base(twolayerAgg()) : twolayerAgg();
  sugiyama()
    .layering(layering)
    .decross(
      ordered
        ? inGivenOrder
        : decrossTwoLayer()
            .order(order)
            .passes(careful ? PASSES.careful : PASSES.quick),
    )
    .coord(careful ? coordSimplex() : coordGreedy())
    .nodeSize(
      ({ data }: { data: number }) => [extents[data] ? extents[data].across + NODE_GAP : LANE_WIDTH, 1] as const,
    )
    .gap([0, 0])(dag);
  return vertices.map(({ x }) => x);
}

/** Closes up any wide strip that has nothing in it in any layer. Straight wires stay straight. */
function withoutEmptyBands(across: number[], extents: Extent[]): number[] {
  const half = (vertex: number): number => (extents[vertex]?.across ?? LANE_WIDTH) / 2;
  const order = [...across.keys()].sort((a, b) => across[a] - half(a) - (across[b] - half(b)));
  const closed = [...across];
  let [reached, shift] = [0, 0];
  for (const vertex of order) {
    shift += Math.max(0, across[vertex] - half(vertex) - reached - WIDEST_EMPTY_BAND);
    reached = Math.max(reached, across[vertex] + half(vertex));
    closed[vertex] -= shift;
  }
  return closed;
}

/** Spreads the edges that meet one side of a node, in the order in which they arrive, so that they do not cross there. */
function pinOffsets(ends: { node: number; from: number }[], extents: Extent[]): number[] {
  const byNode = extents.map((): number[] => []);
  ends.forEach(({ node }, edge) => byNode[node].push(edge));
  const offsets = ends.map(() => 0);
  byNode.forEach((edges, node) => {
    edges.sort((a, b) => ends[a].from - ends[b].from);
    edges.forEach(
      (edge, pin) => (offsets[edge] = ((pin + 0.5) / edges.length - 0.5) * extents[node].across * PIN_SPREAD),
    );
  });
  return offsets;
}

/** Nodes of one kind in one column are equally wide, unless they have labelled pins. */
function columnSizes({ nodes }: Drawing): { width: number; height: number }[] {
  const sizes = nodes.map(nodeSize);
  const groups = nodes.map(({ kind, layer, pins }, node) => (pins ? `${node}` : `${kind} ${layer}`));
  const widest = new Map<string, number>();
  groups.forEach((group, node) => widest.set(group, Math.max(widest.get(group) ?? 0, sizes[node].width)));
  return sizes.map(({ width, height }, node) => ({ width: widest.get(groups[node]) ?? width, height }));
}

function channelWidth(direction: Drawing['direction'], across: number[], thickness: number[]): number {
  const breadth = across.reduce((a, b) => Math.max(a, b));
  const spare = breadth * ASPECT[direction] - thickness.reduce((a, b) => a + b);
  const widest = breadth * WIDEST_CHANNEL_SHARE[direction];
  return Math.max(LEAST_CHANNEL[direction], Math.min(widest, spare / Math.max(1, thickness.length - 1)));
}

export function layOut(drawing: Drawing): Layout {
  if (drawing.nodes.length === 0) return { boxes: [], routes: [] };
  const { direction } = drawing;
  const rightwards = direction === 'right';
  const point = (along: number, across: number): Point =>
    rightwards ? { x: along, y: across } : { x: across, y: along };
  const sizes = rightwards ? columnSizes(drawing) : drawing.nodes.map(nodeSize);
  const extents = sizes.map(({ width, height }) =>
    rightwards ? { along: width, across: height } : { along: height, across: width },
  );
  const proper = withLanes(drawing);
  const { layers, paths } = proper;
  const across = withoutEmptyBands(placeAcross(proper, extents, drawing.ordered), extents);

  const thickness = new Array<number>(proper.layerCount).fill(0);
  extents.forEach(({ along }, node) => (thickness[layers[node]] = Math.max(thickness[layers[node]], along)));
  const channel = channelWidth(direction, across, thickness);
  const starts = [0];
  const crossing = thickness.map(() => 0);
  for (const [from] of proper.links) crossing[layers[from]]++;
  /** The width of the channel after each layer. */
  const channels = crossing.map((wires) =>
    Math.max(channel, rightwards ? Math.min(WIDEST_BUSY_CHANNEL, wires * WIDTH_PER_WIRE) : 0),
  );
  thickness.forEach((size, layer) => starts.push(starts[layer] + size + channels[layer]));
  const middle = (node: number): number => starts[layers[node]] + thickness[layers[node]] / 2;

  /** Where along the flow a wire bends on its way between two layers. Within one layer, it turns round. */
  const bends = (from: number, to: number, atSource: boolean, pin = 0): [number, number] => {
    const next = from === to ? from + Number(atSource) : Math.max(from, to);
    const width = channels[next - 1] ?? channels[0];
    const [near, far] = [(1 - BEND) * width, BEND * width];
    if (from < to) return [starts[to] - near, starts[to] - far];
    if (from > to) return [starts[from] - far, starts[from] - near];
    const reach = (0.2 + (0.6 * (pin % TURNS)) / TURNS) * width;
    const turn = starts[next] - (atSource ? width - reach : reach);
    return [turn, turn];
  };

  // A net leaves its driver at one point and meets each cell at a pin. A diagram's edges do the reverse.
  const pins = pinOffsets(
    paths.map((path) => {
      const [node, neighbour] = rightwards ? path.slice(-2).reverse() : path;
      return { node, from: across[neighbour] };
    }),
    extents,
  );
  const routes = paths.map((path, edge) => {
    const [source, target] = [path[0], path[path.length - 1]];
    const tracks = path.map((vertex) => across[vertex]);
    const { fromPin, toPin } = drawing.edges[edge];
    tracks[0] += pinOffset(drawing.nodes[source], fromPin) ?? (rightwards ? 0 : pins[edge]);
    tracks[path.length - 1] += pinOffset(drawing.nodes[target], toPin) ?? (rightwards ? pins[edge] : 0);
    const route = [point(middle(source) + extents[source].along / 2, tracks[0])];
    for (let step = 1; step < path.length; step++) {
      const [leaving, entering] = bends(
        layers[path[step - 1]],
        layers[path[step]],
        step === 1,
        step === 1 ? fromPin : toPin,
      );
      route.push(point(leaving, tracks[step - 1]), point(entering, tracks[step]));
      // One more control point keeps a lane straight as it passes the nodes of its layer.
      if (step < path.length - 1) route.push(point(middle(path[step]), tracks[step]));
    }
    route.push(point(middle(target) - extents[target].along / 2, tracks[path.length - 1]));
    return route;
  });
  return { boxes: sizes.map((size, node) => ({ ...size, ...point(middle(node), across[node]) })), routes };
}
