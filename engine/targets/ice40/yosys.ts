import type { YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '-D ICE40_HX +/ice40/cells_sim.v',
  synth: 'synth_ice40',
  dspFlags: { on: '-dsp', off: '' },
  tellingCells: /"type": ?"SB_(LUT4|DFF\w*)"/,
  ramLabel: 'map_ram',
  spram: { library: '+/ice40/spram.txt', map: '+/ice40/spram_map.v', leastBlockRams: 16 },
  startsAtResetValue: false,
};
