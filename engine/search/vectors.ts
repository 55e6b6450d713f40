import { type LutNetwork, PINS, TABLE_WORDS } from '../network/lut-network.ts';
import type { Signal } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import type { Random } from '../support/random.ts';
import type { CareRows } from './rows.ts';
import type { Workspace } from './workspace.ts';

/** The kernels take rows 128 at a time. */
export const BLOCK_ROWS = 128;
export const BLOCK_BYTES = 16;
export const TABLE_BYTES = 4 * TABLE_WORDS;

export function vectorBytes(rows: number): number {
  return BLOCK_BYTES * Math.max(1, Math.ceil(rows / BLOCK_ROWS));
}

/** A network's signals and its outputs' care sets, as bit vectors in the workspace. A vector is known by its address. */
export class NetworkVectors {
  /** The bytes between two vectors, and the bytes of each that are in use. */
  readonly stride: number;
  size: number;
  readonly space: Workspace;
  readonly network: LutNetwork;
  /** The vector of each signal. */
  readonly values: Int32Array;
  /** Addresses of the list of vectors that the kernels read as a LUT's pins, and of the network's tables. */
  readonly pins: number;
  protected readonly tables: number;
  private readonly cares: number;

  constructor(space: Workspace, network: LutNetwork, mostRows: number) {
    this.space = space;
    this.network = network;
    this.size = vectorBytes(mostRows);
    // An odd number of cache lines keeps the vectors of a LUT's pins from evicting each other.
    this.stride = this.size > 256 ? (Math.ceil(this.size / 64) | 1) * 64 : this.size;
    const first = space.allocate(network.capacity * this.stride);
    this.values = new Int32Array(network.capacity).map((_, signal) => first + signal * this.stride);
    this.cares = space.allocate(network.drivers.length * this.stride);
    this.pins = space.allocate(4 * PINS);
    this.tables = space.adopt(network.tables, (view) => (network.tables = view));
  }

  care(output: number): number {
    return this.cares + output * this.stride;
  }

  bit(vector: number, row: number): number {
    return (this.space.words[(vector >> 2) + (row >> 5)] >>> row) & 1;
  }

  /** Takes on rows, from byte `offset` of each vector on. The LUTs are left to simulate. */
  setRows({ inputs, cares }: CareRows, offset = 0): void {
    this.copy(inputs, this.values[0] + offset);
    this.copy(cares, this.cares + offset);
  }

  /** A copy of the inputs' vectors. */
  inputVectors(): Vectors {
    const words = this.size >> 2;
    const bits = new Int32Array(this.network.inputCount * words);
    for (let input = 0; input < this.network.inputCount; input++) {
      bits.set(this.space.words.subarray(this.values[input] >> 2, (this.values[input] >> 2) + words), input * words);
    }
    return { words, bits };
  }

  /** Simulates one LUT from the signals' `vectors` into `out`: all of it, or `size` bytes from `offset` on. */
  evaluate(lut: Signal, vectors: Int32Array, out: number, offset = 0, size: number = this.size): void {
    const { network, space } = this;
    const count = network.pinCounts[lut];
    for (let pin = 0; pin < count; pin++)
      space.words[(this.pins >> 2) + pin] = vectors[network.fanins[PINS * lut + pin]] + offset;
    space.kernels.evaluate(out + offset, count, this.pins, this.tables + TABLE_BYTES * lut, size);
  }

  /** The number of rows on which two vectors differ and an output cares. */
  countDifferences(a: number, b: number, output: number): number {
    return this.space.kernels.countDifferences(a, b, this.care(output), this.size);
  }

  /** A random one of those rows, of which there has to be one. */
  findDifference(a: number, b: number, output: number, random: Random): number {
    const { words } = this.space;
    const rotation = random.below(32);
    for (let word = random.below(this.size >> 2); ; word = (word + 1) % (this.size >> 2)) {
      const rows = (words[(a >> 2) + word] ^ words[(b >> 2) + word]) & words[(this.care(output) >> 2) + word];
      if (rows !== 0) return 32 * word + ((31 - Math.clz32((rows << rotation) | (rows >>> -rotation)) - rotation) & 31);
    }
  }

  protected setBit(vector: number, row: number, bit: number): void {
    const at = (vector >> 2) + (row >> 5);
    this.space.words[at] = (this.space.words[at] & ~(1 << row)) | (bit << row);
  }

  private copy({ words, bits }: Vectors, address: number): void {
    for (let from = 0, to = address; from < bits.length; from += words, to += this.stride) {
      this.space.words.set(bits.subarray(from, from + words), to >> 2);
    }
  }
}
