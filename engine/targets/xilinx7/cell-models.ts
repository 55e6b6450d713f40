import { ANY, type HardCellModel, through, twoPorts } from '../cell-model.ts';

export const cellModels: HardCellModel[] = [
  twoPorts(/^RAMB(18|36)E1$/, 2454, 600, [{ pins: /^DIP?[AB]/, enables: [/^WE(A|BWE)$/] }]),
  {
    types: /^RAM(32|64|128|256)(M|X1[SD])$/,
    clocked: [
      { pins: /^(DO.|[SD]PO|O)$/, clock: /^WCLK$/, delay: 1150 },
      { pins: /^(DI.|D|WE)$/, clock: /^WCLK$/, delay: 450 },
    ],
    paths: [{ from: /^(ADDR.|A\d?|DPRA\d?)$/, to: ANY, delay: 450 }],
    idle: [{ pins: /^(DI.|D)$/, enables: [/^WE$/] }],
    lutSites: 4,
  },
  {
    types: /^SRLC?(16|32)E$/,
    clocked: [
      { pins: /^Q/, clock: /^CLK$/, delay: 1470 },
      { pins: /^(D|CE)$/, clock: /^CLK$/, delay: 170 },
    ],
    lutSites: 1,
  },
  {
    types: /^CARRY4$/,
    paths: [
      { from: /^CI$/, to: /^CO$/, delay: 114, dedicated: true },
      { from: /^CI$/, to: /^O$/, delay: 280, dedicated: true },
      { from: /^S$/, to: ANY, delay: 400, dedicated: true, ripples: true },
      { from: /^(DI|CYINIT)$/, to: ANY, delay: 400, ripples: true },
    ],
  },
  {
    types: /^DSP48E1$/,
    clocked: [
      { pins: /^P$/, clock: /^CLK$/, delay: 1700 },
      { pins: /^[ABCD]$/, clock: /^CLK$/, delay: 1400 },
    ],
  },
  through(/^(LUT[1-6]|INV)$/, 300, 1),
  through(/^(IBUF|OBUF|BUFG)$/, 0),
];
