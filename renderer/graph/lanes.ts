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

  const paths = edges.map(({ source, target, dashed = false, complemented = false }) => {
    const owner = direction === 'right' ? `${source}` : `${target} ${dashed} ${complemented}`;
    const path = [source];
    for (let layer = layers[source] + 1; layer < layers[target]; layer++) path.push(lane(owner, layer));
    path.push(target);
    for (let step = 1; step < path.length; step++) {
      links.set(`${path[step - 1]} ${path[step]}`, [path[step - 1], path[step]]);
    }
    return path;
  });
  return { layers, layerCount: used.length, links: [...links.values()], paths };
}
