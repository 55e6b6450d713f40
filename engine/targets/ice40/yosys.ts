import type { YosysFlow } from '../yosys-flow.ts';
import { ram } from './ram.ts';

/** Yosys's own description has the output keep its value during a write. The cell's model makes it unknown. */
const SPRAM_LIBRARY = `ram huge $__ICE40_SPRAM_ {
  abits 14; width 16; byte 4; cost 2048;
  port srsw "A" { clock posedge; clken; wrbe_separate; rdwr undefined; }
}
`;

export const yosys: YosysFlow = {
  library: '-D ICE40_HX +/ice40/cells_sim.v',
  synth: 'synth_ice40',
  dspFlags: { on: '-dsp', off: '' },
  tellingCells: /"type": ?"SB_(LUT4|DFF\w*)"/,
  ram,
  spram: { library: SPRAM_LIBRARY, map: '+/ice40/spram_map.v', leastBlockRams: 16 },
  // This reads the file that a block RAM's INIT_FILE names.
  finishPrimitives: () => ['ice40_braminit'],
  startsAtResetValue: false,
};
