import { ANY, type HardCellModel, through } from '../cell-model.ts';

export const cellModels: HardCellModel[] = [
  {
    types: /^SB_RAM40_4K/,
    clocked: [
      { pins: /^RDATA/, clock: /^RCLKN?$/, delay: 2146 },
      { pins: /^(RADDR|RE|RCLKE)$/, clock: /^RCLKN?$/, delay: 100 },
      { pins: /^(WADDR|WDATA|MASK|WE|WCLKE)$/, clock: /^WCLKN?$/, delay: 100 },
    ],
    idle: [
      { pins: /^(WADDR|WDATA|MASK)$/, enables: [/^WE$/, /^WCLKE$/] },
      { pins: /^RADDR$/, enables: [/^RE$/, /^RCLKE$/] },
    ],
  },
  {
    types: /^SB_SPRAM256KA$/,
    clocked: [
      { pins: /^DATAOUT$/, clock: /^CLOCK$/, delay: 660 },
      { pins: /^(ADDRESS|DATAIN|MASKWREN|WREN|CHIPSELECT)$/, clock: /^CLOCK$/, delay: 100 },
    ],
    idle: [{ pins: /^(DATAIN|MASKWREN)$/, enables: [/^WREN$/, /^CHIPSELECT$/] }],
  },
  {
    types: /^SB_MAC16$/,
    clocked: [
      { pins: /^O$/, clock: /^CLK$/, delay: 800 },
      { pins: /^[ABCD]$/, clock: /^CLK$/, delay: 100 },
    ],
  },
  {
    types: /^SB_CARRY$/,
    paths: [
      { from: /^CI$/, to: ANY, delay: 150, dedicated: true },
      { from: /^I/, to: ANY, delay: 245 },
    ],
  },
  through(/^SB_LUT4$/, 380, 1),
  through(/^SB_GB$/, 617),
];
