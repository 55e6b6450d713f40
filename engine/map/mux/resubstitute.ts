import { type Bdd, type Edge, edgesOf, type Isf, ONE, ZERO } from '../../bdd/bdd.ts';
import { buildSpecification } from '../../bdd/build.ts';
import type { Specification } from '../../network/circuit.ts';
import type { Netlist } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { attempt } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import { MuxNetwork } from './network.ts';

interface MuxSearchOptions {
  /** No path grows beyond this, or beyond the netlist's own depth if that is more. */
  maxDepth: number;
  budget: Budget;
  random: Random;
}

const MOST_NODES = 300_000;
const TRIED_SELECTS = 48;
/** The walk ends after so many moves a multiplexer without a gain. */
const PATIENCE = 60;
/** Left to drift, a walk deepens the network many times over for a few more multiplexers. */
const MOST_DEEPENING = 1.5;
const WORK_PER_NODE = 20;
const NONE = -1;

/**
 * A random walk that rewires one multiplexer at a time, to any signals that serve wherever an output can tell. It
 * never adds a multiplexer. Where the circuit's BDD is out of reach, the netlist comes back as it was.
 */
export function resubstituteMuxes(specification: Specification, netlist: Netlist, options: MuxSearchOptions): Netlist {
  const network = new MuxNetwork(netlist);
  attempt(() => {
    const { bdd, outputs } = buildSpecification(specification, options.budget.part(Infinity, MOST_NODES), {
      siftAt: 1000,
    });
    const walk = new Walk(network, bdd, outputs, options);
    for (let idle = 0; idle < PATIENCE * network.order.length; idle++) {
      const before = network.order.length;
      walk.move(options.random.pick(network.order));
      if (network.order.length < before) idle = 0;
    }
  });
  return network.netlist();
}

/** Sampled rows propose each move, and the nodes' BDDs prove it. */
class Walk {
  private readonly network: MuxNetwork;
  private readonly bdd: Bdd;
  private readonly outputs: readonly Isf[];
  private readonly random: Random;
  private readonly maxDepth: number;
  private readonly functions: Int32Array;
  /** The functions with the moving node flipped. */
  private readonly flipped: Int32Array;
  private readonly inFanout: Uint8Array;
  private readonly costs: Int32Array;
  /** Each node's values on 32 rows where the moving node must be 1, and on 32 where it must be 0. */
  private readonly onRows: Int32Array;
  private readonly offRows: Int32Array;

  constructor(network: MuxNetwork, bdd: Bdd, outputs: readonly Isf[], { maxDepth, random }: MuxSearchOptions) {
    const { nodeCount } = network;
    this.network = network;
    this.bdd = bdd;
    this.outputs = outputs;
    this.random = random;
    this.maxDepth = Math.max(network.depth, Math.min(maxDepth, Math.ceil(MOST_DEEPENING * network.depth)));
    this.functions = new Int32Array(nodeCount);
    this.flipped = new Int32Array(nodeCount);
    this.inFanout = new Uint8Array(nodeCount);
    this.costs = new Int32Array(nodeCount);
    this.onRows = new Int32Array(nodeCount);
    this.offRows = new Int32Array(nodeCount);
    this.functions.set([ZERO, ONE, ...range(bdd.variableCount).map((input) => bdd.variable(input))]);
    for (const mux of network.order) this.evaluate(this.functions, mux);
  }

  move(mux: number): void {
    const { network, bdd, functions, inFanout } = this;
    bdd.budget.charge(WORK_PER_NODE * (network.nodeCount + 10 * bdd.variableCount));
    const care = this.careOf(mux);
    this.sample(this.onRows, bdd.and(care, functions[mux]));
    this.sample(this.offRows, bdd.and(care, functions[mux] ^ 1));
    const pins = this.pinsFor(mux, care);
    if (pins) {
      network.rewire(mux, ...pins);
      for (const node of network.order) if (inFanout[node]) this.evaluate(functions, node);
    }
    if (!bdd.crowded) return;
    const live = [...range(network.firstMux), ...network.order].map((node) => functions[node]);
    bdd.collect([...live, ...edgesOf(this.outputs)]);
  }

  private evaluate(functions: Int32Array, mux: number): void {
    const { pins } = this.network;
    functions[mux] = this.bdd.ite(functions[pins[3 * mux + 2]], functions[pins[3 * mux + 1]], functions[pins[3 * mux]]);
  }

  /** Where flipping a node changes an output that cares. It also marks the node's fan-out cone. */
  private careOf(root: number): Edge {
    const { network, bdd, functions, flipped, inFanout } = this;
    const { pins } = network;
    flipped.set(functions);
    flipped[root] ^= 1;
    inFanout.fill(0);
    inFanout[root] = 1;
    for (const mux of network.order) {
      if (!(inFanout[pins[3 * mux]] | inFanout[pins[3 * mux + 1]] | inFanout[pins[3 * mux + 2]])) continue;
      inFanout[mux] = 1;
      this.evaluate(flipped, mux);
    }
    return network.outputs.reduce(
      (care, node, output) => bdd.or(care, bdd.and(bdd.xor(functions[node], flipped[node]), this.outputs[output].care)),
      ZERO,
    );
  }

  /** Simulates 32 random rows of a set. */
  private sample(rows: Int32Array, set: Edge): void {
    const { bdd, random } = this;
    const { pins, order, firstMux } = this.network;
    rows[1] = -1;
    for (let input = 2; input < firstMux; input++) rows[input] = random.word();
    for (let row = 0; row < 32; row++) {
      for (let f = set; f > ONE;) {
        const input = 2 + bdd.topVariable(f);
        if (((rows[input] >>> row) & 1 ? bdd.high(f) : bdd.low(f)) === ZERO) rows[input] ^= 1 << row;
        f = (rows[input] >>> row) & 1 ? bdd.high(f) : bdd.low(f);
      }
    }
    for (const mux of order) {
      const select = rows[pins[3 * mux + 2]];
      rows[mux] = (select & rows[pins[3 * mux + 1]]) | (~select & rows[pins[3 * mux]]);
    }
  }

  private pinsFor(mux: number, care: Edge): [zero: number, one: number, select: number] | undefined {
    const { network, bdd, functions, costs, random } = this;
    for (const constant of [ZERO, ONE])
      if (bdd.agree(constant, functions[mux], care)) return [constant, constant, ZERO];
    const freed = network.exclusiveCone(mux, costs);
    const latest = this.maxDepth - network.heights[mux];
    const usable = [...range(network.firstMux), ...network.order].filter((node) => !this.inFanout[node]);
    const divisors = random.shuffle(usable);
    const same = this.dataFor(mux, care, divisors, ONE, ONE, latest);
    if (same !== NONE) return [same, same, ZERO];

    const own = Array.from(network.pins.subarray(3 * mux, 3 * mux + 3));
    const near = own.flatMap((pin) => (pin < network.firstMux ? [pin] : [pin, network.pins[3 * pin + 2]]));
    let best: [number, number, number] | undefined;
    let bestCost = freed + 1;
    for (const select of [...divisors.slice(0, TRIED_SELECTS), ...random.shuffle(near)]) {
      if (select <= ONE || network.levels[select] >= latest || costs[select] >= bestCost) continue;
      const one = this.dataFor(mux, care, divisors, select, ONE, latest - 1);
      const zero = one === NONE ? NONE : this.dataFor(mux, care, divisors, select, ZERO, latest - 1);
      if (zero === NONE || costs[zero] + costs[one] + costs[select] >= bestCost) continue;
      best = [zero, one, select];
      bestCost = costs[zero] + costs[one] + costs[select];
    }
    return best;
  }

  /** The cheapest divisor, no later than `latest`, that can stand for a node wherever `select` has a value. */
  private dataFor(
    mux: number,
    care: Edge,
    divisors: readonly number[],
    select: number,
    value: Edge,
    latest: number,
  ): number {
    const { bdd, functions, costs, onRows, offRows } = this;
    const on = onRows[select] ^ (value - 1);
    const off = offRows[select] ^ (value - 1);
    bdd.budget.charge(divisors.length >> 1);
    let best = NONE;
    for (const divisor of divisors) {
      if ((on & ~onRows[divisor]) | (off & offRows[divisor])) continue;
      if (this.network.levels[divisor] > latest || (best !== NONE && costs[divisor] >= costs[best])) continue;
      if (!bdd.agree(functions[divisor], functions[mux], bdd.and(care, functions[select] ^ value ^ 1))) continue;
      if (costs[divisor] === 0) return divisor;
      best = divisor;
    }
    return best;
  }
}
