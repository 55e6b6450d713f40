import { shortened } from '../logic/text.ts';
import type { DrawingNode, NodeKind } from './drawing.ts';

export const LABEL_SIZE = 11;
const CHARACTER_WIDTH = 0.6 * LABEL_SIZE;
export const LINE_HEIGHT = 14;
const LONGEST_LABEL = 22;
const LONGEST_DETAIL = 30;
/** A canvas would drop plain spaces at the ends of a line. */
const BLANK = '\u00a0';

interface Shape {
  title: string;
  /** A colour token, which has a `-soft` twin for the fill. */
  tone: string;
  height: number;
  /** Room beside the label. */
  padding: number;
  /** Corners as x, y pairs from −1 to 1. Without them, a rounded box. */
  outline?: (width: number) => number[];
  round?: boolean;
}

const TAG_POINT = 7;
const BOX = [-1, -1, 1, -1, 1, 1, -1, 1];
const TRAPEZOID = [-1, -1, 1, -0.5, 1, 0.5, -1, 1];
const AND_GATE = [
  -1, -1, 0.2, -1, 0.51, -0.92, 0.77, -0.71, 0.94, -0.38, 1, 0, 0.94, 0.38, 0.77, 0.71, 0.51, 0.92, 0.2, 1, -1, 1,
];

function tag(width: number): number[] {
  const shoulder = 1 - (2 * TAG_POINT) / width;
  return [-1, -1, shoulder, -1, 1, 0, shoulder, 1, -1, 1];
}

export const SHAPES: Record<NodeKind, Shape> = {
  input: { title: 'Input', tone: 'blue', height: 20, padding: 24, outline: tag },
  output: { title: 'Output', tone: 'violet', height: 20, padding: 24, outline: tag },
  latch: { title: 'Flip-flop', tone: 'muted', height: 22, padding: 12, outline: () => BOX },
  hard: { title: 'Hard cell', tone: 'violet', height: 22, padding: 12, outline: () => BOX },
  module: { title: 'Module', tone: 'accent', height: 22, padding: 12 },
  carry: { title: 'Carry', tone: 'warn', height: 30, padding: 13 },
  sum: { title: 'Sum', tone: 'warn', height: 30, padding: 13 },
  constant: { title: 'Constant', tone: 'muted', height: 20, padding: 14 },
  lut: { title: 'LUT', tone: 'accent', height: 40, padding: 13 },
  and: { title: 'AND', tone: 'accent', height: 30, padding: 18, outline: () => AND_GATE },
  inverter: { title: 'Inverter', tone: 'muted', height: 22, padding: 20, outline: () => [-1, -1, 1, 0, -1, 1] },
  mux: { title: 'Multiplexer', tone: 'accent', height: 38, padding: 14, outline: () => TRAPEZOID },
  'dedicated-mux': { title: 'Dedicated mux', tone: 'warn', height: 38, padding: 14, outline: () => TRAPEZOID },
  root: { title: 'Output', tone: 'violet', height: 22, padding: 16 },
  decision: { title: 'Decision', tone: 'blue', height: 26, padding: 16, round: true },
  terminal: { title: 'Terminal', tone: 'muted', height: 26, padding: 19 },
  'dont-care': { title: "Don't care", tone: 'warn', height: 26, padding: 19 },
  gate: { title: 'AND, OR or XOR', tone: 'accent', height: 28, padding: 22, round: true },
  prime: { title: 'Prime block', tone: 'warn', height: 30, padding: 22 },
  leaf: { title: 'Input', tone: 'blue', height: 22, padding: 14 },
};

function headingOf({ label, detail, pins }: DrawingNode): string[] {
  return [shortened(label, LONGEST_LABEL), ...(pins && detail ? [shortened(detail, LONGEST_DETAIL)] : [])];
}

/** A node's text. The font has one width, so padded rows put the pins' labels against the two sides. */
export function nodeLines(node: DrawingNode): string[] {
  const heading = headingOf(node);
  const { inputs = [], outputs = [] } = node.pins ?? {};
  const rows = Array.from({ length: Math.max(inputs.length, outputs.length) }, (_, pin) => [
    inputs[pin] ?? '',
    outputs[pin] ?? '',
  ]);
  const width = Math.max(
    ...heading.map(({ length }) => length),
    ...rows.map(([left, right]) => left.length + right.length + 2),
  );
  return [...heading, ...rows.map(([left, right]) => left + right.padStart(width - left.length, BLANK))];
}

/** How far below a node's centre one of its labelled pins is. */
export function pinOffset(node: DrawingNode, pin = 0): number | undefined {
  if (!node.pins) return undefined;
  const rows = Math.max(node.pins.inputs.length, node.pins.outputs.length);
  return (pin + 0.5 + (headingOf(node).length - rows) / 2) * LINE_HEIGHT;
}

export function nodeSize(node: DrawingNode): { width: number; height: number } {
  const { height, padding } = SHAPES[node.kind];
  const lines = nodeLines(node);
  const width = Math.ceil(Math.max(...lines.map(({ length }) => length)) * CHARACTER_WIDTH) + padding;
  return node.pins ? { width, height: (lines.length + 0.5) * LINE_HEIGHT } : { width: Math.max(height, width), height };
}
