import type { Device } from '../target.ts';

function device(
  name: string,
  summary: string,
  logicCells: number,
  blockRams: number,
  dspBlocks: number,
  plls: number,
): Device {
  return { name, summary, family: 'gowin', logicCells, blockRams, dspBlocks, plls, sprams: 0, slowness: 1 };
}

export const devices: Device[] = [
  device('GW1N-1', 'Gowin GW1N-1', 1152, 4, 0, 1),
  device('GW1N-9C', 'Gowin GW1N-9C', 8640, 26, 20, 2),
  device('GW2A-18C', 'Gowin GW2A-18C', 20_736, 46, 48, 4),
];
