/** The passes on a design's words, in the order in which they run. `passes.ts` runs them. */
export const WORD_PASSES = [
  {
    name: 'shift-registers',
    summary: 'Puts long shift registers into shift-register LUTs or RAM',
    changesRegisters: true,
  },
  {
    name: 'conditional-sums',
    summary: 'Makes plain additions of a chain of conditional ones, such as a loop that counts ones',
  },
  { name: 'ranges', summary: 'Narrows registers and operators to the values that they can have' },
  {
    name: 'look-ahead',
    summary: 'Tests a counter for a value a cycle early, and keeps the result in a flip-flop',
    changesRegisters: true,
  },
  { name: 'comparisons', summary: 'Compares only the bits that tell' },
  { name: 'selects', summary: 'Turns indexed reads and writes into multiplexers and decoders' },
  { name: 'xors', summary: 'Builds networks of XORs anew, with shared terms' },
  { name: 'distances', summary: 'Gives the distance of two numbers in a sum by one subtraction' },
  { name: 'share-operators', summary: 'Makes one operator of several that are never needed at once' },
  { name: 'share-carries', summary: 'Lets the comparisons and the subtraction of two numbers use one carry chain' },
  {
    name: 'dividers',
    summary: 'Builds quotients and remainders by long division or as products',
    isNeeded: true,
  },
  { name: 'gather-sums', summary: 'Makes one sum of each tree of sums and products' },
  { name: 'zero-tests', summary: 'Tests a sum for zero or another constant on its operands, without its carries' },
  {
    name: 'transpose-sums',
    summary: 'Keeps partial sums in the registers of a delay line whose taps are added up',
    changesRegisters: true,
  },
  { name: 'recode-products', summary: 'Halves the rows of a product by taking two bits of a factor at a time' },
  { name: 'compress-sums', summary: 'Adds the rows of a sum in a compressor tree, in place of carry chains' },
  { name: 'multiplexers', summary: "Builds wide multiplexers for the family's cells" },
] as const satisfies readonly WordPass[];

export interface WordPass {
  name: string;
  summary: string;
  /** Whether it is left out where flip-flops are to stay as they are. */
  changesRegisters?: boolean;
  /** Whether it has to run even where it is switched off. It then takes the plainest way. */
  isNeeded?: boolean;
}

export type WordPassName = (typeof WORD_PASSES)[number]['name'];
