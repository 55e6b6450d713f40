import { Aig, type AigNetwork, type Literal } from '../../network/aig.ts';
import type { Timing } from '../../network/lut-network.ts';
import { range } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import type { CareRows } from '../rows.ts';
import { BLOCK_BYTES, vectorBytes } from '../vectors.ts';
import type { Workspace } from '../workspace.ts';

/** An AIG that is edited in place, with every node simulated on all the rows that matter. */
export class SimulatedAig {
  readonly space: Workspace;
  readonly firstAnd: number;
  readonly capacity: number;
  /** The bytes of a vector. */
  readonly size: number;
  /** Gate n reads the literals at 2n and 2n + 1. */
  readonly fanins: Int32Array;
  readonly outputs: Int32Array;
  readonly levels: Int32Array;
  /** The first `gateCount` entries are the gates in use, each after its fan-ins. The free nodes follow. */
  readonly order: Int32Array;
  gateCount: number;
  /** What `open` found: the rows on which the gate matters, the last level that it may have, and its possible fan-ins. */
  readonly care: number;
  opened = 0;
  latest = 0;
  readonly divisors: number;
  divisorCount = 0;
  /** Blocks of rows that went through a kernel, and nodes that were visited. */
  steps = 0;
  private readonly required: Float32Array;
  private readonly isTimed: boolean;
  private readonly references: Int32Array;
  /** A vector's address is `values + (node << shift)`, and its flipped version lies `flips` bytes further on. */
  private readonly values: number;
  private readonly shift: number;
  private readonly flips: number;
  private readonly cares: number;
  private readonly program: number;
  /** For each node of the open gate's fan-out cone, `flips`, and for any other 0. */
  private readonly offsets: Int32Array;
  private readonly cone: Int32Array;
  private coneSize = 0;
  private readonly scratch: Int32Array;

  constructor(
    space: Workspace,
    { aig, outputs }: AigNetwork,
    rows: CareRows,
    timing: Timing,
    spareGates: number,
    random: Random,
  ) {
    const capacity = (this.capacity = aig.nodeCount + spareGates);
    this.space = space;
    this.firstAnd = aig.firstAnd;
    this.size = vectorBytes(rows.count);
    this.shift = 32 - Math.clz32(this.size - 1);
    this.flips = capacity << this.shift;
    this.values = space.allocate(2 * this.flips);
    this.cares = space.allocate(outputs.length * this.size);
    this.care = space.allocate(this.size);
    this.program = space.allocate(12 * capacity);
    this.divisors = space.allocate(8 * capacity);
    this.required = timing.required;
    this.isTimed = timing.required.some((level) => level < capacity);
    this.outputs = Int32Array.from(outputs);
    this.fanins = new Int32Array(2 * capacity);
    this.levels = new Int32Array(capacity);
    this.references = new Int32Array(capacity);
    this.offsets = new Int32Array(capacity);
    this.cone = new Int32Array(capacity);
    this.scratch = new Int32Array(capacity);
    this.order = new Int32Array(capacity - aig.firstAnd).map((_, place) => aig.firstAnd + place);
    this.gateCount = aig.andCount;

    const { words } = rows.inputs;
    // Shuffled rows tell most nodes apart within the first block.
    const places = random.shuffle(range(words));
    const load = (bits: Int32Array, index: number, address: number): void =>
      places.forEach((place, word) => (space.words[(address >> 2) + place] = bits[index * words + word]));
    for (let input = 0; input < aig.inputCount; input++) load(rows.inputs.bits, input, this.operand(aig.input(input)));
    outputs.forEach((_, output) => load(rows.cares.bits, output, this.cares + output * this.size));
    this.levels.set(timing.arrivals, 1);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++) this.define(node, aig.fanin0[node], aig.fanin1[node]);
    for (const output of outputs) this.hold(output);
  }

  /** A literal as the kernels take it. */
  operand(literal: Literal): number {
    return this.values + ((literal >> 1) << this.shift) + (literal & 1);
  }

  literalOf(operand: number): Literal {
    return (((operand - this.values) >> this.shift) << 1) | (operand & 1);
  }

  /** Makes a node the AND of two literals. It counts as a gate only once something holds it. */
  define(node: number, a: Literal, b: Literal): Literal {
    this.fanins[2 * node] = a;
    this.fanins[2 * node + 1] = b;
    this.levels[node] = 1 + Math.max(this.levels[a >> 1], this.levels[b >> 1]);
    this.space.kernels.andOperands(this.operand(2 * node), this.operand(a), this.operand(b), this.size);
    return 2 * node;
  }

  /** Adds a reference to a literal, and gives the number of gates that this brings into use. */
  hold(literal: Literal): number {
    return this.count(literal >> 1, 1, 1);
  }

  /** Takes a reference away, and gives the number of gates that fall out of use. */
  release(literal: Literal): number {
    return this.count(literal >> 1, -1, 0);
  }

  /** Begins a change to the gate at a place in the order: flips it, and sees on which rows that reaches an output. */
  open(place: number): void {
    const { order, fanins, offsets, cone, gateCount, flips, size, outputs } = this;
    const { words, bytes, kernels } = this.space;
    const gate = (this.opened = order[place]);
    offsets[gate] = flips;
    kernels.complement(this.operand(2 * gate) + flips, this.operand(2 * gate), size);
    let at = this.program >> 2;
    let coneSize = 0;
    for (place++; place < gateCount; place++) {
      const node = order[place];
      const a = fanins[2 * node];
      const b = fanins[2 * node + 1];
      if ((offsets[a >> 1] | offsets[b >> 1]) === 0) continue;
      offsets[node] = flips;
      cone[coneSize++] = node;
      words[at++] = this.operand(2 * node) + flips;
      words[at++] = this.operand(a) + offsets[a >> 1];
      words[at++] = this.operand(b) + offsets[b >> 1];
    }
    this.coneSize = coneSize;
    kernels.simulateGates(this.program, coneSize, size);
    bytes.fill(0, this.care, this.care + size);
    for (let output = 0; output < outputs.length; output++) {
      if (offsets[outputs[output] >> 1] === 0) continue;
      const value = this.operand(outputs[output] & ~1);
      kernels.addDifferences(this.care, value, value + flips, this.cares + output * size, size);
    }
    this.latest = this.isTimed ? this.latestLevel(gate) : Infinity;
    this.listDivisors();
    this.steps += 8 * gateCount + (coneSize + outputs.length) * (4 + size / BLOCK_BYTES);
  }

  /** Ends a change, and leaves the gate as it was. */
  close(gate: number): void {
    this.offsets[gate] = 0;
    for (let index = 0; index < this.coneSize; index++) this.offsets[this.cone[index]] = 0;
  }

  /** Ends a change: the gate's readers move to a literal, which may be built on the first `newGates` free nodes. */
  replace(gate: number, literal: Literal, newGates: number): void {
    const { fanins, cone, coneSize, outputs, references, levels, size } = this;
    const { words, kernels } = this.space;
    this.hold(literal);
    references[literal >> 1] += references[gate] - 1;
    references[gate] = 1;
    this.release(2 * gate);
    for (let output = 0; output < outputs.length; output++)
      if (outputs[output] >> 1 === gate) outputs[output] = literal ^ (outputs[output] & 1);
    let at = this.program >> 2;
    for (let index = 0; index < coneSize; index++) {
      const node = cone[index];
      let a = fanins[2 * node];
      let b = fanins[2 * node + 1];
      if (a >> 1 === gate) a = fanins[2 * node] = literal ^ (a & 1);
      if (b >> 1 === gate) b = fanins[2 * node + 1] = literal ^ (b & 1);
      levels[node] = 1 + Math.max(levels[a >> 1], levels[b >> 1]);
      words[at++] = this.operand(2 * node);
      words[at++] = this.operand(a);
      words[at++] = this.operand(b);
    }
    kernels.simulateGates(this.program, coneSize, size);
    this.sortGates(this.gateCount + newGates);
    this.close(gate);
    this.steps += 4 * this.gateCount + coneSize * (6 + size / BLOCK_BYTES);
  }

  /** Gives a function that builds the graph as it is now, however it changes later. */
  snapshot(): () => AigNetwork {
    const [fanins, order, outputs] = [this.fanins.slice(), this.order.slice(0, this.gateCount), this.outputs.slice()];
    return () => {
      const aig = new Aig(this.firstAnd - 1, order.length);
      const copies = new Int32Array(this.capacity).map((_, node) => 2 * node);
      const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
      for (const node of order) copies[node] = aig.and(copyOf(fanins[2 * node]), copyOf(fanins[2 * node + 1]));
      return { aig, outputs: Array.from(outputs, copyOf) };
    };
  }

  /** Changes a node's references, and those of the fan-ins of each gate whose count arrives at `turningPoint`. */
  private count(root: number, change: number, turningPoint: number): number {
    const { references, fanins, firstAnd, scratch } = this;
    if ((references[root] += change) !== turningPoint || root < firstAnd) return 0;
    let gates = 1;
    scratch[0] = root;
    for (let index = 0; index < gates; index++) {
      for (let edge = 2 * scratch[index], end = edge + 2; edge < end; edge++) {
        const node = fanins[edge] >> 1;
        if ((references[node] += change) === turningPoint && node >= firstAnd) scratch[gates++] = node;
      }
    }
    return gates;
  }

  private latestLevel(gate: number): number {
    const { cone, coneSize, fanins, outputs, required, scratch: latest } = this;
    latest[gate] = this.capacity;
    for (let index = 0; index < coneSize; index++) latest[cone[index]] = this.capacity;
    for (let output = 0; output < outputs.length; output++)
      latest[outputs[output] >> 1] = Math.min(latest[outputs[output] >> 1], required[output]);
    for (let index = coneSize - 1; index >= 0; index--) {
      for (let edge = 2 * cone[index], end = edge + 2; edge < end; edge++)
        latest[fanins[edge] >> 1] = Math.min(latest[fanins[edge] >> 1], latest[cone[index]] - 1);
    }
    return Math.max(latest[gate], this.levels[gate]);
  }

  /** Both literals of each node that is outside the cone and early enough. */
  private listDivisors(): void {
    const { order, offsets, levels, latest, firstAnd, gateCount } = this;
    const { words } = this.space;
    let at = this.divisors >> 2;
    for (let place = 1 - firstAnd; place < gateCount; place++) {
      const node = place < 0 ? -place : order[place];
      if (offsets[node] !== 0 || levels[node] > latest) continue;
      words[at] = this.operand(2 * node);
      words[at + 1] = words[at] + 1;
      at += 2;
    }
    this.divisorCount = at - (this.divisors >> 2);
  }

  /** Moves the cone behind the other gates, and the unused nodes behind that. */
  private sortGates(count: number): void {
    const { order, offsets, references, cone, coneSize, scratch: unused } = this;
    let kept = 0;
    let freed = 0;
    for (let place = 0; place < count; place++) {
      const node = order[place];
      if (references[node] === 0) unused[freed++] = node;
      else if (offsets[node] === 0) order[kept++] = node;
    }
    for (let index = 0; index < coneSize; index++) order[kept++] = cone[index];
    this.gateCount = kept;
    while (freed > 0) order[kept++] = unused[--freed];
  }
}
