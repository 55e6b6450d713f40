import { type Cell, MUX_TABLE, type Netlist, sweepDangling } from '../../network/netlist.ts';

/** A network of multiplexers that can be rewired. Nodes 0 and 1 are the constants, and the inputs follow. */
export class MuxNetwork {
  readonly firstMux: number;
  readonly nodeCount: number;
  /** Three nodes a multiplexer: picked by 0, picked by 1, select. */
  readonly pins: Int32Array;
  readonly outputs: number[];
  /** The multiplexers that the outputs use, each after its fan-ins. */
  order: number[] = [];
  readonly uses: Int32Array;
  readonly levels: Int32Array;
  /** The most multiplexers between a node and an output. */
  readonly heights: Int32Array;

  constructor({ inputCount, cells, outputs }: Netlist) {
    this.firstMux = 2 + inputCount;
    this.nodeCount = this.firstMux + cells.length;
    const nodeOf = (signal: number): number =>
      cells[signal - inputCount]?.kind === 'constant' ? Number(cells[signal - inputCount].table) : 2 + signal;
    this.pins = new Int32Array(3 * this.nodeCount);
    cells.forEach(({ fanins }, index) => this.pins.set(fanins.map(nodeOf), 3 * (this.firstMux + index)));
    this.outputs = outputs.map(nodeOf);
    this.uses = new Int32Array(this.nodeCount);
    this.levels = new Int32Array(this.nodeCount);
    this.heights = new Int32Array(this.nodeCount);
    this.update();
  }

  get depth(): number {
    return this.outputs.reduce((depth, output) => Math.max(depth, this.levels[output]), 0);
  }

  /** Gives a multiplexer other pins. With the same node on both data pins, it gives way to that node. */
  rewire(mux: number, zero: number, one: number, select: number): void {
    const { pins, outputs } = this;
    pins.set([zero, one, select], 3 * mux);
    if (zero === one) {
      for (let at = 0; at < pins.length; at++) if (pins[at] === mux) pins[at] = one;
      outputs.forEach((output, index) => (outputs[index] = output === mux ? one : output));
    }
    this.update();
  }

  /**
   * Fills `costs` with a bound on the multiplexers that each node would keep alive, out of those that only `root`
   * uses, and gives the number of those.
   */
  exclusiveCone(root: number, costs: Int32Array): number {
    const { pins, uses } = this;
    const cone = [root];
    for (const mux of cone) {
      for (let at = 3 * mux; at < 3 * mux + 3; at++)
        if (--uses[pins[at]] === 0 && pins[at] >= this.firstMux) cone.push(pins[at]);
    }
    costs.fill(0);
    for (const mux of cone.toReversed()) {
      let cost = 1;
      for (let at = 3 * mux; at < 3 * mux + 3; at++) {
        uses[pins[at]]++;
        cost += costs[pins[at]];
      }
      costs[mux] = Math.min(cost, cone.length);
    }
    return cone.length - 1;
  }

  netlist(): Netlist {
    const inputCount = this.firstMux - 2;
    const cells: Cell[] = [0n, 1n].map((table) => ({ kind: 'constant', fanins: [], table }));
    const signals = Array.from({ length: this.nodeCount }, (_, node) => (node < 2 ? inputCount + node : node - 2));
    for (const mux of this.order) {
      const fanins = Array.from(this.pins.subarray(3 * mux, 3 * mux + 3), (pin) => signals[pin]);
      signals[mux] = inputCount + cells.push({ kind: 'mux', fanins, table: MUX_TABLE }) - 1;
    }
    return sweepDangling({ inputCount, cells, outputs: this.outputs.map((output) => signals[output]) });
  }

  private update(): void {
    const { pins, uses, levels, heights, firstMux } = this;
    const order: number[] = (this.order = []);
    const pending = [...this.outputs];
    uses.fill(0);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node < 0) order.push(-node);
      else if (uses[node]++ === 0 && node >= firstMux)
        pending.push(-node, pins[3 * node], pins[3 * node + 1], pins[3 * node + 2]);
    }
    for (const mux of order)
      levels[mux] = 1 + Math.max(levels[pins[3 * mux]], levels[pins[3 * mux + 1]], levels[pins[3 * mux + 2]]);
    heights.fill(0);
    for (const mux of order.toReversed()) {
      for (let at = 3 * mux; at < 3 * mux + 3; at++) heights[pins[at]] = Math.max(heights[pins[at]], heights[mux] + 1);
    }
  }
}
