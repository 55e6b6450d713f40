import type { Family, Inference } from '../../../network/ports.ts';

/** How the bundled Yosys is asked for a family's primitives. */
interface FamilyScripts {
  /** Declares the primitives that inference makes, and the common ones. */
  library: string;
  /** Declares the rest, which takes longer. */
  rarePrimitives?: string;
  /** Yosys's own flow for the family. */
  synth: string;
  /** The label in that flow at which RAM is mapped, and the flag that turns off RAM made of LUTs. */
  ramLabel: string;
  noLutRam?: string;
  dsp: string[];
  /** Whether a flip-flop powers up to its reset value, whatever else is asked of it. */
  startsAtResetValue: boolean;
}

/** Splits the multipliers within some widths into blocks of a size. */
function splitMultipliers(block: string, most: number, leastA: number, leastB: number, more = ''): string {
  const widths = `-D DSP_A_MAXWIDTH=${most} -D DSP_B_MAXWIDTH=${most} -D DSP_A_MINWIDTH=${leastA} -D DSP_B_MINWIDTH=${leastB}`;
  return `techmap -map +/mul2dsp.v ${widths} -D DSP_NAME=$__${block} ${more}`;
}

const RESTORE_MULTIPLIERS = 'chtype -set $mul t:$__soft_mul';

export const FAMILY_SCRIPTS: Record<Family, FamilyScripts> = {
  ice40: {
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
  },
  ecp5: {
    library: '+/lattice/cells_sim_ecp5.v +/lattice/cells_bb_ecp5.v',
    synth: 'synth_ecp5',
    ramLabel: 'map_ram',
    noLutRam: '-nolutram',
    dsp: [splitMultipliers('MUL18X18', 18, 2, 2), RESTORE_MULTIPLIERS, 'techmap -map +/lattice/dsp_map_18x18.v'],
    startsAtResetValue: true,
  },
  xilinx7: {
    library: '+/xilinx/cells_sim.v',
    rarePrimitives: '+/xilinx/cells_xtra.v',
    synth: 'synth_xilinx -flatten',
    ramLabel: 'map_memory',
    noLutRam: '-nolutram',
    dsp: ['synth_xilinx -run map_dsp:coarse'],
    startsAtResetValue: false,
  },
  gowin: {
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
  },
};

/** The family's own flow, with the flags that turn off the kinds of RAM that are not wanted. */
export function synthCommand({ family, blockRam, lutRam }: Inference): string {
  const { synth, noLutRam = '' } = FAMILY_SCRIPTS[family];
  return `${synth} ${blockRam ? '' : '-nobram'} ${lutRam ? '' : noLutRam}`;
}
