/** Matches memories to a family's RAM in less time than Yosys's own flow takes. */
export interface RamFlow {
  /** The RAM primitives, in Verilog. */
  declarations: string;
  /** `fileOf` makes a file of a text. */
  steps: (usesBlocks: boolean, fileOf: (text: string) => string) => string[];
}

/** How the bundled Yosys is asked for a family's primitives. */
export interface YosysFlow {
  /** Declares the primitives that inference makes, and the common ones. */
  library: string;
  /** Declares the rest, which takes longer. */
  rarePrimitives?: string;
  /** Yosys's own flow for the family. */
  synth: string;
  /** The label in that flow at which RAM is mapped, or our own steps in its place. */
  ram: string | RamFlow;
  /** The flag of that flow that turns off RAM made of LUTs. */
  noLutRam?: string;
  /** The flags of that flow for using DSP blocks, and for using none. */
  dspFlags: { on: string; off: string };
  /** Cells that only this family's netlists have, as Yosys's JSON spells them. */
  tellingCells: RegExp;
  /** The text of a library for `memory_libmap` and the path of its map, which put memories in SPRAM, and how many block RAMs one SPRAM has to save. */
  spram?: { library: string; map: string; leastBlockRams: number };
  /** The commands that turn instances of primitives into what the placer knows. `fileOf` makes a file of a text. */
  finishPrimitives?: (fileOf: (text: string) => string) => string[];
  /** Whether a flip-flop powers up to its reset value, whatever else is asked of it. */
  startsAtResetValue: boolean;
}
