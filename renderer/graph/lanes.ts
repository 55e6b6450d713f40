import type { Drawing } from './drawing.ts';

/** A graph whose links all join neighbouring layers. Its first vertices are the drawing's nodes; the rest are lanes. */
export interface ProperGraph {
  /** Each vertex's layer, renumbered so that none is empty. */
  layers: number[];
  layerCount: number;
  links: [number, number][];
  /** The vertices along each of the drawing's edges, both ends included. */
  paths: number[][];
}

/**
 * Gives each long edge a lane through the layers that it crosses. In a netlist the edges of one driver share their
 * lanes, as a net does in a schematic; in a top-down diagram the edges into one node do.
 */
export function withLanes({ direction, nodes, edges }: Drawing): ProperGraph {
  const used = [...new Set(nodes.map(({ layer }) => layer))].sort((a, b) => a - b);
  const ranks = new Map(used.map((layer, rank) => [layer, rank]));
  const layers = nodes.map(({ layer }) => ranks.get(layer) ?? 0);
  const lanes = new Map<string, number>();
  const links = new Map<string, [number, number]>();

  function lane(owner: string, layer: number): number {
    const key = `${owner} ${layer}`;
    const vertex = lanes.get(key) ?? layers.push(layer) - 1;
    lanes.set(key, vertex);
    return vertex;
  }

  function link(from: number, to: number): void {
    links.set(`${from} ${to}`, [from, to]);
  }

  /** A wire that closes a loop has a lane in the layers of both its ends too, since it has to get past them. */
  function backwards(source: number, target: number, owner: string): number[] {
    const track: number[] = [];
    for (let layer = layers[source]; layer >= layers[target]; layer--) track.push(lane(`back ${owner}`, layer));
    track.slice(1).forEach((vertex, step) => link(vertex, track[step]));
    if (track.length > 1) {
      // These two links are not drawn. They keep the lanes near the wire's ends.
      link(track[1], source);
      link(target, track[track.length - 2]);
    }
    return [source, ...track, target];
  }

  const paths = edges.map(({ source, target, fromPin, dashed = false, complemented = false }) => {
    const owner = direction === 'right' ? `${source} ${fromPin}` : `${target} ${dashed} ${complemented}`;
    if (layers[source] >= layers[target]) return backwards(source, target, owner);
    const path = [source];
    for (let layer = layers[source] + 1; layer < layers[target]; layer++) path.push(lane(owner, layer));
    path.push(target);
    path.slice(1).forEach((vertex, step) => link(path[step], vertex));
    return path;
  });
  return { layers, layerCount: used.length, links: [...links.values()], paths };
}
