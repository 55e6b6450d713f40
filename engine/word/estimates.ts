// Rough sizes and delays of word-level cells, in LUTs and in levels of LUTs. They only have to rank choices.
import type { JsonBit, JsonCell } from './yosys-json.ts';
import { isSliceable, legsOf } from './clean/slices.ts';
import { type Design, inputsOf, isLogic, outputsOf } from './design.ts';
import { constantValue, lowZeros } from '../network/words.ts';
import { cellsInOrder } from './order.ts';
import { isArithmetic, SUM, sumOf } from './sums.ts';

/** What one more input of a wide multiplexer takes, for each bit. */
export const LUTS_PER_LEG = 0.6;
/** A step of division by a constant whose odd part has up to so many bits is a few small tables. A wider one takes fewer cells as a subtraction. */
export const WIDEST_TABLE_DIVISOR = 4;
export const CHAIN_BITS_PER_LEVEL = 8;
/** What a period takes beside its logic. */
const LEVELS_IN_FLIP_FLOPS = 3;
/** The share of a change in a path that reaches the period. Mapping evens out the rest. */
const SHARE_OF_PATH = 0.5;
/** A change in a path counts by this power of the path's share of the longest, since that is only estimated. */
const CRITICALITY = 5;
/** What the long wire to an enable or a reset takes. */
const CONTROL_LEVELS = 1.5;
/** A path from or to a port does not set a clock's period, so it may be longer by so much. */
const PORT_LEVELS = 4;

export const chainDelay = (width: number): number => 1.2 + width / CHAIN_BITS_PER_LEVEL;

export function estimateOf(cell: JsonCell): { size: number; delay: number } {
  const { type, connections } = cell;
  const [a, b, legs, width] = ['A', 'B', 'S', 'Y'].map((pin) => connections[pin]?.length ?? 0);
  const inputs = inputsOf(cell).length;
  if (!isLogic(cell)) return { size: outputsOf(cell).length / 2, delay: 0 };
  if (type === '$mul')
    return { size: 1.3 * Math.min(a * b, width ** 2 / 2), delay: chainDelay(width) + Math.log2(1 + b) };
  if (/^\$(div|mod)/.test(type)) {
    const divisor = constantValue({ bits: connections.B, signed: false });
    const bits = divisor ? divisor.toString(2).length - lowZeros(divisor) : b;
    return divisor && bits <= WIDEST_TABLE_DIVISOR
      ? { size: a * bits, delay: (a * (bits - 1)) / 3 }
      : { size: a * bits, delay: a * (1 + chainDelay(bits)) };
  }
  if (type === SUM) {
    const lengths = (sumOf(cell)?.terms ?? []).map(({ factors }) =>
      factors.map(({ bits }) => bits.length).sort((x, y) => y - x),
    );
    const rows = lengths.reduce((sum, [, count = 1]) => sum + count, 0);
    const bits = lengths.reduce((sum, [length = 0, count = 1]) => sum + length * count, 0);
    return { size: Math.max(width, bits + rows - width), delay: chainDelay(width) + Math.log2(Math.max(2, rows) / 2) };
  }
  if (isArithmetic(cell)) return { size: Math.max(width, inputs / 2), delay: chainDelay(width) };
  if (/^\$[lg][te]$/.test(type) && inputs > Math.max(a, b)) return { size: inputs / 2, delay: chainDelay(inputs / 2) };
  if (/^\$s?sh/.test(type)) {
    const stages = Math.min(b, Math.ceil(Math.log2(1 + Math.max(a, width))));
    return { size: 0.75 * width * stages, delay: 0.75 * stages };
  }
  if (/^\$p?mux$/.test(type)) return { size: LUTS_PER_LEG * legs * width, delay: 0.3 + Math.log2(1 + legs) / 2 };
  return { size: Math.max(0, inputs - width) / 3, delay: Math.log2(Math.max(1, inputs / Math.max(1, width))) / 2 };
}

/** How a cell's outputs follow its inputs. */
interface Stage {
  /** The inputs that lead to all outputs, and for each output those of its own place. */
  common: JsonBit[];
  columns: JsonBit[][];
  outputs: JsonBit[];
  delay: number;
  /** What it takes from one place to the next, if there is a carry. So the chains of a sum of sums overlap. */
  ripple: number;
}

function stageOf(cell: JsonCell): Stage {
  const { type, connections, parameters = {} } = cell;
  const { A, B = [], S = [], CI = [], Y: outputs } = connections;
  const { delay } = estimateOf(cell);
  if (isSliceable(cell)) {
    const legs = legsOf(cell);
    return { common: S, columns: outputs.map((_, at) => legs.map((leg) => leg[at])), outputs, delay, ripple: 0 };
  }
  if (!/^\$(add|sub|neg|adder)$/.test(type))
    return { common: inputsOf(cell), columns: [], outputs: outputsOf(cell), delay, ripple: 0 };
  const columns = outputs.map((_, at) => [A[at] ?? '0', B[at - Number(parameters.SHIFT ?? 0)] ?? '0']);
  return { common: [...CI, ...S], columns, outputs, delay: chainDelay(0), ripple: 1 / CHAIN_BITS_PER_LEVEL };
}

/** When each cell of a design settles, and how long the logic after it takes. */
export class WordTiming {
  /** The logic's cells, each after those that it reads. Those in a loop come in any order. */
  readonly order: JsonCell[];
  longest = 1;
  readonly size: number;
  private readonly atPorts: number;
  private readonly arrivals = new Map<JsonBit, number>();
  private readonly heights = new Map<JsonBit, number>();

  constructor(design: Design) {
    this.size = Object.values(design.cells).reduce((size, cell) => size + estimateOf(cell).size, 1);
    this.order = cellsInOrder(design, Object.values(design.cells).filter(isLogic));
    const clocked = Object.values(design.cells).filter((cell) => !isLogic(cell));
    this.atPorts = clocked.some(({ connections }) => connections.Q) ? -PORT_LEVELS : 0;
    for (const cell of clocked) {
      const { CLK, EN = [], SRST = [] } = cell.connections;
      for (const net of outputsOf(cell)) this.arrivals.set(net, 0);
      for (const net of inputsOf(cell)) this.heights.set(net, this.heights.get(net) ?? 0);
      for (const net of CLK ? [...EN, ...SRST] : []) this.heights.set(net, CONTROL_LEVELS);
    }
    const stages = this.order.map(stageOf);
    for (const { common, columns, outputs, delay, ripple } of stages) {
      let time = this.arrivalOf(common) - ripple;
      const start = time;
      outputs.forEach((net, at) => {
        time = Math.max(ripple > 0 ? time + ripple : start, this.arrivalOf(columns[at] ?? []));
        this.arrivals.set(net, time + delay);
        this.longest = Math.max(this.longest, time + delay + (this.heights.get(net) ?? this.atPorts));
      });
    }
    const raise = (nets: readonly JsonBit[], height: number): void => {
      for (const net of nets)
        if (typeof net === 'number' && height > (this.heights.get(net) ?? -Infinity)) this.heights.set(net, height);
    };
    for (const { common, columns, outputs, delay, ripple } of stages.reverse()) {
      let [height, highest] = [-Infinity, -Infinity];
      for (let at = outputs.length - 1; at >= 0; at--) {
        height = Math.max(
          ripple > 0 ? height + ripple : -Infinity,
          (this.heights.get(outputs[at]) ?? this.atPorts) + delay,
        );
        highest = Math.max(highest, height);
        raise(columns[at] ?? [], height);
      }
      raise(common, highest);
    }
  }

  /** The longest path through some nets. */
  pathThrough(bits: readonly JsonBit[]): number {
    return bits.reduce<number>(
      (longest, bit) => Math.max(longest, this.arrivalOf([bit]) + this.heightOf([bit])),
      2 * this.atPorts,
    );
  }

  /** What that path takes after the last of them has settled. */
  heightAfter(bits: readonly JsonBit[]): number {
    return this.pathThrough(bits) - this.arrivalOf(bits);
  }

  /**
   * The share of the period for which a path of some levels answers, through so many LUTs. The more of the design those
   * are, the less likely is another path to take its place.
   */
  effectOf(path: number, luts: number): number {
    const { longest } = this;
    const rest = Math.max(0, 1 - luts / this.size);
    const power = 1 + CRITICALITY * rest;
    const within = (longest * Math.min(1, Math.max(0, path) / longest) ** power) / power;
    return (
      ((1 - (1 - SHARE_OF_PATH) * rest) * (within + Math.max(0, path - longest))) / (longest + LEVELS_IN_FLIP_FLOPS)
    );
  }

  /** The share by which the periods with two paths may differ, if those are more critical than they seem. */
  mostEffectOf(a: number, b: number): number {
    const { longest } = this;
    return (
      (SHARE_OF_PATH * Math.abs(a - b) * Math.min(1, Math.max(0, a, b) / longest)) / (longest + LEVELS_IN_FLIP_FLOPS)
    );
  }

  arrivalOf(bits: readonly JsonBit[]): number {
    return bits.reduce<number>((latest, bit) => Math.max(latest, this.arrivals.get(bit) ?? this.atPorts), this.atPorts);
  }

  heightOf(bits: readonly JsonBit[]): number {
    return bits.reduce<number>(
      (highest, bit) => Math.max(highest, this.heights.get(bit) ?? this.atPorts),
      this.atPorts,
    );
  }
}
