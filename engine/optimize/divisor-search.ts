import { popcount } from '../logic/bits.ts';
import { type Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { MAX_WINDOW, type AigWindow } from './window.ts';

const MAX_TERMS = 64;
const MAX_BINATE = 32;
/** Words are visited this far apart, so that the high variables change as often as the low ones. */
const WORD_STRIDE = 0b1011011;
/** The most gates that a replacement may have. */
export const MAX_GATES = 6;
const XOR_GATES = 3;

/**
 * Expresses the root of a window in a few gates over its other nodes (Lee and De Micheli's decomposition by unate
 * divisors). A divisor is twice an index into the window, plus one for the complement. A term is the AND of two.
 */
export class DivisorSearch {
  /** Indices into the window, in the order of preference. */
  readonly divisors = new Int32Array(MAX_WINDOW);
  divisorCount = 0;
  /** Comparisons of tables made so far. */
  steps = 0;
  private readonly aig: Aig;
  private readonly window: AigWindow;
  /** The rows yet to be made 0 (side 0) and 1 (side 1), `words` apart. */
  private readonly rows: Int32Array;
  /** For each side, the terms that are 1 on no row of the other: two divisors, and how many rows of the side they cover. */
  private readonly terms = new Int32Array(2 * MAX_TERMS * 3);
  private readonly termCounts = new Int32Array(2);
  private readonly rowCounts = new Int32Array(2);
  private readonly binate = new Int32Array(MAX_BINATE);
  private readonly busyWords: Int32Array;
  /** The barred rows of the busy words, split by the first divisor of a pair. */
  private readonly whereOne: Int32Array;
  private readonly whereZero: Int32Array;
  private binateCount = 0;

  constructor(aig: Aig, window: AigWindow) {
    this.aig = aig;
    this.window = window;
    this.rows = new Int32Array((2 * window.tables.length) / MAX_WINDOW);
    this.busyWords = new Int32Array(this.rows.length / 2);
    this.whereOne = new Int32Array(this.busyWords.length);
    this.whereZero = new Int32Array(this.busyWords.length);
  }

  /** Builds the root's function in at most so many gates, or gives -1. */
  express(gates: number): Literal {
    const { tables, words, rootIndex } = this.window;
    for (let word = 0; word < words; word++) {
      this.rows[word] = ~(this.rows[words + word] = tables[rootIndex * words + word]);
    }
    return this.search(gates);
  }

  private search(gates: number): Literal {
    const { rows, rowCounts, termCounts } = this;
    const { words } = this.window;
    rowCounts[0] = rowCounts[1] = 0;
    for (let word = 0; word < 2 * words; word++) rowCounts[word < words ? 0 : 1] += popcount(rows[word]);
    if (rowCounts[0] === 0 || rowCounts[1] === 0) return rowCounts[1] === 0 ? FALSE : TRUE;
    let found = this.sortDivisors();
    if (found >= 0 || gates === 0) return found;
    found = this.twoTerms(1);
    if (found >= 0 || gates === 1) return found;
    const hasUnate = termCounts[0] + termCounts[1] > 0;
    const bestUnate = this.widestTerm();
    for (let side = 0; side < 2; side++) if (gates > 2 || termCounts[side] > 0) this.addPairTerms(side);
    found = this.twoTerms(2);
    if (found < 0 && gates >= XOR_GATES) found = this.findXor();
    if (found < 0 && gates >= 3) found = this.twoTerms(3);
    if (found >= 0) return found;
    if (hasUnate) return this.peel(bestUnate, gates - 1);
    return gates > 3 && termCounts[0] + termCounts[1] > 0 ? this.peel(this.widestTerm(), gates - 2) : -1;
  }

  /** Lists the divisors that are terms on their own, and gives one that is the whole function, or -1. */
  private sortDivisors(): Literal {
    const { rows, termCounts } = this;
    const { tables, words } = this.window;
    termCounts[0] = termCounts[1] = this.binateCount = 0;
    this.steps += 2 * this.divisorCount;
    for (let rank = 0; rank < this.divisorCount; rank++) {
      const index = this.divisors[rank];
      // Bit 2s + p: the divisor, complemented if p, is 1 on some row of side s.
      let meets = 0;
      for (let word = 0; word < words && meets !== 15; word++) {
        const value = tables[index * words + word];
        const off = rows[word];
        const on = rows[words + word];
        meets |= (value & off ? 1 : 0) | (~value & off ? 2 : 0) | (value & on ? 4 : 0) | (~value & on ? 8 : 0);
      }
      if (meets === 0b0110 || meets === 0b1001) return this.literal(2 * index + (meets & 1));
      if (meets === 15 && this.binateCount < MAX_BINATE) this.binate[this.binateCount++] = 2 * index;
      if (popcount(meets) !== 3) continue;
      const missing = 31 - Math.clz32(meets ^ 15);
      this.addTerm((missing >> 1) ^ 1, 2 * index + (missing & 1), 2 * index + (missing & 1));
    }
    return -1;
  }

  /** Lists the ANDs of two binate divisors that are 1 on no row of the other side. */
  private addPairTerms(side: number): void {
    const { rows, binate, binateCount, busyWords, whereOne, whereZero } = this;
    const { tables, words } = this.window;
    const barred = (side ^ 1) * words;
    let busy = 0;
    for (let step = 0; step < words; step++) {
      const word = (step * WORD_STRIDE) & (words - 1);
      if (rows[barred + word] !== 0) busyWords[busy++] = word;
    }
    let steps = 0;
    for (let first = 1; first < binateCount && this.termCounts[side] < MAX_TERMS; first++) {
      const a = (binate[first] >> 1) * words;
      for (let at = 0; at < busy; at++) {
        const word = busyWords[at];
        whereOne[at] = tables[a + word] & rows[barred + word];
        whereZero[at] = ~tables[a + word] & rows[barred + word];
      }
      for (let second = 0; second < first; second++) {
        const b = (binate[second] >> 1) * words;
        // The barred rows on which each of the pair's four ANDs is 1, folded into one word.
        let both = 0;
        let onlySecond = 0;
        let onlyFirst = 0;
        let neither = 0;
        for (let at = 0; at < busy && !(both && onlySecond && onlyFirst && neither); at++, steps++) {
          const value = tables[b + busyWords[at]];
          both |= whereOne[at] & value;
          onlySecond |= whereZero[at] & value;
          onlyFirst |= whereOne[at] & ~value;
          neither |= whereZero[at] & ~value;
        }
        if (!both) this.addTerm(side, binate[first], binate[second]);
        if (!onlySecond) this.addTerm(side, binate[first] + 1, binate[second]);
        if (!onlyFirst) this.addTerm(side, binate[first], binate[second] + 1);
        if (!neither) this.addTerm(side, binate[first] + 1, binate[second] + 1);
      }
    }
    this.steps += steps;
  }

  private addTerm(side: number, a: number, b: number): void {
    const { terms, rows } = this;
    const { tables, words } = this.window;
    if (this.termCounts[side] === MAX_TERMS) return;
    const term = 3 * (side * MAX_TERMS + this.termCounts[side]);
    terms[term] = a;
    terms[term + 1] = b;
    let covered = 0;
    const first = (a >> 1) * words;
    const second = (b >> 1) * words;
    const flipsFirst = (a << 31) >> 31;
    const flipsSecond = (b << 31) >> 31;
    for (let word = 0, row = side * words; word < words; word++, row++) {
      const ones = (tables[first + word] ^ flipsFirst) & (tables[second + word] ^ flipsSecond) & rows[row];
      if (ones !== 0) covered += popcount(ones);
    }
    terms[term + 2] = covered;
    if (covered > 0) this.termCounts[side]++;
    this.steps += words;
  }

  /** The OR of two terms that together cover a side, in exactly so many gates, or -1. */
  private twoTerms(gates: number): Literal {
    const { terms, rows } = this;
    const { words } = this.window;
    for (let side = 0; side < 2; side++) {
      const start = 3 * side * MAX_TERMS;
      const end = start + 3 * this.termCounts[side];
      const needed = this.rowCounts[side];
      this.steps += (this.termCounts[side] * this.termCounts[side]) >> 2;
      for (let a = start + 3; a < end; a += 3) {
        for (let b = start; b < a; b += 3) {
          if (terms[a + 2] + terms[b + 2] < needed) continue;
          if ((terms[a] === terms[a + 1] ? 1 : 2) + (terms[b] === terms[b + 1] ? 0 : 1) !== gates) continue;
          let word = 0;
          while (word < words && !(rows[side * words + word] & ~(this.termWord(a, word) | this.termWord(b, word))))
            word++;
          if (word === words) return this.aig.or(this.termLiteral(a), this.termLiteral(b)) ^ side ^ 1;
        }
      }
    }
    return -1;
  }

  private findXor(): Literal {
    const { rows, binate, binateCount } = this;
    const { tables, words } = this.window;
    for (let first = 1; first < binateCount; first++) {
      for (let second = 0; second < first; second++) {
        let differs = 0;
        let agrees = 0;
        for (let word = 0; word < words && !(differs && agrees); word++) {
          const value = tables[(binate[first] >> 1) * words + word] ^ tables[(binate[second] >> 1) * words + word];
          differs |= (value & rows[word]) | (~value & rows[words + word]);
          agrees |= (~value & rows[word]) | (value & rows[words + word]);
        }
        if (differs && agrees) continue;
        return this.aig.xor(this.literal(binate[first]), this.literal(binate[second])) ^ (differs ? 1 : 0);
      }
    }
    return -1;
  }

  private widestTerm(): number {
    let best = 0;
    let most = 0;
    for (let side = 0; side < 2; side++) {
      for (let index = 0; index < this.termCounts[side]; index++) {
        const term = 3 * (side * MAX_TERMS + index);
        const share = this.terms[term + 2] / this.rowCounts[side];
        if (share <= most) continue;
        most = share;
        best = term;
      }
    }
    return best;
  }

  /** Lets a term take care of its rows, and expresses the rest. */
  private peel(term: number, gates: number): Literal {
    const { words } = this.window;
    const side = term < 3 * MAX_TERMS ? 0 : 1;
    const a = this.literal(this.terms[term]);
    const b = this.literal(this.terms[term + 1]);
    for (let word = 0; word < words; word++) this.rows[side * words + word] &= ~this.termWord(term, word);
    const rest = this.search(gates);
    return rest < 0 ? -1 : this.aig.or(this.aig.and(a, b), rest ^ side ^ 1) ^ side ^ 1;
  }

  private termWord(term: number, word: number): number {
    const { tables, words } = this.window;
    const a = this.terms[term];
    const b = this.terms[term + 1];
    return (
      (tables[(a >> 1) * words + word] ^ ((a << 31) >> 31)) & (tables[(b >> 1) * words + word] ^ ((b << 31) >> 31))
    );
  }

  private termLiteral(term: number): Literal {
    return this.aig.and(this.literal(this.terms[term]), this.literal(this.terms[term + 1]));
  }

  private literal(divisor: number): Literal {
    return 2 * this.window.nodes[divisor >> 1] + (divisor & 1);
  }
}
