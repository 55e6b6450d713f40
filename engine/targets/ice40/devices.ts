import type { Device } from '../target.ts';

const SLOWNESS = { hx: 1, lp: 1.47, up: 2.75 };

const DIE_8K = { logicCells: 7680, blockRams: 32 };
const DIES: Record<string, Device['die']> = {
  hx4k: DIE_8K,
  lp4k: DIE_8K,
  up3k: { logicCells: 5280, blockRams: 30, dspBlocks: 8 },
};

function device(name: string, logicCells: number, blockRams: number, plls: number, dspBlocks = 0): Device {
  const slowness = SLOWNESS[name.slice(0, 2) as keyof typeof SLOWNESS];
  const blocks = { blockRams, plls, dspBlocks, sprams: name.startsWith('up') ? 4 : 0 };
  return {
    name,
    summary: `iCE40 ${name.toUpperCase()}`,
    family: 'ice40',
    logicCells,
    ...blocks,
    slowness,
    die: DIES[name],
  };
}

export const devices: Device[] = [
  device('hx1k', 1280, 16, 1),
  device('hx4k', 3520, 20, 2),
  device('hx8k', 7680, 32, 2),
  device('lp384', 384, 0, 0),
  device('lp1k', 1280, 16, 1),
  device('lp4k', 3520, 20, 2),
  device('lp8k', 7680, 32, 2),
  device('up3k', 2800, 20, 1, 4),
  device('up5k', 5280, 30, 1, 8),
];
