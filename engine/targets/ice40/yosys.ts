import { RESTORE_MULTIPLIERS, splitMultipliers, type YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '-D ICE40_HX +/ice40/cells_sim.v',
  synth: 'synth_ice40',
  ramLabel: 'map_ram',
  dsp: [
    'memory_dff',
    'wreduce t:$mul',
    splitMultipliers('MUL16X16', 16, 2, 2, '-D DSP_Y_MINWIDTH=11 -map +/ice40/dsp_map.v'),
    'opt_expr -fine a:mul2dsp',
    'wreduce a:mul2dsp',
    'setattr -unset mul2dsp',
    'ice40_dsp',
    RESTORE_MULTIPLIERS,
  ],
  startsAtResetValue: false,
};
