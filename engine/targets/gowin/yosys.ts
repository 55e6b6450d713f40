import type { YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/gowin/cells_sim.v +/gowin/cells_xtra_gw1n.v',
  synth: 'synth_gowin',
  dspFlags: { on: '', off: '-nodsp' },
  tellingCells: /"type": ?"(DFFN?[RSCP]?E?|MUX2_LUT5)"|"type": ?"LUT[1-4]"[^]{0,2000}?"F": ?\[/,
  ram: 'map_ram',
  noLutRam: '-nolutram',
  startsAtResetValue: true,
};
