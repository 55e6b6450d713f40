import { type Aig, type AigNetwork, type Literal, TRUE } from '../../network/aig.ts';
import { type Cell, MUX_TABLE, type Netlist, type Signal } from '../../network/netlist.ts';
import { findMatches } from './matches.ts';

/** What a pass minimises: arrival time, area flow or exact area. */
type MuxAim = 'depth' | 'flow' | 'exact';

const NO_BOUND = 0x3fffffff;
/** Exact area dereferences at most this many multiplexers of a cone, which keeps long chains linear. */
const MOST_RELEASED = 16;
const MOST_ADDED = 2 * MOST_RELEASED;

/**
 * A choice of one match for each literal of a graph. Complements are not free here, so both polarities of a node are
 * mapped, and at most one of them is the other's inverter.
 */
export class MuxCover {
  /** The matches that were looked at, as a measure of work. */
  visits = 0;
  private readonly aig: Aig;
  private readonly outputs: readonly Literal[];
  private readonly first: Int32Array;
  private readonly pins: Int32Array;
  private readonly choices: Int32Array;
  private readonly uses: Int32Array;
  private readonly arrivals: Int32Array;
  private readonly required: Int32Array;
  private readonly flows: Float32Array;
  private readonly expectedUses: Float32Array;
  private readonly pending: number[] = [];
  private readonly touched: Literal[] = [];

  constructor({ aig, outputs }: AigNetwork) {
    const { first, pins } = findMatches(aig);
    const literals = 2 * aig.nodeCount;
    this.aig = aig;
    this.outputs = outputs;
    this.first = first;
    this.pins = Int32Array.from(pins);
    this.choices = first.slice(0, literals);
    this.uses = new Int32Array(literals);
    this.arrivals = new Int32Array(literals);
    this.required = new Int32Array(literals).fill(NO_BOUND);
    this.flows = new Float32Array(literals);
    this.expectedUses = new Float32Array(literals);
    const readers = [
      ...outputs,
      ...aig.fanin0.subarray(aig.firstAnd, aig.nodeCount),
      ...aig.fanin1.subarray(aig.firstAnd, aig.nodeCount),
    ];
    for (const literal of readers) this.expectedUses[literal] = this.expectedUses[literal ^ 1] += 0.5;
  }

  get depth(): number {
    return this.outputs.reduce((depth, output) => Math.max(depth, this.arrivals[output]), 0);
  }

  /** Chooses again for every node, within the required times, then sets those for `depthBound` or the depth reached. */
  improve(aim: MuxAim, depthBound: number): void {
    for (let node = 1; node < this.aig.nodeCount; node++) {
      if (!this.aig.isAnd(node)) this.take(2 * node + 1, this.first[2 * node + 1]);
      else if (aim === 'exact') this.exchangePair(node);
      else this.choosePair(2 * node, aim);
    }
    this.require(Math.min(NO_BOUND, Math.max(depthBound, this.depth)));
  }

  netlist(): Netlist {
    const { aig, pins, choices, uses } = this;
    const cells: Cell[] = [];
    const signals = new Int32Array(uses.length);
    const add = (literal: Literal, cell: Cell): Signal => (signals[literal] = aig.inputCount + cells.push(cell) - 1);
    for (let node = 0; node < aig.nodeCount; node++) {
      for (const literal of this.inOrder(node)) {
        if (uses[literal] === 0) continue;
        const at = 3 * choices[literal];
        if (node === 0) add(literal, { kind: 'constant', fanins: [], table: BigInt(literal) });
        else if (this.isFree(literal)) signals[literal] = node - 1;
        else add(literal, { kind: 'mux', fanins: [0, 1, 2].map((pin) => signals[pins[at + pin]]), table: MUX_TABLE });
      }
    }
    return { inputCount: aig.inputCount, cells, outputs: this.outputs.map((output) => signals[output]) };
  }

  private isFree(literal: Literal): boolean {
    return literal <= TRUE || ((literal & 1) === 0 && !this.aig.isAnd(literal >> 1));
  }

  private isInverter(literal: Literal): boolean {
    return !this.isFree(literal) && this.choices[literal] === this.first[literal];
  }

  /** A node's literals, an inverter after what it inverts. */
  private inOrder(node: number): Literal[] {
    return this.isInverter(2 * node) ? [2 * node + 1, 2 * node] : [2 * node, 2 * node + 1];
  }

  /** Chooses with the node's own cone set free, then moves the uses from its old matches to its new ones. */
  private exchangePair(node: number): void {
    const before = this.directMatches(node, -1);
    const released: Literal[] = [];
    const cone = [...before];
    for (let next = 0; next < Math.min(cone.length, MOST_RELEASED); next++) {
      for (let at = 3 * cone[next]; at < 3 * cone[next] + 3; at++) {
        const pin = this.pins[at];
        released.push(pin);
        if (--this.uses[pin] === 0 && !this.isFree(pin)) cone.push(this.choices[pin]);
      }
    }
    this.choosePair(2 * node, 'exact');
    for (const pin of released) this.uses[pin]++;
    for (const match of this.directMatches(node, 1)) this.count(match, 1);
    for (const match of before) this.count(match, -1);
  }

  /** A node's matches in the cover, but for its inverter, whose use of the other literal changes by `step`. */
  private directMatches(node: number, step: 1 | -1): number[] {
    const { uses } = this;
    const [first, second] = this.inOrder(node);
    const inverts = this.isInverter(second) && uses[second] > 0;
    const used = inverts ? [first] : [first, second].filter((literal) => uses[literal] > 0);
    if (inverts) uses[first] += step;
    return used.map((literal) => this.choices[literal]);
  }

  /** Tries the three ways to make a node: both polarities directly, or either as the other's inverter. */
  private choosePair(plain: Literal, aim: MuxAim): void {
    const { first, uses, required } = this;
    const pair = [plain, plain + 1];
    const wanted = pair.filter((literal) => uses[literal] > 0);
    let best = { lateness: Infinity, cost: Infinity, matches: pair };
    for (const inverted of [-1, plain, plain + 1]) {
      const matches = pair.map((literal) => {
        if (literal === inverted) return first[literal];
        return this.bestMatch(
          literal,
          aim,
          Math.min(required[literal], inverted < 0 ? NO_BOUND : required[inverted] - 1),
        );
      });
      this.takePair(plain, matches);
      const lateness = pair.reduce((sum, literal) => sum + Math.max(0, this.arrivals[literal] - required[literal]), 0);
      const cost = this.costOf(wanted.length > 0 ? wanted : pair, aim);
      if (lateness < best.lateness || (lateness === best.lateness && cost < best.cost))
        best = { lateness, cost, matches };
    }
    this.takePair(plain, best.matches);
  }

  private costOf(literals: readonly Literal[], aim: MuxAim): number {
    const flow = literals.reduce((sum, literal) => sum + this.flows[literal], 0);
    if (aim === 'flow') return flow;
    if (aim === 'depth') return literals.reduce((sum, literal) => sum + this.arrivals[literal], flow / (1 + flow));
    const area = literals.reduce((sum, literal) => sum + this.added(this.choices[literal]), 0);
    this.forget();
    return area;
  }

  private bestMatch(literal: Literal, aim: MuxAim, required: number): number {
    let best = -1;
    let bestLateness = Infinity;
    let bestCost = Infinity;
    for (let match = this.first[literal] + 1; match < this.first[literal + 1]; match++) {
      const arrival = this.arrivalOf(match);
      const lateness = aim === 'depth' ? arrival : Math.max(0, arrival - required);
      if (lateness > bestLateness) continue;
      let cost = this.flowOf(match);
      if (aim === 'exact') cost = this.added(match) + cost / (1 + cost);
      this.forget();
      if (lateness === bestLateness && cost >= bestCost) continue;
      best = match;
      bestLateness = lateness;
      bestCost = cost;
    }
    this.visits += this.first[literal + 1] - this.first[literal];
    return best;
  }

  private takePair(plain: Literal, matches: readonly number[]): void {
    this.choices[plain] = matches[0];
    for (const literal of this.inOrder(plain >> 1)) this.take(literal, matches[literal & 1]);
  }

  private take(literal: Literal, match: number): void {
    this.choices[literal] = match;
    this.arrivals[literal] = this.arrivalOf(match);
    this.flows[literal] = this.flowOf(match);
  }

  private arrivalOf(match: number): number {
    const { pins, arrivals } = this;
    return 1 + Math.max(arrivals[pins[3 * match]], arrivals[pins[3 * match + 1]], arrivals[pins[3 * match + 2]]);
  }

  private flowOf(match: number): number {
    let flow = 1;
    for (let at = 3 * match; at < 3 * match + 3; at++) {
      flow += this.flows[this.pins[at]] / Math.max(1, this.expectedUses[this.pins[at]]);
    }
    return flow;
  }

  /** The multiplexers that a match adds to the cover. They count as used until `forget`. */
  private added(root: number): number {
    const { pins, uses, pending, touched } = this;
    let area = 0;
    pending.push(root);
    for (let match = pending.pop(); match !== undefined; match = pending.pop()) {
      if (++area > MOST_ADDED) continue;
      for (let at = 3 * match; at < 3 * match + 3; at++) {
        if (uses[pins[at]] > 0 || this.isFree(pins[at])) continue;
        uses[pins[at]]++;
        touched.push(pins[at]);
        pending.push(this.choices[pins[at]]);
      }
    }
    this.visits += area;
    return area;
  }

  private forget(): void {
    for (let literal = this.touched.pop(); literal !== undefined; literal = this.touched.pop()) this.uses[literal]--;
  }

  /** Adds a match to the cover (1) or takes it out (−1), with whatever only that match uses. */
  private count(root: number, step: 1 | -1): void {
    const { pins, uses, pending } = this;
    pending.push(root);
    for (let match = pending.pop(); match !== undefined; match = pending.pop()) {
      for (let at = 3 * match; at < 3 * match + 3; at++) {
        uses[pins[at]] += step;
        if (uses[pins[at]] === Math.max(0, step) && !this.isFree(pins[at])) pending.push(this.choices[pins[at]]);
      }
      this.visits++;
    }
  }

  private require(depth: number): void {
    const { pins, uses, required, expectedUses } = this;
    uses.fill(0);
    required.fill(NO_BOUND);
    for (const output of this.outputs) {
      uses[output]++;
      required[output] = depth;
    }
    for (let node = this.aig.nodeCount - 1; node > 0; node--) {
      for (const literal of this.inOrder(node).reverse()) {
        expectedUses[literal] = (expectedUses[literal] + 2 * uses[literal]) / 3;
        if (uses[literal] === 0 || this.isFree(literal)) continue;
        for (let at = 3 * this.choices[literal], end = at + 3; at < end; at++) {
          uses[pins[at]]++;
          required[pins[at]] = Math.min(required[pins[at]], required[literal] - 1);
        }
      }
    }
  }
}
