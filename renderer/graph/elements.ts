import type { ElementDefinition } from 'cytoscape';
import type { Box, Drawing, Layout, Point } from './drawing.ts';
import { nodeLines } from './shapes.ts';

/** Cytoscape trims a label, and this invisible mark keeps the padding of its last line. */
const END = '\u200b';

function offset(point: Point, box: Box): string {
  return `${point.x - box.x}px ${point.y - box.y}px`;
}

/** Cytoscape takes a control point as a share of the way between two nodes' centres and a distance from that line. */
function relativeControls(controls: Point[], from: Point, to: Point): { weights: number[]; distances: number[] } {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  return {
    weights: controls.map(({ x, y }) => ((x - from.x) * dx + (y - from.y) * dy) / length ** 2),
    distances: controls.map(({ x, y }) => ((y - from.y) * dx - (x - from.x) * dy) / length),
  };
}

export function elementsOf({ direction, nodes, edges }: Drawing, { boxes, routes }: Layout): ElementDefinition[] {
  const nodeElements = nodes.map((node, index): ElementDefinition => {
    const { x, y, width, height } = boxes[index];
    const { id, kind, folded } = node;
    return {
      group: 'nodes',
      data: {
        id: `${id}`,
        name: node.tooltip ?? node.label,
        label: `${nodeLines(node).join('\n')}${END}`,
        kind,
        folded,
        width,
        height,
      },
      position: { x, y },
    };
  });
  const edgeElements = edges.map(({ source, target, dashed, complemented, bits = 1 }, index): ElementDefinition => {
    const route = routes[index];
    const data = {
      id: `edge-${index}`,
      source: `${nodes[source].id}`,
      target: `${nodes[target].id}`,
      start: offset(route[0], boxes[source]),
      end: offset(route[route.length - 1], boxes[target]),
      ...relativeControls(route.slice(1, -1), boxes[source], boxes[target]),
      index,
      dashed,
      bits,
      // The bubble stands at the end where the edge has a pin to itself.
      bubble: complemented ? (direction === 'right' ? 'target' : 'source') : 'none',
    };
    return { group: 'edges', data };
  });
  return [...nodeElements, ...edgeElements];
}
