import { plainDevice } from '../plain-device.ts';
import type { Device } from '../target.ts';

export const devices: Device[] = [
  {
    ...plainDevice('xilinx7', 'xc7a35t', 'Artix-7 35T', 20_800, 50, 90, 10),
    die: { logicCells: 32_600, blockRams: 75, dspBlocks: 120 },
  },
  plainDevice('xilinx7', 'xc7a100t', 'Artix-7 100T', 63_400, 135, 240, 12),
];
