import { type LutNetwork, NONE, PINS } from '../network/lut-network.ts';
import type { Signal } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import type { CareRows } from './rows.ts';
import { BLOCK_BYTES, BLOCK_ROWS, NetworkVectors, TABLE_BYTES, vectorBytes } from './vectors.ts';
import type { Workspace } from './workspace.ts';

/** Bytes for each block of rows, as `assembly/demand.ts` lays them out. */
const TALLY_BYTES = 96;
const DEMAND_BYTES = 64;
const SIGNALS_PER_BLOCK = 16;

/** The rows that the local search works on, simulated and kept up to date. The network may be wrong on some of them. */
export class Sample extends NetworkVectors {
  readonly mostRows: number;
  rowCount = 0;
  /** Wrong rows, for each output and in all. */
  readonly wrongCounts: Int32Array;
  wrongTotal = 0;
  /** Addresses: what `demandOn` found, and the signals again, with a byte a row. */
  readonly demand: number;
  readonly columns: number;
  readonly columnBlockBytes: number;
  /** Blocks of 128 rows that went through a kernel: the measure of the search's work. */
  blocksDone = 0;
  private readonly targets: number;
  /** For each signal, its vector with the traced LUT flipped: the plain one wherever that makes no difference. */
  private readonly flips: Int32Array;
  private readonly flipStore: number;
  private readonly tally: number;
  private readonly scratch: number;
  private readonly everyRow: number;

  constructor(space: Workspace, network: LutNetwork, mostRows: number) {
    super(space, network, mostRows);
    const blocks = this.size / BLOCK_BYTES;
    this.mostRows = 8 * this.size;
    this.wrongCounts = new Int32Array(network.drivers.length);
    this.targets = space.allocate(network.drivers.length * this.stride);
    this.flips = this.values.slice();
    this.flipStore = space.allocate(network.capacity * this.stride);
    this.tally = space.allocate(blocks * TALLY_BYTES);
    this.demand = space.allocate(blocks * DEMAND_BYTES);
    this.columnBlockBytes = SIGNALS_PER_BLOCK * this.mostRows + 64;
    this.columns = space.allocate((network.capacity / SIGNALS_PER_BLOCK) * this.columnBlockBytes);
    this.scratch = space.allocate(this.size);
    this.everyRow = space.allocate(this.size);
    space.bytes.fill(0xff, this.everyRow, this.everyRow + this.size);
  }

  target(output: number): number {
    return this.targets + output * this.stride;
  }

  /** Takes on its first rows. The network has to be right, since its values become the outputs' targets. */
  load(rows: CareRows): void {
    const { network, space } = this;
    this.rowCount = rows.count;
    this.size = vectorBytes(rows.count);
    this.setRows(rows);
    for (let input = 0; input < network.inputCount; input++) {
      space.bytes.copyWithin(this.scratch, this.values[input], this.values[input] + this.size);
      space.bytes.fill(0, this.values[input], this.values[input] + this.size);
      this.adoptScratch(input, 0, this.size);
    }
    for (const lut of network.sortedLuts()) this.simulateLut(lut);
    network.drivers.forEach((driver, output) => {
      space.bytes.copyWithin(this.target(output), this.values[driver], this.values[driver] + this.size);
    });
  }

  /** Copies rows of a right network's vectors into one block, from row `first` on. Outputs are left to recount. */
  copyRows(first: number, source: NetworkVectors, rows: readonly number[]): void {
    const { network, space } = this;
    const offset = BLOCK_BYTES * Math.floor(first / BLOCK_ROWS);
    const copyBits = (to: number, from: number): void => {
      for (let index = 0; index < rows.length; index++) this.setBit(to, first + index, this.bit(from, rows[index]));
    };
    this.rowCount = Math.max(this.rowCount, first + rows.length);
    this.size = vectorBytes(this.rowCount);
    for (let input = 0; input < network.inputCount; input++) {
      const value = this.values[input] + offset;
      space.bytes.copyWithin(this.scratch + offset, value, value + BLOCK_BYTES);
      copyBits(this.scratch, source.values[input]);
      this.adoptScratch(input, offset, BLOCK_BYTES);
    }
    source.network.drivers.forEach((driver, output) => {
      copyBits(this.target(output), source.values[driver]);
      copyBits(this.care(output), source.care(output));
    });
    for (const lut of network.sortedLuts()) this.simulateLut(lut, offset, BLOCK_BYTES);
    this.blocksDone += (rows.length * (network.inputCount + 2 * network.drivers.length)) >> 2;
  }

  /** Says whether the LUT's values have changed. */
  simulateLut(lut: Signal, offset = 0, size: number = this.size): boolean {
    this.evaluate(lut, this.values, this.scratch, offset, size);
    this.blocksDone += 6 + (size >> 3);
    return this.adoptScratch(lut, offset, size);
  }

  /** A wrong row of an output that has one. */
  wrongRow(output: number, random: Random): number {
    return this.findDifference(this.values[this.network.drivers[output]], this.target(output), output, random);
  }

  /** Whether one signal could drive two outputs. */
  areCompatible(a: number, b: number): boolean {
    const { words } = this.space;
    for (let at = 0; at < this.size; at += 4) {
      const cared = words[(this.care(a) + at) >> 2] & words[(this.care(b) + at) >> 2];
      if (cared & (words[(this.target(a) + at) >> 2] ^ words[(this.target(b) + at) >> 2])) return false;
    }
    return true;
  }

  recount(output: number): void {
    const wrong = this.countDifferences(this.values[this.network.drivers[output]], this.target(output), output);
    this.wrongTotal += wrong - this.wrongCounts[output];
    this.wrongCounts[output] = wrong;
  }

  /**
   * Flips the LUT whose cone the network has traced, and works out from the outputs what they demand of it. Gives the
   * weight of the rows on which it would better be flipped.
   */
  demandOn(): number {
    const { network, flips, size, pins } = this;
    const { cone, coneSize, fanins, pinCounts, firstOutput, nextOutput } = network;
    const { kernels, words } = this.space;
    const lut = cone[coneSize - 1];
    let evaluated = 1;
    for (let index = coneSize - 1; index >= 0; index--) {
      const node = cone[index];
      const value = this.values[node];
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
        kernels.evaluate(flipped, count, pins, this.tables + TABLE_BYTES * node, size);
        if (!kernels.differs(flipped, value, size)) continue;
      }
      flips[node] = flipped;
      for (let output = firstOutput[node]; output !== NONE; output = nextOutput[output]) {
        kernels.tallyOutput(this.tally, value, flipped, this.target(output), this.care(output), size);
      }
    }
    this.blocksDone += evaluated * (2 + (size >> 4)) + coneSize;
    return kernels.settleDemand(this.demand, this.tally, this.values[lut], size);
  }

  /** Ends what `demandOn` began, where the LUT stays as it was. */
  forgetFlip(): void {
    const { cone, coneSize } = this.network;
    for (let index = 0; index < coneSize; index++) this.flips[cone[index]] = this.values[cone[index]];
  }

  /** Ends what `demandOn` began, where the LUT has changed: on the rows where it did, its cone takes the flipped values. */
  commitFlip(): void {
    const { network, flips, size, scratch } = this;
    const { cone, coneSize, firstOutput, nextOutput } = network;
    const { kernels } = this.space;
    const lut = cone[coneSize - 1];
    this.evaluate(lut, this.values, scratch);
    kernels.exclusiveOr(scratch, scratch, this.values[lut], size);
    for (let index = 0; index < coneSize; index++) {
      const node = cone[index];
      if (flips[node] < this.flipStore) continue;
      this.blocksDone += 1 + (size >> 5);
      if (!kernels.adopt(this.values[node], this.column(node), flips[node], scratch, size)) continue;
      for (let output = firstOutput[node]; output !== NONE; output = nextOutput[output]) this.recount(output);
    }
    this.forgetFlip();
  }

  private adoptScratch(signal: Signal, offset: number, size: number): boolean {
    const column = this.column(signal) + SIGNALS_PER_BLOCK * 8 * offset;
    return (
      this.space.kernels.adopt(this.values[signal] + offset, column, this.scratch + offset, this.everyRow, size) !== 0
    );
  }

  private column(signal: Signal): number {
    return this.columns + (signal >> 4) * this.columnBlockBytes + (signal & 15);
  }
}
