import type { HardCell } from '../../network/ports.ts';
import { type ClockCell, type ClockRelation, lockRange, passing } from '../clock-cell.ts';
import { numberOf, textOf } from '../parameters.ts';

function pll(cell: HardCell): ClockRelation | undefined {
  const isOn = (name: string): boolean => textOf(cell, name).toLowerCase() === 'true';
  if (isOn('DYN_IDIV_SEL') || isOn('DYN_FBDIV_SEL')) return undefined;
  const factor = (numberOf(cell, 'FBDIV_SEL', 0) + 1) / (numberOf(cell, 'IDIV_SEL', 0) + 1);
  const undivided = (pin: string): number => (isOn(`${pin}_BYPASS`) ? 1 : factor);
  const sourceOf = (pin: string): number => undivided(textOf(cell, `${pin}_SRC`, 'CLKOUT'));
  return {
    input: /^CLKIN$/,
    outputs: {
      CLKOUT: undivided('CLKOUT'),
      CLKOUTP: undivided('CLKOUTP'),
      CLKOUTD: isOn('CLKOUTD_BYPASS') ? 1 : sourceOf('CLKOUTD') / numberOf(cell, 'DYN_SDIV_SEL', 2),
      CLKOUTD3: sourceOf('CLKOUTD3') / 3,
    },
    statedInput: numberOf(cell, 'FCLKIN', 0) || undefined,
    lockRange: lockRange(factor * numberOf(cell, 'ODIV_SEL', 8), 400, 1250),
  };
}

function oscillator(cell: HardCell): ClockRelation {
  const base = cell.type === 'OSCH' ? 240 : textOf(cell, 'DEVICE', 'GW1N-4').includes('-4') ? 210 : 250;
  return { outputs: { OSCOUT: base / numberOf(cell, 'FREQ_DIV', cell.type === 'OSCH' ? 96 : 100) } };
}

export const clockCells: ClockCell[] = [
  { types: /^(r?PLL|PLLVR)$/, relation: pll },
  { types: /^OSCH?$/, relation: oscillator },
  {
    types: /^CLKDIV2?$/,
    relation: (cell) => ({ input: /^HCLKIN$/, outputs: { CLKOUT: 1 / numberOf(cell, 'DIV_MODE', 2) } }),
  },
  passing(/^(DQCE|DHCENC?)$/, /^CLKIN$/, 'CLKOUT'),
  passing(/^DCS$/, /^CLK[0-3]$/, 'CLKOUT'),
  passing(/^(BUF[GS]|([TE]LVDS_)?IBUF)$/, /^I$/, 'O'),
];
