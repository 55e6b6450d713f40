import type { WordBit } from '../network/words.ts';

/** What one cell of a delay line is connected to. Each write and each shift is at a rising edge while `enable` is 1. */
export interface LinePins {
  clock: WordBit;
  enable: WordBit;
  /** The addresses of a RAM, at its full width. */
  write: WordBit[];
  read: WordBit[];
  /** At the cell's full width. */
  data: WordBit[];
  output: WordBit[];
  /** What a shift register holds at power-up, from its first stage to the one that it gives. */
  stages: boolean[];
}

export interface LineInstance {
  type: string;
  parameters: Record<string, string | number>;
  inputs: Record<string, WordBit[]>;
  outputs: Record<string, WordBit[]>;
}

/**
 * A cell that can take the place of a shift register's flip-flops. RAM made of LUTs reads at once, and a block RAM at
 * the edge. Neither needs any contents, and a block RAM never reads the word that it writes.
 */
export interface LineCell {
  kind: 'shift' | 'lutRam' | 'blockRam';
  depth: number;
  width: number;
  /** The levels of logic that would take as long as it does from its clock to a flip-flop. */
  levels: number;
  instance(pins: LinePins): LineInstance;
}

export const tied = (bit: '0' | '1' | 'x', count = 1): WordBit[] => new Array<WordBit>(count).fill(bit);

/** A bus as pins of one bit each, whose names end in their positions. */
export const apart = (stem: string, bits: readonly WordBit[]): Record<string, WordBit[]> =>
  Object.fromEntries(bits.map((bit, at) => [`${stem}${at}`, [bit]]));
