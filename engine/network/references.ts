import type { Literal } from './aig.ts';

/** The fan-ins of AND nodes, which follow the constant and the inputs. */
export interface GateFanins {
  readonly firstAnd: number;
  readonly fanin0: Int32Array;
  readonly fanin1: Int32Array;
}

/** Reference counts, which tell how many gates a literal brings in or takes along. */
export class References {
  readonly counts: Int32Array;
  private readonly gates: GateFanins;
  private readonly stack: number[] = [];

  constructor(gates: GateFanins) {
    this.gates = gates;
    this.counts = new Int32Array(gates.fanin0.length);
  }

  /** Gives the number of gates that come into use. */
  hold(literal: Literal): number {
    return this.change(literal, 1);
  }

  /** Gives the number of gates that go out of use. */
  release(literal: Literal): number {
    return this.change(literal, -1);
  }

  private change(literal: Literal, step: number): number {
    const { counts, stack } = this;
    const { firstAnd, fanin0, fanin1 } = this.gates;
    let changed = 0;
    for (let node: number | undefined = literal >> 1; node !== undefined; node = stack.pop()) {
      if ((counts[node] += step) !== (step > 0 ? 1 : 0) || node < firstAnd) continue;
      changed++;
      stack.push(fanin0[node] >> 1, fanin1[node] >> 1);
    }
    return changed;
  }
}
