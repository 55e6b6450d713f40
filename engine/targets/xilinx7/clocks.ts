import type { HardCell } from '../../network/ports.ts';
import { range } from '../../support/arrays.ts';
import { type ClockCell, type ClockRelation, lockRange, passing } from '../clock-cell.ts';
import { numberOf, textOf } from '../parameters.ts';

/** Of a PLL or an MMCM, which names the parameters that may be fractions with `_F`. */
function pll(cell: HardCell): ClockRelation {
  const factorOf = (name: string, fallback: number): number =>
    numberOf(cell, `${name}_F`, numberOf(cell, name, fallback));
  const dividerOf = (output: number): number =>
    factorOf(`CLKOUT${output}_DIVIDE`, 1) *
    (output === 4 && textOf(cell, 'CLKOUT4_CASCADE') === 'TRUE' ? dividerOf(6) : 1);
  const feedback = factorOf('CLKFBOUT_MULT', 5);
  const vco = feedback / numberOf(cell, 'DIVCLK_DIVIDE', 1);
  const dividers = [...range(7).map((at) => [`CLKOUT${at}`, dividerOf(at)] as const), ['CLKFBOUT', feedback] as const];
  const period = numberOf(cell, 'CLKIN1_PERIOD', 0);
  return {
    input: /^CLKIN[12]$/,
    outputs: Object.fromEntries(
      dividers.flatMap(([pin, divider]) => [pin, `${pin}B`].map((name) => [name, vco / divider])),
    ),
    statedInput: period > 0 ? 1000 / period : undefined,
    lockRange: cell.type.startsWith('MMCM') ? lockRange(vco, 600, 1600) : lockRange(vco, 800, 2133),
  };
}

export const clockCells: ClockCell[] = [
  { types: /^(PLL|MMCM)E2_(BASE|ADV)$/, relation: pll },
  { types: /^BUFR$/, relation: (cell) => ({ input: /^I$/, outputs: { O: 1 / numberOf(cell, 'BUFR_DIVIDE', 1) } }) },
  passing(/^(BUF(G|H|IO|MR)|IBUF)/, /^I[01]?$/, 'O'),
];
