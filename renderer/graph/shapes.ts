import { shortened } from '../logic/text.ts';
import type { DrawingNode, NodeKind } from './drawing.ts';

export const LABEL_SIZE = 11;
const CHARACTER_WIDTH = 0.6 * LABEL_SIZE;
const LONGEST_LABEL = 22;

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
  latch: { title: 'Flip-flop', tone: 'muted', height: 22, padding: 16, outline: () => [-1, -1, 1, -1, 1, 1, -1, 1] },
  constant: { title: 'Constant', tone: 'muted', height: 20, padding: 14 },
  lut: { title: 'LUT', tone: 'accent', height: 40, padding: 13 },
  and: { title: 'AND', tone: 'accent', height: 30, padding: 18, outline: () => AND_GATE },
  inverter: { title: 'Inverter', tone: 'muted', height: 22, padding: 20, outline: () => [-1, -1, 1, 0, -1, 1] },
  mux: { title: 'Multiplexer', tone: 'accent', height: 38, padding: 14, outline: () => TRAPEZOID },
  'dedicated-mux': { title: 'Dedicated mux', tone: 'warn', height: 38, padding: 14, outline: () => TRAPEZOID },
  carry: { title: 'Carry', tone: 'warn', height: 30, padding: 14 },
  sum: { title: 'Sum', tone: 'warn', height: 30, padding: 14 },
  root: { title: 'Output', tone: 'violet', height: 22, padding: 16 },
  decision: { title: 'Decision', tone: 'blue', height: 26, padding: 16, round: true },
  terminal: { title: 'Terminal', tone: 'muted', height: 26, padding: 19 },
  'dont-care': { title: "Don't care", tone: 'warn', height: 26, padding: 19 },
  gate: { title: 'AND, OR or XOR', tone: 'accent', height: 28, padding: 22, round: true },
  prime: { title: 'Prime block', tone: 'warn', height: 30, padding: 22 },
  leaf: { title: 'Input', tone: 'blue', height: 22, padding: 14 },
};

export function nodeLabel({ label }: DrawingNode): string {
  return shortened(label, LONGEST_LABEL);
}

export function nodeSize(node: DrawingNode): { width: number; height: number } {
  const { height, padding } = SHAPES[node.kind];
  return {
    width: Math.max(height, Math.ceil(nodeLabel(node).length * CHARACTER_WIDTH) + padding),
    height,
  };
}
