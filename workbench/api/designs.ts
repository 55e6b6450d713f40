import type { Size } from './common.ts';

/** What a part of a design takes. */
export interface Resources {
  /** LUTs, or whatever else the fabric counts. */
  cells: number;
  flipFlops: number;
  /** Bits of carry chains. */
  carries: number;
  /** RAM primitives, whether blocks or made of LUTs. */
  rams: number;
  /** Other hard cells, such as DSP blocks, PLLs and I/O buffers. */
  others: number;
}

/** An instance of the source's hierarchy, at the same position as in `NetlistView.modules`. */
export interface ModuleArea {
  path: string;
  module: string;
  parent: number;
  own: Resources;
  /** With the instances below it. */
  total: Resources;
  /** How many of all its cells were placed in it only by the logic that they feed. */
  approximate: number;
}

/** Something that two runs may both have. A side is absent where its run has no such thing. */
export interface Compared<Figures> {
  name: string;
  left?: Figures;
  right?: Figures;
}

/** Each list has the largest difference first, but for `modules`, which is in the hierarchy's order. */
export interface Comparison {
  /** By the instance's path. */
  modules: Compared<Resources & { module: number }>[];
  /** By port or register: the cells that feed its bits, and the deepest bit as a position among the logic's outputs. */
  outputs: Compared<Size & { output: number }>[];
}
