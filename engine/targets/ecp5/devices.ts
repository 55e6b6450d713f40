import type { Device } from '../target.ts';

function device(name: string, summary: string, logicCells: number, blockRams: number): Device {
  return { name, summary, family: 'ecp5', logicCells, blockRams, slowness: 1 };
}

export const devices: Device[] = [
  device('12k', 'ECP5 LFE5U-12F', 12_144, 32),
  device('25k', 'ECP5 LFE5U-25F', 24_288, 56),
  device('45k', 'ECP5 LFE5U-45F', 43_848, 108),
  device('85k', 'ECP5 LFE5U-85F', 83_640, 208),
];
