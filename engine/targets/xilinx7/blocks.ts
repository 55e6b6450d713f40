import type { BlockUse } from '../target.ts';

/** Block RAMs are counted at 36 kbit, as in Xilinx's data sheets. */
export const blocks: BlockUse[] = [
  { types: /^(RAMB|FIFO)36E1$/, kind: 'blockRams', count: 1 },
  { types: /^(RAMB|FIFO)18E1$/, kind: 'blockRams', count: 0.5 },
  { types: /^DSP48E1$/, kind: 'dspBlocks', count: 1 },
  { types: /^(PLL|MMCM)E2_(BASE|ADV)$/, kind: 'plls', count: 1 },
];
