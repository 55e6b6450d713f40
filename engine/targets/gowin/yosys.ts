import { withoutNinthBits, type YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/gowin/cells_sim.v +/gowin/cells_xtra_gw1n.v',
  synth: 'synth_gowin',
  dspFlags: { on: '', off: '-nodsp' },
  tellingCells: /"type": ?"(DFFN?[RSCP]?E?|MUX2_LUT5)"|"type": ?"LUT[1-4]"[^]{0,2000}?"F": ?\[/,
  ram: {
    kinds: '-lib +/gowin/lutrams.txt -lib +/gowin/brams.txt',
    maps: ['+/gowin/lutrams_map.v'],
    blockMap: { path: '+/gowin/brams_map.v', edits: [[/`INIT\(init_slice_x([89])\)/g, '.BYTES_OF_$1(INIT),']] },
    contents: {
      BYTES_OF_8: { name: 'INIT_RAM_', bits: 288, row: withoutNinthBits },
      BYTES_OF_9: { name: 'INIT_RAM_', bits: 288, row: (bits) => bits },
    },
  },
  noLutRam: '-nolutram',
  startsAtResetValue: true,
};
