import { type Bdd, type Edge, edgesOf, type Isf, ONE, ZERO } from '../../bdd/bdd.ts';
import { buildSpecification } from '../../bdd/build.ts';
import type { Specification } from '../../network/circuit.ts';
import { LutNetwork, NONE, PINS, timingWithin } from '../../network/lut-network.ts';
import { type Cell, type Netlist, netlistSize, type Signal, sweepDangling } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { attempt } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';

interface MuxSearchOptions {
  /** No path grows beyond this, or beyond the netlist's own depth if that is more. */
  maxDepth: number;
  budget: Budget;
  random: Random;
}

const MOST_NODES = 300_000;
const TRIED_SELECTS = 48;
/** The search ends after so many moves a multiplexer without a gain. */
const PATIENCE = 60;
/** Left to drift, the search deepens the network many times over for a few more multiplexers. */
const MOST_DEEPENING = 1.5;
const WORK_PER_NODE = 20;
/** In the network, the constants 0 and 1 are two more inputs, ahead of the real ones. */
const CONSTANTS: Cell[] = [0n, 1n].map((table) => ({ kind: 'constant', fanins: [], table }));

/**
 * A local search that rewires one multiplexer at a time, to any signals that serve wherever an output can tell. It
 * never adds a multiplexer. Where the circuit's BDD is out of reach, the netlist comes back as it was.
 */
export function resubstituteMuxes(specification: Specification, netlist: Netlist, options: MuxSearchOptions): Netlist {
  const { depth } = netlistSize(netlist);
  const maxDepth = Math.max(depth, Math.min(options.maxDepth, Math.ceil(MOST_DEEPENING * depth)));
  const start = withConstantInputs(netlist);
  const network = new LutNetwork(start, timingWithin(start, maxDepth));
  attempt(() => {
    const { bdd, outputs } = buildSpecification(specification, options.budget.part(Infinity, MOST_NODES), {
      siftAt: 1000,
    });
    const rewirer = new Rewirer(network, bdd, outputs, options.random);
    for (let idle = 0; idle < PATIENCE * network.lutCount; idle++) {
      const before = network.lutCount;
      rewirer.move(network.luts[options.random.below(before)]);
      if (network.lutCount < before) idle = 0;
    }
  });
  return withConstantCells(network.toNetlist());
}

function withConstantInputs({ inputCount, cells, outputs }: Netlist): Netlist {
  const renamed = (signal: Signal): Signal =>
    cells[signal - inputCount]?.kind === 'constant' ? Number(cells[signal - inputCount].table) : 2 + signal;
  const moved = cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(renamed) }));
  return sweepDangling({ inputCount: 2 + inputCount, cells: moved, outputs: outputs.map(renamed) });
}

function withConstantCells({ inputCount: firstMux, cells, outputs }: Netlist): Netlist {
  const inputCount = firstMux - 2;
  const renamed = (signal: Signal): Signal =>
    signal < 2 ? inputCount + signal : signal < firstMux ? signal - 2 : signal;
  const muxes = cells.map((cell): Cell => ({ ...cell, kind: 'mux', fanins: cell.fanins.map(renamed) }));
  return sweepDangling({ inputCount, cells: [...CONSTANTS, ...muxes], outputs: outputs.map(renamed) });
}

/** Sampled rows propose each move, and the nodes' BDDs prove it. */
class Rewirer {
  private readonly network: LutNetwork;
  private readonly bdd: Bdd;
  private readonly outputs: readonly Isf[];
  private readonly random: Random;
  /** The multiplexers, each after its fan-ins. */
  private order: Signal[];
  private readonly functions: Int32Array;
  /** The functions with the moving node flipped. */
  private readonly flipped: Int32Array;
  private readonly inFanout: Uint8Array;
  private readonly costs: Int32Array;
  /** Each node's values on 32 rows where the moving node must be 1, and on 32 where it must be 0. */
  private readonly onRows: Int32Array;
  private readonly offRows: Int32Array;

  constructor(network: LutNetwork, bdd: Bdd, outputs: readonly Isf[], random: Random) {
    const nodeCount = network.signalCount;
    this.network = network;
    this.bdd = bdd;
    this.outputs = outputs;
    this.random = random;
    this.order = network.sortedLuts();
    this.functions = new Int32Array(nodeCount);
    this.flipped = new Int32Array(nodeCount);
    this.inFanout = new Uint8Array(nodeCount);
    this.costs = new Int32Array(nodeCount);
    this.onRows = new Int32Array(nodeCount);
    this.offRows = new Int32Array(nodeCount);
    this.functions.set([ZERO, ONE, ...range(bdd.variableCount).map((input) => bdd.variable(input))]);
    for (const mux of this.order) this.evaluate(this.functions, mux);
  }

  move(mux: number): void {
    const { network, bdd, functions, inFanout } = this;
    bdd.budget.charge(WORK_PER_NODE * (network.signalCount + 10 * bdd.variableCount));
    const latest = network.traceCone(mux);
    const care = this.careOf(mux);
    this.sample(this.onRows, bdd.and(care, functions[mux]));
    this.sample(this.offRows, bdd.and(care, functions[mux] ^ 1));
    const pins = this.pinsFor(mux, care, latest);
    if (pins) {
      this.rewire(mux, pins);
      for (const node of this.order) if (inFanout[node]) this.evaluate(functions, node);
    }
    if (!bdd.crowded) return;
    const live = [...range(network.inputCount), ...this.order].map((node) => functions[node]);
    bdd.collect([...live, ...edgesOf(this.outputs)]);
  }

  /** With the same signal on both data pins, the multiplexer gives way to that signal. */
  private rewire(mux: Signal, pins: Signal[]): void {
    const { network } = this;
    if (pins[0] === pins[1]) {
      network.redirect(mux, pins[0]);
      network.freeIfUnused(mux);
    } else network.setPins(mux, pins);
    for (const node of network.cone.slice(0, network.coneSize).reverse())
      if (network.isLut(node)) network.updateLevel(node);
    this.order = network.sortedLuts();
  }

  private evaluate(functions: Int32Array, mux: number): void {
    const { fanins } = this.network;
    const at = PINS * mux;
    functions[mux] = this.bdd.ite(functions[fanins[at + 2]], functions[fanins[at + 1]], functions[fanins[at]]);
  }

  /** Where flipping the traced node changes an output that cares. It also marks the node's fan-out cone. */
  private careOf(root: number): Edge {
    const { network, bdd, functions, flipped, inFanout } = this;
    flipped.set(functions);
    flipped[root] ^= 1;
    inFanout.fill(0);
    inFanout[root] = 1;
    for (let index = network.coneSize - 2; index >= 0; index--) {
      inFanout[network.cone[index]] = 1;
      this.evaluate(flipped, network.cone[index]);
    }
    return network.drivers.reduce(
      (care, node, output) => bdd.or(care, bdd.and(bdd.xor(functions[node], flipped[node]), this.outputs[output].care)),
      ZERO,
    );
  }

  /** Simulates 32 random rows of a set. */
  private sample(rows: Int32Array, set: Edge): void {
    const { bdd, random } = this;
    const { fanins, inputCount } = this.network;
    rows[1] = -1;
    for (let input = 2; input < inputCount; input++) rows[input] = random.word();
    for (let row = 0; row < 32; row++) {
      for (let f = set; f > ONE;) {
        const input = 2 + bdd.topVariable(f);
        if (((rows[input] >>> row) & 1 ? bdd.high(f) : bdd.low(f)) === ZERO) rows[input] ^= 1 << row;
        f = (rows[input] >>> row) & 1 ? bdd.high(f) : bdd.low(f);
      }
    }
    for (const mux of this.order) {
      const select = rows[fanins[PINS * mux + 2]];
      rows[mux] = (select & rows[fanins[PINS * mux + 1]]) | (~select & rows[fanins[PINS * mux]]);
    }
  }

  private pinsFor(mux: number, care: Edge, latest: number): [zero: number, one: number, select: number] | undefined {
    const { network, bdd, functions, costs, random } = this;
    for (const constant of [ZERO, ONE])
      if (bdd.agree(constant, functions[mux], care)) return [constant, constant, ZERO];
    const freed = this.priceExclusiveCone(mux);
    const usable = [...range(network.inputCount), ...this.order].filter((node) => !this.inFanout[node]);
    const divisors = random.shuffle(usable);
    const same = this.dataFor(mux, care, divisors, ONE, ONE, latest);
    if (same !== NONE) return [same, same, ZERO];

    const own = Array.from(network.faninsOf(mux));
    const near = own.flatMap((pin) => (pin < network.inputCount ? [pin] : [pin, network.fanins[PINS * pin + 2]]));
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

  /**
   * Gives the number of multiplexers that only `root` uses, and fills `costs` with a bound on how many of those each
   * signal would keep alive.
   */
  private priceExclusiveCone(root: Signal): number {
    const { network, costs } = this;
    const cone = [root];
    costs.fill(0);
    for (const mux of cone) {
      for (const fanin of network.faninsOf(mux)) {
        const isExclusive = ++costs[fanin] === network.fanoutCounts[fanin] && network.firstOutput[fanin] === NONE;
        if (isExclusive && network.isLut(fanin)) cone.push(fanin);
      }
    }
    costs.fill(0);
    for (const mux of cone.toReversed()) {
      costs[mux] = Math.min(
        cone.length,
        network.faninsOf(mux).reduce((cost, fanin) => cost + costs[fanin], 1),
      );
    }
    return cone.length - 1;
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
