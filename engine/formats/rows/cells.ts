import { FREE, ONE, ZERO } from './rows.ts';

/** The marks of a don't care, with the dashes and the cross that word processors put in their place. */
export const FREE_MARKS = /[x?\u00d7\u2010-\u2015\u2212-]/gi;

/** A cell without what spreadsheets add to it: a leading apostrophe, decimal places, full-width digits. */
export function withoutFormatting(cell: string): string {
  if (/^[\w-]*$/.test(cell) && !/^[01]e0+$/i.test(cell)) return cell;
  return cell
    .normalize('NFKC')
    .replace(/^'(?![bodh])/i, '')
    .replace(/^(\d+)([.,]0+)?(e\+?0+)?$/i, '$1');
}

/** The value of a cell that holds one bit. */
export function bitOf(cell: string): number | undefined {
  if (cell === '0') return ZERO;
  if (cell === '1') return ONE;
  const plain = withoutFormatting(cell).replace(FREE_MARKS, 'x').toLowerCase();
  if (/^(1?'b)?x$/.test(plain)) return FREE;
  if (/^((1?'[bh]|0[bx])?0|false)$/.test(plain)) return ZERO;
  return /^((1?'[bh]|0[bx])?1|true)$/.test(plain) ? ONE : undefined;
}

export type Radix = 2 | 8 | 10 | 16;

export const RADIX_OF_LETTER: Record<string, Radix> = { b: 2, o: 8, d: 10, h: 16, x: 16 };

export interface BusHeading {
  name: string;
  /** The indices of the first bit written and of the last. */
  left: number;
  right: number;
  width: number;
  /** Where the heading states one. */
  radix?: Radix;
  /** The range is written as Logisim does, whose numbers are binary or hexadecimal. */
  dotted: boolean;
}

const BUS_HEADING =
  /^([^\s[<(]+) ?[[<(] ?(\d{1,7}) ?(:|\.\.|…|downto|to) ?(\d{1,7}) ?[\]>)] ?(?:\(?(bin|oct|dec|hex)[a-z]*\)?)?$/i;

/** The bus that a heading such as `op[3:0]`, `s[1..0]` or `d(7 downto 0) (hex)` names. */
export function busOf(heading: string): BusHeading | undefined {
  const match = BUS_HEADING.exec(heading);
  if (!match) return undefined;
  const [left, right] = [Number(match[2]), Number(match[4])];
  const radix = match[5] === undefined ? undefined : RADIX_OF_LETTER[match[5][0].toLowerCase()];
  return { name: match[1], left, right, width: Math.abs(left - right) + 1, radix, dotted: match[3] === '..' };
}

/** The names of a bus's bits, in the order written. */
export function bitNames({ name, left, right, width }: BusHeading): string[] {
  return Array.from({ length: width }, (_, bit) => `${name}[${left < right ? left + bit : left - bit}]`);
}

/** Whether a cell could be the value of some bus. */
export function looksLikeNumber(cell: string): boolean {
  return /^(0[bo]|\d*'s?[bodh])?[\da-fx_ ]+$/i.test(withoutFormatting(cell).replace(FREE_MARKS, 'x'));
}
