import type { HardCell } from '../../network/ports.ts';
import { type ClockCell, type ClockRelation, lockRange, passing } from '../clock-cell.ts';
import { numberOf, textOf } from '../parameters.ts';

/** Each output of the PLL, by the letter of its divider. */
const OUTPUTS = { A: 'CLKOP', B: 'CLKOS', C: 'CLKOS2', D: 'CLKOS3' };

function pll(cell: HardCell): ClockRelation | undefined {
  const dividerOf = (pin: string): number => numberOf(cell, `${pin}_DIV`, 8);
  const feedback = textOf(cell, 'FEEDBK_PATH', 'CLKOP').replace('INT_', 'CLK');
  if (!Object.values(OUTPUTS).includes(feedback)) return undefined;
  const vco = (dividerOf(feedback) * numberOf(cell, 'CLKFB_DIV', 1)) / numberOf(cell, 'CLKI_DIV', 1);
  const outputs = Object.entries(OUTPUTS).map(([letter, pin]) => [
    pin,
    textOf(cell, `OUTDIVIDER_MUX${letter}`) === 'REFCLK' ? 1 : vco / dividerOf(pin),
  ]);
  return {
    input: /^CLKI$/,
    outputs: Object.fromEntries(outputs),
    // Lattice's tools and ecppll write this attribute.
    statedInput: numberOf({ parameters: cell.attributes }, 'FREQUENCY_PIN_CLKI', 0) || undefined,
    lockRange: lockRange(vco, 400, 800),
  };
}

export const clockCells: ClockCell[] = [
  { types: /^EHXPLLL$/, relation: pll },
  { types: /^OSCG$/, relation: (cell) => ({ outputs: { OSC: 310 / numberOf(cell, 'DIV', 128) } }) },
  { types: /^CLKDIVF$/, relation: (cell) => ({ input: /^CLKI$/, outputs: { CDIVX: 1 / numberOf(cell, 'DIV', 2) } }) },
  passing(/^DCCA$/, /^CLKI$/, 'CLKO'),
  passing(/^(ECLKSYNCB|ECLKBUF|TRELLIS_ECLKBUF)$/, /^ECLKI$/, 'ECLKO'),
  passing(/^(DCSC|ECLKBRIDGECS)$/, /^CLK[01]$/, 'DCSOUT', 'ECSOUT'),
  passing(/^(TRELLIS_IO|BB(P[UD])?)$/, /^B$/, 'O'),
  passing(/^IB(P[UD])?$/, /^I$/, 'O'),
  passing(/^ILVDS$/, /^A$/, 'Z'),
];
