import type { EdgeSingular, NodeSingular, StylesheetJson } from 'cytoscape';
import { LABEL_SIZE, LINE_HEIGHT, SHAPES } from './shapes.ts';

/** How a node or an edge is set off from the rest. Later ones win. */
export type Mark = 'high' | 'low' | 'free' | 'dim' | 'lit' | 'critical' | 'chosen';

const BUS_WIDTH = 3.4;

export function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

function wire(colour: string, width: number, order: number, bubble = colour): object {
  return { 'line-color': colour, 'source-arrow-color': bubble, 'target-arrow-color': bubble, width, 'z-index': order };
}

/** Cytoscape's styles in the colours of the current theme. */
export function stylesheet(): StylesheetJson {
  const rules: Record<string, object> = {
    core: { 'active-bg-opacity': 0 },
    node: {
      shape: 'round-rectangle',
      'corner-radius': 5,
      width: 'data(width)',
      height: 'data(height)',
      label: 'data(label)',
      color: token('text'),
      'font-family': 'JetBrains Mono, monospace',
      'font-size': LABEL_SIZE,
      'min-zoomed-font-size': 4,
      'text-wrap': 'wrap',
      'text-max-width': 1000,
      'line-height': LINE_HEIGHT / LABEL_SIZE,
      'text-valign': 'center',
      'border-width': 1.25,
      'overlay-opacity': 0,
    },
    edge: {
      ...wire(token('wire'), 1.1, 1, token('muted')),
      events: 'no',
      'curve-style': 'unbundled-bezier',
      'edge-distances': 'node-position',
      'control-point-weights': (edge: EdgeSingular) => edge.data('weights'),
      'control-point-distances': (edge: EdgeSingular) => edge.data('distances'),
      'source-endpoint': 'data(start)',
      'target-endpoint': 'data(end)',
      'arrow-scale': 0.75,
    },
    'edge[?dashed]': { 'line-style': 'dashed', 'line-dash-pattern': [4, 3] },
    'edge[bubble = "source"]': { 'source-arrow-shape': 'circle' },
    'edge[bubble = "target"]': { 'target-arrow-shape': 'circle' },
    'node[?folded]': { 'border-style': 'dashed', 'border-width': 1.75 },
  };
  for (const [kind, { tone, outline, round, height }] of Object.entries(SHAPES)) {
    rules[`node[kind = "${kind}"]`] = {
      'background-color': token(`${tone}-soft`),
      'border-color': token(tone),
      ...(outline && { shape: 'polygon', 'shape-polygon-points': (node: NodeSingular) => outline(node.data('width')) }),
      ...(round && { 'corner-radius': height / 2 }),
    };
  }
  Object.assign(rules, {
    'node.high': { 'background-color': token('good'), 'border-color': token('good'), color: token('surface') },
    'node.low': { 'background-color': token('surface'), 'border-color': token('wire') },
    'node.free': { 'background-color': token('warn-soft'), 'border-color': token('free') },
    'edge.high': wire(token('good'), 1.8, 2),
    'node.dim': { opacity: 0.28 },
    'edge.dim': wire(token('line'), 1, 0),
    'edge.lit': wire(token('accent'), 1.6, 2),
    'edge.critical': wire(token('critical'), 2.6, 3),
    'edge[bits > 1]': { width: BUS_WIDTH },
    'node.critical': { 'border-color': token('critical'), 'border-width': 2.25 },
    'node.chosen': { 'border-color': token('text'), 'border-width': 2.5, opacity: 1 },
  });
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
