import type { BlockUse } from '../target.ts';

/** DSP blocks are counted as multipliers of 18 by 18 bits, as in Gowin's data sheets. */
export const blocks: BlockUse[] = [
  { types: /^(S?DP(X9)?B|(SP|pROM)(X9)?)$/, kind: 'blockRams', count: 1 },
  { types: /^MULT9X9$/, kind: 'dspBlocks', count: 0.5 },
  { types: /^MULT18X18$/, kind: 'dspBlocks', count: 1 },
  { types: /^MULT(ADD)?ALU(18|36)X18$/, kind: 'dspBlocks', count: 2 },
  { types: /^MULT36X36$/, kind: 'dspBlocks', count: 4 },
  { types: /^(rPLL|PLLVR)$/, kind: 'plls', count: 1 },
];
