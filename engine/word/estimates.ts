// Rough sizes and delays of word-level cells, in LUTs and in levels of LUTs. They only have to rank choices.
import type { JsonBit, JsonCell } from '../formats/hdl/yosys-json.ts';
import { type Design, inputsOf, outputsOf } from './design.ts';
import { isArithmetic } from './sums.ts';

/** What one more input of a wide multiplexer takes, for each bit. */
export const LUTS_PER_LEG = 0.6;
const CHAIN_BITS_PER_LEVEL = 10;

/** Whether a cell's outputs follow its inputs without a clock, as far as we know. */
export const isLogic = ({ type }: JsonCell): boolean =>
  /^\$(?!paramod)/.test(type) && !/ff|latch|^\$_?sr|mem/i.test(type);

export const chainDelay = (width: number): number => 1 + width / CHAIN_BITS_PER_LEVEL;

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
  readonly longest: number = 1;
  private readonly arrivals = new Map<JsonBit, number>();
  private readonly heights = new Map<JsonBit, number>();

  constructor(design: Design) {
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

  arrivalOf(bits: readonly JsonBit[]): number {
    return bits.reduce<number>((latest, bit) => Math.max(latest, this.arrivals.get(bit) ?? 0), 0);
  }

  heightOf(bits: readonly JsonBit[]): number {
    return bits.reduce<number>((highest, bit) => Math.max(highest, this.heights.get(bit) ?? 0), 0);
  }
}
