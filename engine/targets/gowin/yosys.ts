import { RESTORE_MULTIPLIERS, splitMultipliers, type YosysFlow } from '../yosys-flow.ts';

export const yosys: YosysFlow = {
  library: '+/gowin/cells_sim.v +/gowin/cells_xtra_gw1n.v',
  synth: 'synth_gowin',
  ramLabel: 'map_ram',
  noLutRam: '-nolutram',
  dsp: [
    ...[
      splitMultipliers('MUL36X36', 36, 22, 22),
      splitMultipliers('MUL18X18', 18, 10, 4),
      splitMultipliers('MUL18X18', 18, 4, 10),
      splitMultipliers('MUL9X9', 9, 4, 4),
    ].flatMap((split) => [split, RESTORE_MULTIPLIERS]),
    'techmap -map +/gowin/dsp_map.v',
  ],
  startsAtResetValue: true,
};
