import type { Target } from '../target.ts';
import { blocks } from './blocks.ts';
import { cellModels } from './cell-models.ts';
import { chains } from './chains.ts';
import { clockCells } from './clocks.ts';
import { delays } from './delays.ts';
import { devices, speedGrades } from './devices.ts';
import { dsp } from './dsp.ts';
import { fabric } from './fabric.ts';
import { floor } from './floor.ts';
import { globalReset } from './global-reset.ts';
import { lineCells } from './line-cells.ts';
import { pack } from './packing.ts';
import { listedPins, rules } from './rules.ts';
import { toolchain } from './toolchain.ts';
import { yosys } from './yosys.ts';

export const ecp5: Target = {
  fabric,
  devices,
  speedGrades,
  delays,
  cellModels,
  blocks,
  clockCells,
  dsp,
  lineCells,
  toolchain,
  floor,
  chains,
  pack,
  listedPins,
  rules,
  globalReset,
  yosys,
};
