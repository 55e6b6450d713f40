// Rough sizes and delays of word-level cells, in LUTs and in levels of LUTs. They only have to rank choices.
import type { JsonBit, JsonCell } from './yosys-json.ts';
import { type Design, inputsOf, isLogic, outputsOf } from './design.ts';
import { isArithmetic } from './sums.ts';

/** What one more input of a wide multiplexer takes, for each bit. */
export const LUTS_PER_LEG = 0.6;
const CHAIN_BITS_PER_LEVEL = 10;
/** What a period takes beside its logic. */
const LEVELS_IN_FLIP_FLOPS = 3;
/** The share of a change in a path that reaches the period. Mapping evens out the rest. */
const SHARE_OF_PATH = 0.5;
/** A path of this share of the longest may be the one that sets the period. */
const CRITICAL_SHARE = 0.9;

const chainDelay = (width: number): number => 1 + width / CHAIN_BITS_PER_LEVEL;

export function estimateOf(cell: JsonCell): { size: number; delay: number } {
  const { type, connections } = cell;
  const [a, b, legs, width] = ['A', 'B', 'S', 'Y'].map((pin) => connections[pin]?.length ?? 0);
  const inputs = inputsOf(cell).length;
  if (!isLogic(cell)) return { size: outputsOf(cell).length / 2, delay: 0 };
  if (type === '$mul')
    return { size: 1.3 * Math.min(a * b, width ** 2 / 2), delay: chainDelay(width) + Math.log2(1 + b) };
  if (/^\$(div|mod)/.test(type)) return { size: a * b, delay: a * (1 + chainDelay(b)) };
  if (isArithmetic(cell)) return { size: Math.max(width, inputs / 2), delay: chainDelay(width) };
  if (/^\$[lg][te]$/.test(type)) return { size: inputs / 2, delay: chainDelay(inputs / 2) };
  if (/^\$s?sh/.test(type)) {
    const stages = Math.min(b, Math.ceil(Math.log2(1 + Math.max(a, width))));
    return { size: 0.75 * width * stages, delay: 0.75 * stages };
  }
  if (/^\$p?mux$/.test(type)) return { size: LUTS_PER_LEG * legs * width, delay: 0.3 + Math.log2(1 + legs) / 2 };
  return { size: Math.max(0, inputs - width) / 3, delay: Math.log2(Math.max(1, inputs / Math.max(1, width))) / 2 };
}

/** When each cell of a design settles, and how long the logic after it takes. */
export class Timing {
  /** The logic's cells, each after those that it reads. Those in a loop come in any order. */
  readonly order: JsonCell[] = [];
  longest = 1;
  private readonly size: number;
  private readonly arrivals = new Map<JsonBit, number>();
  private readonly heights = new Map<JsonBit, number>();

  constructor(design: Design) {
    this.size = Object.values(design.cells).reduce((size, cell) => size + estimateOf(cell).size, 1);
    const seen = new Set<JsonCell>();
    const stack = Object.values(design.cells)
      .filter(isLogic)
      .reverse()
      .map((cell) => ({ cell, isReady: false }));
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { cell, isReady } = next;
      if (isReady) this.order.push(cell);
      if (seen.size === seen.add(cell).size) continue;
      stack.push({ cell, isReady: true });
      for (const driver of new Set(inputsOf(cell).map((net) => design.driverOf(net))))
        if (driver && isLogic(driver) && !seen.has(driver)) stack.push({ cell: driver, isReady: false });
    }
    const delays = new Map(this.order.map((cell) => [cell, estimateOf(cell).delay]));
    for (const cell of this.order) {
      const time = this.arrivalOf(inputsOf(cell)) + (delays.get(cell) ?? 0);
      for (const net of outputsOf(cell)) this.arrivals.set(net, time);
      this.longest = Math.max(this.longest, time);
    }
    for (const cell of this.order.toReversed()) {
      const height = this.heightOf(outputsOf(cell)) + (delays.get(cell) ?? 0);
      for (const net of inputsOf(cell)) this.heights.set(net, Math.max(height, this.heights.get(net) ?? 0));
    }
  }

  /** The share by which the design's size times its period shrinks, if a change saves some LUTs and alters a path. */
  gainOf(saved: number, pathBefore: number, pathAfter: number): number {
    const { longest } = this;
    const change =
      pathAfter > longest ? pathAfter - longest : pathBefore > CRITICAL_SHARE * longest ? pathAfter - pathBefore : 0;
    return saved / this.size - (SHARE_OF_PATH * change) / (longest + LEVELS_IN_FLIP_FLOPS);
  }

  arrivalOf(bits: readonly JsonBit[]): number {
    return bits.reduce<number>((latest, bit) => Math.max(latest, this.arrivals.get(bit) ?? 0), 0);
  }

  heightOf(bits: readonly JsonBit[]): number {
    return bits.reduce<number>((highest, bit) => Math.max(highest, this.heights.get(bit) ?? 0), 0);
  }
}
