import type { YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/xilinx/cells_sim.v',
  rarePrimitives: '+/xilinx/cells_xtra.v',
  synth: 'synth_xilinx -flatten',
  ramLabel: 'map_memory',
  noLutRam: '-nolutram',
  startsAtResetValue: false,
};
