import { ANY, type HardCellModel, through, twoPorts } from '../cell-model.ts';

export const cellModels: HardCellModel[] = [
  twoPorts(/^S?DP(X9)?B$/, 3500, 300, []),
  {
    types: /^SP(X9)?$/,
    clocked: [
      { pins: /^DO$/, clock: /^CLK$/, delay: 3500 },
      { pins: /^(DI|AD|WRE|CE)$/, clock: /^CLK$/, delay: 300 },
    ],
    idle: [{ pins: /^DI$/, enables: [/^WRE$/] }],
  },
  {
    types: /^RAM16SDP[124]$/,
    clocked: [
      { pins: /^DO$/, clock: /^CLK$/, delay: 570 },
      { pins: /^(DI|WAD|WRE)$/, clock: /^CLK$/, delay: 60 },
    ],
    paths: [{ from: /^RAD$/, to: ANY, delay: 400 }],
    idle: [{ pins: /^(DI|WAD)$/, enables: [/^WRE$/] }],
    lutSites: 6,
  },
  {
    types: /^ALU$/,
    paths: [
      { from: /^CIN$/, to: /^COUT$/, delay: 49, dedicated: true },
      { from: /^CIN$/, to: /^SUM$/, delay: 694, dedicated: true },
      { from: /^I/, to: ANY, delay: 1010 },
    ],
    lutSites: 1,
  },
  through(/^MULT\d+X\d+$/, 4000),
  through(/^LUT[1-4]$/, 900, 1),
  through(/^(IBUF|OBUF)$/, 0),
];
