import type { YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/gowin/cells_sim.v +/gowin/cells_xtra_gw1n.v',
  synth: 'synth_gowin',
  ramLabel: 'map_ram',
  noLutRam: '-nolutram',
  startsAtResetValue: true,
};
