import type { HardCell } from '../../network/ports.ts';
import { ANY, type CellTiming, type HardCellModel, type Pipeline, pipelined, through } from '../cell-model.ts';
import { numberOf } from '../parameters.ts';

/** From IceStorm's times for an UP5K, at the speed of the HX parts that this family's model has. */
function dspTiming(cell: Pick<HardCell, 'parameters'>): CellTiming {
  const has = (...names: string[]): boolean => names.some((name) => numberOf(cell, name, 0) === 1);
  const result = has('TOPOUTPUT_SELECT', 'BOTOUTPUT_SELECT');
  const adds = !result && numberOf(cell, 'TOPOUTPUT_SELECT', 0) * numberOf(cell, 'BOTOUTPUT_SELECT', 0) === 0;
  const whole = adds ? 3750 : 3230;
  const factor = (pin: string): Pipeline => ({
    inputs: new RegExp(`^${pin}$`),
    stages: [
      [has(`${pin}_REG`), 100, whole],
      [has('PIPELINE_16x16_MULT_REG1', 'TOP_8x8_MULT_REG', 'BOT_8x8_MULT_REG'), 1470, whole - 1150],
      [has('PIPELINE_16x16_MULT_REG2'), 2300, adds ? 1470 : 730],
      [result, 2300, 720],
    ],
    delay: whole,
  });
  const pins = {
    clock: /^CLK$/,
    outputs: /^(O|CO|ACCUMCO|SIGNEXTOUT)$/,
    controls: /HOLD|^CE$/,
    falling: has('NEG_TRIGGER'),
  };
  return pipelined(pins, 100, [
    ...['A', 'B'].map(factor),
    {
      inputs: /^[CD]$/,
      stages: [
        [has('C_REG', 'D_REG'), 100, 1470],
        [result, 950, 720],
      ],
      delay: 1420,
    },
    { inputs: /^(OLOAD|ADDSUB|CI$|ACCUMCI)/, stages: [[result, 950, 720]], delay: 1420 },
  ]);
}

export const cellModels: HardCellModel[] = [
  {
    types: /^SB_RAM40_4K/,
    // NR and NW in the name say that a port works on the falling edge.
    timing: ({ type }) => ({
      clocked: [
        { pins: /^RDATA/, clock: /^RCLKN?$/, delay: 2146, falling: type.includes('NR') },
        { pins: /^(RADDR|RE|RCLKE)$/, clock: /^RCLKN?$/, delay: 100, falling: type.includes('NR') },
        { pins: /^(WADDR|WDATA|MASK|WE|WCLKE)$/, clock: /^WCLKN?$/, delay: 100, falling: type.includes('NW') },
      ],
    }),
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
  { types: /^SB_MAC16$/, timing: dspTiming },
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
