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
import { textOf } from '../parameters.ts';

/** From Project Trellis's times. Each register names its clock pin, or NONE. */
function dspTiming(cell: Pick<HardCell, 'parameters'>): CellTiming {
  const clockOf = (register: string): string => textOf(cell, `REG_${register}_CLK`, 'NONE').replace('NONE', '');
  const clock = ['INPUTA', 'INPUTB', 'PIPELINE', 'OUTPUT'].map(clockOf).find(Boolean);
  const factor = (pin: string): Pipeline => ({
    inputs: new RegExp(`^(${pin}\\d+|SIGNED${pin})$`),
    stages: [
      [clockOf(`INPUT${pin}`), 84, 3864],
      [clockOf('PIPELINE'), 2625, 1334],
      [clockOf('OUTPUT'), 3486, 735],
    ],
    delay: 3930,
  });
  const pins = { clock: new RegExp(`^${clock}$`), outputs: /^P\d+$/, controls: /^(CE|RST)\d$/ };
  return pipelined(pins, 252, ['A', 'B'].map(factor));
}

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
  { types: /^MULT18X18D$/, timing: dspTiming },
  through(/^LUT4$/, 236, 1),
];
