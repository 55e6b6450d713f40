import type { Target } from '../target.ts';
import { blocks } from './blocks.ts';
import { cellModels } from './cell-models.ts';
import { chains } from './chains.ts';
import { clockCells } from './clocks.ts';
import { delays } from './delays.ts';
import { devices } from './devices.ts';
import { dsp } from './dsp.ts';
import { fabric } from './fabric.ts';
import { lineCells } from './line-cells.ts';
import { pack } from './packing.ts';
import { rules } from './rules.ts';
import { toolchain } from './toolchain.ts';
import { yosys } from './yosys.ts';

export const xilinx7: Target = {
  fabric,
  devices,
  delays,
  cellModels,
  blocks,
  clockCells,
  clockBuffers: { types: /^BUF(G|H|IO|MR|R)/, globalTypes: /^BUFG/, count: 32 },
  dsp,
  lineCells,
  toolchain,
  chains,
  pack,
  rules,
  yosys,
};
