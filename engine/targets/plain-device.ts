import type { Device } from './target.ts';

/** A chip that has its family's own delays and no SPRAM. */
export function plainDevice(
  family: Device['family'],
  name: string,
  summary: string,
  logicCells: number,
  blockRams: number,
  dspBlocks: number,
  plls: number,
): Device {
  return { name, summary, family, logicCells, blockRams, dspBlocks, plls, sprams: 0, slowness: 1 };
}
