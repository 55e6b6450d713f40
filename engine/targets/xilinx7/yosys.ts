import type { YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/xilinx/cells_sim.v',
  rarePrimitives: '+/xilinx/cells_xtra.v',
  synth: 'synth_xilinx -flatten',
  dspFlags: { on: '', off: '-nodsp' },
  tellingCells: /"type": ?"(FD[RSCP]E|CARRY4|LUT[56])"|"type": ?"LUT[1-4]"[^]{0,2000}?"O": ?\[/,
  ram: 'map_memory',
  noLutRam: '-nolutram',
  startsAtResetValue: false,
};
