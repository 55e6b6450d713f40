import { InputError } from '../../support/errors.ts';
import type { Warn } from '../format.ts';
import { quoted } from '../../support/text.ts';
import { type BusHeading, FREE_MARKS, type Radix, RADIX_OF_LETTER, withoutFormatting } from './cells.ts';

/** Gives a row its bits of the bus, as a text of 0, 1 and x. */
type Store = (row: number, bits: string) => void;

interface Cell {
  row: number;
  line: number;
  text: string;
  /** In lower case, with x for every mark of a don't care, and without blanks and underscores. */
  digits: string;
}

const DIGITS: Record<Radix, RegExp> = { 2: /^[01x]+$/, 8: /^[0-7x]+$/, 10: /^\d+$/, 16: /^[\da-fx]+$/ };
const RADIX_NAMES: Record<Radix, string> = { 2: 'binary', 8: 'octal', 10: 'decimal', 16: 'hexadecimal' };

/** A number's bits, the highest first. Undefined where it has a wrong digit or does not fit. */
function bitsOf(digits: string, radix: Radix, width: number): string | undefined {
  if (/^x+$/.test(digits)) return 'x'.repeat(width);
  if (!DIGITS[radix].test(digits) || digits.length > 2 * width) return undefined;
  const each = Math.log2(radix);
  const spell = (digit: string): string =>
    digit === 'x' ? 'x'.repeat(each) : parseInt(digit, radix).toString(2).padStart(each, '0');
  const bits = radix === 10 ? BigInt(digits).toString(2) : digits.replace(/./g, spell);
  // Whether the bits above a leading x are 0 or free, only Verilog says.
  if (bits.length <= width) return bits.length < width && bits[0] === 'x' ? undefined : bits.padStart(width, '0');
  const excess = bits.slice(0, -width);
  return /^0*$/.test(excess) || (/^x+$/.test(excess) && excess.length < each) ? bits.slice(-width) : undefined;
}

/**
 * Reads a column that holds a whole bus. `10` may be two, ten or sixteen, and `0x1` a number or a pattern of three
 * bits, so such cells wait until the rest of the column has shown how it is written.
 */
export class BusColumn {
  private readonly heading: string;
  private readonly bus: BusHeading;
  private readonly store: Store;
  /** Numbers that have neither a prefix nor a digit for each bit. */
  private readonly bare: Cell[] = [];
  /** Cells such as `0x1` that are both a binary pattern and a hexadecimal number. */
  private readonly twofold: Cell[] = [];
  private readonly seen = { pattern: false, binaryNumber: false, leadingZero: false, hexPrefix: false };

  constructor(heading: string, bus: BusHeading, store: Store) {
    this.heading = heading;
    this.bus = bus;
    this.store = store;
  }

  /** Whether some number is hexadecimal without a prefix. */
  get hasBareHex(): boolean {
    return this.bare.some(({ digits }) => /[a-f]/.test(digits));
  }

  add(text: string, row: number, line: number): void {
    const { width, radix } = this.bus;
    const digits = /^[01]+$/.test(text)
      ? text
      : withoutFormatting(text).replace(FREE_MARKS, 'x').replace(/[_ ]/g, '').toLowerCase();
    const cell = { row, line, text, digits };
    const literal = /^(\d*)'s?([bodh])(.+)$/.exec(digits);
    if (literal) return this.addVerilog(cell, literal);
    const prefixed = this.prefixed(cell);
    const isPattern = digits.length === width && DIGITS[2].test(digits) && (radix ?? 2) === 2;
    if (prefixed !== undefined && isPattern && radix === undefined) this.twofold.push(cell);
    else if (isPattern) {
      this.seen.pattern ||= /[01]/.test(digits);
      this.seen.binaryNumber ||= !digits.includes('x');
      this.seen.leadingZero ||= digits[0] === '0' && !digits.includes('x');
      this.store(row, digits);
    } else if (prefixed !== undefined) {
      this.seen.hexPrefix ||= digits[1] === 'x';
      this.store(row, prefixed);
    } else if (radix !== undefined || /^x+$/.test(digits)) this.read(cell, radix ?? 2);
    else this.bare.push(cell);
  }

  /** Reads the cells that waited. `amidHex` says that some column of the table is hexadecimal without a prefix. */
  finish(amidHex: boolean, warn: Warn): void {
    const { twofold, bare, seen } = this;
    if (twofold.length > 0 && seen.pattern === seen.hexPrefix) throw this.ambiguous(twofold[0], 2, 16);
    for (const cell of twofold) this.store(cell.row, seen.pattern ? cell.digits : (this.prefixed(cell) as string));
    if (bare.length === 0) return;
    const radix = this.radixOfBare(amidHex, warn);
    for (const cell of bare) this.read(cell, radix);
  }

  private radixOfBare(amidHex: boolean, warn: Warn): Radix {
    const { bare, seen } = this;
    const { width, dotted } = this.bus;
    const fits = (radix: Radix): boolean => bare.every(({ digits }) => bitsOf(digits, radix, width) !== undefined);
    const remark = (cause: string, { line }: Cell): void =>
      warn(`the column ${quoted(this.heading)} ${cause}`, { line });
    if (this.hasBareHex) return 16;
    // One digit means the same in every radix that has it.
    const long = bare.find(({ digits }) => digits.length > 1);
    if (!long) {
      const onlyBits = !seen.pattern && !seen.hexPrefix && bare.every(({ digits }) => DIGITS[2].test(digits));
      if (onlyBits) remark(`holds only 0 and 1, which were read as numbers of ${width} bits`, bare[0]);
      return 10;
    }
    const padded = bare.some(({ digits }) => /^0./.test(digits));
    const free = bare.find(({ digits }) => digits.includes('x'));
    if (free) throw this.misfit(free);
    if (bare.every(({ digits }) => DIGITS[2].test(digits))) {
      if (!seen.binaryNumber && fits(10)) throw this.ambiguous(long, 2, 10);
      // Spreadsheets drop leading zeros. Where others have survived, a short number is a slip.
      if (seen.leadingZero || padded) throw this.misfit(long);
      if (fits(2)) remark('was read as binary numbers that have lost their leading zeros', long);
      return 2;
    }
    if (seen.binaryNumber) throw this.misfit(bare.find(({ digits }) => !DIGITS[2].test(digits)) ?? long);
    if (!fits(10) || !fits(16)) return 10;
    const evenly = bare.every(({ digits }) => digits.length === Math.ceil(width / 4));
    if (amidHex || (evenly && (padded || dotted))) throw this.ambiguous(long, 10, 16);
    if (evenly) remark('was read as decimal; if it is hexadecimal, write (hex) after its name', long);
    return 10;
  }

  /** The bits of a number that starts with 0x, 0b or 0o. */
  private prefixed({ text, digits }: Cell): string | undefined {
    if (!/^'?0[xbo]./i.test(text)) return undefined;
    // 0B and 0B1 are hexadecimal numbers too.
    if (digits[1] === 'b' && (this.bus.radix === 16 || digits.length === Math.ceil(this.bus.width / 4)))
      return undefined;
    return bitsOf(digits.slice(2), RADIX_OF_LETTER[digits[1]], this.bus.width);
  }

  private addVerilog(cell: Cell, [, size, letter, digits]: RegExpExecArray): void {
    const { width } = this.bus;
    const radix = RADIX_OF_LETTER[letter];
    const filled =
      digits[0] === 'x' && radix !== 10 ? digits.padStart(Math.ceil(width / Math.log2(radix)), 'x') : digits;
    const bits = size === '' || Number(size) === width ? bitsOf(filled, radix, width) : undefined;
    if (bits === undefined) throw this.misfit(cell);
    this.store(cell.row, bits);
  }

  private read(cell: Cell, radix: Radix): void {
    // A pattern that lacks digits is a slip, since nothing drops the zeros of one.
    const isShort = /[^x]/.test(cell.digits) && cell.digits.includes('x') && radix === 2;
    const bits = isShort ? undefined : bitsOf(cell.digits, radix, this.bus.width);
    if (bits === undefined) throw this.misfit(cell);
    this.store(cell.row, bits);
  }

  private misfit({ text, line }: Cell): InputError {
    const { width, radix } = this.bus;
    const wanted =
      radix === undefined
        ? `${width} binary digits with X for a don't care, or a number of ${width} bits, decimal or after 0x`
        : `a ${RADIX_NAMES[radix]} number of ${width} bits`;
    const found = text === '' ? 'is empty' : `holds ${quoted(text)}`;
    return new InputError(`the column ${quoted(this.heading)} ${found}; a cell there is ${wanted}`, { line });
  }

  private ambiguous({ text, line }: Cell, ...radixes: [Radix, Radix]): InputError {
    const names = radixes.map((radix) => RADIX_NAMES[radix]);
    const headings = names.map((name) => quoted(`${this.heading}(${name.slice(0, 3)})`));
    return new InputError(
      `${quoted(text)} may be ${names.join(' or ')}; say which by naming the column ${headings.join(' or ')}`,
      { line },
    );
  }
}
