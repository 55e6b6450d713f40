import type { Core, NodeSingular } from 'cytoscape';

const FITTED = '_fitted';
const PADDING = 28;
/** A small drawing is not blown up beyond this. */
const LARGEST_FIT = 1.35;
const READABLE_ZOOM = 0.7;

export function fit(cy: Core): void {
  cy.fit(undefined, PADDING);
  if (cy.zoom() > LARGEST_FIT) cy.zoom(LARGEST_FIT).center();
  cy.scratch(FITTED, true);
}

/** A drawing that was fitted and has not been moved since goes on filling its frame as that changes. */
export function keepFitted(cy: Core): void {
  cy.on('viewport', () => cy.scratch(FITTED, false));
  cy.on('resize', () => cy.scratch(FITTED) && fit(cy));
}

export function zoomBy(cy: Core, factor: number): void {
  cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
}

/** How far to move a drawing along one axis so that no room is left empty while a part of it is cut off. */
function shiftToFill(start: number, end: number, room: number): number {
  if (end - start < room - 2 * PADDING) return (room - start - end) / 2;
  return Math.min(0, PADDING - start) + Math.max(0, room - PADDING - end);
}

/** Moves only if the node is out of sight or too small to read. */
export function bringIntoView(cy: Core, node: NodeSingular): void {
  const { x, y } = node.renderedPosition();
  const inSight = x > PADDING && y > PADDING && x < cy.width() - PADDING && y < cy.height() - PADDING;
  if (inSight && cy.zoom() >= READABLE_ZOOM) return;
  cy.zoom(Math.max(cy.zoom(), READABLE_ZOOM)).center(node);
  const { x1, x2, y1, y2 } = cy.elements().renderedBoundingBox();
  cy.panBy({ x: shiftToFill(x1, x2, cy.width()), y: shiftToFill(y1, y2, cy.height()) });
}

const HEADINGS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Where an arrow key leads: to the nearest connected node that way, else to the nearest node in line. */
export function nodeTowards(
  cy: Core,
  from: NodeSingular,
  key: string,
  direction: 'right' | 'down',
): NodeSingular | undefined {
  const heading = HEADINGS[key];
  if (!heading) return undefined;
  if (from.empty()) return cy.nodes()[0];
  const [dx, dy] = heading;
  const withFlow = (dx !== 0) === (direction === 'right');
  const origin = from.position();
  let nearest: { node: NodeSingular; distance: number } | undefined;
  for (const node of withFlow ? from.neighborhood().nodes() : cy.nodes()) {
    const [x, y] = [node.position('x') - origin.x, node.position('y') - origin.y];
    const inLine = withFlow || x * dy + y * dx === 0;
    const distance = Math.hypot(x, y);
    if (inLine && x * dx + y * dy > 0 && distance < (nearest?.distance ?? Infinity)) nearest = { node, distance };
  }
  return nearest?.node;
}
