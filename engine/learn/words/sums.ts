import { type Aig, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { majority, sumColumns } from '../../network/adders.ts';

/** The literals of a number, lowest bit first. */
export type WordLiterals = readonly Literal[];

/** One bit of a sum of words and products, built from only its `precision` next lower columns. */
export class TruncatedSum {
  private readonly aig: Aig;
  private readonly signed: boolean;
  private readonly lowest: number;
  private readonly columns: Literal[][];
  private constant = 0n;
  /** The mean of what is left out, in units of the lowest column: it comes back as a constant. */
  private dropped = 0;

  constructor(aig: Aig, signed: boolean, bit: number, precision: number) {
    this.aig = aig;
    this.signed = signed;
    this.lowest = Math.max(0, bit - precision);
    this.columns = Array.from({ length: bit + 1 - this.lowest }, () => []);
  }

  add(word: WordLiterals, negative = false): this {
    word.forEach((literal, at) => this.addTerm(at, literal, TRUE, negative !== this.isSign(word, at)));
    return this;
  }

  addProduct(a: WordLiterals, b: WordLiterals, negative = false): this {
    for (let i = 0; i < a.length; i++) {
      for (let j = 0; j < b.length; j++) {
        this.addTerm(i + j, a[i], b[j], negative !== (this.isSign(a, i) !== this.isSign(b, j)));
      }
    }
    return this;
  }

  /** Each product of two different bits comes twice in a square, which is once in the next column. */
  addSquare(a: WordLiterals): this {
    for (let i = 0; i < a.length; i++) {
      this.addTerm(2 * i, a[i], TRUE, false);
      for (let j = 0; j < i; j++) this.addTerm(i + j + 1, a[i], a[j], this.isSign(a, i));
    }
    return this;
  }

  build(): Literal {
    const constant = this.constant + BigInt(Math.floor(this.dropped));
    const columns = this.columns.map((column, at) => ((constant >> BigInt(at)) & 1n ? [...column, TRUE] : column));
    return sumColumns(this.aig, columns)[columns.length - 1];
  }

  private isSign(word: WordLiterals, at: number): boolean {
    return this.signed && word.length > 1 && at === word.length - 1;
  }

  private addTerm(column: number, a: Literal, b: Literal, negative: boolean): void {
    const at = column - this.lowest;
    if (at >= this.columns.length || a === FALSE || b === FALSE) return;
    if (at < 0) {
      this.dropped += (negative ? -1 : 1) * 2 ** (at - (b === TRUE ? 1 : 2));
      return;
    }
    // −x = x′ − 1
    this.columns[at].push(this.aig.and(a, b) ^ Number(negative));
    if (negative) this.constant -= 1n << BigInt(at);
  }
}

/** A word's bit, past its end too. */
export function extendedBit(word: WordLiterals, at: number, signed: boolean): Literal {
  return word[at] ?? (signed && word.length > 1 ? word[word.length - 1] : FALSE);
}

/** a < b, judged by the top `precision` bits. */
export function lessThan(aig: Aig, a: WordLiterals, b: WordLiterals, signed: boolean, precision: number): Literal {
  const width = Math.max(a.length, b.length);
  let less = FALSE;
  for (let at = Math.max(0, width - precision); at < width; at++) {
    const flip = Number(signed && at === width - 1);
    less = majority(aig, extendedBit(a, at, signed) ^ 1 ^ flip, extendedBit(b, at, signed) ^ flip, less);
  }
  return less;
}
