import { withoutNinthBits, type YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/xilinx/cells_sim.v',
  rarePrimitives: '+/xilinx/cells_xtra.v',
  synth: 'synth_xilinx -flatten',
  dspFlags: { on: '', off: '-nodsp' },
  tellingCells: /"type": ?"(FD[RSCP]E|CARRY4|LUT[56])"|"type": ?"LUT[1-4]"[^]{0,2000}?"O": ?\[/,
  ram: {
    kinds: [
      '-logic-cost-rom 0.015625 -lib +/xilinx/lutrams_xc5v.txt -lib +/xilinx/brams_xc4v.txt -no-auto-huge',
      '-D HAS_SIZE_36 -D HAS_CASCADE -D HAS_CONFLICT_BUG -D HAS_MIXWIDTH_SDP',
    ].join(' '),
    maps: ['+/xilinx/lutrams_xc5v_map.v'],
    blockMap: {
      path: '+/xilinx/brams_xc6v_map.v',
      edits: [
        [/"brams_defs.vh"/g, '"/share/xilinx/brams_defs.vh"'],
        [/`PARAMS_INIT_36_U/g, '.BYTES(INIT[36864 +: 36864]),'],
        [/`PARAMS_INIT_(18|36)/g, '.BYTES(INIT[0 +: 1024 * $1]),'],
        [/`PARAMS_INITP_\d+/g, '.PARITIES(INIT),'],
      ],
    },
    contents: {
      BYTES: { name: 'INIT_', bits: 288, row: withoutNinthBits },
      PARITIES: { name: 'INITP_', bits: 2304, row: (bits) => bits.replace(/.{8}(.)/g, '$1') },
    },
  },
  noLutRam: '-nolutram',
  startsAtResetValue: false,
};
