import type { HardCell } from '../../network/ports.ts';
import { type ClockCell, type ClockRelation, lockRange, passing } from '../clock-cell.ts';
import { numberOf, textOf } from '../parameters.ts';

/** By SHIFTREG_DIV_MODE. */
const SHIFT_DIVIDERS = [4, 7, 4, 5];

function pll(cell: HardCell): ClockRelation {
  const shiftDivider = SHIFT_DIVIDERS[numberOf(cell, 'SHIFTREG_DIV_MODE', 0)] ?? 4;
  const outputDivider = 2 ** numberOf(cell, 'DIVQ', 0);
  // Only the simple feedback is taken before the output divider.
  const feedbackDividers: Record<string, number> = {
    SIMPLE: 1,
    PHASE_AND_DELAY: outputDivider * shiftDivider,
    EXTERNAL: outputDivider * numberOf(cell, 'EXTERNAL_DIVIDE_FACTOR', 1),
  };
  const feedback = feedbackDividers[textOf(cell, 'FEEDBACK_PATH', 'SIMPLE')] ?? outputDivider;
  const vco = (feedback * (numberOf(cell, 'DIVF', 0) + 1)) / (numberOf(cell, 'DIVR', 0) + 1);
  const isBypassed = cell.pins.some(({ name, bits }) => name === 'BYPASS' && bits[0] === 1);
  const outputs = ['', 'A', 'B'].flatMap((port) => {
    const choice = textOf(cell, port ? `PLLOUT_SELECT_PORT${port}` : 'PLLOUT_SELECT');
    const divider = choice === 'GENCLK_HALF' ? 2 : choice.startsWith('SHIFTREG') ? shiftDivider : 1;
    const passesInput = isBypassed || (port === 'A' && cell.type === 'SB_PLL40_2_PAD');
    return ['CORE', 'GLOBAL'].map((to) => [`PLLOUT${to}${port}`, passesInput ? 1 : vco / outputDivider / divider]);
  });
  return {
    input: /^(REFERENCECLK|PACKAGEPIN)$/,
    outputs: Object.fromEntries(outputs),
    lockRange: lockRange(vco, 533, 1066),
  };
}

export const clockCells: ClockCell[] = [
  { types: /^SB_PLL40_/, relation: pll },
  {
    types: /^SB_HFOSC$/,
    relation: (cell) => ({ outputs: { CLKHF: 48 / 2 ** parseInt(textOf(cell, 'CLKHF_DIV', '0b00').slice(-2), 2) } }),
  },
  { types: /^SB_LFOSC$/, relation: () => ({ outputs: { CLKLF: 0.01 } }) },
  passing(/^SB_GB$/, /^USER_SIGNAL_TO_GLOBAL_BUFFER$/, 'GLOBAL_BUFFER_OUTPUT'),
  passing(/^SB_(GB_)?IO$/, /^PACKAGE_PIN$/, 'GLOBAL_BUFFER_OUTPUT', 'D_IN_0'),
];
