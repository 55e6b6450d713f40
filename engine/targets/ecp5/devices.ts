import type { Device, SpeedGrades } from '../target.ts';

/** From Project Trellis's timing data, as multiples of the delays of grade 6, which nextpnr takes unless it is told. */
export const speedGrades: SpeedGrades = { 6: 1, 7: 0.87, 8: 0.74 };
/** The 5G parts come in one grade, and run at a higher voltage. */
const SLOWNESS_5G = 0.63;

/** By thousands of LUTs. */
const SIZES = {
  12: { logicCells: 12_144, blockRams: 32, dspBlocks: 28, plls: 2, die: { logicCells: 24_288, blockRams: 56 } },
  25: { logicCells: 24_288, blockRams: 56, dspBlocks: 28, plls: 2 },
  45: { logicCells: 43_848, blockRams: 108, dspBlocks: 72, plls: 4 },
  85: { logicCells: 83_640, blockRams: 208, dspBlocks: 156, plls: 4 },
};

function device(prefix: string, series: string, size: keyof typeof SIZES): Device {
  const name = `${prefix}${size}k`;
  return { name, summary: `ECP5 ${series}-${size}F`, family: 'ecp5', ...SIZES[size], sprams: 0, slowness: 1 };
}

export const devices: Device[] = [
  ...([12, 25, 45, 85] as const).map((size) => device('', 'LFE5U', size)),
  ...([25, 45, 85] as const).map((size) => device('um-', 'LFE5UM', size)),
  ...([25, 45, 85] as const).map((size) => ({
    ...device('um5g-', 'LFE5UM5G', size),
    slowness: SLOWNESS_5G,
    speedGrades: { 8: SLOWNESS_5G },
  })),
];
