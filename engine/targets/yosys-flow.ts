/** How a block's contents, lowest bit first, are spread over the parameters `NAME00`, `NAME01` and so on. */
export interface ContentRows {
  name: string;
  /** The bits that each parameter is made of, and what it holds of them. */
  bits: number;
  row: (bits: string) => string;
}

/** Matches memories to a family's RAM in less time than Yosys's own flow takes. */
export interface RamFlow {
  /** The arguments of `memory_libmap` that describe the kinds of RAM. */
  kinds: string;
  /** The RAM primitives in Verilog, where that is quicker to read than the family's library. */
  declarations?: string;
  /** Yosys's own maps from those kinds to primitives. */
  maps: string[];
  /** The map for block RAM, as a text of ours or as Yosys's own without the loops that move the contents bit by bit. */
  blockMap: string | { path: string; edits: [RegExp, string][] };
  /** By the name of each parameter on which the edited map passes contents on whole. */
  contents?: Record<string, ContentRows>;
}

/** The data bits of some bytes that each have a ninth bit. */
export const withoutNinthBits = (bits: string): string => bits.replace(/(.{8})./g, '$1');

/** How the bundled Yosys is asked for a family's primitives. */
export interface YosysFlow {
  /** Declares the primitives that inference makes, and the common ones. */
  library: string;
  /** Declares the rest, which takes longer. */
  rarePrimitives?: string;
  /** Yosys's own flow for the family. */
  synth: string;
  /** The flag of that flow that turns off RAM made of LUTs. */
  noLutRam?: string;
  /** The flags of that flow for using DSP blocks, and for using none. */
  dspFlags: { on: string; off: string };
  ram: RamFlow;
  /** Cells that only this family's netlists have, as Yosys's JSON spells them. */
  tellingCells: RegExp;
  /** The text of a library for `memory_libmap` and the path of its map, which put memories in SPRAM, and how many block RAMs one SPRAM has to save. */
  spram?: { library: string; map: string; leastBlockRams: number };
  /** The commands that turn instances of primitives into what the placer knows. `fileOf` makes a file of a text. */
  finishPrimitives?: (fileOf: (text: string) => string) => string[];
  /** Whether a flip-flop powers up to its reset value, whatever else is asked of it. */
  startsAtResetValue: boolean;
}
