import type { BlockUse } from '../target.ts';

export const blocks: BlockUse[] = [
  { types: /^P?DPW?16KD$/, kind: 'blockRams', count: 1 },
  { types: /^MULT18X18D$/, kind: 'dspBlocks', count: 1 },
  { types: /^EHXPLLL$/, kind: 'plls', count: 1 },
];
