import type { Core, EdgeSingular, NodeSingular } from 'cytoscape';
import type { NodeKind, Point } from './drawing.ts';
import { LABEL_SIZE, LINE_HEIGHT, SHAPES } from './shapes.ts';
import { token } from './stylesheet.ts';

const MARGIN = 16;
const BUBBLE_RADIUS = 3.3;
const PNG_SCALE = 2;
const LONGEST_PNG_SIDE = 8000;

/** Built as a document, so that a name can only ever be text. */
function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, `${value}`);
  made.textContent = text.replace(/\p{Cc}/gu, '\ufffd');
  return made;
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

function edgeElements(edge: EdgeSingular): SVGElement[] {
  const [start, end, controls] = [edge.sourceEndpoint(), edge.targetEndpoint(), edge.controlPoints()];
  const curves = controls.map((control, index) => {
    const next = controls[index + 1];
    return `Q${pair(control)} ${pair(next ? { x: (control.x + next.x) / 2, y: (control.y + next.y) / 2 } : end)}`;
  });
  const stroke = edge.style('line-color');
  const line = element('path', {
    d: `M${pair(start)}${curves.join('')}`,
    fill: 'none',
    stroke,
    'stroke-width': edge.numericStyle('width'),
    'stroke-dasharray': edge.data('dashed') ? '4 3' : 'none',
  });
  if (edge.data('bubble') === 'none') return [line];
  const [cx, cy] =
    edge.data('bubble') === 'source' ? [start.x, start.y + BUBBLE_RADIUS] : [end.x - BUBBLE_RADIUS, end.y];
  return [line, element('circle', { cx, cy, r: BUBBLE_RADIUS, fill: edge.style('target-arrow-color') })];
}

function nodeElements(node: NodeSingular): SVGElement[] {
  const { x, y } = node.position();
  const [width, height, opacity] = [node.width(), node.height(), node.style('opacity')];
  const paint = {
    opacity,
    fill: node.style('background-color'),
    stroke: node.style('border-color'),
    'stroke-width': node.numericStyle('border-width'),
    'stroke-dasharray': node.data('folded') ? '4 2' : 'none',
  };
  const corners = SHAPES[node.data('kind') as NodeKind]
    .outline?.(width)
    .map((unit, index) => (index % 2 ? y + (unit * height) / 2 : x + (unit * width) / 2));
  const shape = corners
    ? element('polygon', { ...paint, points: corners.join(' ') })
    : element('rect', {
        ...paint,
        x: x - width / 2,
        y: y - height / 2,
        width,
        height,
        rx: node.numericStyle('corner-radius'),
      });
  const lines: string[] = node.data('label').split('\n');
  const top = y - ((lines.length - 1) * LINE_HEIGHT) / 2;
  const ink = { x, dy: '0.35em', fill: node.style('color'), opacity };
  return [shape, ...lines.map((line, row) => element('text', { ...ink, y: top + row * LINE_HEIGHT }, line))];
}

/** The whole drawing as it is marked now. */
export function svgPicture(cy: Core): Blob {
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const [x, y, width, height] = [x1 - MARGIN, y1 - MARGIN, w + 2 * MARGIN, h + 2 * MARGIN].map(Math.round);
  const font = { 'font-family': token('mono'), 'font-size': LABEL_SIZE, 'text-anchor': 'middle' };
  const svg = element('svg', { viewBox: `${x} ${y} ${width} ${height}`, width, height, ...font });
  svg.append(element('rect', { x, y, width, height, fill: token('surface') }));
  const edges = cy.edges().toArray();
  edges.sort((a, b) => a.numericStyle('z-index') - b.numericStyle('z-index'));
  for (const edge of edges) svg.append(...edgeElements(edge));
  for (const node of cy.nodes()) svg.append(...nodeElements(node));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' });
}

export function pngPicture(cy: Core): Promise<Blob> {
  const { w, h } = cy.elements().boundingBox();
  const scale = Math.min(PNG_SCALE, LONGEST_PNG_SIDE / Math.max(w, h));
  return cy.png({ output: 'blob-promise', full: true, scale, bg: token('surface') });
}
