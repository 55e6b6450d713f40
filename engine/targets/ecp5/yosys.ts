import { RESTORE_MULTIPLIERS, splitMultipliers, type YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/lattice/cells_sim_ecp5.v +/lattice/cells_bb_ecp5.v',
  synth: 'synth_ecp5',
  ramLabel: 'map_ram',
  noLutRam: '-nolutram',
  dsp: [splitMultipliers('MUL18X18', 18, 2, 2), RESTORE_MULTIPLIERS, 'techmap -map +/lattice/dsp_map_18x18.v'],
  startsAtResetValue: true,
};
