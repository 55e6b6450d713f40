import type { YosysFlow } from '../yosys-flow.ts';
import { OTHER_MACROS } from './macros.ts';

export const yosys: YosysFlow = {
  library: '+/lattice/cells_sim_ecp5.v +/lattice/cells_bb_ecp5.v',
  synth: 'synth_ecp5',
  dspFlags: { on: '', off: '-nodsp' },
  tellingCells: /"type": ?"(TRELLIS_FF|CCU2C|PFUMX)"|"type": ?"LUT4"[^]{0,2000}?"Z": ?\[/,
  ram: {
    kinds: '-lib +/lattice/lutrams_trellis.txt -lib +/lattice/brams_16kd.txt',
    maps: ['+/lattice/lutrams_map_trellis.v'],
    blockMap: { path: '+/lattice/brams_map_16kd.v', edits: [[/(\.INITVAL_\w+\(init_slice.*\s*)+/g, '.WORDS(INIT),']] },
    // Each word of 18 bits takes 20.
    contents: { WORDS: { name: 'INITVAL_', bits: 288, row: (bits) => bits.replace(/.{18}/g, '$&00') } },
  },
  noLutRam: '-nolutram',
  // The last pass settles GSR = "AUTO", by whether the design has a global reset.
  finishPrimitives: (fileOf) => [
    `techmap -map +/lattice/cells_ff.vh -map +/lattice/cells_io.vh -map ${fileOf(OTHER_MACROS)} t:* t:$* %d`,
    'lattice_gsr',
  ],
  startsAtResetValue: true,
};
