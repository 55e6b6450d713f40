import { type Edge, ONE } from '../../bdd/bdd.ts';
import type { MethodContext } from '../../network/method.ts';
import type { BddDecomposition } from './cuts.ts';
import type { Idd } from './idd.ts';

const WORK_PER_NODE = 10;
/** How much the widest part counts, which favours balanced trees. */
const WIDTH_WEIGHT = { area: 0.05, depth: 1 };

/**
 * Estimates logic in LUT pins: a gate of n inputs costs n − 1, so a full LUT costs `lutSize` − 1, and nothing that fits
 * one LUT costs more. Logic that is built is free, and logic that several outputs want is split between them.
 */
export class CostModel {
  private readonly idd: Idd;
  private readonly lutSize: number;
  private readonly widthWeight: number;
  private readonly gates: Record<BddDecomposition['gate'], number>;
  private readonly isBuilt: (f: Edge) => boolean;
  /** For each node of the shared BDD, the outputs that reach it. */
  private readonly readers = new Map<Edge, number>();

  constructor(
    idd: Idd,
    { lutSize, goal, variant, random }: MethodContext,
    covers: readonly Edge[],
    isBuilt: (f: Edge) => boolean,
  ) {
    this.idd = idd;
    this.lutSize = lutSize;
    // No one setting suits every circuit, so later variants draw their own.
    const drawn = (): number => (variant < 2 ? 0 : random.fraction());
    this.widthWeight = WIDTH_WEIGHT[goal] + drawn() / 2;
    this.gates = { and: 1, or: 1, xor: lutSize > 2 ? 1 : 3, mux: lutSize > 2 ? 2 + drawn() : 3 };
    this.isBuilt = isBuilt;
    for (const cover of covers)
      for (const f of idd.reachable([cover])) this.readers.set(f, (this.readers.get(f) ?? 0) + 1);
  }

  /** The cost of a gate on completely specified parts. */
  of(gate: BddDecomposition['gate'], parts: readonly Edge[]): number {
    const counted = new Set<Edge>();
    let cost = this.gates[gate];
    let widest = 0;
    for (const part of parts) {
      if (this.isBuilt(part)) continue;
      const width = this.idd.inputsOf(part).length;
      cost += Math.min(this.pinsOf(part, counted), this.mostPins(width));
      widest = Math.max(widest, width);
    }
    this.idd.budget.charge(WORK_PER_NODE * counted.size);
    return cost + this.widthWeight * widest;
  }

  private pinsOf(f: Edge, counted: Set<Edge>): number {
    const plain = f & ~1;
    if (counted.has(plain) || this.isBuilt(plain)) return 0;
    counted.add(plain);
    const low = this.idd.low(plain);
    const high = this.idd.high(plain);
    const gate = low <= ONE || high <= ONE ? 'and' : low === (high ^ 1) ? 'xor' : 'mux';
    return this.gates[gate] / (this.readers.get(plain) ?? 1) + this.pinsOf(low, counted) + this.pinsOf(high, counted);
  }

  /** Any function is a tree of multiplexers over full LUTs. */
  private mostPins(width: number): number {
    const { lutSize, gates } = this;
    if (lutSize <= 3) return Infinity;
    const luts = 2 ** Math.max(0, width - lutSize);
    return luts * (lutSize - 1) + (luts - 1) * gates.mux;
  }
}
