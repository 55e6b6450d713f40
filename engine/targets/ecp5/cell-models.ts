import type { HardCell } from '../../network/ports.ts';
import {
  ANY,
  type CellTiming,
  type ClockedPins,
  type HardCellModel,
  type Pipeline,
  pipelined,
  through,
} from '../cell-model.ts';
import { numberOf, textOf } from '../parameters.ts';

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

/** Pins that a clock pin times, on the edge that the parameter beside that pin picks. */
function onClock(cell: Pick<HardCell, 'parameters'>, clock: string, pins: RegExp, delay: number): ClockedPins {
  return { pins, clock: new RegExp(`^${clock}$`), delay, falling: textOf(cell, `${clock}MUX`) === 'INV' };
}

/** At 36 bits, a DP16KD writes on its first clock and reads on its second, as a PDPW16KD does. */
function blockRamTiming(cell: Pick<HardCell, 'type' | 'parameters'>): CellTiming {
  const SETUP = 250;
  const output = (clock: string, pins: RegExp, mode: string): ClockedPins =>
    onClock(cell, clock, pins, textOf(cell, mode) === 'OUTREG' ? 973 : 5830);
  if (cell.type === 'PDPW16KD') {
    const inputs = [
      onClock(cell, 'CLKR', /^(ADR|O?CER|CSR|RST)/, SETUP),
      onClock(cell, 'CLKW', /^(DI|ADW|BE|CEW|CSW)/, SETUP),
    ];
    return { clocked: [output('CLKR', /^DO/, 'REGMODE'), ...inputs] };
  }
  const isWide = numberOf(cell, 'DATA_WIDTH_A', 18) === 36;
  const ports = ['A', 'B'].flatMap((port) => [
    output(`CLK${port}`, new RegExp(`^DO${port}`), `REGMODE_${port}`),
    onClock(cell, `CLK${port}`, new RegExp(`^(DI|AD|WE|O?CE|RST|CS)${port}`), SETUP),
  ]);
  return {
    clocked: [...(isWide ? [output('CLKB', /^DO/, 'REGMODE_B'), onClock(cell, 'CLKA', /^DI/, SETUP)] : []), ...ports],
  };
}

export const cellModels: HardCellModel[] = [
  { types: /^DP16KD$/, timing: blockRamTiming, idle: [{ pins: /^DI[AB]/, enables: [/^WE[AB]$/] }] },
  { types: /^PDPW16KD$/, timing: blockRamTiming },
  // Only the edge counts here. A flip-flop's delays are among the family's.
  { types: /^TRELLIS_FF$/, timing: (cell) => ({ clocked: [onClock(cell, 'CLK', /^(DI|CE|LSR|M|Q)$/, 0)] }) },
  {
    types: /^TRELLIS_DPR16X4$/,
    timing: (cell) => ({
      clocked: [
        onClock(cell, 'WCK', /^DO$/, 930),
        onClock(cell, 'WCK', /^(DI|WAD)$/, 100),
        onClock(cell, 'WCK', /^WRE$/, 390),
      ],
      paths: [{ from: /^RAD$/, to: ANY, delay: 236 }],
    }),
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
