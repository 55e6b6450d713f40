import type { Target } from '../target.ts';
import { blocks } from './blocks.ts';
import { cellModels } from './cell-models.ts';
import { chains } from './chains.ts';
import { clockCells } from './clocks.ts';
import { delays } from './delays.ts';
import { devices } from './devices.ts';
import { dsp } from './dsp.ts';
import { fabric } from './fabric.ts';
import { floor } from './floor.ts';
import { lineCells } from './line-cells.ts';
import { pack } from './packing.ts';
import { listedPins, rules } from './rules.ts';
import { toolchain } from './toolchain.ts';
import { yosys } from './yosys.ts';

export const ice40: Target = {
  fabric,
  devices,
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
  yosys,
};
