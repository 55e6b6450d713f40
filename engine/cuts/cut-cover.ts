import { tableFromWords } from '../logic/table.ts';
import type { Literal } from '../network/aig.ts';
import type { LutBuilder } from '../network/lut-builder.ts';
import type { DelayModel } from '../network/netlist.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { AREA, type ChoiceNetwork, LEAVES, PriorityCuts } from './priority-cuts.ts';

/** What a pass minimises: depth with ties to small or to cheap cuts, area flow, or exact area. */
export const DEPTH = 0;
export const DEPTH_THEN_FLOW = 1;
export const FLOW = 2;
export const EXACT = 3;
/** A first pass that takes the cuts of the network's own mapping, and goes by area flow where it has none. */
export const GIVEN = 4;
export type CoverRound = typeof GIVEN | typeof DEPTH | typeof DEPTH_THEN_FLOW | typeof FLOW | typeof EXACT;

export const UNBOUNDED = 1 << 29;
const TOO_LATE = 1e12;
/** Exact area looks at no more LUTs than this, which keeps long chains linear. */
const EXACT_HORIZON = 24;
/** A LUT's cost for each of its pins: fewer wires leave more for later passes to share. */
const PIN_COST = 0.01;
/** Only one structure of a choice node will be used, so the gates of the others count less in fan-out estimates. */
const CHOICE_WEIGHT = 0.3;
const FANOUT_NOISE = 0.4;
const WORK_PER_GIVEN_CUT = 1200;
const WORK_PER_NODE = 70;

/**
 * A choice of one cut for every node, improved pass by pass. The nodes that outputs reach through them are LUTs,
 * unless a subclass builds and prices cuts in another way.
 */
export class CutCover extends PriorityCuts {
  /** How many LUTs and outputs read each node. */
  readonly references: Int32Array;
  area = 0;
  passes = 0;
  depth = 0;
  protected readonly arrivals: Float32Array;
  private readonly outputs: readonly Literal[];
  private readonly offsets: Float32Array;
  private readonly required: Float32Array;
  private readonly delays: Int32Array;
  private readonly flows: Float64Array;
  private readonly expectedFanouts: Float64Array;
  private readonly trail: Int32Array;
  private trailSize = 0;
  protected aim: CoverRound = DEPTH;
  protected deadline = UNBOUNDED;

  constructor(network: ChoiceNetwork, lutSize: number, cutLimit: number, random?: Random, ratesTables = false) {
    super(network, lutSize, cutLimit, ratesTables);
    this.delays = new Int32Array(lutSize);
    const { nodeCount } = network.aig;
    this.outputs = network.outputs;
    this.offsets = new Float32Array(network.outputs.length);
    this.references = new Int32Array(nodeCount);
    this.arrivals = new Float32Array(nodeCount);
    this.required = new Float32Array(nodeCount).fill(UNBOUNDED);
    this.flows = new Float64Array(nodeCount);
    this.expectedFanouts = new Float64Array(nodeCount);
    this.trail = new Int32Array((nodeCount + 2 * EXACT_HORIZON) * lutSize);
    this.countFanouts(random);
    if (!network.mapping) return;
    const { netlist, literals } = network.mapping;
    netlist.cells.forEach(({ fanins, table }, index) => {
      const operands = fanins.map((fanin) => literals[fanin]);
      this.giveCut(literals[netlist.inputCount + index], operands, table);
    });
    this.work += WORK_PER_GIVEN_CUT * netlist.cells.length;
  }

  /** Call before the first pass. */
  setDelays({ arrivals, offsets }: DelayModel): void {
    this.arrivals.set(arrivals, 1);
    this.offsets.set(offsets);
  }

  /** Chooses again for every node: among fresh cuts, or more quickly among those of the pass before. */
  improve(aim: CoverRound, fresh: boolean, budget: Budget | undefined): void {
    const { aig, references } = this;
    this.aim = aim;
    for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
      const chosen = this.chosenCut(node);
      const exchange = aim === EXACT && references[node] > 0;
      this.deadline = this.required[node];
      if (exchange) this.count(chosen, -1, EXACT_HORIZON);
      if (fresh) this.enumerate(node, this.passes > 0, aim <= DEPTH_THEN_FLOW);
      const given = this.givenCut(node);
      const best = aim === GIVEN && this.data[given] > 0 ? given : this.bestCut(node);
      if (exchange) {
        this.undo(0, -1);
        this.exchange(chosen, best);
      }
      this.choose(node, best);
      this.arrivals[node] = this.appraise(chosen);
      this.flows[node] = this.flowOf(chosen) / this.expectedFanouts[node];
    }
    this.passes++;
    this.measure();
    budget?.spend(this.work + WORK_PER_NODE * aig.andCount);
    this.work = 0;
  }

  buildLuts(builder: LutBuilder, cut: number, fanins: Literal[]): Literal {
    return builder.lut(fanins, tableFromWords(this.data, cut + this.tableAt, fanins.length));
  }

  /** Finds the latest level at which each LUT may settle. */
  requireDepth(bound: number): void {
    const { aig, data, required, references } = this;
    required.fill(UNBOUNDED);
    this.outputs.forEach((output, index) => {
      required[output >> 1] = Math.min(required[output >> 1], Math.max(bound, this.depth) - this.offsets[index]);
    });
    for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
      if (references[node] === 0) continue;
      const cut = this.chosenCut(node);
      this.pinDelays(cut, this.delays);
      for (let pin = 0; pin < data[cut]; pin++) {
        const leaf = data[cut + LEAVES + pin];
        required[leaf] = Math.min(required[leaf], required[node] - this.delays[pin]);
      }
    }
  }

  /** The level at which a cut settles. It also fills in the cut's area. */
  protected appraise(cut: number): number {
    const { data, arrivals } = this;
    let latest = 0;
    for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) {
      if (arrivals[data[at]] > latest) latest = arrivals[data[at]];
    }
    return latest + (data[cut + AREA] = data[cut] > 1 ? 1 : 0);
  }

  /** The levels between each leaf of a chosen cut and its root. */
  protected pinDelays(cut: number, delays: Int32Array): void {
    for (let pin = 0; pin < this.data[cut]; pin++) delays[pin] = this.data[cut + AREA];
  }

  protected rate(cut: number): void {
    const { data, rating, aim } = this;
    const arrival = this.appraise(cut);
    const flow = this.flowOf(cut);
    if (aim <= DEPTH_THEN_FLOW) {
      rating[0] = aim === DEPTH ? arrival * 256 + data[cut] : arrival;
      rating[1] = flow;
    } else if (arrival > this.deadline) {
      rating[0] = TOO_LATE + arrival;
      rating[1] = flow;
    } else if (aim !== EXACT) {
      rating[0] = Math.fround(flow);
      rating[1] = arrival;
    } else {
      const mark = this.trailSize;
      rating[0] = data[cut + AREA] + this.count(cut, 1, 2 * EXACT_HORIZON);
      rating[1] = flow;
      this.undo(mark, 1);
    }
  }

  private bestCut(node: number): number {
    const { rating, stride } = this;
    const chosen = this.chosenCut(node);
    let best = chosen + stride;
    const end = this.lastImplementation(node);
    let first = Infinity;
    let second = Infinity;
    for (let index = this.passes > 0 ? 0 : 1; index <= end; index++) {
      this.rate(chosen + index * stride);
      if (rating[0] > first || (rating[0] === first && rating[1] >= second)) continue;
      first = rating[0];
      second = rating[1];
      best = chosen + index * stride;
    }
    return best;
  }

  private flowOf(cut: number): number {
    const { data, flows } = this;
    let flow = data[cut + AREA] + PIN_COST * data[cut];
    for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) flow += flows[data[at]];
    return flow;
  }

  /** Adds (+1) or drops (−1) a cut's references, and gives the area that comes or goes with it. */
  private count(cut: number, step: number, horizon: number): number {
    const { data, references, trail } = this;
    const firstAnd = this.aig.firstAnd;
    const turning = step > 0 ? 1 : 0;
    let size = this.trailSize;
    let next = size;
    let luts = 0;
    let area = 0;
    for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) trail[size++] = data[at];
    for (; next < size; next++) {
      const node = trail[next];
      if ((references[node] += step) !== turning || node < firstAnd) continue;
      const inner = this.chosenCut(node);
      area += data[inner + AREA];
      if (++luts >= horizon) continue;
      for (let at = inner + LEAVES, end = at + data[inner]; at < end; at++) trail[size++] = data[at];
    }
    this.trailSize = size;
    return area;
  }

  private undo(mark: number, step: number): void {
    const { references, trail } = this;
    for (let at = mark; at < this.trailSize; at++) references[trail[at]] -= step;
    this.trailSize = mark;
  }

  private exchange(old: number, cut: number): void {
    if (old === cut) return;
    this.count(cut, 1, UNBOUNDED);
    this.trailSize = 0;
    this.count(old, -1, UNBOUNDED);
    this.trailSize = 0;
  }

  private measure(): void {
    const { aig, data, references, expectedFanouts } = this;
    references.fill(0);
    this.area = this.depth = 0;
    this.outputs.forEach((output, index) => {
      references[output >> 1]++;
      this.depth = Math.max(this.depth, this.arrivals[output >> 1] + this.offsets[index]);
    });
    for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
      expectedFanouts[node] = Math.max(1, (expectedFanouts[node] + 2 * references[node]) / 3);
      if (references[node] === 0) continue;
      const cut = this.chosenCut(node);
      this.area += data[cut + AREA];
      for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) references[data[at]]++;
    }
  }

  /** The first guess at how many LUTs will read a node is how many gates do. */
  private countFanouts(random: Random | undefined): void {
    const { aig, expectedFanouts } = this;
    const weights = new Float32Array(aig.nodeCount);
    for (const output of this.outputs) expectedFanouts[output >> 1] += weights[output >> 1] = 1;
    for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
      const sibling = this.siblings ? this.siblings[node] >> 1 : 0;
      const weight = weights[node];
      if (sibling) weights[sibling] = Math.max(weights[sibling], weight * CHOICE_WEIGHT);
      for (let pin = 0; pin < 2; pin++) {
        const fanin = (pin ? aig.fanin1 : aig.fanin0)[node] >> 1;
        expectedFanouts[fanin] += weight;
        weights[fanin] = Math.max(weights[fanin], weight);
      }
      if (random) expectedFanouts[node] *= 1 + FANOUT_NOISE * (random.fraction() - 0.5);
      expectedFanouts[node] = Math.max(1, expectedFanouts[node]);
    }
  }
}
