import type { Signal } from '../network/netlist.ts';
import { type LutGraph, NONE, PINS, TABLE_BYTES } from './lut-graph.ts';
import { BLOCK_BYTES, GraphVectors, vectorBytes } from './vectors.ts';
import type { Workspace } from './workspace.ts';

/** Bytes for each block of rows, as `assembly/demand.ts` lays them out. */
const TALLY_BYTES = 96;
const DEMAND_BYTES = 64;
const SIGNALS_PER_BLOCK = 16;

/** The rows that the walk works on, simulated and kept up to date. The graph may be wrong on some of them. */
export class Sample extends GraphVectors {
  readonly mostRows: number;
  rowCount = 0;
  /** Wrong rows, for each output and in all. */
  readonly wrongCounts: Int32Array;
  wrongTotal = 0;
  /** Addresses: what `demandOn` found, and the signals again, with a byte a row. */
  readonly demand: number;
  readonly columns: number;
  readonly columnBlockBytes: number;
  /** Blocks of 128 rows that went through a kernel: the measure of the walk's work. */
  blocksDone = 0;
  /** Counts changes; `changes` has the count at which each signal's function last changed. */
  clock = 0;
  readonly changes: Int32Array;
  /** For each signal, its vector with the traced LUT flipped: the plain one wherever that makes no difference. */
  private readonly flips: Int32Array;
  private readonly flipStore: number;
  private readonly tally: number;
  private readonly scratch: number;
  private readonly everyRow: number;

  constructor(space: Workspace, graph: LutGraph, mostRows: number) {
    super(space, graph, mostRows);
    const blocks = this.size / BLOCK_BYTES;
    this.mostRows = 8 * this.size;
    this.wrongCounts = new Int32Array(graph.drivers.length);
    this.changes = new Int32Array(graph.capacity);
    this.flips = Int32Array.from({ length: graph.capacity }, (_, signal) => this.value(signal));
    this.flipStore = space.allocate(graph.capacity * this.stride);
    this.tally = space.allocate(blocks * TALLY_BYTES);
    this.demand = space.allocate(blocks * DEMAND_BYTES);
    this.columnBlockBytes = SIGNALS_PER_BLOCK * this.mostRows + 64;
    this.columns = space.allocate((graph.capacity / SIGNALS_PER_BLOCK) * this.columnBlockBytes);
    this.scratch = space.allocate(this.size);
    this.everyRow = space.allocate(this.size);
    space.bytes.fill(0xff, this.everyRow, this.everyRow + this.size);
  }

  /** Call after writing the inputs of rows from `first` to `end`, and before `simulate`. */
  admitRows(first: number, end: number): void {
    for (let input = 0; input < this.graph.inputCount; input++) {
      for (let row = first; row < end; row++) {
        this.space.bytes[this.column(input) + SIGNALS_PER_BLOCK * row] = -this.bit(this.value(input), row);
      }
    }
    this.rowCount = Math.max(this.rowCount, end);
    this.size = vectorBytes(this.rowCount);
  }

  /** Simulates the whole graph. */
  simulate(): void {
    for (const lut of this.graph.sortedLuts()) this.simulateLut(lut);
    for (let output = 0; output < this.wrongCounts.length; output++) this.recount(output);
  }

  simulateLut(lut: Signal): void {
    this.evaluate(lut, this.scratch);
    this.space.kernels.adopt(this.value(lut), this.column(lut), this.scratch, this.everyRow, this.size);
    this.blocksDone += (4 * this.size) >> 4;
  }

  recount(output: number): void {
    const wrong = this.countWrong(output, this.graph.drivers[output]);
    this.wrongTotal += wrong - this.wrongCounts[output];
    this.wrongCounts[output] = wrong;
  }

  /**
   * Flips the LUT whose cone the graph has traced, and works out from the outputs what they demand of it. Gives the
   * weight of the rows on which it would better be flipped.
   */
  demandOn(): number {
    const { graph, flips, size, pins } = this;
    const { cone, coneSize, fanins, pinCounts, firstOutput, nextOutput } = graph;
    const { kernels, words } = this.space;
    const lut = cone[coneSize - 1];
    let evaluated = 1;
    for (let index = coneSize - 1; index >= 0; index--) {
      const node = cone[index];
      const value = this.value(node);
      const flipped = this.flipStore + index * this.stride;
      if (node === lut) kernels.complement(flipped, value, size);
      else {
        let reached = false;
        const count = pinCounts[node];
        for (let pin = 0; pin < count; pin++) {
          const vector = flips[fanins[PINS * node + pin]];
          words[(pins >> 2) + pin] = vector;
          if (vector >= this.flipStore) reached = true;
        }
        if (!reached) continue;
        evaluated++;
        kernels.evaluate(flipped, count, pins, graph.tables + TABLE_BYTES * node, size);
        if (!kernels.differs(flipped, value, size)) continue;
      }
      flips[node] = flipped;
      for (let output = firstOutput[node]; output !== NONE; output = nextOutput[output]) {
        kernels.tallyOutput(this.tally, value, flipped, this.target(output), this.care(output), size);
      }
    }
    this.blocksDone += evaluated * (2 + (size >> 4)) + coneSize;
    return kernels.settleDemand(this.demand, this.tally, this.value(lut), size);
  }

  /** Ends what `demandOn` began, where the LUT stays as it was. */
  forgetFlip(): void {
    const { cone, coneSize } = this.graph;
    for (let index = 0; index < coneSize; index++) this.flips[cone[index]] = this.value(cone[index]);
  }

  /** Ends what `demandOn` began, where the LUT has changed: on the rows where it did, its cone takes the flipped values. */
  commitFlip(): void {
    const { graph, flips, size, scratch } = this;
    const { cone, coneSize, firstOutput, nextOutput } = graph;
    const { kernels } = this.space;
    const lut = cone[coneSize - 1];
    this.changes[lut] = ++this.clock;
    this.evaluate(lut, scratch);
    kernels.exclusiveOr(scratch, scratch, this.value(lut), size);
    for (let index = 0; index < coneSize; index++) {
      const node = cone[index];
      if (flips[node] < this.flipStore) continue;
      this.blocksDone += 1 + (size >> 5);
      if (!kernels.adopt(this.value(node), this.column(node), flips[node], scratch, size)) continue;
      for (let output = firstOutput[node]; output !== NONE; output = nextOutput[output]) this.recount(output);
    }
    this.forgetFlip();
  }

  private column(signal: Signal): number {
    return this.columns + (signal >> 4) * this.columnBlockBytes + (signal & 15);
  }
}
