import type { BlockUse } from '../target.ts';

export const blocks: BlockUse[] = [
  { types: /^SB_RAM40_4K/, kind: 'blockRams', count: 1 },
  { types: /^SB_SPRAM256KA$/, kind: 'sprams', count: 1 },
  { types: /^SB_MAC16$/, kind: 'dspBlocks', count: 1 },
  { types: /^SB_PLL40_/, kind: 'plls', count: 1 },
];
