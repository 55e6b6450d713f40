import { scaleLinear, type ScaleLinear } from 'd3-scale';

export type Scale = ScaleLinear<number, number>;

export interface Axis {
  title: string;
  /** The values that must be in view. */
  values: number[];
  /** Whether only whole numbers are marked. */
  whole?: boolean;
  /** Exact ends, instead of a margin around the values. */
  from?: number;
  most?: number;
  format?: (value: number) => string;
}

const MARGIN_SHARE = 0.12;
const PIXELS_PER_TICK = 64;

export function axisScale({ values, whole, from, most = Infinity }: Axis, range: [number, number]): Scale {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  const margin = Math.max((high - low || high) * MARGIN_SHARE, whole ? 1 : Number.EPSILON);
  const end = from === undefined ? high + margin : Math.max(high, from + margin);
  return scaleLinear([from ?? Math.max(0, low - margin), Math.min(most, end)], range);
}

export function axisTicks({ whole }: Axis, scale: Scale): number[] {
  const [start, end] = scale.range();
  const ticks = scale.ticks(Math.max(3, Math.min(8, Math.abs(end - start) / PIXELS_PER_TICK)));
  return whole ? ticks.filter(Number.isInteger) : ticks;
}

/** An SVG path that holds each value until the next point. */
export function stepPath(points: { x: number; y: number }[], x: Scale, y: Scale): string {
  return points
    .map((point, index) => (index ? `H${x(point.x)}V${y(point.y)}` : `M${x(point.x)},${y(point.y)}`))
    .join('');
}

const SERIES_COLOURS = 6;

export function seriesColour(index: number): string {
  return `var(--series-${index % SERIES_COLOURS})`;
}
