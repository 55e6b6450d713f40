import type { YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/lattice/cells_sim_ecp5.v +/lattice/cells_bb_ecp5.v',
  synth: 'synth_ecp5',
  ramLabel: 'map_ram',
  noLutRam: '-nolutram',
  startsAtResetValue: true,
};
