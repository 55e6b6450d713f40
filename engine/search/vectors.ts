import type { Signal } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
import { type LutGraph, PINS, TABLE_BYTES } from './lut-graph.ts';
import type { Rows } from './rows.ts';
import type { Workspace } from './workspace.ts';

/** The kernels take rows 128 at a time. */
export const BLOCK_ROWS = 128;
export const BLOCK_BYTES = 16;

export function vectorBytes(rows: number): number {
  return BLOCK_BYTES * Math.max(1, Math.ceil(rows / BLOCK_ROWS));
}

/** A graph's signals, and its outputs' targets and care sets, as bit vectors in the workspace. */
export class GraphVectors {
  /** The bytes between two vectors, and the bytes of each that are in use. */
  readonly stride: number;
  size: number;
  /** The address of the list of vectors that the kernels read as a LUT's pins. */
  readonly pins: number;
  readonly space: Workspace;
  readonly graph: LutGraph;
  private readonly values: number;
  private readonly targets: number;
  private readonly cares: number;

  constructor(space: Workspace, graph: LutGraph, mostRows: number) {
    this.space = space;
    this.graph = graph;
    this.size = vectorBytes(mostRows);
    // An odd number of cache lines keeps the vectors of a LUT's pins from evicting each other.
    this.stride = this.size > 256 ? (Math.ceil(this.size / 64) | 1) * 64 : this.size;
    this.values = space.allocate(graph.capacity * this.stride);
    this.targets = space.allocate(graph.drivers.length * this.stride);
    this.cares = space.allocate(graph.drivers.length * this.stride);
    this.pins = space.allocate(4 * PINS);
  }

  value(signal: Signal): number {
    return this.values + signal * this.stride;
  }

  target(output: number): number {
    return this.targets + output * this.stride;
  }

  care(output: number): number {
    return this.cares + output * this.stride;
  }

  bit(vector: number, row: number): number {
    return (this.space.words[(vector >> 2) + (row >> 5)] >>> row) & 1;
  }

  /** Takes on rows, from byte `offset` of each vector on. The LUTs are left to simulate. */
  setRows({ inputs, values, cares }: Rows, offset = 0): void {
    this.copy(inputs, this.values + offset);
    this.copy(values, this.targets + offset);
    this.copy(cares, this.cares + offset);
  }

  /** A copy of the inputs' vectors. */
  inputVectors(): Vectors {
    const words = this.size >> 2;
    const bits = new Int32Array(this.graph.inputCount * words);
    for (let input = 0; input < this.graph.inputCount; input++) {
      bits.set(this.space.words.subarray(this.value(input) >> 2, (this.value(input) >> 2) + words), input * words);
    }
    return { words, bits };
  }

  /** Simulates one LUT into the vector at `out`: all of it, or `size` bytes from `offset` on. */
  evaluate(lut: Signal, out: number, offset = 0, size: number = this.size): void {
    const { graph, space } = this;
    const count = graph.pinCounts[lut];
    for (let pin = 0; pin < count; pin++)
      space.words[(this.pins >> 2) + pin] = this.value(graph.fanins[PINS * lut + pin]) + offset;
    space.kernels.evaluate(out + offset, count, this.pins, graph.tables + TABLE_BYTES * lut, size);
  }

  /** The cared-for rows on which a signal differs from an output's target. */
  countWrong(output: number, signal: Signal): number {
    return this.space.kernels.countDifferences(this.value(signal), this.target(output), this.care(output), this.size);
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

  /** Those of 32 rows on which an output is wrong. */
  wrongWord(output: number, word: number): number {
    const { words } = this.space;
    const value = words[(this.value(this.graph.drivers[output]) >> 2) + word];
    return (value ^ words[(this.target(output) >> 2) + word]) & words[(this.care(output) >> 2) + word];
  }

  /** The first wrong row of an output that has one, from word `start` on and round again. */
  wrongRowFrom(output: number, start: number, rotation: number): number {
    for (let word = start; ; word = (word + 1) % (this.size >> 2)) {
      const wrong = this.wrongWord(output, word);
      if (wrong !== 0)
        return 32 * word + ((31 - Math.clz32((wrong << rotation) | (wrong >>> -rotation)) - rotation) & 31);
    }
  }

  /** Copies one row's inputs, targets and care sets from another set of vectors. */
  copyRow(row: number, source: GraphVectors, sourceRow: number): void {
    for (let input = 0; input < this.graph.inputCount; input++) {
      this.setBit(this.value(input), row, source.bit(source.value(input), sourceRow));
    }
    for (let output = 0; output < this.graph.drivers.length; output++) {
      this.setBit(this.target(output), row, source.bit(source.target(output), sourceRow));
      this.setBit(this.care(output), row, source.bit(source.care(output), sourceRow));
    }
  }

  private setBit(vector: number, row: number, bit: number): void {
    const at = (vector >> 2) + (row >> 5);
    this.space.words[at] = (this.space.words[at] & ~(1 << row)) | (bit << row);
  }

  private copy({ words, bits }: Vectors, address: number): void {
    for (let from = 0, to = address; from < bits.length; from += words, to += this.stride) {
      this.space.words.set(bits.subarray(from, from + words), to >> 2);
    }
  }
}
