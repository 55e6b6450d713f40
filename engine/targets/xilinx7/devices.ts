import type { Device } from '../target.ts';

function device(
  name: string,
  summary: string,
  logicCells: number,
  blockRams: number,
  dspBlocks: number,
  plls: number,
): Device {
  return { name, summary, family: 'xilinx7', logicCells, blockRams, dspBlocks, plls, sprams: 0, slowness: 1 };
}

export const devices: Device[] = [
  {
    ...device('xc7a35t', 'Artix-7 35T', 20_800, 50, 90, 10),
    die: { logicCells: 32_600, blockRams: 75, dspBlocks: 120 },
  },
  device('xc7a100t', 'Artix-7 100T', 63_400, 135, 240, 12),
];
