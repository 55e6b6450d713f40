import type { HardCell } from '../../network/ports.ts';
import {
  ANY,
  type CellTiming,
  type HardCellModel,
  type Pipeline,
  pipelined,
  through,
  twoPorts,
} from '../cell-model.ts';
import { numberOf } from '../parameters.ts';

/** The delay through the block is shared among its stages as it is in an ECP5's. */
function dspTiming(cell: Pick<HardCell, 'parameters'>): CellTiming {
  const has = (pattern: RegExp): boolean =>
    Object.keys(cell.parameters).some((name) => pattern.test(name) && numberOf(cell, name, 0) === 1);
  const result = has(/^OUT\d?_REG$/);
  const factor = (pin: string): Pipeline => ({
    inputs: new RegExp(`^(${pin}\\d?|SI${pin}|${pin}SIGN|${pin}SEL)$`),
    stages: [
      [has(new RegExp(`^${pin}\\d?REG$`)), 100, 3900],
      [has(/^PIPE\d?_REG$/), 2700, 1400],
      [result, 3500, 750],
    ],
    delay: 4000,
  });
  return pipelined({ clock: /^CLK$/, outputs: /^(DOUT|CASO)$/, controls: /^(CE|RESET)$/ }, 250, [
    ...['A', 'B'].map(factor),
    {
      inputs: /^(C|D|CASI|ACCLOAD)$/,
      stages: [
        [has(/^[CD]_?REG$/), 100, 1400],
        [result, 1400, 750],
      ],
      delay: 1400,
    },
  ]);
}

export const cellModels: HardCellModel[] = [
  twoPorts(/^DP(X9)?B$/, 3500, 300, []),
  {
    // Port A writes and port B reads.
    types: /^SDP(X9)?B$/,
    clocked: [
      { pins: /^DO$/, clock: /^CLKB$/, delay: 3500 },
      { pins: /^(DI|(AD|CE|RESET|BLKSEL)A)$/, clock: /^CLKA$/, delay: 300 },
      { pins: /^(OCE|(AD|CE|RESET|BLKSEL)B)$/, clock: /^CLKB$/, delay: 300 },
    ],
  },
  {
    types: /^(SP|pROM)(X9)?$/,
    clocked: [
      { pins: /^DO$/, clock: /^CLK$/, delay: 3500 },
      { pins: /^(DI|AD|WRE|O?CE|RESET|BLKSEL)$/, clock: /^CLK$/, delay: 300 },
    ],
    idle: [{ pins: /^DI$/, enables: [/^WRE$/] }],
  },
  {
    types: /^RAM16S(DP)?[124]$/,
    clocked: [
      { pins: /^DO$/, clock: /^CLK$/, delay: 570 },
      { pins: /^(DI|W?AD|WRE)$/, clock: /^CLK$/, delay: 60 },
    ],
    paths: [{ from: /^R?AD$/, to: ANY, delay: 400 }],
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
  { types: /^MULT/, timing: dspTiming },
  through(/^ROM16$/, 400, 1),
  through(/^LUT[1-4]$/, 900, 1),
  through(/^(IBUF|OBUF)$/, 0),
];
