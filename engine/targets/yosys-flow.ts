/** How the bundled Yosys is asked for a family's primitives. */
export interface YosysFlow {
  /** Declares the primitives that inference makes, and the common ones. */
  library: string;
  /** Declares the rest, which takes longer. */
  rarePrimitives?: string;
  /** Yosys's own flow for the family. */
  synth: string;
  /** The label in that flow at which RAM is mapped, and the flag that turns off RAM made of LUTs. */
  ramLabel: string;
  noLutRam?: string;
  dsp: string[];
  /** Whether a flip-flop powers up to its reset value, whatever else is asked of it. */
  startsAtResetValue: boolean;
}

/** Splits the multipliers within some widths into blocks of a size. */
export function splitMultipliers(block: string, most: number, leastA: number, leastB: number, more = ''): string {
  const widths = `-D DSP_A_MAXWIDTH=${most} -D DSP_B_MAXWIDTH=${most} -D DSP_A_MINWIDTH=${leastA} -D DSP_B_MINWIDTH=${leastB}`;
  return `techmap -map +/mul2dsp.v ${widths} -D DSP_NAME=$__${block} ${more}`;
}

export const RESTORE_MULTIPLIERS = 'chtype -set $mul t:$__soft_mul';
