import type { Family } from '../network/ports.ts';
import { choiceNamed } from '../support/choices.ts';

/** A chip that nextpnr can place a design on. */
export interface Device {
  name: string;
  summary: string;
  family: Family;
  /** Logic cells on iCE40, and LUTs in the other families. */
  logicCells: number;
  blockRams: number;
  /** Its delays, as a multiple of those that its family's delay model has. */
  slowness: number;
}

const SLOWNESS_OF_ICE40 = { hx: 1, lp: 1.47, up: 2.75 };

function ice40(name: string, logicCells: number, blockRams: number): Device {
  const slowness = SLOWNESS_OF_ICE40[name.slice(0, 2) as keyof typeof SLOWNESS_OF_ICE40];
  return { name, summary: `iCE40 ${name.toUpperCase()}`, family: 'ice40', logicCells, blockRams, slowness };
}

function other(family: Family, name: string, summary: string, logicCells: number, blockRams: number): Device {
  return { name, summary, family, logicCells, blockRams, slowness: 1 };
}

export const DEVICES: readonly Device[] = [
  ice40('hx1k', 1280, 16),
  ice40('hx4k', 3520, 20),
  ice40('hx8k', 7680, 32),
  ice40('lp384', 384, 0),
  ice40('lp1k', 1280, 16),
  ice40('lp4k', 3520, 20),
  ice40('lp8k', 7680, 32),
  ice40('up3k', 2800, 20),
  ice40('up5k', 5280, 30),
  other('ecp5', '12k', 'ECP5 LFE5U-12F', 12_144, 32),
  other('ecp5', '25k', 'ECP5 LFE5U-25F', 24_288, 56),
  other('ecp5', '45k', 'ECP5 LFE5U-45F', 43_848, 108),
  other('ecp5', '85k', 'ECP5 LFE5U-85F', 83_640, 208),
  other('xilinx7', 'xc7a35t', 'Artix-7 35T', 20_800, 50),
  other('xilinx7', 'xc7a100t', 'Artix-7 100T', 63_400, 135),
  other('gowin', 'GW1N-1', 'Gowin GW1N-1', 1152, 4),
  other('gowin', 'GW1N-9C', 'Gowin GW1N-9C', 8640, 26),
  other('gowin', 'GW2A-18C', 'Gowin GW2A-18C', 20_736, 46),
];

export function deviceNamed(name: string): Device {
  return choiceNamed('device', DEVICES, name);
}
