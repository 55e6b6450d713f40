import { ANY, type HardCellModel, through, twoPorts } from '../cell-model.ts';

export const cellModels: HardCellModel[] = [
  twoPorts(/^DP16KD$/, 5830, 250, [
    { pins: /^DIA/, enables: [/^WE[AB]$/] },
    { pins: /^DIB/, enables: [/^WE[AB]$/] },
  ]),
  {
    types: /^TRELLIS_DPR16X4$/,
    clocked: [
      { pins: /^DO$/, clock: /^WCK$/, delay: 900 },
      { pins: /^(DI|WAD|WRE)$/, clock: /^WCK$/, delay: 100 },
    ],
    paths: [{ from: /^RAD$/, to: ANY, delay: 236 }],
    idle: [{ pins: /^(DI|WAD)$/, enables: [/^WRE$/] }],
    lutSites: 6,
  },
  {
    types: /^CCU2C$/,
    paths: [
      { from: /^CIN$/, to: /^COUT$/, delay: 71, dedicated: true },
      { from: /^CIN$/, to: /^S/, delay: 420, dedicated: true },
      { from: /^[A-D]0$/, to: /^S0$/, delay: 236 },
      { from: /^[A-D][01]$/, to: /^(S1|COUT)$/, delay: 800 },
    ],
    lutSites: 2,
  },
  through(/^MULT18X18D$/, 3930),
  through(/^LUT4$/, 236, 1),
];
